"""The governing speed, at a point and along a route, and what could not be decided."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from ..entry.conditions import Train
from ..entry.contents import OTHER_TRACKS, Restriction
from ..entry.entries import Entry
from ..entry.mileposts import MILE
from ..timetables.lines import FAR, Line
from ..timetables.timetable import Timetable
from .envelope import Limit, lowest
from .reaches import Doubt, Leg, Reach, classify_restrictions, rear_of


@dataclass(frozen=True, slots=True)
class Answer:
    mph: int | None  # 0 is prohibited, and None is "none on record"
    governed_by: list[Entry[Restriction]]
    check: list[Doubt]
    rear_unknown: bool  # the train may reach back off this line, where others may still hold it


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


@dataclass(frozen=True, slots=True)
class Profile:
    segments: list[Segment]
    check: list[Doubt]
    applying: list[Reach]  # every figure that applies on the route, lowest or not


def speed_at(
    timetable: Timetable,
    line: Line,
    position: int,
    *,
    forward: bool,
    train: Train,
    at: datetime,
    track: str = "",
    by_station: bool = False,
) -> Answer:
    """What governs with the head end at `position`."""
    leg = Leg(timetable, line, position, position, forward, by_station)
    firm, doubts = classify_restrictions([leg], train, at, track)
    mph = min((reach.entry.content.speed or 0 for reach in firm), default=None)
    if mph and not any(reach.end >= 0 and _on_record(reach.entry, track) for reach in firm):
        mph = None
        doubts += _without_track_speed(firm)
    whole = (len(line.stops) - 1) * MILE if by_station else line.length
    behind = position if forward else whole - position
    return Answer(
        mph,
        [reach.entry for reach in firm if reach.entry.content.speed == mph],
        _once([doubt for doubt in doubts if doubt.matters(mph)]),
        rear_unknown=rear_of(train, leg) > behind,
    )


def profile(route: Sequence[Leg], train: Train, at: datetime, track: str = "") -> Profile:
    """The speed of the head end along a route, in travel order."""
    firm, doubts = classify_restrictions(route, train, at, track)
    total = sum(leg.length for leg in route)
    limits = [
        Limit(
            reach.start,
            min(reach.clear, total),  # so that a point at the very end stays a point
            reach.entry.content.speed or 0,
            reach.end if _on_record(reach.entry, track) else -FAR,
        )
        for reach in firm
    ]
    segments = [Segment(*step) for step in lowest(limits, 0, total)]
    by_speed = defaultdict(list)
    for segment in segments:
        by_speed[segment.mph].append(segment)
    for reach in firm:
        for segment in _touched(by_speed[reach.entry.content.speed], reach):
            segment.reaches.append(reach)
    doubts += _without_track_speed([reach for reach in firm if _touched(by_speed[None], reach)])
    check = []
    for doubt in doubts:
        touched = _touched(segments, doubt.reach) or segments[:1] * (doubt.reach.start <= 0)
        doubted = [segment for segment in touched if doubt.matters(segment.mph)]
        for segment in doubted:
            segment.check.append(doubt)
        if doubted:
            check.append(doubt)
    return Profile(segments, _once(check), firm)


def _touched(segments: list[Segment], reach: Reach) -> list[Segment]:
    """The segments that share track with a reach. A point belongs to both sides."""
    first = bisect_left(segments, reach.start, key=lambda segment: segment.end)
    last = bisect_right(segments, reach.clear, key=lambda segment: segment.start)
    return [
        segment
        for segment in segments[first:last]
        if min(segment.end, reach.clear) > max(segment.start, reach.start)
        or segment.start == segment.end
        or reach.start == reach.clear
    ]


def _once(doubts: list[Doubt]) -> list[Doubt]:
    """Each entry once, with the first reason found, in travel order."""
    first: dict[int, Doubt] = {}
    for doubt in doubts:
        first.setdefault(doubt.entry.id, doubt)
    return sorted(first.values(), key=lambda doubt: doubt.reach.start)


def _without_track_speed(reaches: list[Reach]) -> list[Doubt]:
    reason = "the track has no speed on record for it to lower"
    return [Doubt(reach, frozenset(), reason) for reach in reaches]


def _on_record(entry: Entry[Restriction], track: str) -> bool:
    """Whether it states the speed of the track. An engine's top speed, say, does not."""
    restriction = entry.content
    if track in OTHER_TRACKS and restriction.track != track:
        return False
    return not restriction.when or bool(restriction.limits)
