"""What a train passes: stations, equations, territories, features and instructions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from ..entry.contents import Feature, Located, Restriction, Rule, Territory
from ..entry.entries import Entry
from ..entry.mileposts import MILE, Milepost
from ..speeds.reaches import Leg
from ..speeds.rulings import Ground, Ruling
from ..speeds.sites import ReversalSite
from ..speeds.train_facts import TrainFacts, helper_rules
from ..text.wording import direction_words, sentence
from ..timetables.extents import Extent, among_stations
from ..timetables.lines import Stop
from .course import CoursePart, Place, stop_place
from .rows import EntryOnRoute, Kind, TripRow

L = TypeVar("L", bound=Located)

_ROW_KINDS: dict[str, Kind] = {
    "territory": "territory",
    "feature": "feature",
    "rule": "instruction",
}
_NEARBY = 3 * MILE  # in station order, where stations stand a mile apart


def along(part: CoursePart, shape: type[L]) -> Iterator[EntryOnRoute]:
    """Yield the entries of one kind that are, or may be, on a part, for its direction."""
    leg = part.leg
    for entry, extent in leg.timetable.placed(shape, leg.line, by_station=leg.by_station):
        if meets(part, entry, extent):
            yield EntryOnRoute(part, entry, extent)


def meets(part: CoursePart, entry: Entry[Located], extent: Extent) -> bool:
    """Tell whether an entry may be on a part. A restriction's direction is left to `accounting`."""
    content, leg = entry.content, part.leg
    if isinstance(content, Restriction):
        return part.touches(extent)
    return part.touches(extent) and not part.passes_by(content) and not _opposed(content, leg)


def _opposed(content: Located, leg: Leg) -> bool:
    return leg.line.heading(content.direction or "") == (not leg.forward)


def wayside_ruling(found: EntryOnRoute, facts: TrainFacts) -> Ruling:
    """Say where a territory, feature or instruction ends up. None of them sets a speed."""
    part, entry, content = found.part, found.entry, found.entry.content
    timetable, ground = part.leg.timetable, Ground.PASSED
    has: bool | None = True
    if not part.touches(found.extent) or part.passes_by(content):
        ground = Ground.OFF_ROUTE
    elif _opposed(content, part.leg):
        ground = Ground.OTHER_DIRECTION
    elif isinstance(content, Rule):
        placed = content.limits or content.place or content.line or entry.temporary
        helped = facts.train.helper_epa and entry in helper_rules(timetable)
        if content.equipment and not helped:
            has = facts.has_equipment(content.equipment, timetable)
        if has is False:
            ground = Ground.OTHER_TRAINS
        elif not placed:
            ground = Ground.EQUIPMENT if content.equipment or helped else Ground.GENERAL
    needs = frozenset({"equipment"} if has is None else ())
    return Ruling(entry, part.leg, ground, ground.words, needs)


def wayside_rulings(part: CoursePart, facts: TrainFacts) -> Iterator[tuple[EntryOnRoute, Ruling]]:
    """Yield each territory, feature and instruction on a part, with where it ends up."""
    leg = part.leg
    shapes: tuple[type[Located], ...] = (Territory, Feature, Rule)
    for shape in shapes:
        for entry, extent in leg.timetable.placed(shape, leg.line, by_station=leg.by_station):
            found = EntryOnRoute(part, entry, extent)
            if (ruling := wayside_ruling(found, facts)).ground is not Ground.OFF_ROUTE:
                yield found, ruling


def line_rows(part: CoursePart, remarks: Sequence[str] = ()) -> Iterator[TripRow]:
    """Yield the start of a part, its stations and its equations. `remarks` go with its last."""
    leg, stops = part.leg, part.stops
    ends = f", {stops[0].name} to {stops[-1].name}" if stops else ""
    facts = leg.timetable.facts
    yield TripRow(
        kind="leg",
        part=part,
        run=part.offset,
        until=part.end,
        place=Place("", ""),
        title=leg.title,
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
            details=(
                *filter(None, [sentence(", ".join(_station_words(stop)))]),
                *(remarks if stop is stops[-1] else ()),
            ),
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


def pulled_past(site: ReversalSite, facts: TrainFacts) -> Iterator[tuple[Ruling, TripRow]]:
    """Yield what stands where a train pulls past a junction. If it only may, just orders."""
    for forward in (True, False):
        ends = sorted((site.leg.start, site.leg.end), reverse=not forward)
        leg = replace(site.leg, start=ends[0], end=ends[1], forward=forward)
        for found, ruling in wayside_rulings(CoursePart.beside_route(leg), facts):
            content = found.entry.content
            wanted = site.must or found.entry.temporary or isinstance(content, Rule)
            if ruling.ground is Ground.PASSED and content.limits and wanted:
                row = found.row_at(_ROW_KINDS[content.kind], site.run)
                yield ruling, replace(row, details=(*row.details, sentence(site.doubt)))


def rows_of(found: EntryOnRoute, ruling: Ruling) -> Iterator[tuple[TripRow, bool]]:
    """Yield the rows of a wayside entry, each with whether it has a place in the list."""
    if ruling.ground not in (Ground.PASSED, Ground.EQUIPMENT):
        return
    row, part = found.row(_ROW_KINDS[found.entry.content.kind]), found.part
    if ruling.ground is Ground.EQUIPMENT:
        yield replace(row, place=Place("", ""), needs=ruling.needs, for_equipment=True), False
        return
    yield row, (known := has_place(found))
    if row.kind == "territory" and known and row.run < row.until < part.end:
        exact = not found.extent.doubt
        place = part.place(row.until, ahead=False) if exact else Place("", "")
        ended = replace(row, kind="territory_ends", title=_end_of(row), place=place)
        yield replace(ended, run=row.until, details=() if exact else row.details), True


def _end_of(row: TripRow) -> str:
    """Title a territory's end. A type's name loses its capital, unless it is initials."""
    title = row.title
    if getattr(row.entries[0].content, "type", "") == "other":
        return f"End: {title}"
    return f"End of {title[0].lower() if title[1].islower() else title[0]}{title[1:]}"


def has_place(found: EntryOnRoute) -> bool:
    """Tell whether an entry covers the whole line, or has limits that can be put in order on it."""
    leg, limits = found.part.leg, found.entry.content.limits
    return not found.extent.doubt or (bool(limits) and all(_orderly(leg, end) for end in limits))


def _orderly(leg: Leg, end: Milepost | str) -> bool:
    """Tell whether a limit has a place in the list. One that may be at many stations has none."""
    if isinstance(end, str):
        return leg.line.knows(end)
    position = leg.line.find(end)
    if position is None or not leg.by_station:
        return position is not None
    low, high = among_stations(leg.line, position)
    return min(high, (len(leg.line.stops) - 1) * MILE) - max(low, 0) <= _NEARBY
