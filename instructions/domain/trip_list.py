"""The list in travel order: speeds and their causes, and all else that the train passes."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from .conditions import Train
from .contents import Feature, Located, Restriction, Rule, Territory
from .course import Course, Part, Place, stop_place, title
from .entries import Entry
from .lines import Stop
from .places import Extent, extent_of
from .speed import Doubt, Profile, Reach, Segment
from .trip_rows import Found, Row, details_of, steep
from .wording import direction_words, limit_words, mph_words, sentence, speed_words

L = TypeVar("L", bound=Located)

NO_SPEED = "No speed on record"


def along(part: Part, shape: type[L]) -> Iterator[Found]:
    """The entries of one kind that are, or may be, on a part, for its direction."""
    leg = part.leg
    for entry, extent in leg.timetable.placed(shape, leg.line, by_station=leg.by_station):
        if meets(part, entry, extent):
            yield Found(part, entry, extent)


def meets(part: Part, entry: Entry[Located], extent: Extent) -> bool:
    """A restriction's direction is left to `speed`, which knows what holds the train."""
    content, leg = entry.content, part.leg
    if isinstance(content, Restriction):
        return part.touches(extent)
    opposed = content.direction and leg.line.heading(content.direction) == (not leg.forward)
    return part.touches(extent) and not opposed and not part.passes_by(content)


def line_rows(part: Part) -> Iterator[Row]:
    """The start of a part, and its stations and equations."""
    leg, stops = part.leg, part.stops
    ends = f", {stops[0].name} to {stops[-1].name}" if stops else ""
    facts = leg.timetable.facts
    yield Row(
        kind="leg",
        part=part,
        run=part.offset,
        until=part.end,
        place=Place("", ""),
        title=title(leg),
        details=(
            sentence(direction_words(leg.line.direction(leg.forward))) + ends,
            *([f"Radio: {'; '.join(facts.radio)}"] if facts.radio else []),
        ),
    )
    for stop, run in zip(stops, part.stop_runs.values(), strict=True):
        yield Row(
            kind="station",
            part=part,
            run=run,
            until=run,
            place=Place(stop_place(stop).mp, ""),
            title=stop.name,
            details=tuple(filter(None, [sentence(", ".join(_station_words(stop)))])),
            entries=(stop.entry,),
        )
    for equation in () if leg.by_station else leg.line.equations:
        if min(leg.start, leg.end) <= equation.position <= max(leg.start, leg.end):
            back, ahead = (equation.back, equation.ahead)[:: 1 if leg.forward else -1]
            run = part.run(equation.position)
            yield Row(
                kind="equation",
                part=part,
                run=run,
                until=run,
                place=Place(str(back), ""),
                title=f"MP {back} = MP {ahead}",
                details=("Milepost equation",),
                entries=(equation.entry,),
            )


def _station_words(stop: Stop) -> Iterator[str]:
    station = stop.entry.content
    if station.siding_ft:
        yield f"siding {station.siding_ft:,} ft"
    if station.control_point:
        yield f"control point {station.control_point}"
    if stop.position is None and station.between:
        yield "between MP {} and MP {}".format(*station.between)
    if station.symbols:
        yield " ".join(station.symbols)


def wayside_rows(part: Part) -> Iterator[tuple[Row, bool]]:
    """Territories, features and instructions, each with whether it has a place in the list."""
    for found in along(part, Territory):
        row, known = found.row("territory"), has_place(found)
        yield row, known
        if known and row.run < row.until < part.end:
            exact = not found.extent.doubt
            place = part.place(row.until, ahead=False) if exact else Place("", "")
            words = f"End of {row.title[0].lower() if row.title[1].islower() else row.title[0]}"
            ended = replace(row, kind="territory_ends", title=words + row.title[1:], place=place)
            yield replace(ended, run=row.until, details=() if exact else row.details), True
    for found in along(part, Feature):
        yield found.row("feature"), has_place(found)
    for found in along(part, Rule):
        content = found.entry.content
        if content.limits or content.place or content.line or found.entry.temporary:
            yield found.row("instruction"), has_place(found)


def has_place(found: Found) -> bool:
    """It covers the whole line, or has limits that are on the line."""
    line, limits = found.part.leg.line, found.entry.content.limits
    named = (line.stop_number(end) if isinstance(end, str) else line.find(end) for end in limits)
    return not found.extent.doubt or (bool(limits) and None not in named)


