"""Finds where an instruction's text differs from the typed entries, and says what governs."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import chain
from typing import Any

from ..entry.contents import Content, Feature, Restriction, Rule, Territory
from ..entry.entries import Entry, Record, Source
from ..entry.times import stamp
from ..memo import remember
from ..text import markdown
from ..text.characters import showable
from ..text.description import describe
from ..text.markdown_tables import CellAddress
from ..text.wording import figure, limit_words
from .table_cells import InstructionTables
from .table_places import PrintedSpeed, is_typed, undercuts
from .table_words import cell_figure, entry_figure, terms
from .timetable import Timetable

_BAR = re.compile(r"(?<!\\)\|")
_FIGURES = re.compile(r"(?i)\||\d\s*(?:mph|miles (?:per|an) hour|tons?|axles|cars|feet|ft)\b")
_MARK = "**(see notice)**"


@dataclass(frozen=True, slots=True)
class Conflict:
    """One thing that an instruction's text does not give as it now stands."""

    bulletin: Source
    words: str  # what governs, as it follows the bulletin's name
    cells: tuple[CellAddress, ...] = ()
    advice: str = ""  # for the editor, if the text gives something else in its place


@dataclass(frozen=True, slots=True)
class TableNotice:
    text: str  # the instruction's, with a mark in each cell that is out of step
    conflicts: tuple[Conflict, ...] = ()
    heading = "Notice: this item has changed. Where its text or table differs, go by this:"


def gives_figures(content: Content | None) -> bool:
    """Tell whether it is an instruction whose text may repeat the entries under it."""
    return isinstance(content, Rule) and bool(content.number and _FIGURES.search(content.text))


def table_notice(rule: Entry[Rule], timetable: Timetable) -> TableNotice:
    """Compare an instruction with the entries that are, or once were, printed under it."""
    if not gives_figures(rule.content):
        return TableNotice(rule.content.text)
    key = ("table notice", rule.id, rule.identity)
    return remember(timetable.memo, key, lambda: _Comparison(rule, timetable).notice())


def _after(one: Entry[Any] | Record, other: Entry[Any]) -> bool:
    if one.starts == other.starts:
        return one.bulletin.id != other.bulletin.id and one.id > other.id
    return one.starts > other.starts


def _substance(content: Any) -> Any:
    """Blank the fields that can change without making a table wrong."""
    bare = replace(content, under="", source_note="")
    return replace(bare, name="") if isinstance(bare, Restriction) else bare


def _rows(rule: Entry[Any]) -> list[str]:
    return [" ".join(line.split()) for line in rule.content.text.split("\n") if "|" in line]


def _cells_of(conflicts: Iterable[Conflict]) -> set[CellAddress]:
    return {cell for each in conflicts for cell in each.cells}


