"""Cuts a route into steps, over each of which the speed and the open checks stay the same."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple, cast

from ..entry.contents import Restriction
from ..entry.entries import Entry
from ..entry.mileposts import MILE
from ..speeds.in_words import stand_in
from ..speeds.reaches import Doubt, Reach, length_of
from ..speeds.segments import Segment, touched
from ..trips.course import Course
from ..trips.sheet import TripSheet
from .limits import Standing, standing

_TENTH = MILE // 10


@dataclass(frozen=True, slots=True)
class SpeedStep:
    run: int
    segment: Segment
    checks: tuple[Doubt, ...]  # those with a place, which may be lower than the segment's speed


class OpenChecks(NamedTuple):
    """All that may be lower than the speeds at departure."""

    segments: dict[Doubt, list[Segment]]  # where each may be
    starts: dict[int, datetime]  # by entry: when one that does not apply at departure begins to
    in_words: dict[int, Entry[Any]]  # by id: the instructions and features that have a stand-in


def open_checks(sheet: TripSheet) -> OpenChecks:
    """Gather what is left to check, what starts on the way, and what is only in words."""
    found = OpenChecks({}, {}, {})
    segments, end = sheet.profile.segments, sheet.course.parts[-1].end
    for segment in segments:
        for doubt in segment.check:
            found.segments.setdefault(doubt, []).append(segment)
    for entry, doubt, at in (*((*each, None) for each in sheet.in_words), *_starting(sheet)):
        if lower := [s for s in touched(segments, doubt.reach, end) if doubt.matters(s.mph)]:
            found.segments[doubt] = lower
            if at:
                found.starts.setdefault(entry.id, at)
            if entry is not doubt.entry:
                found.in_words[entry.id] = entry
    return found


def _starting(sheet: TripSheet) -> Iterator[tuple[Entry[Any], Doubt, datetime | None]]:
    """Yield each entry that starts to hold the train on the way, with where and when."""
    doubts = (doubt for segment in sheet.profile.segments for doubt in segment.check)
    reaches = (*sheet.profile.applying, *(doubt.reach for doubt in doubts))
    # Its hours may be open in one time zone and not yet in the next.
    known = {(reach.entry.id, reach.leg.timetable.zone) for reach in reaches}
    for row in sheet.starting:
        leg = row.part.leg
        entry = stand_in(row.entries[0], leg) or cast("Entry[Restriction]", row.entries[0])
        holds = isinstance(entry.content, Restriction) and not row.other_track
        if holds and (entry.id, leg.timetable.zone) not in known:
            clear = row.until + length_of(sheet.train) * (not entry.content.head_end_only)
            reach = Reach(entry, leg, row.run, row.until, clear)
            yield row.entries[0], Doubt(reach, row.needs, row.reason), row.at


def speed_steps(sheet: TripSheet, checks: OpenChecks) -> list[SpeedStep]:
    """List the steps in travel order. One that starts where the rear clears starts on a tenth."""
    stretches: dict[int, list[tuple[int, int, Doubt]]] = defaultdict(list)
    for doubt, segments in checks.segments.items():
        if standing(doubt) is Standing.HERE:
            for segment, start, until in _stretches(sheet, doubt.reach, segments):
                stretches[id(segment)].append((start, until, doubt))
    steps = [
        step
        for segment in sheet.profile.segments
        for step in _cut(segment, stretches[id(segment)], sheet.course)
    ]
    reaches = (*sheet.profile.applying, *(doubt.reach for doubt in checks.segments))
    return _rounded(steps, {each.clear for each in reaches if each.clear > each.end}, sheet.course)


def _held_until(sheet: TripSheet, reach: Reach) -> int:
    """Give where a check leaves the list: where the rear clears it, if that can be told."""
    unmeasured = sheet.train.length_ft is None or reach.leg.by_station
    return max(reach.end if unmeasured else reach.clear, reach.start)


def _stretches(
    sheet: TripSheet, reach: Reach, segments: Sequence[Segment]
) -> list[tuple[Segment, int, int]]:
    """Find a check's share of each segment. If it has no length in any, it has one point."""
    last = _held_until(sheet, reach)
    shares = [(each, max(reach.start, each.start), min(last, each.end)) for each in segments]
    long = [
        (s, low, high) for s, low, high in shares if low < high or low == high == s.start == s.end
    ]
    if any(low < high for _, low, high in long):
        return long
    met = [share for share in shares if share[1] == share[2]]
    segment, start, _ = met[-1] if met else shares[0]
    return [(segment, min(start, segment.end), min(start, segment.end))]


def _cut(
    segment: Segment, stretches: Sequence[tuple[int, int, Doubt]], course: Course
) -> Iterator[SpeedStep]:
    legs = (part.offset for part in course.parts if segment.start < part.offset < segment.end)
    for run in sorted({segment.start, *legs, *(end for each in stretches for end in each[:2])}):
        running = tuple(doubt for low, high, doubt in stretches if low <= run < high)
        points = tuple(doubt for low, high, doubt in stretches if low == run == high)
        if points:
            yield SpeedStep(run, segment, running + points)
        if run < segment.end or (segment.start == segment.end and not points):
            yield SpeedStep(run, segment, running)


def _rounded(steps: Sequence[SpeedStep], clearing: set[int], course: Course) -> list[SpeedStep]:
    """Move each rise at a clearing point on to a tenth. One that then has no room is left out."""
    kept: list[SpeedStep] = []
    ends = [*(step.run for step in steps[1:]), course.parts[-1].end]
    for step, end in zip(steps, ends, strict=True):
        later = step.run
        if kept and step.run in clearing and _only_eases(kept[-1], step):
            later = _next_tenth(course, step.run)
        if later == step.run or later < end:
            kept.append(replace(step, run=later))
        elif not set(step.checks) <= set(kept[-1].checks):
            kept.append(replace(step, run=end))
    return kept


def _only_eases(behind: SpeedStep, step: SpeedStep) -> bool:
    was, mph = behind.segment.mph, step.segment.mph
    rises = was is not None and mph is not None and was <= mph
    return (rises or behind.segment is step.segment) and all(
        doubt.reach.start < step.run for doubt in step.checks
    )


def _next_tenth(course: Course, run: int) -> int:
    """Give the first point from `run` onward whose milepost is a whole tenth, or an equation."""
    part = course.part_at(run, ahead=True)
    leg, position = part.leg, part.leg.position(run - part.offset)
    laid = next((each for each in leg.line.runs if each.start < position < each.end), None)
    if leg.by_station or laid is None:
        return run
    rising = (laid.last.units > laid.first.units) == leg.forward
    units = laid.milepost(position).units
    room = laid.end - position if leg.forward else position - laid.start
    return run + min((-units if rising else units) % _TENTH, room)
