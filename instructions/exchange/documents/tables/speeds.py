"""Reads speed tables. A row gets a figure only when every word of it is accounted for.

Any other row leaves a restriction with no figure, so that a crew is sent to read it.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from instructions.domain.entry.contents import Restriction
from instructions.exchange.vocabulary import FREIGHT, NAMED_SPEED, PASSENGER, TRAIN_NAME

from ..lines import SourceLine, numbers
from ..outline import DocumentSection
from ..proposals import ParsedEntry
from ..to_markdown import escaped
from .places import LABEL, MilepostMatch, limits_of, marks_in, stations_in, without
from .speed_headings import SpeedColumn, SpeedTable
from .speed_words import SpeedQualifiers, is_plain_heading, only_describes, row_terms

# Above these, a figure is more likely a misprint than a speed.
_FASTEST = {"passenger": 160, "freight": 79, None: 125}
# A scanner reads 3 as 8, and 30 and 35 are among the commonest speeds.
MISREAD = range(80, 90)
SETS_SPEED = re.compile(r"(?i)\b(?:(?:maximum|restricted|reduced) speed|speed (?:limit|restr))")
_PASSENGER, _FREIGHT = SpeedColumn("passenger"), SpeedColumn("freight")
_FIGURE = r"(?:[0-9]{1,3}(?: ?MPH)?|[-–—]{1,5}|N/A)"
_FIGURES = rf"{_FIGURE}(?:(?: ?[/ ] ?|(?<=\d)-(?=\d)){_FIGURE}){{0,2}}"
_ENDING = re.compile(rf"(?:^|(?<=[^\d\s/-] )|(?<=[:,=]))({_FIGURES})[.,]?$")
_WITH_UNIT = re.compile(r"(?:^(?:• )?|(?<=[a-z] ))([0-9]{1,3}(?:/[0-9]{1,3})? ?MPH)\b[.,]?")
_LABELLED = re.compile(
    rf"(?i)\b({PASSENGER}|{FREIGHT}|p|f)(?: trains)?[-.:]?\s?([0-9]{{1,3}})\b(?: ?MPH)?"
)
_LABELLED_AFTER = re.compile(rf"(?i)\b([0-9]{{1,3}})(?: ?MPH)? \(?({TRAIN_NAME})\b\)?")
_NEVER_NUMBERED = r"(?:[):]|^[NSEW]B?|\b(?:[NSEW]WD|HER|(?i:zone|curves|only))) ?$"
_MAXIMUM = re.compile(r"(?i)max(?:imum|\.)? (?:[a-z]+ ){0,2}speed\b.{0,60}\d ?MPH\.?")
_NAMED = re.compile(rf"(?i)\W*({NAMED_SPEED}) speed\.?")
_DANGLING = re.compile(r"(?i)\b(?:to|and|between|from|thru|limits)\b|\S\d|\d\S*[A-Za-z]")

Speeds = dict[SpeedColumn, int]


def speed_rows(
    section: DocumentSection, body: list[SourceLine], table: SpeedTable
) -> Iterator[ParsedEntry]:
    if section.title:
        table.head(section.title)
    waiting: list[SourceLine] = []  # limits whose figure may be on the next line
    for line in (line for line in body if line.cells):
        row = table.row_of(line)
        if not (section.title or section.number) and _MAXIMUM.fullmatch(row):
            table.active = True  # below a station table, this row is often all the heading there is
        if waiting:
            continued = not marks_in(row) and _continues(row, table)
            yield from _row([*waiting, line] if continued else waiting, table)
            waiting = []
            if continued:
                continue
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
        # A sentence that sets a speed for a stretch, by a table or in words.
        return bool(SETS_SPEED.search(row) and _stretches(row))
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


def _row(lines: list[SourceLine], table: SpeedTable) -> Iterator[ParsedEntry]:
    table.rows, table.after_row, table.grouping = table.rows + 1, True, False
    row = "\t".join(map(table.row_of, lines))
    printed = " ".join(line.words for line in lines)
    place, rest = _place(row, table.stations)
    if place and (named := _NAMED.fullmatch(rest)) and not (table.condition or table.columns):
        table.limited = True
        fields = {**place, **_terms(table.terms, SpeedColumn()), "named_speed": named[1].lower()}
        yield ParsedEntry(Restriction.read(fields), numbers(lines))
        return
    speeds, words, whole = _speeds(rest, lines[-1], table)
    described = row_terms(words, table.terms) if speeds else None
    if described and not table.condition:
        terms, name = described
        whole_line = table.active and not (place or name or table.limited)
        if only_describes(name, terms) and (place or whole_line) and _agree(terms, speeds):
            table.limited = not whole_line
            exact = whole and not any(column.untyped for column in speeds)
            for column, mph in speeds.items():
                if not column.untyped:
                    fields = {**place, **_terms(terms, column), "name": name, "mph": mph}
                    yield ParsedEntry(Restriction.read(fields), numbers(lines), exact)
            if whole:
                return
    if table.active or place or marks_in(row):
        for each in [place] if place else _stretches(row) or [{"place": printed[:300]}]:
            yield ParsedEntry(unread(printed, each, table), numbers(lines), exact=False)
    table.limited = table.limited or table.active
    if printed.endswith(":"):
        table.condition = printed


def _agree(terms: SpeedQualifiers, speeds: Speeds) -> bool:
    """Whether a row's train, track and direction agree with the columns of its figures."""
    pairs = (
        (getattr(terms, name), getattr(column, name))
        for column in speeds
        for name in ("train", "track", "direction")
    )
    return all(not ours or not theirs or ours == theirs for ours, theirs in pairs)


