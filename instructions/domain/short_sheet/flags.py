"""Puts each flag where the train will pass it, if it faces the train."""

from collections.abc import Iterator
from typing import Any

from ..entry.contents import Restriction
from ..entry.entries import Entry
from ..entry.mileposts import Milepost
from ..text.wording import sentence, track_words
from ..timetables.extents import among_stations, extent_of
from ..trips.course import Course, CoursePart, located
from ..trips.sheet import TripSheet
from .lines import SheetLine
from .phrases import asks, bulletin_tag, phrases, where, whom


def flag_lines(sheet: TripSheet, on_sheet: set[int]) -> Iterator[SheetLine]:
    """Yield the flags that the train passes, even those for limits beyond its trip."""
    for part in sheet.course.parts:
        leg = part.leg
        standing = [entry for entry, _ in leg.timetable.placed(Restriction, leg.line)]
        coming = [row.entries[0] for row in sheet.starting if row.part is part]
        for entry in dict.fromkeys([*standing, *coming]):
            content = entry.content
            if not isinstance(content, Restriction):
                continue
            if (flag := content.flag_mp) and faces_train(content, part, sheet.course):
                home = _home(content, part, sheet.course)
                if (run := _run(flag, home)) is not None:
                    yield _line(entry, part, home, run, listed=entry.id in on_sheet)


def faces_train(restriction: Restriction, part: CoursePart, course: Course) -> bool:
    """Tell whether a flag is on the train's side of its limits. In doubt, it is."""
    leg = part.leg
    heading = leg.line.heading(restriction.direction or "")
    if heading is not None:
        return heading == leg.forward
    if (home := _home(restriction, part, course)) is not part:
        return home.offset < part.offset
    position = leg.line.find(restriction.flag_mp) if restriction.flag_mp else None
    extent = extent_of(restriction, leg.line)
    if position is None or not (located(extent) and part.on_route):
        return True
    low, high = extent.certain or extent.possible
    return low <= position <= high or (position < low) == leg.forward


def _home(restriction: Restriction, part: CoursePart, course: Course) -> CoursePart:
    """Find the part that a flag stands on: that of its limits, or the one before or after.

    Where two of them have its milepost, it is on the one that puts it nearer to its limits.
    """
    flag, leg = restriction.flag_mp, part.leg
    if flag is None or not part.on_route:
        return part
    number = next(n for n, each in enumerate(course.parts) if each is part)
    beside = [*course.parts[:number][-1:], *course.parts[number + 1 :][:1]]
    runs = [(run, each) for each in beside if (run := _run(flag, each)) is not None]
    position, extent = leg.line.find(flag), extent_of(restriction, leg.line)
    if position is None:
        return runs[0][1] if runs else part
    if leg.by_station or not located(extent):
        return part
    low, high = (part.offset + run for run in leg.run_to(extent.possible))
    own = part.offset + (position - leg.start if leg.forward else leg.start - position)
    # Limits that run on past a junction have no flag on the line that joins there.
    beyond = [
        (run, each)
        for run, each in runs
        if (low >= part.offset if each.offset < part.offset else high <= part.end)
    ]
    runs = [(own, part), *(each for each in beyond if not each[1].leg.by_station)]
    return min(runs, key=lambda each: max(low - each[0], each[0] - high, 0))[1]


def _run(flag: Milepost, part: CoursePart) -> int | None:
    """Give how far along the route a flag may first be met, or None if it is not on this part."""
    leg, position = part.leg, part.leg.line.find(flag)
    if position is None:
        return None
    ends = among_stations(leg.line, position) if leg.by_station else (position, position)
    low, high = sorted((leg.start, leg.end))
    return min(map(part.run, ends)) if ends[0] <= high and ends[1] >= low else None


def _line(
    entry: Entry[Any], part: CoursePart, home: CoursePart, run: int, *, listed: bool
) -> SheetLine:
    content = entry.content
    ordered = entry.bulletin.kind != "timetable"
    name = bulletin_tag(entry.bulletin) if ordered else content.name or asks(content)
    unlisted = phrases(asks(content), where(entry, part), whom(entry, part))
    on_track = content.track and f"on {track_words(content.track)}"
    return SheetLine(
        kind="flag",
        part=home,
        run=run,
        mp=str(content.flag_mp),
        lead=f"Flag for {name}",
        words=sentence(on_track) if listed else unlisted,
        entries=(entry,),
        temporary=entry.temporary,
    )
