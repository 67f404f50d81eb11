"""Reads lists of territories, detectors, clearances, tracks and equations under a heading."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from instructions.domain.entry.contents import Feature, Territory
from instructions.domain.entry.mileposts import Milepost
from instructions.exchange.vocabulary import FEATURE_TYPES, TERRITORY_TYPES, WAY

from ..headings import BRANCH, topic_of
from ..lines import SourceLine, numbers
from ..proposals import ParsedEntry
from ..to_markdown import escaped
from .places import LABEL, bound_for, limits_of, marks_in, stations_in, tidy, without

_NAMED_IN_WORDS = ("other", "main_tracks")
_TERRITORY = re.compile(
    "(?i)" + "|".join(rf"\b(?P<{kind}>{words})\b" for kind, words in TERRITORY_TYPES.items())
)
_IN_EFFECT = re.compile(
    r"(?i)\b(?:(?:is|are) )?(?:in effect|established|located)\b|\b(?:extends?|appl(?:y|ies))\b"
)
_INSTRUCTION = re.compile(
    r"(?i)\b(?:not(?! standard| shown)|no longer|except|must|will|shall|may|when|if|unless"
    r"|removed|retired|suspended|discontinued|out of service|struck|mph)\b"
)
_COLUMN_WORDS = re.compile(
    r"(?i)(?:\b(?:track|name|mp|mile|post|milepost|sta|station|no|number|s|location|type|from|to"
    rf"|between|and|limits?|description|{WAY}|remarks)\b|[\W_])+"
)
_ANOTHER_LINE = re.compile(r"(?i)\b(?:branch|subdiv\w*)\b")
_SYMBOL = re.compile(r"\([^\w\s]{1,2}\)|[%#@&$+*!]{1,2}")
_STATION_NUMBER = re.compile(r"[A-Z]{1,3} ?\d{2,5}")


@dataclass(frozen=True)
class ParsedEquation:
    back: Milepost
    ahead: Milepost
    line: int


def equations_in(title: str, body: list[SourceLine]) -> Iterator[ParsedEquation]:
    listed = topic_of(title) == "equation"
    for line in body:
        row, marks = line.row, marks_in(line.row)
        listed = listed or (not marks and topic_of(row) == "equation")
        if len(marks) != 2 or BRANCH.search(row):
            continue
        gap = row[marks[0].end : marks[1].start]
        if not re.fullmatch(r"(?i)\.?\s?(?:\(?back\)?\s)?(?:=|equals)\s?", gap):
            continue
        # "MP 10.0 = MP 0.0 Valley Sub" is a junction, where two lines' mileposts meet.
        rest = row[: marks[0].start] + row[marks[1].end :]
        rest = re.sub(r"(?i)(?:mile ?post )?equation|ahead|\W", "", rest)
        if not rest and (listed or marks[0].labelled or "equation" in row.lower()):
            yield ParsedEquation(marks[0].milepost, marks[1].milepost, line.number)


class PlaceListReader:
    """Reads a section's rows as whatever its title, or the latest lead-in, says that they are."""

    def __init__(self, title: str, stations: Mapping[str, str]) -> None:
        self.stations = stations
        self.titled = self.kinds = _kinds(title)
        self.headings: list[SourceLine] = []
        self.begun = False  # whether the present list has had a row

    def rows(self, body: list[SourceLine]) -> Iterator[ParsedEntry]:
        for line in (line for line in body if line.cells):
            if territories := self._between_stations(line):
                self.begun = True
                yield from territories
            elif not marks_in(line.row):
                self._head(line)
            elif len(line.row) <= 160 and not _INSTRUCTION.search(line.row):
                self.begun = True
                yield from self._row(line)

    def _between_stations(self, line: SourceLine) -> list[ParsedEntry]:
        bare = tidy(_IN_EFFECT.sub("", _TERRITORY.sub("", line.words)).strip(" /,."))
        named = stations_in(bare, self.stations)
        if not named or tidy(named[1]):
            return []
        kinds = _territory_kinds(line.words) or [e for e in self.kinds if e in TERRITORY_TYPES]
        return [
            ParsedEntry(Territory.read({"type": kind, **named[0]}), numbers([line]))
            for kind in kinds
            if kind not in _NAMED_IN_WORDS
        ]

    def _head(self, line: SourceLine) -> None:
        words = line.words
        if _COLUMN_WORDS.fullmatch(words):
            self.headings.append(line)
        elif len(line.cells) > 1:
            # Columns with none for a milepost list something else, such as signals.
            if not (self.begun or LABEL.search(words) or re.search(r"(?i)^location|limits", words)):
                self.kinds = []
        elif _INSTRUCTION.search(words) or BRANCH.search(words):
            self.kinds = [] if words.endswith(":") or len(words) < 40 else self.kinds
        elif (kinds := _kinds(words)) and len(words) <= 120 and not re.search(r"\d\.\w", words):
            self.kinds, self.begun = kinds, False
            if _COLUMN_WORDS.fullmatch(_IN_EFFECT.sub("", _TERRITORY.sub(" ", words))):
                self.headings.append(line)
        elif self.begun or words.endswith((":", ".")):
            self.kinds = self.titled

    def _row(self, line: SourceLine) -> Iterator[ParsedEntry]:
        featured = bool(self.kinds) and self.kinds[0] in FEATURE_TYPES
        found = _features(line, self.kinds[0]) if featured else _territories(line.row, self.kinds)
        return (ParsedEntry(content, numbers([line])) for content in found)