def _terms(terms: SpeedQualifiers, column: SpeedColumn) -> dict[str, Any]:
    return {
        "train": column.train or terms.train,
        "track": column.track or terms.track,
        "direction": column.direction or terms.direction,
        "head_end_only": terms.head_end_only,
        "when": [{"tpob": dict([column.tpob])}] if column.tpob else [],
    }


def unread(printed: str, place: dict[str, Any], table: SpeedTable | None = None) -> Restriction:
    led_in = table and table.condition and (table.active or table.condition.endswith(":"))
    condition = f"{table.condition} … " if table and led_in else ""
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


def _place(row: str, stations: Mapping[str, str]) -> tuple[dict[str, Any], str]:
    """Split a row into its limits and the rest."""
    marks = marks_in(row)
    # A third at the very end is no milepost, but a speed with a speck in it.
    specked = len(marks) == 3 and marks[2].end == len(row) and not marks[2].labelled
    limits = limits_of(row, *marks[:2]) if len(marks) == 2 or specked else None
    if limits and (specked or not LABEL.search(limits.rest)):
        return {"from": limits.first, "to": limits.last}, limits.rest
    if named := stations_in(row, stations):
        return named
    if len(marks) == 1 and _is_point(row, marks[0]):
        return {"mp": marks[0].milepost}, without(row, marks[0])
    return {}, row


def _is_point(row: str, mark: MilepostMatch) -> bool:
    """Whether a milepost is a point, and not one end of a garbled or half-worded stretch."""
    rest = without(row, mark)
    words = _figures(rest)[1]
    beside = row[: mark.start].rstrip()[-1:] + row[mark.end :].lstrip()[:1]
    dashed = re.search(r"[-–—]", beside) and re.search(r"[A-Za-z]", words)
    dangling = _DANGLING.search(re.sub(r"(?i)bridge \S+", "", words))
    return not (LABEL.search(rest) or dashed or dangling)


def _stretches(row: str) -> list[dict[str, Any]]:
    marks = marks_in(row)
    pairs = [limits_of(row, *pair) for pair in zip(marks[::2], marks[1::2], strict=False)]
    if len(marks) % 2 or not all(pairs):
        return []
    return [{"from": limits.first, "to": limits.last} for limits in pairs if limits]


