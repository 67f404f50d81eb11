"""Reads the headings of a speed table, and what they say of the rows below them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from instructions.exchange.vocabulary import KILOMETRES, MAIN_TRACK

from ..headings import topic_of
from ..lines import SourceLine
from .speed_words import (
    UNIT,
    SpeedQualifiers,
    classes_in,
    heading_terms,
    is_plain_heading,
    tracks_in,
)

_TRACKS = re.compile(rf"(?i){MAIN_TRACK}|tracks")
_NOTES = re.compile(r"(?i)(?:see )?(?:foot)?notes?|ref\.?")
_TONS = r"(?:TP?OB|tons per operative brake)"
_WEIGHT = re.compile(
    rf"(?i)(?:under|less than|below|up to) \d+ {_TONS}|\d+ {_TONS} (?:or less|(?:&|and) under)"
    rf"|over (?P<over>[1-9]\d+) {_TONS}|(?P<at_least>[1-9]\d+) {_TONS} (?:&|and|or) (?:over|more)"
)
_FAST_FREIGHT = re.compile(r"(?i)(?:intermodal|intm?d?l|IM|I|expedited|express|TV)\.?(?: trains?)?")
_LEADS_IN = re.compile(rf"(?i)follow|below|these|appl[yi]|\b(?:{KILOMETRES})|kilomet")
_STARTS_AFRESH = re.compile(
    r"(?i)\b(?:speeds?|restrictions|other|misc\w*|curves|bridges|crossings|all trains)\b"
)


@dataclass(frozen=True)
class SpeedColumn:
    """The trains, track and direction that one column's figures are for."""

    train: str | None = None
    track: str = ""
    direction: str | None = None
    tpob: tuple[str, int] | None = None  # a bound's edge and figure
    untyped: bool = False  # a faster class of freight, which is held to the freight speed
    at: int | None = field(default=None, compare=False)  # in a delimited heading


