"""Finds the cells of an instruction's tables that speak of a typed entry.

A cell is found by its row's and its column's words, never by its own figure, so that the two can
then be compared. A likely cell is enough to warn of a difference. Only a proven one may stand in
for the entry.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Any

from ..entry.conditions import FIGURES, Condition
from ..entry.contents import Feature, Restriction, Rule, Territory
from ..text import markdown
from ..text.characters import showable
from ..text.description import describe
from ..text.markdown_tables import CellAddress, text_tables
from ..text.wording import direction_words, equipment_name, type_words
from .table_places import PrintedSpeed, printed_speeds
from .table_proof import PrintedTable, Proof
from .table_words import (
    ANY_OTHER,
    CLASSES,
    DIRECTIONS,
    MAXIMUM_WORDS,
    SPEED_WORDS,
    Terms,
    cell_figure,
    cell_range,
    entry_figure,
    figures_in,
    terms,
)
from .timetable import Timetable

_RANGE_WORDS = terms("below under over above up less more yes no trains")
_HEADING_WORDS = MAXIMUM_WORDS | terms("main line track")
_TRACKS = terms("main siding turnout yard")
_MOST_COMPARED = 200_000  # cells times entries


@dataclass(frozen=True, slots=True)
class _Claim:
    """What a table must say, and may say, for one of a restriction's cells."""

    content: Restriction
    needed: Terms
    allowed: Terms
    kind: Terms  # of equipment or engine
    mileposts: Terms


class _Table:
    def __init__(self, printed: PrintedTable) -> None:
        table, prose = printed.table, terms(printed.prose, *printed.rule.limits)
        self.printed = printed
        self.cells = table.rows
        self.headings = [terms(each) for each in table.headings]
        self.rows = printed.row_terms
        self.labels = {
            line: terms(*(each for each in row if cell_figure(each) is None))
            for line, row in table.rows.items()
        }
        self.prose = prose
        # What the table tells apart cannot be taken from the words around it.
        self.context = prose.difference(*self.labels.values(), *self.headings[1:])
        self.others = [line for line, row in table.rows.items() if ANY_OTHER.fullmatch(row[0])]

    def find(self, claim: _Claim) -> list[CellAddress]:
        rows = (line for line, row in self.cells.items() if _in_range(row[0], claim.content))
        lines = _best({line: self._row_terms(line, claim) for line in rows}, claim.allowed)
        if claim.content.unless and self.others:
            lines = self.others
        elif lines and not self._row_terms(lines[0], claim) & claim.allowed:
            return []
        cells = [(line, n) for line in lines for n in self._columns(line, claim)]
        saying = [(line, n) for line, n in cells if self._says(line, n, claim)]
        # Another cell that may be meant does no harm if it is stricter.
        most = max((self.figure(each) or 0 for each in saying), default=0)
        return saying if all((self.figure(each) or 0) <= most for each in cells) else []

    def figure(self, address: CellAddress) -> Decimal | None:
        return cell_figure(self.cells[address[0]][address[1]])

    def _row_terms(self, line: int, claim: _Claim) -> Terms:
        """Return the row's words, with the figures in it that are the entry's mileposts."""
        return self.labels[line] | (self.rows[line] & claim.mileposts)

    def _columns(self, line: int, claim: _Claim) -> list[int]:
        figures = [n for n in range(len(self.headings)) if self.figure((line, n)) is not None]
        for milepost in claim.mileposts:
            if taken := [n for n in figures if self.figure((line, n)) == milepost]:
                figures.remove(taken[0])
        figures = [n for n in figures if _in_range(self.printed.table.headings[n], claim.content)]
        return _best({n: self.headings[n] for n in figures}, claim.allowed)

    def _says(self, line: int, column: int, claim: _Claim) -> bool:
        content, own = claim.content, self._row_terms(line, claim) | self.headings[column]
        if not claim.needed <= own | self.context:
            return False
        heading = self.headings[column]
        # A heading may name a unit, a class of train or a kind of line, but no further condition.
        plain = claim.allowed | _RANGE_WORDS | CLASSES | _HEADING_WORDS
        if heading - plain:
            return False
        unit = heading | terms(self.cells[line][column])
        if content.mph and not (unit | self.prose if heading <= CLASSES else unit) & SPEED_WORDS:
            return False
        ways = terms(direction_words(content.direction or "")) or terms("both ways")
        for family, covered in (
            (_TRACKS, terms(content.track or "main")),
            (CLASSES, terms(content.train) or CLASSES),
            (DIRECTIONS, ways),
        ):
            in_headings = any(each & family for each in self.headings)
            named = own & family if in_headings else own & family or self.prose & family
            if named and not covered <= named:
                return False
        return self._no_narrower(line, column, claim)

    def _no_narrower(self, line: int, column: int, claim: _Claim) -> bool:
        """Tell whether a row is for all that the entry is for, or the other rows are stricter."""
        words = {each for each in self.cells[line][1:] if each.casefold().startswith("no ")}
        extra = self.labels[line] - claim.allowed - _RANGE_WORDS - terms(*words)
        if not extra or (line in self.others and claim.content.unless):
            return True
        figures = [self.figure((each, column)) for each in self.rows]
        highest = None not in figures and self.figure((line, column)) == max(filter(None, figures))
        return bool(self.others) and highest


