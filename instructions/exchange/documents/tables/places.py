"""Finds mileposts, limits and one-way marks in a row. What is garbled is simply not found."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from instructions.domain.entry.mileposts import Milepost, PlaceError
from instructions.exchange.vocabulary import BOUND, THROUGH, WAY

from ..proposals import slug_of

LABEL = re.compile(r"(?<![A-Za-z])(?:M\.? ?P\.?|Mile(?: ?post)?s?)(?![A-Za-z])", re.IGNORECASE)

# No suffix is a letter that a scanner mistakes for a digit.
_MARK = re.compile(
    r"""(?:(?<![\w.,+/])|(?<=\d/))
        (?P<label>(?i:M\.?\ ?P\.?|Mile(?:\ ?post)?)\ ?)?
        (?P<milepost>
          (?:(?!(?:MP|TO|AND|AT|NO|MT|CP|CTC|TWC|ABS|DTC|OCS|YL|RL|HBD|DED|OF|ON|[NSEW]W?D|[NSEW]B)\b)
             [A-Z]{1,3}[\ -]?(?=\d+\.\d))?
          [0-9]{1,4}(?P<fraction>\.[0-9]{1,3}[AC-HJKMNP-RT-Z]?|\+[0-9]{1,4})?
        )
        (?![\w+^]|[.,]\w|\ ?(?:%|'|"|(?i:mph|miles?|ft|feet|inch\w*|tons?|mhz|km|percent)\b))""",
    re.VERBOSE,
)
_CONNECTOR = rf"(?:{THROUGH}|&|[-–—])"
_JOINED = re.compile(rf"\.?\s?{_CONNECTOR}\s?|\t", re.IGNORECASE)
_JOINED_IN_WORDS = re.compile(
    rf"\.?,?(?P<words>\)|\s\D{{1,60}}?)?\s{_CONNECTOR}\s(?P<more>\D{{0,40}})", re.IGNORECASE
)
_WHOLE_MILES = re.compile(
    r"(?:between )?(\d{1,4})(?:\.\d+)? ?(?:to|and|[-–—]) ?(?=\d)", re.IGNORECASE
)
_NAMED_LIMITS = re.compile(
    r"(?i)(?:• )?(?:between |from )?([^\t]{1,40}?)(?: (?:and|to|&|[-–—]) |[–—]|\t)"
    r"([^\t]{1,40}?)[,:.]?(?=\t|$| \(| [-–—] | \d{1,3}(?![\d.]))"
)
_NUMBERED = re.compile(r"(?i)\b(?:bridge|tunnel|signal|rule)(?: no\.)? $")
_BOUND = re.compile(rf"\b({WAY}){BOUND}\b", re.IGNORECASE)


@dataclass(frozen=True)
class MilepostMatch:
    """A milepost, and where it stands in its row."""

    milepost: Milepost
    start: int
    end: int
    labelled: bool


@dataclass(frozen=True)
class ParsedLimits:
    first: Milepost
    last: Milepost
    rest: str  # the row without them


def marks_in(row: str) -> list[MilepostMatch]:
    """Find a row's mileposts. A whole number counts only after "MP", or in a pair of limits."""
    marks: list[MilepostMatch] = []
    for found in _MARK.finditer(row):
        gap = row[marks[-1].end : found.start()] if len(marks) % 2 else ""
        paired = bool(re.fullmatch(rf" (?:{THROUGH}) |[-–—]", gap, re.IGNORECASE))
        opening = (whole := _WHOLE_MILES.match(row)) and whole.start(1) == found.start()
        if not (found["label"] or found["fraction"] or paired or opening):
            continue
        if milepost := milepost_of(found["milepost"]):
            marks.append(MilepostMatch(milepost, *found.span(), labelled=bool(found["label"])))
    unnamed = [mark for mark in marks if mark.labelled or not _NUMBERED.search(row, 0, mark.start)]
    return unnamed if len(unnamed) == 2 else marks  # beside its limits, "Bridge 9.2" is a name


def milepost_of(cell: str) -> Milepost | None:
    """Read the milepost that a cell holds, if it holds nothing else."""
    found = _MARK.fullmatch(cell)
    try:
        return Milepost.parse(found["milepost"].replace("-", " ")) if found else None
    except PlaceError:
        return None


def limits_of(row: str, first: MilepostMatch, last: MilepostMatch) -> ParsedLimits | None:
    """Read two mileposts as the ends of a stretch, if what stands between them says so."""
    gap = row[first.end : last.start]
    if _JOINED.fullmatch(gap) or gap == " ":
        words = ""
    elif last.labelled and (joined := _JOINED_IN_WORDS.fullmatch(gap)):
        words = f"{joined['words'] or ''} {joined['more']}"
    elif first.start == 0 and re.fullmatch(r"\s\D{1,80}\t", gap):  # a name between two columns
        words = gap
    else:
        return None
    before = re.sub(r"(?i)\b(?:between|from):?\s?$", "", row[: first.start])
    return ParsedLimits(first.milepost, last.milepost, "\t".join((before, words, row[last.end :])))


def stations_in(row: str, stations: Mapping[str, str]) -> tuple[dict[str, Any], str] | None:
    """Split a row into its opening limits and the rest, if one or both limits are stations."""
    found = _NAMED_LIMITS.match(row)
    if not found or marks_in(row[found.end() :]):
        return None
    limits: dict[str, Any] = {}
    for side, words in (("from", found[1]), ("to", found[2])):
        if name := stations.get(slug_of(words)):
            limits[f"{side}_station"] = name
        elif LABEL.match(words) and "\t" not in found[0] and (milepost := milepost_of(words)):
            limits[side] = milepost
    named = len(limits) == 2 and set(limits) != {"from", "to"}
    return (limits, row[found.end() :]) if named else None


def without(row: str, mark: MilepostMatch) -> str:
    return re.sub(r"(?i)\bat $", "", row[: mark.start]) + "\t" + row[mark.end :]


def tidy(words: str) -> str:
    """Trim what is left of a row, so that it can be a name."""
    words = " ".join(re.sub(r"\([\s,]*\)", " ", words).split()).strip(" ,;:-–—•")
    words = words.removeprefix(". ").removesuffix(" .").strip(" ,;:-–—")
    if re.fullmatch(r"\([^()]*\)\.?", words):
        words = words.strip("().")
    return words if words.strip(".") else ""


def bound_for(words: str) -> list[str]:
    """List the directions that are named as ways of travel: "eastward", not "east switch"."""
    return list(dict.fromkeys(found.lower() for found in _BOUND.findall(words)))