def _figures(rest: str) -> tuple[list[str], str]:
    """Split a row into its figures and its other words."""
    figures: list[str] = []
    words = []
    for part in rest.split("\t"):
        cell = re.sub(r"^[.,]? ?(?:[-–—:=] ?(?=\d{1,3} ?MPH|\d\d$))?", "", part.strip())
        found = _ENDING.search(cell) or _WITH_UNIT.search(cell)
        # Without its unit, a number that ends some words may belong to them: "Bridge 12".
        if found and (found.start() == 0 or "MPH" in found[1] or _stands_apart(cell, found, rest)):
            figures += re.findall(r"N/A|\d+|(?<!\d)[-–—]+", found[1])
            cell = cell[: found.start()] + cell[found.end() :]
        words.append(cell)
    return figures, "\t".join(words)


def _stands_apart(cell: str, found: re.Match[str], rest: str) -> bool:
    before = cell[: found.start()]
    return rest.rstrip().endswith(cell) and bool(re.search(_NEVER_NUMBERED, before))


def _speeds(rest: str, line: SourceLine, table: SpeedTable) -> tuple[Speeds, str, bool]:
    """Return a row's speeds (none if in doubt), its other words, and whether no cell is blank.

    A blank may be a figure that was lost, or the rest of a cell that spans two columns.
    """
    for pattern, order in ((_LABELLED, 1), (_LABELLED_AFTER, -1)):
        pairs = [pair[::order] for pair in pattern.findall(rest)]
        speeds = {_PASSENGER if word[0] in "pP" else _FREIGHT: int(mph) for word, mph in pairs}
        if len(speeds) == len(pairs) == 2:
            return _plausible(speeds, table.terms), pattern.sub("", rest), True
    figures, words = _figures(rest)
    if any(figure.startswith("0") for figure in figures) or re.search(r"\b\d \d\b(?!\.)", rest):
        return {}, words, False
    owners = _figure_columns(figures, rest, table)
    columns = owners or _filled(figures, line, table)
    owned = zip(columns, figures, strict=False)
    speeds = {column: int(figure) for column, figure in owned if figure.isdigit()}
    return _plausible(speeds, table.terms), words, bool(owners)


def _figure_columns(figures: list[str], rest: str, table: SpeedTable) -> list[SpeedColumn]:
    """Find the column of each figure, or return none if that is unclear."""
    paired = re.search(r"\d ?/ ?\d|\d-\d", rest)
    by_class = all(column.train and not column.tpob for column in table.columns)
    if len(figures) == len(table.columns) and (by_class or not paired):
        return table.columns
    if len(figures) == 2 and paired and not (table.terms.train or table.columns):
        return [_PASSENGER, _FREIGHT]
    said = by_class and (table.single or re.search(r"(?i)all trains|passenger|freight", rest))
    return [SpeedColumn()] if len(figures) == 1 and (said or not table.columns) else []


def _filled(figures: list[str], line: SourceLine, table: SpeedTable) -> list[SpeedColumn]:
    """Find the columns that the figures stand in, where the empty cells can be seen."""
    if not line.delimited or len(line.columns) != table.width:
        return []
    cells = {cell.start: re.sub(r"(?i) ?m\.?p\.?h\.?", "", cell.text) for cell in line.cells}
    filled = [(each, cells[each.at]) for each in table.columns if each.at in cells]
    return [each for each, _ in filled] if [text for _, text in filled] == figures else []


def _plausible(speeds: Speeds, terms: SpeedQualifiers) -> Speeds:
    for column, mph in speeds.items():
        train = column.train or terms.train
        if not 0 < mph <= _FASTEST[train] or (mph in MISREAD and train != "passenger"):
            return {}
    freight = speeds.get(_FREIGHT)
    if freight is None:
        return speeds
    for column, mph in speeds.items():
        slower, faster = (mph, freight) if column.tpob else (freight, mph)
        if not (column.track or column.direction) and slower > faster:
            return {}
    passenger = speeds.get(_PASSENGER, 0)
    if passenger in MISREAD and passenger - 50 >= freight:
        return {}
    if len(speeds) == 2 and passenger == freight:
        return {SpeedColumn(): freight}
    return {each: mph for each, mph in speeds.items() if not (each.tpob and mph == freight)}
