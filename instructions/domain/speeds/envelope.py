"""The lowest of many overlapping speeds, in one sweep. It knows nothing of trains or mileposts."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from typing import NamedTuple


class Limit(NamedTuple):
    """A speed from `start` to `end`, both included.

    Up to `covers` it is also the record of the track's speed. Beyond that it can only lower one:
    a rear still in a 40 does not make 40 safe for a head end on track with nothing on record.
    """

    start: int
    end: int
    mph: int
    covers: int


class Step(NamedTuple):
    start: int
    end: int
    mph: int | None


def lowest(limits: Iterable[Limit], start: int, end: int) -> list[Step]:
    """Steps from `start` to `end` with no gap, equal neighbours merged.

    A point that is lower than both its sides, as an end can be, gives a step of no length.
    """
    steps: list[Step] = []
    for step in _pieces(sorted(limits, reverse=True), start, end):
        if steps and steps[-1].mph == step.mph:
            steps[-1] = Step(steps[-1].start, step.end, step.mph)
        else:
            steps.append(step)
    return steps


def _pieces(waiting: list[Limit], start: int, end: int) -> Iterator[Step]:
    edges = {at for limit in waiting for at in (limit.start, limit.end, limit.covers)}
    marks = [start, *sorted(at for at in edges if start < at < end), end]
    active: list[tuple[int, int]] = []
    covered = start - 1
    behind: int | None = None
    for here, following in zip(marks, [*marks[1:], None], strict=True):
        while waiting and waiting[-1].start <= here:
            limit = waiting.pop()
            heappush(active, (limit.mph, limit.end))
            covered = max(covered, limit.covers)
        point = _lowest_up_to(active, covered, here)
        ahead = None if following is None else _lowest_up_to(active, covered, following)
        if point is not None and all(side is None or point < side for side in (behind, ahead)):
            yield Step(here, here, point)
        if following is not None:
            yield Step(here, following, ahead)
            behind = ahead


def _lowest_up_to(active: list[tuple[int, int]], covered: int, reach: int) -> int | None:
    """Give the lowest limit that lasts to `reach`. A prohibition needs no speed on record."""
    while active and active[0][1] < reach:
        heappop(active)
    return active[0][0] if active and (covered >= reach or not active[0][0]) else None
