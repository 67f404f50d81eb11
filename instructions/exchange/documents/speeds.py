"""Speed tables. A row gets a figure only when every word of it is accounted for.

Any other row leaves a restriction with no figure, so that a crew is sent to read it.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from instructions.domain.contents import Restriction

from .headings import topic_of
from .lines import SourceLine, numbers
from .markup import escaped
from .outline import Section
from .places import LABEL, Mark, limits_of, marks_in, tidy, without
from .proposals import Finding
from .speed_words import (
    Terms,
    classes_in,
    heading_terms,
    is_plain_heading,
    only_describes,
    row_terms,
)

# Above these, a figure is more likely a misprint than a speed.
_FASTEST = {"passenger": 160, "freight": 80, None: 125}
_UNIT = re.compile(r"(?i)(?<![a-z])m\.? ?p\.? ?h\b\.?")
_FIGURE = r"(?:[0-9]{1,3}(?: ?MPH)?|[-–—]{1,5}|N/A)"
_FIGURES = rf"{_FIGURE}(?:(?: ?[/ ] ?|(?<=\d)-(?=\d)){_FIGURE})?"
_ENDING = re.compile(rf"(?:^|(?<=[^\d\s/-] )|(?<=[:,=]))({_FIGURES})[.,]?$")
_OPENING = re.compile(r"([0-9]{1,3}(?:/[0-9]{1,3})? ?MPH)\b[.,]?")
_LABELLED = re.compile(
    r"(?i)\b(passenger|psgr|p|freight|frt|f)(?: trains)?[-.:]?\s?([0-9]{1,3})\b(?: ?MPH)?"
)
_LABELLED_AFTER = re.compile(r"(?i)\b([0-9]{1,3})(?: ?MPH)? \(?(passenger|psgr|freight|frt)\b\)?")
_TRACKS = re.compile(r"(?i)trk\.?|tracks?|main|mt")
_DANGLING = re.compile(r"(?i)\b(?:to|and|between|from|thru)\b|\S\d|\d\S*[A-Za-z]")

Speeds = dict[str | None, int]


@dataclass
class SpeedTable:
    """What the headings so far say of the rows below them."""

    stations: Collection[str]
    classes: list[str] = field(default_factory=list)  # of its columns of figures
    header: SourceLine | None = None
    terms: Terms = field(default_factory=Terms)
    condition: str = ""  # a lead-in that was not understood
    active: bool = False
    tracks_column: tuple[int, int] | None = None  # which of how many
    limited: bool = False  # whether any row so far was for less than the whole line
    rows: int = 0  # since the latest lead-in
    headings: list[SourceLine] = field(default_factory=list)

    def head(self, words: str, line: SourceLine | None = None) -> None:
        plain = is_plain_heading(words)
        topic = topic_of(words)
        speaks = topic == "speed" or bool(_UNIT.search(words))
        if not speaks and not plain and topic not in ("", "other") and len(words) < 40:
            self.active = False
        self.active = self.active or (speaks and (plain or len(words) < 80))
        terms = heading_terms(words, self.terms) if plain else None
        classes = classes_in(words)
        if terms is None or len(classes) > len(set(classes)):
            if not words.endswith(".") or re.search(r"(?i)follow|below", words):
                self.condition, self.rows = words, 0
            return
        repeated = any(words == heading.words for heading in self.headings[:20])
        if self.rows and speaks and not repeated and len(line.cells if line else "") == 1:
            self.condition = ""
        self.terms = terms
        if line and line.delimited:
            named = [at for at, cell in enumerate(line.columns) if _TRACKS.fullmatch(cell)]
            self.tracks_column = (named[0], len(line.columns)) if named else None
        if len(classes) > 1:
            self.classes, self.header, self.terms = classes, line, replace(terms, train=None)
        elif classes or re.search(r"(?i)\ball trains", words):
            self.classes, self.terms = [], replace(terms, train=next(iter(classes), None))
        if line and self.active:
            self.headings.append(line)

    def row_of(self, line: SourceLine) -> str:
        """With one spelling of the unit, and a track's bare number told from a speed."""
        if self.tracks_column and line.delimited and len(line.columns) == self.tracks_column[1]:
            cells, at = [*line.columns], self.tracks_column[0]
            cells[at] = re.sub(
                r"(?i)^(?:sg|single|all)$", "", re.sub(r"^\d$", r"Main \g<0>", cells[at])
            )
            line = SourceLine(line.number, "\t".join(cells))
        return _UNIT.sub("MPH", line.row)