def _in_range(label: str, content: Restriction) -> bool:
    """Tell whether a label has no range of a condition's figures other than the condition's own."""
    bounds = (getattr(test, fact) for test in content.when for fact in FIGURES)
    typed = [each.ends for each in bounds if each]
    found = cell_range(label) if typed else None
    if found is None or found[0].ends in typed:
        return True
    return {each for ends in typed for each in ends if each}.isdisjoint(found[0].ends)


def _comparable(rule: Rule, timetable: Timetable) -> bool:
    """Tell whether an instruction may have a table, and not too large a one to compare."""
    if "|" not in rule.text:
        return False
    under = sum(entry.content.under == rule.number for entry in timetable.entries)
    return rule.text.count("|") * max(under, 1) < _MOST_COMPARED


def _printed_tables(rule: Rule) -> Iterator[PrintedTable]:
    text = showable(rule.text)
    found, lines = (
        [each for each in text_tables(markdown.tokens(text)) if each.rows],
        text.split("\n"),
    )
    starts = [0, *(max(table.rows) + 1 for table in found)]
    ends = [*(min(table.rows) - 2 for table in found), len(lines)]
    between = [" ".join(lines[start:end]) for start, end in zip(starts, ends, strict=True)]
    prose = " ".join([f"{rule.title}.", *between])
    for table, (lead, after) in zip(found, pairwise(between), strict=True):
        yield PrintedTable(table, rule, f"{rule.title}. {lead}", prose, after.partition(". ")[0])


def _best(labels: Mapping[int, Terms], allowed: Terms) -> list[int]:
    """Choose the rows or columns that share most with an entry, and have no other figure."""
    scores = {
        key: (len(figures_in(words)), len(words & allowed))
        for key, words in labels.items()
        if figures_in(words) <= allowed
    }
    best = max(scores.values(), default=None)
    return [key for key, score in scores.items() if score == best]


