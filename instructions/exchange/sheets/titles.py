"""Reads what a title above a table, or a caption inside one, says of the rows beneath it."""

import re

from ..vocabulary import KILOMETRES, MPH, SUBDIVISION
from .headings import COMPASS, TRAINS, plain
from .speeds import Fields

_SUBDIVISION = re.compile(rf"(?i)((?:[^\W_][\w.'’&-]* ){{1,4}}?)(?:{SUBDIVISION})\b\.?")
_BEFORE_A_NAME = re.compile(r"(?i)^.*\b(?:on|for|of|the|speeds?|restrictions|orders|stations) ")
_FILLER = re.compile(
    r"trains?|speeds?|restrictions?|limits?|maximum|only|for|all|direction|movements?"
)
_METRIC = re.compile(rf"(?i)\b(?:{KILOMETRES})\b|kilomet")
_SPEED = re.compile(rf"(?i)\d\s*(?:{MPH})")


def subdivision_in(title: str) -> str:
    for part in re.split(r"\s[-–—]\s|[:,;(]", title[:200].replace("_", " ")):
        if found := _SUBDIVISION.search(part):
            name = _BEFORE_A_NAME.sub("", found[1]).strip()
            name = name.title() if name.isupper() or name.islower() else name
            return f"{name} Subdivision" if name else ""
    return ""


def whom_in(title: str) -> Fields:
    """Read the direction and class in `Eastward` or `Freight trains`, but not `East Division`."""
    words = [word for word in plain(title).split() if not _FILLER.fullmatch(word)]
    ways = {COMPASS[word] for word in words if word in COMPASS and word.endswith(("ward", "bound"))}
    trains = {TRAINS[word] for word in words if word in TRAINS and len(word) > 2}
    alone = all(word in TRAINS or word in COMPASS for word in words)
    said = alone or re.search(r"\b(?:passenger|freight) (?:train|speed|only)", plain(title))
    whom: Fields = {"direction": ways.pop()} if len(ways) == 1 else {}
    return whom | ({"train": trains.pop()} if len(trains) == 1 and said else {})


def is_metric(title: str) -> bool:
    return bool(_METRIC.search(title)) and "mph" not in title.casefold()


def states_speed(title: str) -> bool:
    return bool(_SPEED.search(title))
