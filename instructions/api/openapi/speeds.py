"""The parameters and the answers of `speed/`, `profile/` and `trip/`."""

from typing import get_args

from instructions.domain.entry.conditions import FACTS, FIGURES, FLAGS
from instructions.domain.speeds.rulings import Ground, Outcome
from instructions.domain.timetables.query_params import HIGHEST
from instructions.domain.trips.rows import KINDS

from ..parameters import KNOWN_AT, MOMENT, Parameter
from . import components as c
from .examples import EDITION

_TRAIN = (
    Parameter("train", "`freight` or `passenger`.", required=True, example="freight"),
    Parameter(
        "track",
        "A main track, or `siding`, `turnout` or `yard`. Default: the lowest of the main tracks.",
    ),
    *(
        Parameter(name, f"The train's {FACTS[name]}, 0 to {HIGHEST[name]:,}.", type="number")
        for name in (*FIGURES, "helper_epa")
    ),
    Parameter("equipment", "Slugs of the timetable's `equipment`, with commas; or `none`."),
    Parameter("engine", "The class of each engine, with commas."),
    *(Parameter(name, f"True if {words}.", type="boolean") for name, words in FLAGS.items()),
)
_WAY = (
    Parameter("direction", "One of the line's two directions.", required=True, example="west"),
    Parameter("line", "A branch, by slug or name. Default: the main line."),
)
_EXPLAIN = Parameter("explain", "True to add `accounting` to the answer.", type="boolean")
_STATION = "A station's name or key, or `subdivision/station` where two share a name."

SPEED_PARAMETERS = (
    Parameter("mp", "Where the head end is. Give this or `station`.", example="10.5"),
    Parameter("station", "In place of `mp`: a station's name or key."),
    *_WAY,
    *_TRAIN,
    _EXPLAIN,
    *MOMENT,
)
PROFILE_PARAMETERS = (
    *_WAY,
    Parameter("by", "Default: by milepost, if the line has any.", choices=("milepost", "station")),
    *_TRAIN,
    _EXPLAIN,
    *MOMENT,
)
TRIP_PARAMETERS = (
    Parameter("from", _STATION, required=True, example="Alder"),
    Parameter("to", _STATION, required=True, example="Delta"),
    Parameter(
        "via",
        "Subdivisions, lines or stations to go by, with commas. Where there is more than one "
        "route, the answer is a 400 whose `routes` gives the `via` of each.",
    ),
    *_TRAIN,
    _EXPLAIN,
    Parameter("at", "The departure. Default: now. ISO 8601; without an offset, local time."),
    KNOWN_AT,
)

_MPH = c.nullable(c.INTEGER, "0 is prohibited. Null is none on record, never no limit.")
_NEEDS = c.array(c.choice(*FACTS), "The facts about the train that would settle it.")
_BY = c.choice("milepost", "station")
_MILE = c.nullable(c.NUMBER, "Miles run. Null in station order.")
_END = c.described(c.STRING, "A milepost; in station order, a station.")
_LINE = c.record(subdivision=c.STRING, line=c.STRING, direction=c.STRING)

_CHECK = c.component(
    "Check",
    c.extended(
        c.RESTRICTION,
        reason=c.STRING,
        needs=_NEEDS,
        subdivision=c.described(c.STRING, "Where it is met. Under the rear, that may be another."),
    ),
    "A restriction that may lower the speed given, or that asks more than keeping to it.",
)
_OTHER_TRACKS = c.array(c.RESTRICTION, "On sidings, turnouts, yard tracks and other main tracks.")
_RULING = c.component(
    "Ruling",
    c.record(
        **dict.fromkeys(("key", "kind", "scope", "subdivision"), c.STRING),
        outcome=c.choice(*get_args(Outcome)),
        ground=c.choice(*(each.name.lower() for each in Ground)),
        reason=c.STRING,
    ),
    "Where one entry on the train's track has ended up, and why.",
)
_ACCOUNTING = {"accounting": c.array(_RULING, "Given with `explain=true`.")}
_SEGMENT = c.component(
    "Segment",
    c.record(
        **{"from": _END, "to": _END},
        start_mile=_MILE,
        end_mile=_MILE,
        mph=_MPH,
        governed_by=c.array(c.RESTRICTION),
        check_keys=c.array(c.STRING, "The keys of those under `check` that are here."),
    ),
    "A stretch over which the head end has one speed.",
)
_ROW = c.component(
    "TripRow",
    c.record(
        {
            "drop_mph": c.described(c.INTEGER, "Given where the speed falls by more than 20 mph."),
            "at": c.described(c.TIME, "When it starts or ends."),
            "reason": c.STRING,
            "needs": _NEEDS,
            "other_track": c.OTHER_TRACK,
        },
        kind=c.choice(*KINDS),
        subdivision=c.STRING,
        line=c.STRING,
        mp=c.nullable(c.STRING),
        place=c.STRING,
        title=c.STRING,
        details=c.array(c.STRING),
        mph=c.nullable(c.INTEGER),
        temporary=c.BOOLEAN,
        entries=c.array(c.ENTRY),
    ),
    "One line of a trip sheet, in the words of the page.",
)

