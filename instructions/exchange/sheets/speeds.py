"""Reads the speeds in a cell, and refuses any that could be read two ways."""

import re
from itertools import product
from typing import Any

from ..vocabulary import MPH, NAMED_SPEED, names_kilometres
from .cells import CellError, quoted, refuse_date, whole
from .grids import NumberCell
from .headings import COMPASS, TRAINS, plain

Fields = dict[str, Any]

_UNIT = re.compile(rf"(?i)\s*(?:{MPH})\.?")
_FIGURE = re.compile(r"\d{1,4}(?:[.,]\d{1,2}|[.,]\d{4,20}|\.)?")
_MARKED = re.compile(r"([a-z]*)[\s.:-]*(\d+)\s*([a-z]*)\.?")
_NAMED = re.compile(rf"({NAMED_SPEED})(?: speed)?")
_PROHIBITED = re.compile(r"prohibited|out of service|oos|closed|no movement|impassable")


def speeds(cell: str, role: str) -> list[Fields]:
    """Read the fields of each restriction in a cell, for the trains that its column names."""
    refuse_date(cell, "speed")
    if names_kilometres(cell):
        how = "convert it to mph, rounding down"
        raise CellError(f"{quoted(cell)} is in kilometres an hour: {how}")
    groups = [[_whom(word) for word in group.split("/")] for group in role.split()[1:]]
    text = _UNIT.sub("", cell).strip().casefold()
    if len(text) > 60:
        raise _no_speed(cell)
    pairs = [group for group in groups if len(group) == 2]
    parts = [part.strip() for part in re.split(r"/|(?<=\d)\s*-\s*(?=\d)" if pairs else "/", text)]
    common = [group for group in groups if len(group) == 1]
    if len(parts) == 1:
        # One figure under "Psgr/Frt" is for both.
        both = [group for group in pairs if "track" in group[0]]
        return [_merged(each, _speed(text, cell)) for each in product(*common, *both)]
    if len(parts) > 2 or len(pairs) > 1 or (not pairs and any("train" in g[0] for g in common)):
        raise CellError(f"{quoted(cell)} holds several speeds, and it is not clear whose they are")
    found = _pair(parts, pairs[0] if pairs else None, cell)
    return [_merged(each, speed) for speed in found for each in product(*common)]


def is_stated(cell: str) -> bool:
    """Whether a cell has a figure that may be a speed, or names a speed in words."""
    words = plain(cell)
    figure = re.search(r"^[pf]? ?\d|\d ?mph", words)
    return bool(figure or _NAMED.fullmatch(words) or _PROHIBITED.fullmatch(words))


def _whom(word: str) -> Fields:
    if word in COMPASS:
        return {"direction": word}
    return {"train": word} if word in TRAINS else {"track": word.removeprefix("track:")}


def _merged(whom: tuple[Fields, ...], speed: Fields) -> Fields:
    return {name: value for each in (*whom, speed) for name, value in each.items()}


def _pair(parts: list[str], whose: list[Fields] | None, cell: str) -> list[Fields]:
    marks = [_MARKED.fullmatch(part) for part in parts]
    marked = [(TRAINS.get(mark[1] + mark[3]), mark[2]) for mark in marks if mark]
    if {train for train, _ in marked} == {"passenger", "freight"}:
        return [{"train": train, **_speed(figure, cell)} for train, figure in marked]
    given = [part not in ("", "-", "--", "–", "—", "na") for part in parts]
    found = [_speed(part, cell) if has else {} for part, has in zip(parts, given, strict=True)]
    if whose is None:
        figures = [each.get("mph") for each in found]
        if not (figures[0] and figures[1]) or figures[0] < figures[1]:
            raise CellError(
                f"{quoted(cell)} is not plainly passenger/freight, with the higher first: "
                "say whose each is in the heading, such as Frt/Psgr, or use two columns"
            )
        whose = [{"train": "passenger"}, {"train": "freight"}]
    return [whom | speed for whom, speed in zip(whose, found, strict=True) if speed]


def _speed(text: str, cell: str) -> Fields:
    is_number = isinstance(cell, NumberCell) and len(text) < 30 and text[0] != "-"
    if is_number or _FIGURE.fullmatch(text):
        return {"mph": _mph(text.replace(",", "."), cell)}
    if named := _NAMED.fullmatch(plain(text)):
        return {"named_speed": named[1]}
    if _PROHIBITED.fullmatch(plain(text)):
        return {"prohibited": True}
    raise _no_speed(cell)


def _mph(figure: str, cell: str) -> int:
    mph = whole(figure)
    if mph is None:
        raise CellError(f"{quoted(cell)} is not a whole number of miles an hour")
    if mph == 0:
        raise CellError("a speed of zero is not a speed: write prohibited, or N/A if there is none")
    return mph


def _no_speed(cell: str) -> CellError:
    return CellError(
        f"{quoted(cell)} is not a speed: write 25, 60/50 for passenger and freight, "
        "restricted or prohibited"
    )
