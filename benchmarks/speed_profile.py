"""How long a speed profile takes, and how that grows: `python -m benchmarks.speed_profile`.

The goals: under 5 ms for 200 restrictions, and at most 15 times that for ten times as many.
Times are of the processor, so that a busy machine disturbs them less.
"""

import random
import sys
from collections.abc import Iterator
from datetime import UTC, datetime
from decimal import Decimal
from statistics import median
from time import process_time
from typing import Any
from zoneinfo import ZoneInfo

from instructions.domain.conditions import Train
from instructions.domain.contents import Content, Facts, Restriction, Run
from instructions.domain.entries import Entry, ScopeName, Source
from instructions.domain.speed import Leg, profile
from instructions.domain.timetable import Timetable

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


def main() -> int:
    warm = []
    for count in (200, 2000):
        timetable = timetable_with(count)
        first = milliseconds(timetable)
        warm.append(median(milliseconds(timetable) for _ in range(40)))
        print(f"{count:>5} restrictions: {warm[-1]:.2f} ms ({first:.2f} the first time)")
    growth = warm[1] / warm[0]
    print(f"Ten times as many take {growth:.1f} times as long")
    return 0 if warm[0] < 5 and growth <= 15 else 1


if __name__ == "__main__":
    sys.exit(main())