def _kinds(words: str) -> list[str]:
    topic = topic_of(words)
    if topic == "speed":
        return []
    return [topic] if topic in FEATURE_TYPES else _territory_kinds(words)


def _territory_kinds(words: str) -> list[str]:
    return list(dict.fromkeys(found.lastgroup or "" for found in _TERRITORY.finditer(words)))


def _territories(row: str, kinds: list[str]) -> Iterator[Territory]:
    marks = marks_in(row)
    if len(marks) != 2 or BRANCH.search(re.sub(r"(?i)\blead\b", "", row)):
        return
    limits = limits_of(row, *marks)
    if not limits or limits.first == limits.last or LABEL.search(limits.rest):
        return
    own = _territory_kinds(re.sub(r"\([^()]*\)", "", row))
    for kind in own or kinds:
        plain = own and kind not in _NAMED_IN_WORDS
        named = _TERRITORY.sub("", limits.rest) if plain else limits.rest
        name = tidy(tidy(_IN_EFFECT.sub("", named)).strip("/"))
        yield Territory.read({"type": kind, "from": limits.first, "to": limits.last, "name": name})


def _features(line: SourceLine, kind: str) -> Iterator[Feature]:
    row, marks = line.row, marks_in(line.row)
    if _ANOTHER_LINE.search(row):
        return
    filler = r"(?i)^detectors (?:are )?(?:located )?at|MP|Mile(?: ?post)?s?|and|[\d\W]"
    bare = not re.sub(filler, "", row)
    if len(marks) > 1 and bare and kind == "detector":
        starts = [0, *(mark.end for mark in marks)]
        for start, mark in zip(starts, marks, strict=False):
            symbol = _SYMBOL.search(row, start, mark.start)
            yield _feature(kind, {"mp": mark.milepost}, symbol[0] if symbol else "")
        return
    labelled = [mark for mark in marks[:1] if mark.labelled]
    in_one_cell = len(marks) == 2 and "\t" not in row[marks[0].end : marks[1].start]
    if in_one_cell and (limits := limits_of(row, *marks)):
        if kind == "close_clearance":
            yield _feature(kind, {"from": limits.first, "to": limits.last}, limits.rest)
    elif len(only := labelled or marks) == 1 and not LABEL.search(rest := without(row, only[0])):
        yield _feature(kind, {"mp": only[0].milepost}, rest)


def _feature(kind: str, place: dict[str, Any], rest: str) -> Feature:
    fields: dict[str, Any] = {"type": kind, **place}
    remarks = []
    for cell in filter(None, map(tidy, rest.split("\t"))):
        role = "name" if re.search(r"[^\W\d_]{2}", cell) else ""
        if _SYMBOL.fullmatch(cell) or _SYMBOL.fullmatch(f"({cell})"):
            role = "symbol"
        elif kind == "business_track" and _STATION_NUMBER.fullmatch(cell):
            role = "number"
        if role and role not in fields:
            fields[role] = f"({cell})" if role == "symbol" and f"({cell})" in rest else cell
        else:
            remarks.append(cell)
    if len(ways := bound_for(rest)) == 1 and re.search(r"(?i)\bonly\b", rest):
        fields["direction"] = ways[0]
    return Feature.read({**fields, "text": escaped("; ".join(remarks))})