@dataclass
class SpeedTable:
    stations: Mapping[str, str]  # their names, by slug
    name: str = ""  # the subdivision's, which a heading may repeat
    columns: list[SpeedColumn] = field(default_factory=list)  # where there are several of figures
    width: int = 0  # of their heading, if it is delimited
    single: bool = False  # whether a later heading has only one such column
    terms: SpeedQualifiers = field(default_factory=SpeedQualifiers)
    condition: str = ""  # a lead-in that was not understood
    active: bool = False
    titles: list[str] = field(default_factory=list)  # of all its columns
    limited: bool = False  # whether any row so far was for less than the whole line
    rows: int = 0  # since the latest lead-in
    after_row: bool = False
    grouping: bool = False  # whether the line before headed the columns
    headings: list[SourceLine] = field(default_factory=list)

    def head(self, printed: str, line: SourceLine | None = None) -> None:
        words = re.sub(rf"(?i)\b{re.escape(self.name)}\b", "", printed) if self.name else printed
        columns = self._columns_of(line) if line else []
        self.grouping = bool(columns)
        plain = bool(columns) or is_plain_heading(words)
        topic = topic_of(words)
        speaks = topic == "speed" or bool(UNIT.search(words))
        if not speaks and not plain and topic not in ("", "other") and len(words) < 40:
            self.active = False
        self.active = self.active or (speaks and (plain or len(words) < 80))
        alone = bool(line and len(line.cells) == 1)
        fresh = alone and not any(printed == heading.words for heading in self.headings[:20])
        # A new topic ends "Sidings" or "Eastward": left standing, they would hide what follows.
        afresh = fresh and self.after_row and _STARTS_AFRESH.search(words)
        before = SpeedQualifiers() if afresh and "continued" not in words.lower() else self.terms
        self.after_row = False
        if "other trains" in words.lower() and alone and self.terms.train != "passenger":
            plain = False  # they are freight trains only after passenger trains
        if line and columns:
            terms = _shared_terms(line, columns, before)
        else:
            terms = heading_terms(words, before) if plain else None
            columns = [SpeedColumn(train) for train in classes_in(words)]
        if terms is None or len(columns) > len(set(columns)):
            if not words.endswith(".") or _LEADS_IN.search(words):
                self.condition, self.rows = printed, 0
            return
        if self.rows and speaks and fresh:
            self.condition = ""
        self.terms = terms
        self._set_columns(columns, words, line)
        if line and self.active:
            self.headings.append(line)

    def _set_columns(self, columns: list[SpeedColumn], words: str, line: SourceLine | None) -> None:
        if line and len(line.cells) > 1:
            self.titles = _cells(line)
        if len(columns) > 1:
            self.columns, self.single = columns, False
            self.width = len(line.columns) if line and line.delimited else 0
            if any(column.train for column in columns):
                self.terms = replace(self.terms, train=None)
        elif columns or re.search(r"(?i)\ball trains", words):
            self.terms = replace(self.terms, train=columns[0].train if columns else None)
            self.columns = [] if any(each.train for each in self.columns) else self.columns
        elif self.rows and len(UNIT.findall(words)) == 1:
            self.single = True

    def _columns_of(self, line: SourceLine) -> list[SpeedColumn]:
        """Read a heading's columns of figures, if there are several and the rest is plain."""
        columns: list[SpeedColumn] = []
        for cell in line.cells:
            if column := _column(cell.text, after=bool(columns)):
                columns.append(replace(column, at=cell.start if line.delimited else None))
            elif not is_plain_heading(cell.text):
                return []
        # "Eastward" may head the limits, beside a column for each class.
        if len(columns) > 2 and not columns[0].train and all(each.train for each in columns[1:]):
            columns = columns[1:]
        return self._under_groups(columns) if len(columns) > 1 else []

    def _under_groups(self, columns: list[SpeedColumn]) -> list[SpeedColumn]:
        """Apply to these columns the line above, if it heads groups of them."""
        groups = self.columns if self.grouping else []
        weighed = any(each.tpob for each in columns) and {e.train for e in columns} == {"freight"}
        if weighed and groups[:1] == [SpeedColumn("passenger")]:
            return [replace(groups[0], at=None), *columns]
        size = len(set(columns))
        if not groups or columns != columns[:size] * len(groups):
            return columns
        return [
            replace(
                column,
                train=column.train or group.train,
                track=column.track or group.track,
                direction=column.direction or group.direction,
            )
            for place, column in enumerate(columns)
            for group in [groups[place // size]]
        ]

    def row_of(self, line: SourceLine) -> str:
        """Return the row with the unit as MPH, and numbers of tracks and notes labelled."""
        cells = _cells(line)
        if len(cells) == len(self.titles):
            line = SourceLine(line.number, "\t".join(map(_spelt_out, self.titles, cells)))
        return UNIT.sub("MPH", line.row)


def _cells(line: SourceLine) -> list[str]:
    return line.columns if line.delimited else [cell.text for cell in line.cells]


def _spelt_out(title: str, cell: str) -> str:
    if _TRACKS.fullmatch(title):
        return re.sub(r"(?i)^(?:sg|single|all)$", "", re.sub(r"^\d$", r"Main \g<0>", cell))
    return f"(note {cell})" if _NOTES.fullmatch(title) and cell[:1].isdigit() else cell


def _column(heading: str, *, after: bool) -> SpeedColumn | None:
    words = " ".join(UNIT.sub("", heading).replace("()", "").split())
    if _FAST_FREIGHT.fullmatch(words):
        return SpeedColumn("freight", untyped=True)
    if after and re.fullmatch(r"(?i)(?:all )?others?(?: trains)?", words):
        return SpeedColumn("freight")
    weight = _WEIGHT.search(words)
    words = _WEIGHT.sub("", words)
    classes, tracks = classes_in(words), tracks_in(words)
    terms = heading_terms(words, SpeedQualifiers()) if is_plain_heading(words) else None
    if not terms or len(classes) > 1 or terms.track in ("siding", "turnout"):
        return None
    edge = weight and weight.lastgroup
    column = SpeedColumn(
        train=classes[0] if classes else "freight" if weight else None,
        track=tracks.pop() if tracks else "",
        direction=terms.direction,
        tpob=(edge, int(weight[edge])) if weight and edge else None,
    )
    return column if column != SpeedColumn() else None


def _shared_terms(
    line: SourceLine, columns: list[SpeedColumn], terms: SpeedQualifiers
) -> SpeedQualifiers | None:
    """Read what a heading's other cells say of all its columns."""
    named = [cell for cell in line.cells if _column(cell.text, after=True)][-len(columns) :]
    others = " ".join(cell.text for cell in line.cells if cell not in named)
    lacks_freight = any(each.untyped for each in columns) and SpeedColumn("freight") not in columns
    if classes_in(others) or lacks_freight:
        return None
    return heading_terms(others, terms)
