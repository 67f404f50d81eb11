"""How far a trip sheet looks ahead: as long as the trip can last."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from math import ceil

from ..entry.contents import Restriction
from ..entry.mileposts import MILE
from ..speeds.occupancy import Occupancy
from ..speeds.segments import Segment
from ..timetables.lines import FAR
from ..timetables.timetable import Timetable
from .course import Course
from .rows import TripRow
from .upcoming_rows import Movement, TimetableChange, coming_rows_at

# Gives a timetable's changes, up to an instant at least.
Changes = Callable[[Timetable, datetime], Sequence[TimetableChange]]

_MARGIN = 2  # times the run at the permitted speeds
_MPH_WITHOUT_FIGURE = 10
_MILES_BETWEEN_STATIONS = 8  # where no milepost says


def look_ahead(
    course: Course,
    occupancy: Occupancy,
    move: Movement,
    changes: Changes,
    segments: Sequence[Segment],
    check: Sequence[TripRow],
) -> tuple[datetime, list[TripRow]]:
    """Find the horizon, which is no sooner than the movement's own, and what changes by then.

    A slow order that starts on the way makes the trip longer, and so may bring more into view.
    """
    running = sum(_hours(course, each.start, each.end, each.mph) for each in segments)
    slow = [row for row in check if getattr(row.entries[0].content, "named_speed", "")]
    rows: list[TripRow] | None = None
    while True:
        hours = running + _delay(course, [*slow, *(rows or ())], occupancy.facts.longest)
        needed = move.departure + timedelta(hours=ceil(_MARGIN * hours))
        if rows is not None and needed <= move.horizon:
            return move.horizon, rows
        move = move._replace(horizon=max(move.horizon, needed))
        ahead = {each: changes(each, move.horizon) for each in occupancy.timetables}
        found = (
            row
            for site in occupancy.sites
            for row in coming_rows_at(
                site,
                course.part_of(site.home),
                occupancy.facts,
                ahead[site.leg.timetable],
                move,
                segments,
            )
        )
        rows = _once_each(found)


def _once_each(rows: Iterable[TripRow]) -> list[TripRow]:
    """Keep one row of an entry at each instant, if possible one on the train's own track."""
    kept: dict[object, TripRow] = {}
    for row in rows:
        key = row.entries[0].id, row.at
        if key not in kept or (kept[key].other_track and not row.other_track):
            kept[key] = row
    return list(kept.values())


def _delay(course: Course, rows: Iterable[TripRow], length: int) -> float:
    """Add up the hours in the restrictions that hold this train, but are not in its profile."""
    holding = {
        row.entries[0].id: row
        for row in rows
        if isinstance(row.entries[0].content, Restriction)
        and not (row.needs or row.other_track or row.kind == "ends" or row.prohibited)
    }
    hours = 0.0
    for row in holding.values():
        # A division's or the system's is listed for its first leg only.
        local = row.entries[0].scope.kind == "subdivision"
        hours += _hours(course, row.run, row.until if local else FAR, row.mph)
        hours += length / MILE / (row.mph or _MPH_WITHOUT_FIGURE)
    return hours


def _hours(course: Course, start: int, end: int, mph: int | None) -> float:
    miles = 0.0
    for part in course.parts:
        shared = max(min(end, part.end) - max(start, part.offset), 0) / MILE
        miles += shared * (_MILES_BETWEEN_STATIONS if part.leg.by_station else 1)
    return miles / (mph or _MPH_WITHOUT_FIGURE)
