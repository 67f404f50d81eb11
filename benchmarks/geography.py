"""The generated railroad on paper: its sizes, its names, and its first timetable."""

import random
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import Any, NamedTuple

Json = dict[str, Any]


class Size(NamedTuple):
    subdivisions: int
    years: int
    people: int


SIZES = {
    "full": Size(600, 10, 20_000),
    "tenth": Size(60, 10, 2_000),
    "young": Size(60, 1, 2_000),  # as the tenth, with a tenth of the history on each subdivision
}
RAILROAD = "big"
PER_DIVISION = 30
STATIONS = 21
CURVES = 44

_SYLLABLES = "al ber cor dun el fair glen har iv jas kel lor mar nor ox pem ros sil tor wes"
_ENDINGS = "ton ford ville dale burg field wood port by ley ham mont view ridge"

SUBJECTS = (
    *("hot box detector", "dragging equipment", "spring switch", "hand brakes", "close clearance"),
    *("mountain grade", "yard limits", "crossing gates", "hazardous material", "drawbridge"),
    *("helper engines", "high wind", "air brake test", "shoving movement", "quiet zone"),
)
_SENTENCES = (
    "Before passing {station}, the crew must tell the dispatcher of any trouble with {subject}.",
    "Between {station} and the next siding, Rule {rule} governs {subject} in both directions.",
    "A train that stops at {station} must be inspected on both sides before it goes on.",
    "The conductor keeps a written record of {subject}, and hands it in at the end of the trip.",
    "Do not leave cars on the house track at {station} unless they are secured and tested.",
)
_NARROWED: tuple[Json, ...] = (
    *({}, {}, {}, {}, {"direction": "west"}, {"train": "freight"}, {"head_end_only": True}),
    {"when": {"tpob": {"over": 100}}},
)


def slug(number: int) -> str:
    return f"sub-{number}"


def station(number: int, stop: int) -> str:
    """A subdivision's last station is the first of the next."""
    return _names()[number * (STATIONS - 1) + stop]


@cache
def _names() -> list[str]:
    parts = product(*[_SYLLABLES.split()] * 3, _ENDINGS.split())
    names = ["".join(each).title() for each in parts]
    random.Random(0).shuffle(names)
    return names


def curve(index: int, chance: random.Random) -> Json:
    start = 1 + index * 2.2
    limits = {"from": f"{start:.1f}", "to": f"{start + chance.uniform(0.2, 1.8):.1f}"}
    speed = {"mph": chance.randrange(20, 60, 5), **chance.choice(_NARROWED)}
    return {"key": f"curve-{index}", "name": "Curve", **limits, **speed}


def rule(index: int, chance: random.Random, number: int) -> Json:
    words = {
        "subject": chance.choice(SUBJECTS),
        "station": station(number, chance.randrange(STATIONS)),
        "rule": f"{chance.randrange(1, 15)}.{chance.randrange(1, 30)}",
    }
    text = " ".join(each.format(**words) for each in chance.sample(_SENTENCES, 3))
    title = words["subject"].capitalize()
    return {"key": f"rule-{index}", "number": f"SI-{index + 1:02}", "title": title, "text": text}


def subdivision(number: int) -> Json:
    """130 entries of its own, on 105 miles with an equation. 20 more come from above it."""
    chance = random.Random(number)
    return {
        "slug": slug(number),
        "name": f"{station(number, 10)} Subdivision",
        "directions": ["west", "east"],
        "mileposts": [
            {"key": "old-line", "from": "0.0", "to": "100.0"},
            {"key": "new-line", "from": "102.0", "to": "107.0"},
        ],
        "stations": list(_stations(number, chance)),
        "restrictions": [
            {"key": "passenger", "from": "0.0", "to": "107.0", "mph": 79},
            {"key": "freight", "from": "0.0", "to": "107.0", "mph": 60, "train": "freight"},
            *(curve(index, chance) for index in range(CURVES)),
        ],
        "territories": [
            {"key": f"zone-{n}", "type": kind, "from": f"{n * 20}.0", "to": f"{n * 20 + 20}.0"}
            for n, kind in enumerate(("yard_limits", "ctc", "twc", "abs", "ctc"))
        ],
        "features": list(_features(chance)),
        "rules": [rule(index, chance, number) for index in range(20)],
    }


def _stations(number: int, chance: random.Random) -> Iterator[Json]:
    for stop in range(STATIONS):
        last = stop == STATIONS - 1
        row: Json = {"key": f"stop-{stop}", "name": station(number, stop)}
        row |= {"mp": "107.0" if last else f"{stop * 5}.0", "number": f"{number}{stop:02}"}
        if stop % 2:
            row["siding_ft"] = chance.randrange(5000, 12000, 50)
        if stop == 0 and number:
            row["junctions"] = [{"subdivision": slug(number - 1)}]
        yield row


def _features(chance: random.Random) -> Iterator[Json]:
    kinds = ("detector", "crossing", "business_track", "close_clearance", "spring_switch")
    for index in range(35):
        kind = kinds[index % len(kinds)]
        name = "Hot box detector" if kind == "detector" else kind.replace("_", " ").capitalize()
        mp = f"{index * 2.8 + chance.random():.1f}"
        yield {"key": f"feature-{index}", "type": kind, "name": name, "mp": mp}


def first_editions(railroad: str, subdivisions: int) -> Iterator[Json]:
    """One for each division. The subdivisions are joined end to end."""
    named = {"slug": railroad, "name": f"The {railroad} railroad", "time_zone": "America/Chicago"}
    for first in range(0, subdivisions, PER_DIVISION):
        chance, division = random.Random(-first), f"division-{first // PER_DIVISION}"
        rules = [rule(index, chance, first) for index in range(20)]
        numbers = range(first, min(first + PER_DIVISION, subdivisions))
        yield {
            "railroad": named,
            "kind": "timetable",
            "effective": "now",
            **({} if first else {"system": {"rules": rules[:10]}}),
            "divisions": [{"slug": division, "name": division.title(), "rules": rules[11:]}],
            "subdivisions": [subdivision(number) | {"division": division} for number in numbers],
        }
