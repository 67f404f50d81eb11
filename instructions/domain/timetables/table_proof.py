"""Decides whether a table's cell is for the same trains and track as a typed restriction.

Every word of the cell's row and column must be accounted for by the restriction, and every field
of the restriction by those words or the text that introduces the table. A doubt means no.
"""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from ..entry.conditions import FIGURES, Bound, Condition
from ..entry.contents import Restriction, Rule
from ..entry.mileposts import Milepost
from ..text.description import describe
from ..text.markdown_tables import CellAddress, TextTable
from ..text.wording import direction_words, equipment_name, track_words
from .table_words import (
    ANY_OTHER,
    CLASSES,
    DIRECTIONS,
    MAXIMUM_WORDS,
    SPEED_WORDS,
    Terms,
    cell_figure,
    cell_range,
    figures_in,
    terms,
)
from .timetable import Timetable

# These name a column or introduce a table, and leave out no train.
_NEUTRAL = MAXIMUM_WORDS | terms(
    "where location milepost station train all every main track equipment engine class climb",
    "item restriction following this these table below take use",
    "permanent authorized permitted",
)
_STANDARD, _STRONG = terms("standard coupler"), terms("high-strength coupler")
_SAYS_NOTHING = re.compile(r"(?i)(?:no (?:restriction|limit))?[\s\-\N{EN DASH}\N{EM DASH}]*")
_QUALIFIES = re.compile(
    r"\b(?:only|except\w*|unless|if|when\w*|while|during|until|without|loaded|empty|minimum|least"
    r"|handling|carrying|sidings?|yards?|turnouts?|branch\w*|track \d|main \d"
    r"|winter|summer|night\w*|daylight|(?:mon|tues|wednes|thurs|fri|satur|sun)days?|\d\d:\d\d"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? \d\d?)\b",
    re.IGNORECASE,
)
_EXCEPTS = re.compile(r"\b(?:only|except\w*|unless)\b", re.IGNORECASE)
_SOME_TRAINS = re.compile(
    r"\b(?!(?:the|a|all|any|every|each|no|of|for)\b)([\w-]+) (?:trains|movements)\b"
    r"|\b(trains? (?:with|of|that|over|under|having)|appl(?:y|ies))\b",
    re.IGNORECASE,
)
_MILEPOST = re.compile(r"\b(?:MP|mileposts?) ?(\d+(?:\.\d+)?)", re.IGNORECASE)
_SLOPE = re.compile(r"\b(?:climb|ascend|descend|(?:up|down) the grade)", re.IGNORECASE)


@dataclass(frozen=True)
class PrintedTable:
    """A table, with the words around it."""

    table: TextTable
    rule: Rule
    lead: str  # the instruction's title, and its text from the table before down to this one
    prose: str  # the title, and all the text that is in no table
    after: str  # the first sentence below the table

    @cached_property
    def row_terms(self) -> dict[int, Terms]:
        return {line: terms(*row) for line, row in self.table.rows.items()}


