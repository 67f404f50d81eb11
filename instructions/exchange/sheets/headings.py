"""Gives a column's heading its role: a field of a bulletin file, or a speed for some trains.

A speed's role is `mph` and whom it is for: `mph freight`, `mph west`, `mph passenger/freight`.
"""

import re
from dataclasses import fields
from functools import lru_cache
from unicodedata import normalize

from instructions.domain.entry.contents import KINDS
from instructions.domain.entry.fields import file_name

from .. import vocabulary as vocab

UNUSED = "unused"
UNDECIDED = "undecided"  # it may change what a row means, so only a person may leave it out
METRIC = "metric"

FIELDS = {
    kind: tuple(file_name(each.name) for each in fields(shape)) for kind, shape in KINDS.items()
}
FLAGS = {each.name for shape in KINDS.values() for each in fields(shape) if each.type is bool}
LIMIT_FIELDS = {"mp", "from", "to", "station", "from_station", "to_station"}
# Only an export has these.
OWN_ROLES = ("kind", "scope", "division", "form", "based_on", "as_of")
ROW_ROLES = ("subdivision", "key", "starts", "start_time", "ends", "end_time", "status", "units")

_LABELS = {
    "mp": "MP", "from": "From MP", "to": "To MP", "mph": "MPH", "flag_mp": "Flag MP",
    "siding_ft": "Siding feet", "form": "Track bulletin form", UNUSED: "Not used",
}  # fmt: skip

COMPASS = {way + end: way for way in vocab.OPPOSITE for end in ("", *vocab.WAY_ENDINGS)}
COMPASS |= {way[0] + end: way for way in vocab.OPPOSITE for end in vocab.WAY_INITIAL_ENDINGS}
TRAINS = dict.fromkeys((*vocab.PASSENGER.split("|"), "pass", "pas", "p"), "passenger")
TRAINS |= dict.fromkeys((*vocab.FREIGHT.split("|"), "fgt", "f"), "freight")
_OTHER_TRACK = re.compile(f"(?P<siding>{vocab.SIDING})|(?P<turnout>{vocab.TURNOUT})|(?P<yard>yard)")
_SPEED = {"speed", "speeds", "mph", "spd", "mas", "tsr", "psr", "maxspeed", "vmax"}
_FILLER = re.compile(
    "max|maximum|authori[sz]ed|limits?|allow(ed|able)|permitted|posted|trains?|in|of|for|and|all"
    "|track|main|line|zone|normal|timetable|permanent|temp|temporary|restricted|restrictions?"
    "|reduced|slow|order|new|current|operating|miles|per|hour|only"
)
_KILOMETRES = re.compile(rf"\b({vocab.KILOMETRES}|k h|kp|met(er|re)s|m s)\b")

_SHARED = {role: f"(?:{words})" for role, words in vocab.COLUMN_HEADINGS.items()}
_MP = rf"(?:{_SHARED['mp']}|mile markers|miles|mi)"
_BEGIN = r"(?:from|fr|beg|begin|begins|beginning|start|starts|starting|low|lower|between)"
_END = rf"(?:{vocab.THROUGH}|end|ends|ending|finish|high|upper)"
_STATION = r"(?:station|stn|sta|location|loc|point|place|cp)"
_WHEN = r"(?:date|date ?time|date and time|on|at|from)"
_OPENS = rf"(?:{_BEGIN}|effective|eff|in effect|valid|imposed)"
_CLOSES = rf"(?:{_END}|until|till|expires?|expiry|expiration|exp|(?:effective|valid) (?:to|until))"
_SYNONYMS = {
    "from": rf"{_BEGIN}(?: ?{_MP}| limit)?|{_MP} ?(?:{_BEGIN}|1)|[bf]mp",
    "to": rf"{_END}(?: ?{_MP}| limit)?|{_MP} ?(?:{_END}|2)|[et]mp",
    "mp": rf"(?:at |location |station )?{_SHARED['mp']}(?: location| limits| range| no)?"
    rf"|limits|between {_MP}s?|from to",
    "from_station": rf"{_BEGIN} {_STATION}(?: name)?|{_STATION} {_BEGIN}",
    "to_station": rf"{_END} {_STATION}(?: name)?|{_STATION} {_END}",
    "station": rf"{_SHARED['station']}(?: names?)?|stop name",
    "place": r"(?:location|place|where)(?: name| description)?",
    "subdivision": rf"(?:{vocab.SUBDIVISION}|sub division|subd|line ?seg(?:ment)?|district"
    r"|corridor)(?: name| no| number| id| code)?",
    "line": r"(?:line|branch)(?: name)?",
    "direction": r"dir|direction(?: of travel)?|travel direction|bound",
    "track": r"(?:main )?(?:track|trk)(?: no| number| id| s| affected)?|main|mt",
    "train": r"trains?(?: type| class| kind)?|(?:type|class) of train|applies to|service",
    "head_end_only": f"{vocab.HEAD_END}|{vocab.HEAD_END_CODE.lower()}",
    "starts": rf"{_OPENS} {_WHEN}|effective|in effect|date {_OPENS}",
    "ends": rf"{_CLOSES} {_WHEN}|until|till|expires?|expiry|expiration|date {_CLOSES}"
    r"|(?:effective|valid) (?:to|until)",
    "start_time": rf"{_OPENS} time|time {_OPENS}",
    "end_time": rf"{_CLOSES} time|time {_CLOSES}",
    "name": r"name|reason|cause|feature name|(?:street|road|crossing)(?: name)?",
    "text": r"(?:rule |instruction )?text|remarks?|notes?|comments?|descriptions?|desc|details"
    r"|(?:special )?instructions?|body|wording",
    "title": r"(?:rule )?title|subject|heading|topic",
    "number": rf"{_SHARED['number']}|(?:rule|item|si)? ?(?:no|num|nos|numbers?)|rule|item",
    "type": r"(?:feature|territory)(?: type)?|type|kind|category|method(?: of operation)?"
    r"|authority|(?:type of )?operation|(?:detector|restriction) type|signal system",
    "siding_ft": rf"{_SHARED['siding_ft']}(?: length| len| capacity)?(?: in)?(?: ft| feet)?"
    r"|length of siding(?: in)?(?: ft| feet)?",
    "control_point": rf"{_SHARED['control_point']}|cp (?:no|number)",
    "symbols": _SHARED["symbols"],
    "printed_miles_to_next": r"(?:miles|distance) to next(?: station| stn)?",
    "track_class": r"(?:fra )?(?:track )?class(?: of track)?",
    "flag_mp": rf"flags?(?: at)?(?: {_MP}| location)?",
    "in_charge": r"(?:employee )?in charge|eic|rwic|foreman",
    "status": r"status|active",
    "units": r"(?:speed )?(?:units?|uom)",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _SYNONYMS.items()}
