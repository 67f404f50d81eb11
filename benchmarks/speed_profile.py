"""How long a speed profile takes, and how that grows.

Times are of the processor, so that a busy machine disturbs them less.
"""

import random
from collections.abc import Iterator
from datetime import UTC, datetime
from decimal import Decimal
from statistics import median
from time import process_time
from typing import Any
from zoneinfo import ZoneInfo

from instructions.domain.entry.conditions import Train
from instructions.domain.entry.contents import Content, Facts, Restriction, Run
from instructions.domain.entry.entries import Entry, ScopeName, Source
from instructions.domain.speeds.governing import profile
from instructions.domain.speeds.reaches import Leg
from instructions.domain.timetables.timetable import Timetable

from . import Figure

NOW = datetime(2030, 1, 1, tzinfo=UTC)
TRAIN = Train(kind="freight", length_ft=Decimal(7200), tons=Decimal(9000))
NARROWED: list[dict[str, Any]] = [
    *({}, {}, {}, {}, {"direction": "west"}, {"train": "freight"}, {"head_end_only": True}),
    *({"when": {"tons": {"over": 5000}}}, {"when": {"tpob": {"over": 100}}}),
]


def contents(count: int) -> Iterator[Content]:
    """A mile of line for each restriction, with an equation at its middle."""
    chance, half = random.Random(count), count // 2
    yield Facts(name="Long", directions=("west", "east"))
    yield Run.read({"from": "0", "to": str(half + 3)})
    yield Run.read({"from": "0", "to": str(half + 3), "suffix": "X"})
    yield Restriction.read({"mph": 79})
    for _ in range(count - 1):
        start, suffix = chance.uniform(0, half), chance.choice(("", "X"))
        end = start + chance.uniform(0.1, 3)
        limits = {"from": f"{start:.2f}{suffix}", "to": f"{end:.2f}{suffix}"}
        yield Restriction.read(
            limits | {"mph": chance.randrange(10, 75, 5)} | chance.choice(NARROWED)
        )


def timetable_with(count: int) -> Timetable:
    scope = ScopeName("subdivision", "long")
    edition = Source(id=1, kind="timetable", number="1", effective=NOW)
    entries = tuple(
        Entry(id=n, key=f"k{n}", scope=scope, content=content, bulletin=edition, starts=NOW)
        for n, content in enumerate(contents(count))
    )
    return Timetable(railroad="bench", scope=scope, railroad_zone=ZoneInfo("UTC"), entries=entries)


def milliseconds(timetable: Timetable) -> float:
    began = process_time()
    profile([Leg.whole(timetable, timetable.line(), forward=True)], TRAIN, NOW)
    return (process_time() - began) * 1000


def measure() -> Iterator[Figure]:
    timetables = {count: timetable_with(count) for count in (200, 2000)}
    rounds = [[*map(milliseconds, timetables.values())] for _ in range(40)]
    few, many = map(median, zip(*rounds, strict=True))
    for count, warm, first in zip(timetables, (few, many), rounds[0], strict=True):
        yield f"{count:,} restrictions", f"{warm:.1f} ms ({first:.1f} the first time)"
    yield "ten times as many", f"{many / few:.1f} times as long"
