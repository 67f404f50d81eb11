"""Finds the cells of an instruction's tables that speak of a typed entry.

A cell is found by its row's and its column's words, never by its own figure, so that the two can
then be compared. In doubt nothing is found, and the entry is printed as a row of its own.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from ..entry.conditions import FIGURES, Condition
from ..entry.contents import Feature, Restriction, Rule, Territory
from ..text import markdown
from ..text.description import DeclaredNames, describe
from ..text.markdown_tables import CellAddress, TextTable, text_tables
from ..text.wording import direction_words, equipment_name, type_words

_Terms = frozenset[str | Decimal]

_TERM = re.compile(r"(\d+(?:,\d{3})*(?:\.\d+)?)(?![^\W_])|[^\W_]+")
_PLAIN_FIGURE = re.compile(r"(\d+(?:,\d{3})*(?:\.\d+)?)\s*(?:mph)?", re.IGNORECASE)
_FILLER = re.compile("an?|the|and|or|of|to|at|in|on|for|from|between|is|are|with|mp|its|both")
_ANY_OTHER = re.compile(r"(?:any|all|every) others?(?: trains?)?", re.IGNORECASE)


def _terms(*texts: object) -> _Terms:
    """Split texts into their figures and their words, without plurals."""
    found = _TERM.finditer(" ".join(str(each) for each in texts if each).casefold())
    return frozenset(
        Decimal(each[1].replace(",", "")) if each[1] else re.sub("e?s$|e$", "", each[0]) or each[0]
        for each in found
        if not _FILLER.fullmatch(each[0])
    )


def _figures(terms: _Terms) -> _Terms:
    return frozenset(each for each in terms if isinstance(each, Decimal))


_RANGE_WORDS = _terms("below under over above up less more yes no trains")
_SPEED_WORDS = _terms("mph speed")
_HEADING_WORDS = _terms("most maximum max limit top allowed main line track")
_TRACKS, _CLASSES = _terms("main siding turnout yard"), _terms("freight passenger")
_DIRECTIONS = _terms("northward southward eastward westward")


def cell_figure(cell: str) -> Decimal | None:
    """Read a cell that holds one figure and nothing else."""
    plain = _PLAIN_FIGURE.fullmatch(cell.strip())
    return Decimal(plain[1].replace(",", "")) if plain else None


def entry_figure(content: Restriction) -> Decimal | None:
    """Return what a table would give for a restriction: its speed, or the most that it allows."""
    if content.mph:
        return Decimal(content.mph)
    if content.prohibited and len(content.when) == 1 and len(facts := content.when[0].facts) == 1:
        bound = getattr(content.when[0], facts[0])
        if facts[0] in FIGURES and bound.under is None and bound.at_most is None:
            most: Decimal | None = bound.over
            return most
    return None


@dataclass(frozen=True, slots=True)
class _Claim:
    """What a table must say, and may say, for one of a restriction's cells."""

    content: Restriction
    needed: _Terms
    allowed: _Terms


class _Table:
    def __init__(self, table: TextTable, prose: _Terms) -> None:
        self.cells = table.rows
        self.headings = [_terms(each) for each in table.headings]
        self.rows = {line: _terms(*row) for line, row in table.rows.items()}
        self.labels = {
            line: _terms(*(each for each in row if cell_figure(each) is None))
            for line, row in table.rows.items()
        }
        self.prose = prose
        # What the table tells apart cannot be taken from the words around it.
        self.context = prose.difference(*self.labels.values(), *self.headings[1:])
        self.others = [line for line, row in table.rows.items() if _ANY_OTHER.fullmatch(row[0])]

    def find(self, claim: _Claim) -> list[CellAddress]:
        lines = _best({line: self._row_terms(line, claim) for line in self.rows}, claim.allowed)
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

    def _row_terms(self, line: int, claim: _Claim) -> _Terms:
        """Return the row's words, with the figures in it that are the entry's mileposts."""
        return self.labels[line] | (self.rows[line] & _figures(_terms(*claim.content.limits)))

    def _columns(self, line: int, claim: _Claim) -> list[int]:
        figures = [n for n in range(len(self.headings)) if self.figure((line, n)) is not None]
        for milepost in _figures(_terms(*claim.content.limits)):
            if taken := [n for n in figures if self.figure((line, n)) == milepost]:
                figures.remove(taken[0])
        return _best({n: self.headings[n] for n in figures}, claim.allowed)

    def _says(self, line: int, column: int, claim: _Claim) -> bool:
        content, own = claim.content, self._row_terms(line, claim) | self.headings[column]
        if not claim.needed <= own | self.context:
            return False
        heading = self.headings[column]
        # A heading may name a unit, a class of train or a kind of line, but no further condition.
        plain = claim.allowed | _RANGE_WORDS | _CLASSES | _HEADING_WORDS
        if heading - plain:
            return False
        unit = heading | _terms(self.cells[line][column])
        if content.mph and not (unit | self.prose if heading <= _CLASSES else unit) & _SPEED_WORDS:
            return False
        ways = _terms(direction_words(content.direction or "")) or _terms("both ways")
        for family, covered in (
            (_TRACKS, _terms(content.track or "main")),
            (_CLASSES, _terms(content.train) or _CLASSES),
            (_DIRECTIONS, ways),
        ):
            in_headings = any(each & family for each in self.headings)
            named = own & family if in_headings else own & family or self.prose & family
            if named and not covered <= named:
                return False
        return self._no_narrower(line, column, claim)

    def _no_narrower(self, line: int, column: int, claim: _Claim) -> bool:
        """Tell whether a row is for all that the entry is for, or the other rows are stricter."""
        words = {each for each in self.cells[line][1:] if each.casefold().startswith("no ")}
        extra = self.labels[line] - claim.allowed - _RANGE_WORDS - _terms(*words)
        if not extra or (line in self.others and claim.content.unless):
            return True
        figures = [self.figure((each, column)) for each in self.rows]
        highest = None not in figures and self.figure((line, column)) == max(filter(None, figures))
        return bool(self.others) and highest