def speed_rows(section: Section, body: list[SourceLine], table: SpeedTable) -> Iterator[Finding]:
    if section.title:
        table.head(section.title)
    waiting: list[SourceLine] = []  # limits whose figure may be on the next line
    for line in (line for line in body if line.cells):
        row = table.row_of(line)
        if waiting and not marks_in(row) and _continues(row, table):
            yield from _row([*waiting, line], table)
            waiting = []
            continue
        if waiting:
            yield from _row(waiting, table)
            waiting = []
        if not _is_row(row, table):
            if row.endswith(":") or not marks_in(row):
                table.head(line.words, line)
        elif table.active and _lacks_figure(row):
            waiting = [line]
        else:
            yield from _row([line], table)
    if waiting:
        yield from _row(waiting, table)


def _is_row(row: str, table: SpeedTable) -> bool:
    if re.search(r"\d\S? ?MPH", row):
        return True
    if not table.active:
        return False
    if marks_in(row):
        return True
    last = row.rpartition("\t")[2]
    if is_plain_heading(row) and not re.fullmatch(r"[\d/]+|MPH", last):
        return False
    return bool(re.search(r"(?:\t| )\S?\d[\d/]{0,6}\S?$|\d\tMPH|\d\.\w", row))


def _lacks_figure(row: str) -> bool:
    marks = marks_in(row)
    return len(marks) == 2 and not re.search(r"\d|MPH", row[: marks[0].start] + row[marks[1].end :])


def _continues(row: str, table: SpeedTable) -> bool:
    figures, words = _figures(row)
    described = row_terms(words, table.terms)
    return bool(figures and described and not described[1])


def _row(lines: list[SourceLine], table: SpeedTable) -> Iterator[Finding]:
    table.rows += 1
    row = "\t".join(map(table.row_of, lines))
    printed = " ".join(line.words for line in lines)
    place, rest = _place(row, table.stations)
    speeds, words = _speeds(rest, lines[-1], table)
    described = row_terms(words, table.terms) if speeds else None
    if described and not table.condition:
        terms, name = described
        whole_line = table.active and not (place or name or table.limited)
        if only_describes(name, terms) and (place or whole_line):
            table.limited = not whole_line
            for train, mph in speeds.items():
                fields = {**place, **vars(terms), "train": train or terms.train, "name": name}
                yield Finding(Restriction.read({**fields, "mph": mph}), numbers(lines))
            return
    if table.active or place or marks_in(row):
        for each in [place] if place else _stretches(row) or [{"place": printed[:300]}]:
            yield Finding(unread(printed, each, table), numbers(lines), exact=False)
    table.limited = table.limited or table.active
    if printed.endswith(":"):
        table.condition = printed


def unread(printed: str, place: dict[str, Any], table: SpeedTable | None = None) -> Restriction:
    condition = f"{table.condition} … " if table and table.condition else ""
    other_track = table and not condition and table.terms.track in ("siding", "turnout")
    return Restriction.read(
        {
            **place,
            "track": table.terms.track if table and other_track else "",
            "no_figure": True,
            "text": escaped(condition + printed),
            "source_note": "Not read as a plain speed. Check it against the document.",
        }
    )


def _place(row: str, stations: Collection[str]) -> tuple[dict[str, Any], str]:
    """A row's limits, and the rest of it."""
    marks = marks_in(row)
    if len(marks) == 2 and (limits := limits_of(row, *marks)) and not LABEL.search(limits.rest):
        return {"from": limits.first, "to": limits.last}, limits.rest
    if len(marks) == 3 and marks[2].end == len(row) and not marks[2].labelled:
        marks.pop()  # the last is no milepost, but a speed with a speck in it
        if limits := limits_of(row, *marks):
            return {"from": limits.first, "to": limits.last}, limits.rest
    if len(marks) == 1 and _is_point(row, marks[0]):
        return {"mp": marks[0].milepost}, without(row, marks[0])
    named = re.match(
        r"(?i)(?:between )?([^\t]{1,40}?) (?:and|to) ([^\t]{1,40}?),?(\t| (?=\d))", row
    )
    if named and not marks and all(name.casefold() in stations for name in named.group(1, 2)):
        return {"from_station": named[1], "to_station": named[2]}, row[named.end() :]
    return {}, row


