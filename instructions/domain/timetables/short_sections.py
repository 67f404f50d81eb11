"""Lays a section out so that a table is printed once, and not again as its typed entries."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from ..entry.contents import Restriction, Rule
from ..entry.entries import Entry
from ..memo import remember
from ..text.characters import showable
from ..text.description import describe
from ..text.markdown_tables import CellAddress
from ..text.wording import figure, mph_words, sentence
from .sections import Section
from .table_cells import InstructionTables, cell_figure, entry_figure
from .timetable import Timetable

_BAR = re.compile(r"(?<!\\)\|")
_MOST_COMPARED = 200_000  # cells times entries


@dataclass(frozen=True)
class ShortSection:
    text: str  # the instruction's, with the figures that later bulletins gave its tables
    rest: Section  # with the entries that its tables do not show
    in_cells: dict[CellAddress, Entry[Any]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # of the entries in cells
    overruled: bool = False  # a later bulletin set a figure that the text may contradict


def needs_citing(entry: Entry[Any]) -> bool:
    """Tell whether an entry is anything but a standing part of an edition."""
    bulletin = entry.bulletin
    return bulletin.kind != "timetable" or entry.starts != bulletin.effective or bool(entry.ends)


def short_section(section: Section, timetable: Timetable) -> ShortSection:
    """Leave out each entry that a table of its instruction gives exactly, unless it is newer."""
    key = ("short section", section.anchor)
    return remember(timetable.memo, key, lambda: _shortened(section, timetable))


def _shortened(section: Section, timetable: Timetable) -> ShortSection:
    rule = section.rule
    if rule is None:
        return ShortSection("", section)
    text = showable(rule.content.text)
    later = [entry for entry in section.restrictions if entry.starts > rule.starts]
    if not 0 < text.count("|") * len(section.entries) < _MOST_COMPARED:
        return ShortSection(text, section, overruled=_overruled(text, later))
    tables = InstructionTables(replace(rule.content, text=text), timetable)
    in_cells: dict[CellAddress, Entry[Any]] = {}
    for entry in section.entries:
        free = (cell for cell in _cells_showing(entry, tables) if cell not in in_cells)
        if _cited_by(rule, entry) and (cell := next(free, None)):
            in_cells[cell] = entry
    redrawn = _redrawn(later, section, tables)
    for cell, entry in redrawn.items():
        text = _with_cell(text, cell, _new_words(entry))
    shown = set(in_cells.values())
    return ShortSection(
        text,
        replace(section, entries=[entry for entry in section.entries if entry not in shown]),
        in_cells,
        list(
            dict.fromkeys(_note(e, timetable) for e in in_cells.values() if e.content.source_note)
        ),
        _overruled(text, [entry for entry in later if entry not in redrawn.values()]),
    )


def _cited_by(rule: Entry[Rule], entry: Entry[Any]) -> bool:
    """Tell whether an entry came with its instruction, or is from an edition before it."""
    same = (entry.bulletin.id, entry.starts) == (rule.bulletin.id, rule.starts)
    return not entry.temporary and (
        same or (entry.starts < rule.starts and not needs_citing(entry))
    )


def _overruled(text: str, later: list[Entry[Any]]) -> bool:
    return bool(later) and any(letter.isdigit() for letter in text)


def _cells_showing(entry: Entry[Any], tables: InstructionTables) -> list[CellAddress]:
    """List the cells that say what an entry says. If several may be meant, none is higher."""
    content = entry.content
    if not isinstance(content, Restriction):
        line = tables.row_of(content)
        return [cell for cell, words in tables.cells.items() if cell[0] == line and words]
    typed, showing = entry_figure(content), []
    for cells in tables.figure_cells(content):
        figures = {cell: cell_figure(tables.cells[cell]) or 0 for cell in cells}
        if max(figures.values()) != typed:
            return []
        showing += [cell for cell in cells if figures[cell] == typed]
    return showing


def _redrawn(
    later: list[Entry[Any]], section: Section, tables: InstructionTables
) -> dict[CellAddress, Entry[Any]]:
    """Find the one cell of each later entry, in a table whose every figure is a typed entry's."""
    earlier = (entry for entry in section.restrictions if entry not in later)
    standing = {cell for entry in earlier for cell in _cells_showing(entry, tables)}
    claimed: dict[CellAddress, list[Entry[Any]]] = {}
    for entry in later:
        match tables.figure_cells(entry.content):
            case [[cell]] if cell not in standing:
                claimed.setdefault(cell, []).append(entry)
    return {
        cell: entries[0]
        for cell, entries in claimed.items()
        if len(entries) == 1 and set(tables.beside(cell)) <= standing | set(claimed)
    }


def _new_words(entry: Entry[Restriction]) -> str:
    most = entry_figure(entry.content)
    words = mph_words(entry.content.mph) if entry.content.mph or most is None else figure(most)
    return f"**{words}** ({'temporary' if entry.temporary else 'changed'})"


def _with_cell(text: str, address: CellAddress, words: str) -> str:
    lines, (line, column) = text.split("\n"), address
    cells = _BAR.split(lines[line])
    cells[column + (not cells[0].strip(" \t>"))] = f" {words} "
    lines[line] = "|".join(cells)
    return "\n".join(lines)


def _note(entry: Entry[Any], timetable: Timetable) -> str:
    content = entry.content
    what = describe(content, timetable).place if content.limits else content.name
    return f"Source note{f', {sentence(what)}' if what else ''}: {content.source_note}"