def _best(labels: Mapping[int, _Terms], allowed: _Terms) -> list[int]:
    """Choose the rows or columns that share most with an entry, and have no other figure."""
    scores = {
        key: (len(_figures(terms)), len(terms & allowed))
        for key, terms in labels.items()
        if _figures(terms) <= allowed
    }
    best = max(scores.values(), default=None)
    return [key for key, score in scores.items() if score == best]


class InstructionTables:
    """The tables in one instruction's text."""

    def __init__(self, rule: Rule, names: DeclaredNames) -> None:
        found = text_tables(markdown.tokens(rule.text))
        in_rows = {
            line for table in found for line in (min(table.rows, default=0) - 2, *table.rows)
        }
        lines = (each for n, each in enumerate(rule.text.split("\n")) if n not in in_rows)
        prose = _terms(rule.title, *rule.limits, *lines)
        self._tables = [_Table(table, prose) for table in found]
        self._names = names
        self.cells = {
            (line, n): cell
            for table in found
            for line, row in table.rows.items()
            for n, cell in enumerate(row)
        }

    def figure_cells(self, content: Restriction) -> list[list[CellAddress]]:
        """List the cells for each kind of equipment or engine that it names, or else for it all."""
        found = [
            [cell for table in self._tables for cell in table.find(claim)]
            for claim in self._claims(content)
        ]
        return found if all(found) else []

    def beside(self, address: CellAddress) -> list[CellAddress]:
        """List the other cells that hold a figure in the same table."""
        table = next(each for each in self._tables if address[0] in each.rows)
        cells = ((line, n) for line in table.rows for n in range(1, len(table.headings)))
        return [each for each in cells if each != address and table.figure(each) is not None]

    def row_of(self, content: Feature | Territory) -> int | None:
        """Return the line of a row that says all that a feature or a territory says."""
        said = describe(content, self._names)
        place = _terms(*content.limits)
        needed = _terms(content.name or type_words(content.type), content.place, content.text)
        needed |= _terms(*said.details_without("type")) - _terms("number symbol only")
        for table in self._tables:
            around = table.prose.union(*table.headings)
            rest = around.difference(*table.labels.values())
            for line, row in table.rows.items():
                its_own = (place | needed) & row - table.prose
                if its_own and place and place <= row and needed <= row | rest:
                    return line
        return None

    def _claims(self, content: Restriction) -> Iterator[_Claim]:
        test = content.when[0] if content.when else Condition()
        figure, said = entry_figure(content), describe(content, self._names)
        choices = [each for each in (test.equipment, test.engine) if each]
        # A table's cell cannot be shown to say any of these.
        if (
            figure is None
            or content.beyond_figure
            or content.stop
            or content.head_end_only
            or said.details
            or len(content.when) > 1
            or any(each.timed for each in content.when + content.unless)
            or set(test.facts) - {*FIGURES, "equipment", "engine"}
            or len(choices) > 1
            or any(each.none_of or each.not_one_of for each in choices)
        ):
            return
        edges = _terms(*_edges([test] * bool(content.mph)), *_edges(content.unless))
        described = content.limits and not content.somewhere  # its place only describes its limits
        needed = edges | _terms(*content.limits, test.helper_factor, content.text, content.track)
        needed |= _figures(_terms(content.place)) if described else _terms(content.place)
        needed |= _terms(
            content.train, test.train, describe(Rule(line=content.line), self._names).place
        )
        facts = _terms(*(FIGURES.get(fact) for fact in test.facts))
        allowed = (_terms(content.name) - {figure}) | _terms(content.place) | facts
        allowed |= _terms(direction_words(content.direction or ""))
        allowed |= _SPEED_WORDS if content.mph else frozenset()
        kinds = list(test.engine.one_of) if test.engine else []
        if test.equipment:
            kinds = [equipment_name(each, self._names.equipment) for each in test.equipment.one_of]
        whole = _Claim(content, needed, allowed | needed)
        for kind in map(_terms, kinds or [""]):
            own = whole.allowed if len(kinds) < 2 else whole.allowed - _terms(*kinds, content.name)
            yield replace(whole, needed=needed | kind, allowed=own | needed | kind | _SPEED_WORDS)


def _edges(tests: Iterable[Condition]) -> Iterator[str]:
    for test in tests:
        for bound in filter(None, (getattr(test, fact) for fact in FIGURES)):
            edges = (bound.over, bound.at_least, bound.under, bound.at_most)
            yield from (f"{edge:f}" for edge in edges if edge is not None)