def speed_rows(course: Course, profile: Profile, train: Train) -> Iterator[Row]:
    """Each change of speed, and each restriction that takes over at the same speed."""
    behind: Segment | None = None
    for segment in profile.segments:
        causes = [reach for reach in segment.reaches if reach.start <= segment.start]
        part = course.part_at(segment.start, ahead=True)
        if segment.start == segment.end and causes:
            part = part_of(course, causes[0])
        entries = tuple(dict.fromkeys(reach.entry for reach in causes))
        equipment = part.leg.timetable.equipment
        yield Row(
            kind="speed",
            part=part,
            run=segment.start,
            until=segment.end,
            place=part.place(segment.start, ahead=True),
            title=sentence(mph_words(segment.mph)) if segment.mph is not None else NO_SPEED,
            details=(
                *_clearing(course, behind, segment, train),
                *(words for entry in entries for words in _cause(entry.content, equipment)),
                *_still_to_check(segment),
            ),
            entries=entries,
            mph=segment.mph,
            drop=steep(behind and behind.mph, segment.mph),
        )
        for reach in segment.reaches:
            if reach.start > segment.start:
                yield reach_row(course, reach)
        behind = segment


def _cause(restriction: Restriction, equipment: dict[str, str]) -> Iterator[str]:
    where, *rest = details_of(restriction, equipment)
    yield f"{restriction.name}. {where}" if restriction.name else where
    yield from rest


def _clearing(course: Course, behind: Segment | None, ahead: Segment, train: Train) -> list[str]:
    """When the speed may rise: a question of the rear, unless the limits were for the head end."""
    if behind is None or not behind.mph or not ahead.mph or ahead.mph < behind.mph:
        return []
    last = [reach for reach in behind.reaches if reach.clear == behind.end]
    held = [reach for reach in last if not reach.entry.content.head_end_only]
    if not held:
        return [f"The {behind.mph} mph was for the head end only"] if last else []
    reach = max(held, key=lambda reach: reach.end)
    part = part_of(course, reach)
    if train.length_ft == 0:
        return []
    if reach.clear == reach.end or course.part_at(ahead.start, ahead=False).leg.by_station:
        return [f"Hold {behind.mph} mph until the rear has passed this point"]
    place = part.place(reach.end, ahead=False)
    return [f"The rear is now clear of the {behind.mph} mph, which ends at {place}"]


def _still_to_check(segment: Segment) -> Iterator[str]:
    """A figure must not stand alone where something listed earlier may still be lower."""
    open_ = [
        doubt.entry.content
        for doubt in segment.check
        if doubt.reach.start < segment.start < doubt.reach.clear and doubt.entry.content.limits
        if doubt.entry.content.speed != 0 and not doubt.entry.content.station
    ]
    words = list(dict.fromkeys(f"{speed_words(each)}, {limit_words(each)}" for each in open_))
    if words:
        more = f"; and {len(words) - 3} more" if len(words) > 3 else ""
        yield f"Check, as it may still apply: {'; '.join(words[:3])}{more}"


def part_of(course: Course, reach: Reach) -> Part:
    return next(part for part in course.parts if part.leg is reach.leg)


def found_by(course: Course, reach: Reach) -> Found:
    leg = reach.leg
    extent = extent_of(reach.entry.content, leg.line, by_station=leg.by_station)
    return Found(part_of(course, reach), reach.entry, extent)


def reach_row(course: Course, reach: Reach) -> Row:
    row = found_by(course, reach).row("restriction")
    place = row.part.place(reach.start, ahead=True)
    return replace(row, run=reach.start, until=max(reach.end, reach.start), place=place)


def doubt_row(course: Course, segments: Sequence[Segment], doubt: Doubt) -> tuple[Row, bool]:
    """The row, and whether it has a place in the list."""
    found, content = found_by(course, doubt.reach), doubt.entry.content
    row = found.row("work_limits" if content.work_limits else "check")
    listed = has_place(found) and bool(content.limits or content.beyond_figure)
    if content.prohibited and doubt.needs and not doubt.entry.temporary:
        listed = False  # a limit on the whole train is settled before leaving, not on the way
    drop = steep(speed_before(segments, row.run), row.mph) if content.limits and listed else 0
    return replace(row, reason=doubt.reason, needs=doubt.needs, drop=drop), listed


def speed_before(segments: Sequence[Segment], run: int) -> int | None:
    """The speed at which the train comes up to a point."""
    number = bisect_right(segments, run - 1, key=lambda segment: segment.start)
    return segments[max(number - 1, 0)].mph
