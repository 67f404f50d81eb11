"""What a train passes: stations, equations, territories, features and instructions."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from ..entry.contents import Feature, Located, Restriction, Rule, Territory
from ..entry.entries import Entry
from ..entry.mileposts import MILE, Milepost
from ..speeds.reaches import Leg
from ..text.wording import direction_words, sentence
from ..timetables.extents import Extent, among_stations
from ..timetables.lines import Stop
from .course import CoursePart, Place, stop_place, title
from .rows import EntryOnRoute, TripRow

L = TypeVar("L", bound=Located)

_NEARBY = 3 * MILE  # in station order, where stations stand a mile apart


def along(part: CoursePart, shape: type[L]) -> Iterator[EntryOnRoute]:
    """The entries of one kind that are, or may be, on a part, for its direction."""
    leg = part.leg
    for entry, extent in leg.timetable.placed(shape, leg.line, by_station=leg.by_station):
        if meets(part, entry, extent):
            yield EntryOnRoute(part, entry, extent)


def meets(part: CoursePart, entry: Entry[Located], extent: Extent) -> bool:
    """A restriction's direction is left to `reaches`, which knows what holds the train."""
    content, leg = entry.content, part.leg
    if isinstance(content, Restriction):
        return part.touches(extent)
    opposed = content.direction and leg.line.heading(content.direction) == (not leg.forward)
    return part.touches(extent) and not opposed and not part.passes_by(content)


def line_rows(part: CoursePart) -> Iterator[TripRow]:
    """The start of a part, and its stations and equations."""
    leg, stops = part.leg, part.stops
    ends = f", {stops[0].name} to {stops[-1].name}" if stops else ""
    facts = leg.timetable.facts
    yield TripRow(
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
        yield TripRow(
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
            yield TripRow(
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
        yield "marked " + " ".join(station.symbols)


def wayside_rows(part: CoursePart) -> Iterator[tuple[TripRow, bool]]:
    """Territories, features and instructions, each with whether it has a place in the list."""
    for found in along(part, Territory):
        row, known = found.row("territory"), has_place(found)
        yield row, known
        if known and row.run < row.until < part.end:
            exact = not found.extent.doubt
            place = part.place(row.until, ahead=False) if exact else Place("", "")
            ended = replace(row, kind="territory_ends", title=_end_of(row), place=place)
            yield replace(ended, run=row.until, details=() if exact else row.details), True
    for found in along(part, Feature):
        yield found.row("feature"), has_place(found)
    for found in along(part, Rule):
        content = found.entry.content
        if content.limits or content.place or content.line or found.entry.temporary:
            yield found.row("instruction"), has_place(found)


def _end_of(row: TripRow) -> str:
    """A type's name loses its capital, unless it is initials. A name of its own keeps it."""
    title = row.title
    if getattr(row.entries[0].content, "type", "") == "other":
        return f"End: {title}"
    return f"End of {title[0].lower() if title[1].islower() else title[0]}{title[1:]}"


def has_place(found: EntryOnRoute) -> bool:
    """It covers the whole line, or has limits that can be put in order on the line."""
    leg, limits = found.part.leg, found.entry.content.limits
    return not found.extent.doubt or (bool(limits) and all(_orderly(leg, end) for end in limits))


def _orderly(leg: Leg, end: Milepost | str) -> bool:
    """In station order, a milepost that may be at any of many stations is not put at the first."""
    if isinstance(end, str):
        return leg.line.stop_number(end) is not None
    position = leg.line.find(end)
    if position is None or not leg.by_station:
        return position is not None
    low, high = among_stations(leg.line, position)
    return min(high, (len(leg.line.stops) - 1) * MILE) - max(low, 0) <= _NEARBY