_FIELD_NAMES = {name for names in FIELDS.values() for name in names} | {"key"}
_NARROWING = re.compile(
    r"\b(speeds?|mph|equipment|engines?|locomotives?|tons?|tonnage|tob|tpob|cars?|axles?|weight"
    r"|conditions?|except\w*|appl\w+|only|hours|days?|times?|hazmat|key trains?|loaded|empty"
    r"|cancel\w*|void\w*|lifted|removed|released|closed|prefix|suffix|directions?|trains?"
    rf"|expir\w+|effective|temp|temporary|{vocab.TRAIN_NAME}|mp|mileposts?"
    r"|intermodal|manifest|coal|grain|amtrak|commuter)\b"
)


def label(role: str) -> str:
    if role.startswith("mph "):
        return f"MPH, {role.removeprefix('mph ').replace(':', ' ')}"
    return _LABELS.get(role) or role.replace("_", " ").capitalize()


def plain(heading: str) -> str:
    """Reduce a heading to lower-case words: `BegMP`, `Beg. M.P.` and `BEG_MP` are all `beg mp`."""
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-zA-Z])", " ", heading[:200])
    words = normalize("NFKC", words).casefold()
    words = " ".join(re.findall(r"[^\W_]+", words.replace("#", " no ")))
    return re.sub(r"\bm p( h)?\b", lambda found: found[0].replace(" ", ""), words)


_EXPORTED = {plain(label(role)): role for role in (*_FIELD_NAMES, *OWN_ROLES, *ROW_ROLES)}


def exported_role(heading: str) -> str:
    """Return the role of an export's heading. A long text goes on in `Text (2)` and so on."""
    return _EXPORTED.get(re.sub(r" \d+$", "", plain(heading)), "")


@lru_cache(maxsize=4096)
def role_of(heading: str) -> str:
    words = plain(heading)
    if _KILOMETRES.search(words):
        return METRIC
    words = re.sub(r"(?<=\w) (?:in )?(?:miles|mi)$", "", words)
    for spelling in (words, words.replace(" ", "")):
        for role, pattern in _PATTERNS.items():
            if pattern.fullmatch(spelling):
                return role
    if words.replace(" ", "_") in _FIELD_NAMES:
        return words.replace(" ", "_")
    with_unit = plain(re.sub(rf"(?i)\b(?:{vocab.MPH})\b", "mph", heading))
    return _speed_role(words) or _speed_role(with_unit) or UNUSED


def may_narrow(heading: str) -> bool:
    return bool(_NARROWING.search(plain(heading)))


def _speed_role(heading: str) -> str:
    numbered = rf"\b(?:{vocab.MAIN_TRACK})(?: track)?(?: no)? ?(\d+)\b"
    heading = re.sub(numbered, r"track:\1", heading)
    heading = re.sub(r"(?<=[a-z])(speed|mph)\b", r" \1", heading)
    words = heading.split()
    trains = [TRAINS[word] for word in words if word in TRAINS]
    ways = [COMPASS[word] for word in words if word in COMPASS]
    tracks = [word for word in words if word.startswith("track:")]
    rest = [word for word in words if word not in _SPEED and not _FILLER.fullmatch(word)]
    named = _SPEED.intersection(words) or heading in ("limit", "max", "maximum", "restriction")
    others = filter(None, map(_OTHER_TRACK.fullmatch, words))
    # Unless the heading says speed, "East crossovers" may count them or say where they are.
    tracks += [f"track:{o.lastgroup}" for o in others if named or o[0].startswith(str(o.lastgroup))]
    if not (named or trains or ways) or len(rest) > len(trains + ways + tracks):
        return ""
    groups = ["/".join(dict.fromkeys(group)) for group in (trains, ways, tracks) if group]
    return " ".join(["mph", *groups])


def is_speed(role: str) -> bool:
    return role.partition(" ")[0] == "mph"


_WHOM = "|".join(
    rf"{one}(?:/{one})?" for one in ("(?:passenger|freight)", f"(?:{vocab.WAY})", r"track:\w{1,20}")
)


def is_role(role: str) -> bool:
    known = role in _FIELD_NAMES or role in (*ROW_ROLES, *OWN_ROLES, UNUSED)
    return known or bool(re.fullmatch(rf"mph(?: (?:{_WHOM})){{1,3}}", role))