@dataclass(frozen=True)
class Proof:
    """Compares a restriction, for one `kind` of the equipment or engines it names, with a table."""

    printed: PrintedTable
    content: Restriction
    kind: Terms
    timetable: Timetable

    def cells(self) -> list[CellAddress]:
        """List the cells whose figure, whatever it is, is given for just this restriction."""
        if not self._text_leaves_none_out():
            return []
        wanted = (self._limits | self.kind) - self._lead - terms(*self.printed.table.headings)
        return [
            (line, n)
            for line, row in self.printed.table.rows.items()
            if wanted <= self.printed.row_terms[line]
            for n, cell in enumerate(row)
            if cell_figure(cell) is not None and self._holds(line, n)
        ]

    @cached_property
    def _test(self) -> Condition:
        return self.content.when[0] if self.content.when else Condition()

    @cached_property
    def _limits(self) -> Terms:
        return terms(*self.content.limits)

    @cached_property
    def _way(self) -> Terms:
        return terms(direction_words(self.content.direction or ""))

    @cached_property
    def _whom(self) -> Terms:
        content = self.content
        line = describe(Rule(line=content.line), self.timetable).place
        return self.kind | terms(content.train, self._test.train, track_words(content.track), line)

    @cached_property
    def _own(self) -> Terms:
        """All the words that the table may use. Its name may claim more than its fields do."""
        place = terms(self.content.place, self.content.text)
        return self._limits | self._way | self._whom | place | SPEED_WORDS | _NEUTRAL

    @cached_property
    def _lead(self) -> Terms:
        return terms(self.printed.lead, *self.printed.rule.limits)

    def _text_leaves_none_out(self) -> bool:
        """Tell whether the instruction, outside its table, is for all that the restriction is."""
        rule, prose, content = self.printed.rule, self.printed.prose, self.content
        fields = ("limits", "direction", "track", "line", "place", "somewhere")
        if rule.equipment or any(
            getattr(rule, each) and getattr(rule, each) != getattr(content, each) for each in fields
        ):
            return False
        if not (content.when and content.limits):
            return terms(prose) <= self._own
        helper = terms(self._test.helper_factor)
        sentences = re.split(r"(?<=\.)\s", self.printed.lead)
        lead = " ".join(each for each in sentences if not helper & terms(each))
        named = terms(*_QUALIFIES.findall(lead), *map("".join, _SOME_TRAINS.findall(prose)))
        named |= terms(prose) & (DIRECTIONS | CLASSES)
        named |= terms(*_EXCEPTS.findall(self.printed.after))
        return named | terms(*_MILEPOST.findall(lead)) <= self._own

    def _holds(self, line: int, column: int) -> bool:
        labels = self._labels(line, column)
        if labels is None or not self._gives_the_unit(line, column):
            return False
        ranges = self._test.facts if self.content.mph else ()
        for fact in (each for each in ranges if each in FIGURES):
            label = next((each for each in labels if self._gives_range(each, fact)), None)
            if label is None:
                return False
            labels.remove(label)
        said = terms(*labels)
        excused = self._exceptions(line, column)
        if excused is None or said - self._own - excused - self._limited:
            return False
        content = self.content
        described = content.limits and not content.somewhere  # its place only describes its limits
        needed = terms(content.text, self._test.helper_factor, "" if described else content.place)
        return (
            (self._limits <= said or (self._limits <= self._lead and not said & self._limits))
            and self._whom | needed <= said | self._lead
            and (self._way <= said | self._lead or self._is_one_way(line))
        )

    def _labels(self, line: int, column: int) -> list[str] | None:
        """List what a cell's column and row say, or None if the row has a figure of unknown use."""
        headings, row = self.printed.table.headings, self.printed.table.rows[line]
        own = headings[column]
        # A heading such as "250 to 350" takes its unit from the first of the ranges.
        if (bare := cell_range(own)) and not terms(bare[1]):
            own += next((f" {found[1]}" for found in map(cell_range, headings) if found), "")
        labels, mileposts = [own], set(figures_in(self._limits))
        for n, (heading, cell) in enumerate(zip(headings, row, strict=False)):
            figure = cell_figure(cell)
            if n == column or (n and _SAYS_NOTHING.fullmatch(cell)):
                continue
            if figure is None or (figure in mileposts and not self._gives_the_unit(line, n)):
                mileposts -= {figure}
                labels.append(f"{heading} {cell}")
            elif not self._is_like(line, n, column):
                return None
        return labels

    def _is_like(self, line: int, other: int, column: int) -> bool:
        """Tell whether another column gives the same sort of figure, and so is no condition."""
        if self.content.mph:
            return self._gives_the_unit(line, other)
        headings = self.printed.table.headings
        return len(terms(headings[other]) & terms(headings[column])) > 1

    @cached_property
    def _limited(self) -> Terms:
        """The words for what a prohibition limits."""
        return frozenset() if self.content.mph else _fact_words(self._test.facts[0])[1]

    def _gives_the_unit(self, line: int, column: int) -> bool:
        heading = terms(self.printed.table.headings[column])
        if not self.content.mph:
            needed = _fact_words(self._test.facts[0])[0]
            return needed <= heading and bool((heading | self._lead) & MAXIMUM_WORDS)
        unit = heading | terms(self.printed.table.rows[line][column])
        return bool((unit | self._lead if heading and heading <= CLASSES else unit) & SPEED_WORDS)

    def _gives_range(self, label: str, fact: str) -> bool:
        found, (needed, allowed) = cell_range(label), _fact_words(fact)
        if found is None or not needed <= terms(found[1]) <= allowed | SPEED_WORDS:
            return False
        typed: Bound = getattr(self._test, fact)
        edges = [each for each in typed.ends if each is not None]
        # A printed table often gives an edge to the ranges on both sides of it.
        return found[0].ends == typed.ends and all(
            found[0].holds(edge) for edge in edges if typed.holds(edge)
        )

    def _exceptions(self, line: int, column: int) -> Terms | None:
        """Return the words by which a table sets some trains apart just as the restriction does.

        The highest figure holds for every train, where the table gives the rest a lower one.
        """
        headings, rows = self.printed.table.headings, self.printed.table.rows
        heading, figure = terms(headings[column]), cell_figure(rows[line][column]) or 0

        def no_higher(cells: list[str]) -> bool:
            found = [cell_figure(each) for each in cells]
            return bool(found) and all(each is not None and each <= figure for each in found)

        match self.content.unless:
            case () if heading >= _STRONG:
                pairs = zip(headings, rows[line], strict=False)
                standard = [cell for name, cell in pairs if terms(name) >= _STANDARD]
                return _STRONG if no_higher(standard) else None
            case () if any(ANY_OTHER.fullmatch(row[0]) for row in rows.values()):
                highest = no_higher([row[column] for row in rows.values()])
                return terms(rows[line][0]) if highest and not self.kind else frozenset()
            case ():
                return frozenset()
            case (test,) if test == Condition(high_strength_couplers=True):
                return _STANDARD if heading >= _STANDARD else None
            case (test,) if test.equipment and ANY_OTHER.fullmatch(rows[line][0]):
                listed = replace(test.equipment, none_of=(), not_one_of=())
                names = {terms(equipment_name(n, self.timetable.equipment)) for n in listed.one_of}
                others = {terms(row[0]) for at, row in rows.items() if at != line}
                if test == Condition(equipment=listed) and names == others:
                    return terms(rows[line][0])
        return None

    def _is_one_way(self, line: int) -> bool:
        """Tell whether it is a climb or a descent, written in the restriction's direction."""
        content, lead = self.content, self.printed.lead
        if len(content.limits) < 2 or not _SLOPE.search(lead):
            return False
        on = self.timetable.lines.get(content.line or self.timetable.line().slug)
        if on is None:
            return False
        first, last = (
            on.find(end) if isinstance(end, Milepost) else on.stop_number(end)
            for end in content.limits
        )
        if first is None or last is None or len(set(map(type, content.limits))) > 1:
            return False
        ahead = on.heading(content.direction or "") == (first < last)
        start, end = map(re.escape, map(str, content.limits[:: 1 if ahead else -1]))
        written = f"{' '.join(self.printed.table.rows[line])}|{lead}"
        return bool(re.search(rf"\b{start}\)?\s+to\s[^.|]{{0,60}}?\b{end}\b", written))


def _fact_words(fact: str) -> tuple[Terms, Terms]:
    """Return the words that a table must use for a fact, and those that it may."""
    words = terms(FIGURES[fact])
    return words - terms("trailing length"), words
