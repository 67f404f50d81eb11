"""Reads one cell as words, a count, a flag, a list or a type of entry."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import get_args

from instructions.domain.entry.contents import FeatureType, RuleType, TerritoryType

from .. import vocabulary as vocab
from .. import yaml_json
from ..decoding import UnreadableError
from .grids import DateCell, NumberCell
from .headings import COMPASS, TRAINS, plain

_NOTHING = re.compile(r"(?i)n/?a|n\.a\.?|none|nil|null|[-–—]+|\.{2,}|…")
_DITTO = re.compile(r"(?i)[\"“”〃″]|''|,,|-\"-|do\.?|ditto|same(?: as above)?")
_EVERY = re.compile(r"(?:both|all|either|any|bi)(?: ?(?:directions?|directional|ways|trains))?")
_NOISE = Decimal("0.00001")

TYPES = {
    "territory": get_args(TerritoryType),
    "feature": get_args(FeatureType),
    "rule": get_args(RuleType),
}
# These name a type only as a whole cell or title, never in a document's sentences.
_TYPE_WORDS = {
    "twc": r"track warrants?",
    "yard_limits": r"yard",
    "main_tracks": r"\d ?(?:mt|main tracks)",
    "detector": rf".*detectors?|{vocab.DETECTOR_CODE.lower()}|hot ?box",
    "crossing": r".*(?:crossings?|xing)|(?:street|road|crossing)(?: name)?",
    "interlocking": r".*interlock(?:ing|er)s?",
    "drawbridge": r"(?:draw|mov(?:e)?able|lift|swing) bridge",
    "close_clearance": r".*clearances?",
    "business_track": r"industry track|spur",
    "derail": r".*derails?",
    "instruction": r"special instructions?|si",
}


class CellError(ValueError):
    """A cell that cannot be read with certainty. The message says why."""


def quoted(cell: str) -> str:
    return repr(str(cell[:40]))


def is_nothing(cell: str) -> bool:
    return not cell or bool(_NOTHING.fullmatch(cell))


def is_ditto(cell: str) -> bool:
    return len(cell) < 15 and bool(_DITTO.fullmatch(cell))


def refuse_date(cell: str, wanted: str) -> None:
    if isinstance(cell, DateCell):
        raise CellError(
            f"the spreadsheet has made a date or time, {cell}, of this {wanted}: "
            "format the column as text, and type it again"
        )


def whole(figure: str) -> int | None:
    """Round a figure such as 24.9999999 to a whole number, or return None for one such as 24.5."""
    value = Decimal(figure)
    return round(value) if abs(value - round(value)) < _NOISE else None


def count(cell: str) -> str:
    refuse_date(cell, "number")
    text = re.sub(r"(?i)^class ?|\s*(?:ft\.?|feet|')$", "", cell)
    grouped = re.fullmatch(r"\d{1,3}(?:[,.'’\s]\d{3})+(?:\.0+)?", text)
    if grouped and not isinstance(cell, NumberCell):
        text = re.sub(r"\D", "", re.sub(r"(?<=,\d{3})\.0+$", "", text))
    if re.fullmatch(r"\d{1,9}(?:[.,]\d{1,20})?", text):
        value = whole(text.replace(",", "."))
        if value is not None:
            return str(value)
    raise CellError(f"{quoted(cell)} is not a whole number")


def distance(cell: str) -> str:
    refuse_date(cell, "distance")
    text = re.sub(r"(?i)\s*(?:miles?|mi\.?)$", "", cell).replace(",", ".")
    if not re.fullmatch(r"-?\d{0,9}\.?\d{1,20}(?:e-\d\d)?", text):
        raise CellError(f"{quoted(cell)} is not a number")
    return f"{round(Decimal(text), 6).normalize():f}"


def flag(cell: str) -> bool:
    word = cell.casefold()
    if re.fullmatch(f"y|yes|true|[t1x✓✔]|{vocab.HEAD_END_CODE.lower()}", word):
        return True
    if word in ("n", "no", "false", "f", "0"):
        return False
    raise CellError(f"{quoted(cell)} is neither yes nor no")


def structure(cell: str) -> object:
    """Read conditions, junctions and the like, written as in a bulletin file."""
    if not cell.startswith(("[", "{")):
        raise CellError(
            f"{quoted(cell)} must be written as in a bulletin file, such as {{cars: {{over: 100}}}}"
        )
    with suppress(UnreadableError):
        return yaml_json.parse_json(cell)
    try:
        return yaml_json.parse(cell.encode())
    except UnreadableError as error:
        raise CellError(str(error)) from None


def names(cell: str) -> object:
    if cell.startswith('["'):
        return structure(cell)
    return [name.strip() for name in cell.split(",") if name.strip()]


def symbols(cell: str) -> object:
    """Read a list of symbols, parted by spaces or by commas."""
    return cell.split() if re.fullmatch(r"[^\s,]{1,3}(?: +[^\s,]{1,3})+", cell) else names(cell)


def direction(cell: str) -> str | None:
    words = re.sub(r"(?<=\w) (?=bound|ward|b$)| only$", "", plain(cell))
    ways = {COMPASS.get(word) or COMPASS.get(f"{word}b") for word in words.split() if word != "and"}
    if _EVERY.fullmatch(words) or words == "b" or ways in ({"east", "west"}, {"north", "south"}):
        return None
    if len(ways) == 1 and words.isalpha():
        return ways.pop() or words
    raise CellError(f"{quoted(cell)} is not a direction: write one, such as east, or both")


def train(cell: str) -> str | None:
    words = re.sub(r" trains?| only|\band ", "", plain(cell))
    kinds = {TRAINS.get(word) for word in words.split()}
    if _EVERY.fullmatch(words) or kinds == {"passenger", "freight"}:
        return None
    if len(kinds) == 1 and None not in kinds:
        return kinds.pop()
    raise CellError(f"{quoted(cell)} is not a class of train: write passenger, freight or all")


def tracks(cell: str) -> list[str]:
    """Read a list of tracks, such as `1 & 2`. Any but a siding, turnout or yard is a main track."""
    refuse_date(cell, "track")
    named = [name.strip() for name in re.split(r"(?i)[,&/+;]|\band\b", cell) if name.strip()]
    if re.search(r"(?i)\d\s*(?:-|to)\s*\d|except|other", cell):
        raise CellError(f"{quoted(cell)} does not say which tracks: list them, such as 1, 2")
    every = r"(?i)(?:double|multiple|single|all|both|any)(?: mains?)?(?: tracks?)?"
    return [
        "" if re.fullmatch(every, name) else re.sub(r"(?i)^(?:m|trk|t) ?(?=\d+$)|\.0$", "", name)
        for name in named
    ] or [""]


def type_named(cell: str, kind: str) -> str | None:
    words = plain(cell)
    for each in TYPES[kind]:
        tables = (vocab.TERRITORY_TYPES, vocab.FEATURE_TYPES, _TYPE_WORDS)
        spellings = [table[each] for table in tables if each in table]
        if re.fullmatch("|".join([f"{each.replace('_', ' ')}s?", *spellings]), words):
            return str(each)
    return None


def types_named(cell: str, kind: str) -> list[str]:
    """Read a list of types, such as `TWC/ABS`. It is empty if any part is not known."""
    parts = [type_named(part, kind) for part in re.split(r"[/,&+-]", cell[:200])]
    found = parts if all(parts) else [type_named(cell, kind)]
    return list(dict.fromkeys(filter(None, found)))


def check_status(cell: str) -> None:
    in_force = "active|open|current|in (?:effect|force)|effective|y|yes|true|1"
    if not re.fullmatch(in_force, plain(cell)):
        raise CellError(
            f"its status is {quoted(cell)}, so it may not be in force: "
            "delete the row, or mark the column as not used"
        )


def check_units(cell: str) -> None:
    if not re.fullmatch(rf"{vocab.MPH}|mi|miles?|mi h", plain(cell)):
        raise CellError(
            f"the unit is {quoted(cell)}, and Highball keeps miles and mph, not kilometres"
        )
