"""The speeds of a trip as rows: each change and its cause, and what is left to check."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..entry.conditions import FACTS, Train
from ..entry.contents import Restriction
from ..entry.mileposts import FOOT
from ..speeds.accounting import Profile
from ..speeds.reaches import LONGEST_TRAIN, Doubt, Reach
from ..speeds.segments import Segment
from ..text.description import describe
from ..text.wording import limit_words, mph_words, place_words, sentence, speed_words
from ..timetables.timetable import Timetable
from .course import Course
from .rows import EntryOnRoute, TripRow, detail_lines, steep
from .wayside_rows import has_place

NO_SPEED = "No speed on record"
_PULLS_PAST = "Where the train pulls past the junction to reverse"
_TOUCHES_ONLY = "Its limits only touch this route, at one point"


def speed_rows(course: Course, profile: Profile, train: Train) -> Iterator[TripRow]:
    """Yield each change of speed, and each restriction that takes over at the same speed."""
    behind: Segment | None = None
    for segment in profile.segments:
        causes = [reach for reach in segment.reaches if reach.start <= segment.start]
        part = course.part_at(segment.start, ahead=True)
        if segment.start == segment.end and causes:
            part = course.part_of(causes[0].leg)
        entries = tuple(dict.fromkeys(reach.entry for reach in causes))
        clearing = (
            *_clearing(course, behind, segment, train),
            *_still_under_rear(profile, behind, segment, train),
        )
        yield TripRow(
            kind="speed",
            part=part,
            run=segment.start,
            until=segment.end,
            place=part.place(segment.start, ahead=True),
            title=sentence(mph_words(segment.mph)) if segment.mph is not None else NO_SPEED,
            details=(
                *(["On arrival"] if behind and segment.start == course.parts[-1].end else []),
                *clearing,
                *(
                    words
                    for entry in entries
                    for words in _cause(entry.content, part.leg.timetable, train)
                ),
                *([_PULLS_PAST] if any(_pulled_past(course, each) for each in causes) else []),
                *([_TOUCHES_ONLY] if _only_touched(course, causes) else []),
                *_still_to_check(segment, train),
            ),
            entries=entries,
            holds=tuple(words for words in clearing if words.startswith("Hold ")),
            mph=segment.mph,
            drop=steep(behind.mph if behind else None, segment.mph),
        )
        for reach in segment.reaches:
            if reach.start > segment.start:
                cause = tuple(_cause(reach.entry.content, reach.leg.timetable, train))
                row = reach_row(course, reach)
                yield replace(row, title=f"Still {mph_words(segment.mph)}", details=cause)
        behind = segment


def _pulled_past(course: Course, reach: Reach) -> bool:
    return reach.start == reach.end > 0 and found_by(course, reach).beside_route


def _only_touched(course: Course, causes: Sequence[Reach]) -> bool:
    points = bool(causes) and all(reach.start == reach.end for reach in causes)
    return points and all(found_by(course, reach).touches_only for reach in causes)


def _cause(restriction: Restriction, timetable: Timetable, train: Train) -> Iterator[str]:
    """Say what sets a speed. Its conditions are settled by now, so they are not spelt out."""
    said = describe(restriction, timetable)
    where, *rest = detail_lines(restriction, said)
    if restriction.when or restriction.unless:
        where = f"{sentence(said.place)}, for this train"
    yield f"{restriction.name.removesuffix('.')}. {where}" if restriction.name else where
    yield from rest
    tested = {fact for test in restriction.unless for fact in test.facts}
    if lacking := [FACTS[f] for f in FACTS if f in tested and getattr(train, f) is None]:
        yield f"It has an exception that depends on {' and '.join(lacking)}, not given"


def _clearing(course: Course, behind: Segment | None, ahead: Segment, train: Train) -> list[str]:
    """Say when the speed may rise: once the rear is clear, unless it was for the head end only."""
    if behind is None or not behind.mph or not ahead.mph or ahead.mph < behind.mph:
        return []
    last = [reach for reach in behind.reaches if reach.clear == behind.end]
    held = [reach for reach in last if not reach.entry.content.head_end_only]
    for reach in held or last:
        content = reach.entry.content
        later = (e for e in ahead.check if e.entry is reach.entry and e.reach.start < ahead.start)
        if (doubt := next(later, None)) and train.length_ft:
            return [f"The {behind.mph} mph may still apply: {doubt.reason}"]
        if _pulled_past(course, reach):
            return [
                f"Hold {behind.mph} mph until the whole train is clear of {place_words(content)}"
            ]
        # Its words, such as "1.1 miles east", may put its end beyond the station that lists it.
        if content.place and any(isinstance(end, str) for end in content.limits):
            end = "rear" if held else "head end"
            return [f"Hold {behind.mph} mph until the {end} is clear of {place_words(content)}"]
    if not held:
        return [f"The {behind.mph} mph was for the head end only"] if last else []
    reach = max(held, key=lambda reach: reach.end)
    if train.length_ft == 0:
        return []
    if train.length_ft is None:
        return [f"Hold {behind.mph} mph until the rear has passed this point"]
    place = course.part_of(reach.leg).place(reach.end, ahead=False)
    if reach.clear - reach.end < train.length_ft * FOOT:  # station order cannot say where it does
        return [f"Hold {behind.mph} mph until the rear is clear of its end {place.briefly}"]
    return [f"The rear is now clear of the {behind.mph} mph, which ends {place.briefly}"]


def _still_under_rear(
    profile: Profile, behind: Segment | None, ahead: Segment, train: Train
) -> Iterator[str]:
    """Name what may hold the rear of a train of unknown length, after a head end only speed."""
    if train.length_ft is not None or behind is None or not ahead.mph:
        return
    if any(r.clear == behind.end and not r.entry.content.head_end_only for r in behind.reaches):
        return
    for reach in profile.applying:
        content, passed = reach.entry.content, ahead.start - reach.end
        lower = content.mph and content.mph < ahead.mph and not content.head_end_only
        if lower and 0 <= passed <= LONGEST_TRAIN and (behind.mph or 0) < ahead.mph:
            yield f"Hold {content.mph} mph until the rear is clear of {place_words(content)}"


def _still_to_check(segment: Segment, train: Train) -> Iterator[str]:
    """Name what was listed earlier and may still be lower, so that no figure stands alone."""

    def last(reach: Reach) -> int:
        return reach.end if train.length_ft is None or reach.leg.by_station else reach.clear

    open_ = [
        doubt.entry.content
        for doubt in segment.check
        if doubt.reach.start < segment.start < last(doubt.reach) and doubt.entry.content.limits
        if doubt.entry.content.speed != 0 and not doubt.entry.content.station
    ]
    words = list(dict.fromkeys(f"{speed_words(each)}, {limit_words(each)}" for each in open_))
    if words:
        more = f"; and {len(words) - 3} more" if len(words) > 3 else ""
        yield f"May still apply: {'; '.join(words[:3])}{more}"


def found_by(course: Course, reach: Reach) -> EntryOnRoute:
    return EntryOnRoute.of(course.part_of(reach.leg), reach.entry)


def reach_row(course: Course, reach: Reach) -> TripRow:
    found = found_by(course, reach)
    row = found.row("restriction")
    if found.touches_only:
        row = replace(row, touches_only=True, details=(*row.details, _TOUCHES_ONLY))
    place = row.part.place(reach.start, ahead=True) if reach.entry.content.limits else row.place
    return replace(row, run=reach.start, until=max(reach.end, reach.start), place=place)


def doubt_row(course: Course, segments: Sequence[Segment], doubt: Doubt) -> tuple[TripRow, bool]:
    """Make the row of something to check, and say whether it has a place in the list."""
    found, content = found_by(course, doubt.reach), doubt.entry.content
    row = found.row_at("work_limits" if content.work_limits else "check", doubt.reach.start)
    if content.track == "turnout" and doubt.reach.start == doubt.reach.end:
        row = replace(row, run=doubt.reach.start, until=doubt.reach.start)
    listed = (
        found.part.on_route
        and has_place(found)
        and bool(content.limits or (content.beyond_figure and not doubt.needs))
    )
    if content.prohibited and doubt.needs and not doubt.entry.temporary:
        listed = False  # a limit on the whole train is settled before leaving, not on the way
    drop = steep(speed_before(segments, row.run), row.mph) if content.limits and listed else 0
    return replace(row, reason=doubt.reason, needs=doubt.needs, drop=drop), listed


def speed_before(segments: Sequence[Segment], run: int) -> int | None:
    """Give the speed at which the train comes up to a point."""
    number = bisect_right(segments, run - 1, key=lambda segment: segment.start)
    return segments[max(number - 1, 0)].mph
