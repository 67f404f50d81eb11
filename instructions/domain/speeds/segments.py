"""A route cut into stretches of one speed, each with what governs it and what is to be checked."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..entry.contents import Restriction
from ..entry.entries import Entry
from ..timetables.lines import FAR
from .envelope import Limit, lowest
from .reaches import Doubt, Reach


@dataclass(frozen=True, slots=True)
class Segment:
    start: int
    end: int
    mph: int | None
    reaches: list[Reach] = field(default_factory=list)
    check: list[Doubt] = field(default_factory=list)

    @property
    def governed_by(self) -> list[Entry[Restriction]]:
        return list(dict.fromkeys(reach.entry for reach in self.reaches))


def segments_of(figures: Sequence[tuple[Reach, bool]], length: int) -> list[Segment]:
    """Find the lowest speed all along a route. Each reach says if it states the track's speed."""
    limits = [
        Limit(reach.start, min(reach.clear, length), reach.entry.content.speed or 0, covers)
        for reach, states in figures
        for covers in [reach.end if states else -FAR]
    ]
    segments = [Segment(*step) for step in lowest(limits, 0, length)]
    by_speed = defaultdict(list)
    for segment in segments:
        by_speed[segment.mph].append(segment)
    for reach, _ in figures:
        for segment in touched(by_speed[reach.entry.content.speed], reach, length):
            segment.reaches.append(reach)
    return segments


def touched(segments: Sequence[Segment], reach: Reach, length: int) -> list[Segment]:
    """List the segments that share track with a reach. A point belongs to both its sides."""
    start, clear = reach.start, min(reach.clear, length)
    first = bisect_left(segments, start, key=lambda segment: segment.end)
    last = bisect_right(segments, clear, key=lambda segment: segment.start)
    return [
        segment
        for segment in segments[first:last]
        if min(segment.end, clear) > max(segment.start, start)
        or segment.start == segment.end
        or start == clear
    ]
