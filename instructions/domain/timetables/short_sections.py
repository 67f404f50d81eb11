"""Lays a section out so that a table is printed once, and not again as its typed entries."""

from dataclasses import dataclass, field, replace
from typing import Any

from ..entry.contents import Rule
from ..entry.entries import Entry
from ..memo import remember
from ..text.description import describe
from ..text.markdown_tables import CellAddress
from ..text.wording import sentence
from .sections import Section
from .table_cells import InstructionTables
from .timetable import Timetable


@dataclass(frozen=True)
class ShortSection:
    rest: Section  # with the entries that its tables do not show
    in_cells: dict[CellAddress, Entry[Any]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # of the entries in cells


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
    if rule is None or not section.entries:
        return ShortSection(section)
    tables = InstructionTables(rule.content, timetable)
    in_cells: dict[CellAddress, Entry[Any]] = {}
    for entry in section.entries:
        cells = tables.giving(entry.content) if _cited_by(rule, entry) else []
        free = [cell for cell in cells if cell not in in_cells]
        if free:
            in_cells[free[0]] = entry
    shown = set(in_cells.values())
    notes = (_note(entry, timetable) for entry in in_cells.values() if entry.content.source_note)
    rest = replace(section, entries=[entry for entry in section.entries if entry not in shown])
    return ShortSection(rest, in_cells, list(dict.fromkeys(notes)))


def _cited_by(rule: Entry[Rule], entry: Entry[Any]) -> bool:
    """Tell whether an entry came with its instruction, or is from an edition before it."""
    same = (entry.bulletin.id, entry.starts) == (rule.bulletin.id, rule.starts)
    return not entry.temporary and (
        same or (entry.starts < rule.starts and not needs_citing(entry))
    )


def _note(entry: Entry[Any], timetable: Timetable) -> str:
    content = entry.content
    what = describe(content, timetable).place if content.limits else content.name
    return f"Source note{f', {sentence(what)}' if what else ''}: {content.source_note}"