@dataclass(frozen=True)
class _Comparison:
    rule: Entry[Rule]
    timetable: Timetable

    def notice(self) -> TableNotice:
        found = dict(self._overtaken())
        for entry in self._current.values():
            if entry.key not in found and (conflict := self._disagreement(entry)):
                found[entry.key] = conflict
        conflicts = list(found.values())
        # Only a subdivision has track to lay limits on.
        if self.rule.scope == self.timetable.scope and self.rule.scope.kind == "subdivision":
            conflicts = self._with_lower_orders(found, self._untyped(_cells_of(conflicts)))
        text = showable(self.rule.content.text)
        for cell in _cells_of(conflicts):
            text = _with_mark(text, cell)
        return TableNotice(text, tuple(conflicts))

    @cached_property
    def _tables(self) -> InstructionTables:
        return InstructionTables(self.rule.content, self.timetable)

    @cached_property
    def _current(self) -> dict[str, Entry[Any]]:
        return {
            entry.key: entry
            for entry in self.timetable.entries
            if entry.scope == self.rule.scope
            and isinstance(entry.content, Restriction | Feature | Territory)
        }

    @cached_property
    def _earlier(self) -> list[Entry[Any]]:
        """The scope's superseded entries, newest first."""
        own = (each for each in self.timetable.superseded if each.scope == self.rule.scope)
        return sorted(own, key=lambda each: (each.starts, each.id), reverse=True)

    @cached_property
    def _wordings(self) -> list[Entry[Any]]:
        return [self.rule, *(each for each in self._earlier if each.key == self.rule.key)]

    @cached_property
    def _tabled(self) -> Entry[Any]:
        """The version of the instruction that first had its tables as they are."""
        first = self.rule
        for each in self._wordings:
            if _rows(each) != _rows(self.rule):
                break
            first = each
        return first

    def _is_under(self, entry: Entry[Any]) -> bool:
        number = self.rule.content.number
        return entry.content.under == number and entry.bulletin.kind != "track_bulletin"

    @cached_property
    def _still_right(self) -> set[CellAddress]:
        under = filter(self._is_under, self._current.values())
        return {cell for entry in under for cell in self._tables.seeming_to_give(entry.content)}

    def _overtaken(self) -> Iterator[tuple[str, Conflict]]:
        """Yield each key that the text still gives as it was before a change or a cancel."""
        cancels = {e.key: e for e in self.timetable.cancels if e.scope == self.rule.scope}
        standing = [_substance(e.content) for e in self._current.values() if not e.temporary]
        done = set()
        for was in filter(self._is_under, self._earlier):
            now = self._current.get(was.key) or cancels.get(was.key)
            if now is None or was.key in done or isinstance(was.content, Rule):
                continue
            same = _substance(was.content)
            if same in standing or (now.content and _substance(now.content) == same):
                cells = None
            else:
                cells = self._still_printed(was, now)
            if cells is not None:
                old = describe(was.content, self.timetable).summary
                words = (
                    self._replacement(was, now) if isinstance(now, Entry) else f"canceled: {old}."
                )
                advice = f"its text still gives what is changed or canceled ({old})"
                yield was.key, Conflict(now.bulletin, words, tuple(cells), advice)
            # The text was written for this version, not for one before it.
            if cells is not None or not _after(was, self._tabled):
                done.add(was.key)

    def _still_printed(self, was: Entry[Any], now: Entry[Any] | Record) -> list[CellAddress] | None:
        """List the cells that give a superseded entry, or return None if the text does not."""
        cells = self._tables.seeming_to_give(was.content)
        if cells and set(cells) - self._still_right:
            return cells
        if not isinstance(was.content, Restriction):
            return cells if cells and _after(now, self.rule) else None
        # No cell need be found: a text cannot have allowed for a change that came after it.
        old = entry_figure(was.content)
        in_table = old is None or old in terms(*_rows(self.rule))
        written = self._tabled if in_table and _rows(self.rule) else self.rule
        printed = bool(_rows(self.rule)) if old is None else old in terms(self.rule.content.text)
        proven = now.content and _after(self.rule, was) and self._tables.giving(now.content)
        if printed and not proven and _after(now, written) and not _after(was, written):
            return cells
        return None

    def _replacement(self, was: Entry[Any], now: Entry[Any]) -> str:
        old, new = was.content, now.content
        before = describe(old, self.timetable).summary
        if isinstance(old, Restriction) and old.mph and isinstance(new, Restriction):
            only_speed = _substance(replace(old, mph=new.mph)) == _substance(new)
            before = f"{old.mph} mph" if only_speed else before
        return f"sets: {self._in_words(now)} (Was: {before}.)"

    def _disagreement(self, entry: Entry[Any]) -> Conflict | None:
        """Compare a restriction in force with the cells that seem to be for it."""
        content, under = entry.content, self._is_under(entry)
        later = _after(entry, self.rule) and entry.bulletin.kind != "track_bulletin"
        if not isinstance(content, Restriction) or not (under or later):
            return None
        typed = entry_figure(content)
        cells = self._tables.differing(content, lower=under and _after(self._tabled, entry))
        printed = {cell: cell_figure(self._tables.cells[cell]) or Decimal() for cell in cells}
        if not under:
            printed = {cell: each for cell, each in printed.items() if typed and each > typed}
        if not printed:
            added = under and later and not self._tables.seeming_to_give(content)
            earlier = (_substance(each.content) for each in self._earlier)
            new = added and _substance(content) not in earlier
            return Conflict(entry.bulletin, f"sets: {self._in_words(entry)}") if new else None
        given = " or ".join(map(figure, sorted(set(printed.values()))))
        summary = describe(content, self.timetable).summary
        advice = f"its table gives {given}, but the entry differs ({summary})"
        if later:
            return Conflict(entry.bulletin, f"sets: {self._in_words(entry)}", (*printed,), advice)
        words = (
            f"prints {given} in the table, but {entry.bulletin.label} sets: "
            f"{self._in_words(entry)} Use the lower figure."
        )
        return Conflict(self.rule.bulletin, words, (*printed,), advice)

    def _untyped(self, marked: set[CellAddress]) -> list[PrintedSpeed]:
        """List the printed speeds that no entry holds a train to, and no conflict accounts for."""
        rest = (each for each in self._tables.speeds() if each.cell not in marked)
        untyped = [each for each in rest if not is_typed(each.content, self.rule, self.timetable)]
        return [each for each in untyped if each.cell not in self._still_right]

    def _only_printed(self, untyped: list[PrintedSpeed]) -> Conflict:
        # Its figures are left to the table, whose rows may have conditions.
        places = "; ".join(dict.fromkeys(limit_words(each.content) for each in untyped))
        words = (
            f"gives a speed only in this table: {places}. "
            "Obey it, even where a trip sheet or look-up shows a higher one."
        )
        advice = f"its table gives a speed that no restriction sets ({places})"
        return Conflict(self._tabled.bulletin, words, tuple(e.cell for e in untyped), advice)

    def _with_lower_orders(
        self, found: dict[str, Conflict], untyped: list[PrintedSpeed]
    ) -> list[Conflict]:
        """Add each order that is lower than the text on the same track, whatever its limits."""
        conflicts = {(self.rule.scope, key): each for key, each in found.items()}
        for order in self.timetable.restrictions:
            if order.bulletin.kind != "general_order":
                continue
            cells = [each.cell for each in untyped if self._overtakes(order, each.content)]
            typed = [
                its_cells
                for entry, its_cells in self._printed
                if entry.bulletin.id != order.bulletin.id and self._overtakes(order, entry.content)
            ]
            if cells or typed:
                words = f"sets: {self._in_words(order)} Use the lower figure."
                known = conflicts.get(order.identity, Conflict(order.bulletin, words))
                marks = dict.fromkeys(chain(known.cells, cells, *typed))
                conflicts[order.identity] = replace(known, cells=tuple(marks))
        return [*conflicts.values(), *([self._only_printed(untyped)] if untyped else ())]

    @cached_property
    def _printed(self) -> list[tuple[Entry[Restriction], list[CellAddress]]]:
        """The speeds in force whose figure the text gives, each with any cells that are found."""
        figures = terms(self.rule.content.text)
        return [
            (entry, self._tables.seeming_to_give(entry.content))
            for entry in filter(self._is_under, self._current.values())
            if isinstance(entry.content, Restriction) and entry.content.mph in figures
        ]

    def _overtakes(self, order: Entry[Restriction], printed: Restriction) -> bool:
        """Tell whether an order is what made a printed speed too high, and the text omits it."""
        if not undercuts(order, printed, self.timetable):
            return False
        if any(entry is order for entry, _ in self._printed):
            return False
        # The edition had this same exception to the figure, so the text is no more wrong now.
        earlier: Iterable[Entry[Any]] = self.timetable.superseded
        return not any(
            was.identity == order.identity
            and was.bulletin.kind == "timetable"
            and isinstance(was.content, Restriction)
            and _substance(replace(was.content, mph=order.content.mph)) == _substance(order.content)
            and undercuts(was, printed, self.timetable)
            for was in earlier
        )

    def _in_words(self, entry: Entry[Any]) -> str:
        said = describe(entry.content, self.timetable)
        until = entry.ends and f"Until {stamp(entry.ends, self.timetable.zone)}"
        parts = (said.summary, markdown.one_line(said.text), until)
        return " ".join(f"{each.removesuffix('.')}." for each in parts if each)


def _with_mark(text: str, address: CellAddress) -> str:
    lines, (line, column) = text.split("\n"), address
    cells = _BAR.split(lines[line])
    at = column + (not cells[0].strip(" \t>"))
    if at < len(cells):
        cells[at] = f"{cells[at].rstrip()} {_MARK} "
    lines[line] = "|".join(cells)
    return "\n".join(lines)
