"""How far a trip sheet looks ahead: as long as the trip can last."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from math import ceil
from operator import attrgetter
from typing import cast

from ..entry.contents import Located, Restriction
from ..entry.entries import Entry
from ..entry.mileposts import MILE
from ..entry.times import stamp
from ..speeds.envelope import Limit, lowest
from ..speeds.occupancy import Occupancy
from ..speeds.segments import Segment
from ..timetables.timetable import Timetable
from .course import Course
from .rows import EntryOnRoute, TripRow
from .speed_rows import found_by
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
) -> tuple[datetime, list[TripRow]]:
    """Find the horizon, which is no sooner than the movement's own, and what changes by then.

    An entry has rows for each stretch of the route that it is on.
    The train is timed at the lowest figure that may hold it, so no missing fact hides an order.
    A slow order that starts on the way makes the trip longer, and so may bring more into view.
    """
    slowest = [Limit(e.start, e.end, e.mph or _MPH_WITHOUT_FIGURE, e.end) for e in segments]
    doubts = (doubt for segment in segments for doubt in segment.check)
    for reach in dict.fromkeys(doubt.reach for doubt in doubts):
        slowest += _slowing(found_by(course, reach), reach.start, reach.clear)
    rows: list[TripRow] | None = None
    while True:
        starting = (limit for row in rows or () for limit in _starting(row, occupancy))
        steps = lowest([*slowest, *starting], 0, occupancy.length)
        hours = sum(_hours(course, *step) for step in steps)
        needed = move.departure + timedelta(hours=ceil(_MARGIN * hours))
        if rows is not None and needed <= move.horizon:
            return move.horizon, _recurring_once(rows)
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
        rows = _once_each(found, _stretch)


def as_listed(rows: Iterable[TripRow]) -> list[TripRow]:
    """Keep only the first leg's row of what a division or the system has on every leg."""

    def place(row: TripRow) -> object:
        entry = row.entries[0]
        placed = isinstance(entry.content, Located) and entry.content.limits
        return _stretch(row) if placed or entry.scope.kind == "subdivision" else entry.id

    return _once_each(rows, place)


def _stretch(row: TripRow) -> object:
    """Tell apart the places where a route meets an entry, as when it comes back to a line."""
    entry = row.entries[0]
    return (entry.id, row.run, row.until) if isinstance(entry.content, Located) else entry.id


def _once_each(rows: Iterable[TripRow], place: Callable[[TripRow], object]) -> list[TripRow]:
    """Keep one row for each place and instant, if possible one on the train's own track."""
    kept: dict[object, TripRow] = {}
    for row in rows:
        key = place(row), row.at
        if key not in kept or (kept[key].other_track and not row.other_track):
            kept[key] = row
    return list(kept.values())


def _recurring_once(rows: Iterable[TripRow]) -> list[TripRow]:
    """Keep an entry's first start and first end, and give the later ones as times in those rows."""
    alike: dict[object, list[TripRow]] = {}
    for row in rows:
        alike.setdefault((_stretch(row), row.kind), []).append(row)
    kept = []
    for first, *later in (sorted(each, key=attrgetter("at")) for each in alike.values()):
        times = "; ".join(stamp(e.at, e.part.leg.timetable.zone) for e in later if e.at)
        kept.append(
            replace(first, details=(*first.details, f"Again at {times}")) if later else first
        )
    return kept


def _starting(row: TripRow, occupancy: Occupancy) -> list[Limit]:
    entry = row.entries[0]
    if row.kind != "starts" or row.other_track or not isinstance(entry.content, Restriction):
        return []
    end = row.until + occupancy.facts.length
    return _slowing(EntryOnRoute.of(row.part, cast("Entry[Located]", entry)), row.run, end)


def _slowing(found: EntryOnRoute, start: int, end: int) -> list[Limit]:
    """Give the speed that a restriction may ask over a stretch. One with no place has no length."""
    content = found.entry.content
    assert isinstance(content, Restriction)
    mph = content.mph or (_MPH_WITHOUT_FIGURE if content.named_speed else None)
    return [Limit(start, end, mph, end)] if mph and found.extent.certain else []


def _hours(course: Course, start: int, end: int, mph: int | None) -> float:
    miles = 0.0
    for part in course.parts:
        shared = max(min(end, part.end) - max(start, part.offset), 0) / MILE
        miles += shared * (_MILES_BETWEEN_STATIONS if part.leg.by_station else 1)
    return miles / (mph or _MPH_WITHOUT_FIGURE)