class InstructionTables:
    """The tables in one instruction's text."""

    def __init__(self, rule: Rule, timetable: Timetable) -> None:
        comparable = _comparable(rule, timetable)
        self._tables = [_Table(each) for each in _printed_tables(rule)] if comparable else []
        self._timetable = timetable
        self.cells = {
            (line, n): cell
            for table in self._tables
            for line, row in table.cells.items()
            for n, cell in enumerate(row)
        }

    def speeds(self) -> list[PrintedSpeed]:
        """List the cells that give a speed between limits, whether or not an entry does too."""
        return [each for t in self._tables for each in printed_speeds(t.printed, self._timetable)]

    def giving(self, content: Any) -> list[CellAddress]:
        """List the cells that are proven to say what an entry says, if they say all of it."""
        if not isinstance(content, Restriction):
            line = self._row_of(content) if isinstance(content, Feature | Territory) else None
            return [cell for cell, words in self.cells.items() if cell[0] == line and words]
        typed, found = entry_figure(content), []
        for claim in self._claims(content):
            proven = self._proven(claim)
            higher = any(self._figure(each) > (typed or 0) for each in self._likely(claim))
            if higher or {self._figure(each) for each in proven} != {typed}:
                return []
            found += proven
        return found

    def seeming_to_give(self, content: Any) -> list[CellAddress]:
        """List the cells that are likely to be for an entry, and have its figure."""
        if not isinstance(content, Restriction):
            return self.giving(content)[:1]
        typed = entry_figure(content)
        found = [
            [
                cell
                for cell in self._proven(claim) or self._likely(claim)
                if self._figure(cell) == typed
            ]
            for claim in self._claims(content)
        ]
        return [cell for cells in found for cell in cells] if all(found) else []

    def differing(self, content: Restriction, *, lower: bool) -> list[CellAddress]:
        """List the cells for a restriction that have another figure.

        A likely cell with a lower one may be for fewer trains, and counts only with `lower`.
        """
        typed, found = entry_figure(content) or Decimal(), []
        for claim in self._claims(content):
            if proven := self._proven(claim):
                found += [each for each in proven if self._figure(each) != typed]
            elif typed not in map(self._figure, likely := self._likely(claim)):
                found += [each for each in likely if lower or self._figure(each) > typed]
        return found

    def _figure(self, cell: CellAddress) -> Decimal:
        return cell_figure(self.cells[cell]) or Decimal()

    def _likely(self, claim: _Claim) -> list[CellAddress]:
        return [cell for table in self._tables for cell in table.find(claim)]

    def _proven(self, claim: _Claim) -> list[CellAddress]:
        proofs = (
            Proof(t.printed, claim.content, claim.kind, self._timetable) for t in self._tables
        )
        return [cell for proof in proofs for cell in proof.cells()]

    def _row_of(self, content: Feature | Territory) -> int | None:
        """Return the line of a row that says all that a feature or a territory says."""
        said = describe(content, self._timetable)
        place = terms(*content.limits)
        needed = terms(content.name or type_words(content.type), content.place, content.text)
        needed |= terms(*said.details_without("type")) - terms("number symbol only")
        for table in self._tables:
            around = terms(table.printed.lead).union(*table.headings)
            rest = around.difference(*table.labels.values())
            for line, row in table.rows.items():
                its_own = (place | needed) & row - table.prose
                one_way = (row | around) & DIRECTIONS - needed
                if its_own and place and place <= row and needed <= row | rest and not one_way:
                    return line
        return None

    def _claims(self, content: Restriction) -> Iterator[_Claim]:
        test = content.when[0] if content.when else Condition()
        figure, said = entry_figure(content), describe(content, self._timetable)
        choices = [each for each in (test.equipment, test.engine) if each]
        # A table's cell cannot be shown to say any of these.
        if (
            figure is None
            or not self._tables
            or content.beyond_figure
            or content.head_end_only
            or said.details
            or len(content.when) > 1
            or content.timed
            or set(test.facts) - {*FIGURES, "equipment", "engine"}
            or len(choices) > 1
            or any(each.none_of or each.not_one_of for each in choices)
        ):
            return
        edges = terms(*_edges([test] * bool(content.mph)), *_edges(content.unless))
        described = content.limits and not content.somewhere  # its place only describes its limits
        needed = edges | terms(*content.limits, test.helper_factor, content.text, content.track)
        needed |= figures_in(terms(content.place)) if described else terms(content.place)
        needed |= terms(
            content.train, test.train, describe(Rule(line=content.line), self._timetable).place
        )
        facts = terms(*(FIGURES.get(fact) for fact in test.facts))
        allowed = (terms(content.name) - {figure}) | terms(content.place) | facts
        allowed |= terms(direction_words(content.direction or ""))
        allowed |= SPEED_WORDS if content.mph else frozenset()
        kinds = list(test.engine.one_of) if test.engine else []
        if test.equipment:
            kinds = [
                equipment_name(each, self._timetable.equipment) for each in test.equipment.one_of
            ]
        mileposts = figures_in(terms(*content.limits))
        for kind in map(terms, kinds or [""]):
            own = allowed if len(kinds) < 2 else allowed - terms(*kinds, content.name)
            yield _Claim(content, needed | kind, own | needed | kind | SPEED_WORDS, kind, mileposts)


def _edges(tests: Iterable[Condition]) -> Iterator[str]:
    for test in tests:
        for bound in filter(None, (getattr(test, fact) for fact in FIGURES)):
            edges = (bound.over, bound.at_least, bound.under, bound.at_most)
            yield from (f"{edge:f}" for edge in edges if edge is not None)