_CURVE = {"key": "curve", "from": "10.0", "to": "11.0", "mph": 25, "scope": "subdivision"}
_GOVERNED = {"mph": 25, "governed_by": [_CURVE | {"temporary": False, "bulletin": EDITION}]}
_HILL = {"subdivision": "hill", "line": "main", "direction": "west"}
_SPAN = {"from": "10.0", "to": "11.0", "start_mile": 0, "end_mile": 1, "check_keys": []}

SPEED = c.component(
    "Speed",
    c.extended(
        _LINE,
        _ACCOUNTING,
        other_tracks=_OTHER_TRACKS,
        mph=_MPH,
        governed_by=c.array(c.RESTRICTION),
        check=c.array(_CHECK),
        mp=c.nullable(c.STRING),
        place=c.STRING,
        rear_unknown=c.described(
            c.BOOLEAN, "The train may reach back past a junction, or past the end of this line."
        ),
    ),
    "What governs with the head end at one point.",
    {**_GOVERNED, "check": [], **_HILL, "mp": "10.5", "place": "4.5 miles east of Birch"}
    | {"rear_unknown": False, "other_tracks": []},
)
PROFILE = c.component(
    "Profile",
    c.extended(
        _LINE,
        _ACCOUNTING,
        segments=c.array(_SEGMENT),
        check=c.array(_CHECK),
        by=_BY,
        notes=c.array(c.STRING),
        other_tracks=_OTHER_TRACKS,
    ),
    "The speeds along a line in travel order, with equal neighbours merged.",
    {"segments": [_SPAN | _GOVERNED], "check": [], **_HILL, "by": "milepost", "notes": []}
    | {"other_tracks": []},
)
TRIP = c.component(
    "Trip",
    c.record(
        _ACCOUNTING,
        **{"from": c.STRING, "to": c.STRING},
        departure=c.TIME,
        look_ahead_until=c.described(c.TIME, "At least 12 hours on, and twice the running time."),
        train={"type": "object", "additionalProperties": c.STRING},
        length_miles=c.nullable(c.NUMBER),
        legs=c.array(c.extended(_LINE, **{"from": c.STRING, "to": c.STRING}, by=_BY)),
        notes=c.array(c.STRING, "What had to be assumed."),
        editions=c.array(c.SOURCE),
        prohibitions=c.array(c.RESTRICTION, "If there are any, the train may not run."),
        bulletins=c.array(c.extended(c.HEADING, entries=c.array(c.ENTRY))),
        check=c.array(_CHECK),
        upcoming=c.array(_ROW, "What starts or ends by `look_ahead_until`."),
        upcoming_bulletins=c.array(
            c.HEADING, "The orders and notices for every train that start by then."
        ),
        segments=c.array(_SEGMENT),
        rows=c.array(_ROW, "All that the train passes, in travel order."),
        unplaced=c.array(_ROW, "What may be on the route, but has no place on record."),
        other_tracks=_OTHER_TRACKS,
        not_lowest=c.array(c.RESTRICTION, "Above another, or outside their hours."),
    ),
    "All that applies to one train between two stations.",
    {
        "from": "Alder",
        "to": "Birch",
        "departure": "2024-03-01T08:00:00-06:00",
        "look_ahead_until": "2024-03-01T20:00:00-06:00",
        "train": {"train": "freight"},
        "length_miles": 1,
        "legs": [_HILL | {"from": "Alder", "to": "Birch", "by": "milepost"}],
        "editions": [EDITION],
        "segments": [_SPAN | _GOVERNED],
        **{name: [] for name in ("notes", "prohibitions", "bulletins", "check", "upcoming")},
        **{name: [] for name in ("rows", "unplaced", "other_tracks", "not_lowest")},
        "upcoming_bulletins": [],
    },
)
