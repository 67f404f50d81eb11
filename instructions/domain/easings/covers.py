"""What still holds eased track, and for how long. An approval counts on all of it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from hashlib import blake2s
from typing import Any, NamedTuple

from ..entry.contents import OTHER_TRACKS, Located
from ..entry.entries import Entry
from ..timetables.extents import Extent, extent_of
from ..timetables.lines import Line
from .coverage import Comparison
from .strictness import wording_fields

_FOR_GOOD = 2**62


class CoveringEntry(NamedTuple):
    """An entry that keeps part of an easing from being felt, between two Unix times."""

    reach: str  # a hash of the track and trains that it holds, and of all that it asks but `mph`
    mph: int
    starts: int = 0  # 0: from the moment of the act
    ends: int = _FOR_GOOD


def covers_among(
    others: Iterable[Entry[Any]], old: Located, comparison: Comparison
) -> Iterator[CoveringEntry]:
    """Yield those of some later entries that may share track with an eased one, at one instant."""
    timetable = comparison.after
    for entry in others:
        content = entry.content
        lines = timetable.lines_of(entry)
        extents = [[_extent(each, line) for each in (content, old)] for line in lines]
        shared = (
            comparison.moved
            or not lines
            or any(a.possible.overlaps(b.possible) for a, b in extents)
        )
        if shared and (content.track not in OTHER_TRACKS or content.track == old.track):
            unsaid = {"mph", *wording_fields(type(content))} - {"text"}
            said = [each for each in content.written(by_name=True).items() if each[0] not in unsaid]
            # The same words can come to mean other track, other trains or other hours.
            meant = (
                [own[:2] for own, _ in extents],
                content.direction and [line.directions for line in lines],
                getattr(content, "timed", False) and timetable.zone.key,
            )
            digest = blake2s(repr([said, meant]).encode(), digest_size=8).hexdigest()
            yield CoveringEntry(digest, getattr(content, "mph", None) or 0)


def extended(
    covers: Sequence[CoveringEntry],
    more: Iterable[CoveringEntry],
    starts: datetime | None,
    ends: datetime | None,
) -> tuple[CoveringEntry, ...]:
    """Add what covers one more period, joining each to its cover of the last."""
    low, high = _seconds(starts, 0), _seconds(ends, _FOR_GOOD)
    by_end = {(each.reach, each.mph, each.ends): each for each in covers}
    for reach, mph in dict.fromkeys(each[:2] for each in more):
        running = by_end.pop((reach, mph, low), None)
        by_end[reach, mph, high] = CoveringEntry(
            reach, mph, running.starts if running else low, high
        )
    return tuple(by_end.values())


def still_covered(
    approved: Iterable[Sequence[Any]], covers: Iterable[CoveringEntry], at: datetime
) -> bool:
    """Tell whether all that covered an easing when it was approved will, from `at`, do so still.

    More cover, or a lower one, is no change for the worse.
    """
    now, left = _seconds(at, 0), defaultdict(list)
    for each in sorted(covers, key=lambda cover: cover.starts):
        left[each.reach].append(each)
    for was in (CoveringEntry(*each) for each in approved):
        until = max(was.starts, now)
        for each in left[was.reach]:
            if each.mph <= was.mph and each.starts <= until:
                until = max(until, each.ends)
        if until < was.ends:
            return False
    return True


def _extent(content: Located, line: Line) -> Extent:
    return extent_of(content, line, by_station=not line.runs)


def _seconds(at: datetime | None, otherwise: int) -> int:
    return int(at.timestamp()) if at else otherwise