def _is_point(row: str, mark: Mark) -> bool:
    """Or else it is one end of a stretch, whose other end is garbled or given in words."""
    rest = without(row, mark)
    words = _figures(rest)[1]
    beside = row[: mark.start].rstrip()[-1:] + row[mark.end :].lstrip()[:1]
    dashed = re.search(r"[-–—]", beside) and re.search(r"[A-Za-z]", words)
    return not (
        LABEL.search(rest) or dashed or _DANGLING.search(re.sub(r"(?i)bridge \S+", "", words))
    )


def _stretches(row: str) -> list[dict[str, Any]]:
    marks = marks_in(row)
    pairs = [limits_of(row, *pair) for pair in zip(marks[::2], marks[1::2], strict=False)]
    if len(marks) % 2 or not all(pairs):
        return []
    return [{"from": limits.first, "to": limits.last} for limits in pairs if limits]


def _figures(rest: str) -> tuple[list[str], str]:
    """The cells of a row that are figures, and its other words."""
    figures: list[str] = []
    words = []
    for part in rest.split("\t"):
        cell = re.sub(r"^[.,]? ?(?:[-–—:=] ?(?=\d{1,3} ?MPH|\d\d$))?", "", part.strip())
        found = _ENDING.search(cell) or _OPENING.match(cell)
        # Without its unit, a number that ends some words may belong to them: "Bridge 12".
        if found and (found.start() == 0 or "MPH" in found[1] or _stands_apart(cell, found, rest)):
            figures += re.findall(r"N/A|\d+|(?<!\d)[-–—]+", found[1])
            cell = cell[: found.start()] + cell[found.end() :]
        words.append(cell)
    return figures, "\t".join(words)


def _stands_apart(cell: str, found: re.Match[str], rest: str) -> bool:
    before = cell[: found.start()]
    return rest.rstrip().endswith(cell) and bool(re.search(r"(?:\)|:|^[NSEW]B?) ?$", before))


def _speeds(rest: str, line: SourceLine, table: SpeedTable) -> tuple[Speeds, str]:
    """A row's speed for each kind of train. Empty if there is any doubt of it."""
    for pattern, order in ((_LABELLED, 1), (_LABELLED_AFTER, -1)):
        pairs = [pair[::order] for pair in pattern.findall(rest)]
        speeds: Speeds = {_train(word): int(figure) for word, figure in pairs}
        if len(speeds) == len(pairs) == 2:
            return _believed(speeds), pattern.sub("", rest)
    figures, words = _figures(rest)
    if any(figure.startswith("0") for figure in figures) or re.search(r"\b\d \d\b(?!\.)", rest):
        return {}, words
    trains = _trains(figures, rest, line, table)
    speeds = {
        train: int(figure)
        for train, figure in zip(trains, figures, strict=False)
        if figure.isdigit()
    }
    return _believed(speeds), words


def _train(word: str) -> str:
    return "passenger" if word[0] in "pP" else "freight"


def _trains(figures: list[str], rest: str, line: SourceLine, table: SpeedTable) -> list[str | None]:
    """Whose each figure is."""
    if len(figures) == len(table.classes) == 2:
        return [*table.classes]
    if len(figures) == 2 and re.search(r"\d ?/ ?\d|\d-\d", rest) and not table.terms.train:
        return ["passenger", "freight"]
    if len(figures) != 1:
        return []
    if not table.classes or re.search(r"(?i)all trains|passenger|freight", rest):
        return [None]
    # One figure under two columns: only a cell that is plainly empty says whose it is not.
    header = table.header
    if not (header and header.delimited and line.delimited):
        return []
    if len(header.columns) != len(line.columns):
        return []
    owners = [
        classes_in(heading)
        for heading, cell in zip(header.columns, line.columns, strict=True)
        if classes_in(heading) and tidy(cell)
    ]
    return [owners[0][0]] if len(owners) == 1 and len(owners[0]) == 1 else []


def _believed(speeds: Speeds) -> Speeds:
    if any(not 0 < mph <= _FASTEST[train] for train, mph in speeds.items()):
        return {}
    if len(speeds) == 2 and speeds["freight"] >= speeds["passenger"]:
        return {None: speeds["freight"]} if speeds["freight"] == speeds["passenger"] else {}
    return speeds
