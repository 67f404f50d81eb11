"""Finds what is wrong or doubtful in a timetable, whether it is in force or only drafted."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations

from ..entry.contents import (
    MAIN_LINE,
    Content,
    Located,
    Restriction,
    Run,
    Station,
)
from ..entry.entries import Entry
from ..entry.mileposts import Milepost, PlaceError, miles
from ..entry.times import TimeError, zone_named
from ..timetables.lines import LaidRun, Line, Stop
from ..timetables.timetable import Timetable
from .findings import Finding, warning
from .name_checks import check_equipment, check_track
from .speed_checks import check_speeds
from .table_checks import check_tables

# Distances are printed to a tenth of a mile.
_ROUNDING = Decimal("0.05")


def check_timetable(timetable: Timetable) -> list[Finding]:
    """Check the entries of a timetable's own scope, and return the findings, errors first."""
    findings = list(_check_facts(timetable))
    for entry in timetable.entries:
        if entry.scope == timetable.scope:
            findings += _check_entry(timetable, entry)
            findings += check_equipment(timetable, entry)
    findings += check_tables(timetable)
    if timetable.scope.kind == "subdivision":
        for line in timetable.lines.values():
            findings += [*_check_runs(line), *_check_stations(timetable, line)]
            findings += check_speeds(timetable, line)
    return sorted(dict.fromkeys(findings), key=lambda finding: not finding.is_error)


def _differ(printed: Decimal, computed: float) -> bool:
    return abs(printed - Decimal(str(computed))) > _ROUNDING


def _check_facts(timetable: Timetable) -> Iterator[Finding]:
    scope, entry = timetable.scope, timetable.facts_entry
    facts = entry.content if entry else None
    needed = {"railroad": (), "subdivision": ("name", "directions")}.get(scope.kind, ("name",))
    for field in needed:
        if not getattr(facts, field, None):
            message = f"{scope} is not in effect at that time: its first bulletin needs its {field}"
            yield Finding("facts_missing", message, scope=scope, field=field)
    if entry is None or facts is None:
        return
    try:
        if facts.time_zone:
            zone_named(facts.time_zone)
    except TimeError as error:
        yield Finding("time_zone", str(error)).on(entry, "time_zone")
    printed, line = facts.printed_length_miles, timetable.line()
    if printed is not None and line.runs and _differ(printed, miles(line.length)):
        message = (
            f"the printed length is {printed} miles, but the mileposts give {miles(line.length):g}"
        )
        yield warning("printed_distance", message).on(entry, "printed_length_miles")


def _check_entry(timetable: Timetable, entry: Entry[Content]) -> Iterator[Finding]:
    content, kind = entry.content, timetable.scope.kind
    if kind == "rulebook" and content.kind not in ("rule", "facts"):
        yield Finding("wrong_scope", "a rulebook holds only rules").on(entry)
    elif kind != "subdivision":
        if isinstance(content, Run | Station) or (isinstance(content, Located) and content.limits):
            message = "mileposts and stations mean nothing here: put this entry in a subdivision"
            yield Finding("wrong_scope", message).on(entry)
    elif isinstance(content, Located):
        yield from (
            finding.on(entry, field) for field, finding in _check_place(timetable, entry, content)
        )
    elif isinstance(content, Station):
        line = timetable.lines[content.line]
        for field, mps in (("mp", [content.mp]), ("between", content.between or ())):
            for mp in mps:
                yield from (
                    finding.on(entry, field) for finding in _check_milepost(timetable, line, mp)
                )
        yield from (finding.on(entry, field) for field, finding in _check_ways(line, content))


def _check_ways(line: Line, station: Station) -> Iterator[tuple[str, Finding]]:
    """Check that a station's `beyond`, and the way that each junction faces, are its line's."""
    ways = [("beyond", station.beyond), *(("junctions", each.faces) for each in station.junctions)]
    for field, way in ways:
        try:
            if way:
                line.forward(way)
        except PlaceError as error:
            yield field, Finding("unknown_direction", str(error))


def _check_place(
    timetable: Timetable, entry: Entry[Content], content: Located
) -> Iterator[tuple[str, Finding]]:
    if content.line and content.line not in timetable.lines:
        known = ", ".join(timetable.lines)
        yield "line", Finding("unknown_line", f"there is no line {content.line}: use {known}")
        return
    lines = timetable.lines_of(entry)  # type: ignore[arg-type]
    for field, mp in (("mp", content.mp), ("from", content.from_mp), ("to", content.to_mp)):
        yield from ((field, finding) for finding in _check_milepost(timetable, lines[0], mp))
    for field in ("station", "from_station", "to_station"):
        name = getattr(content, field)
        if name and not lines[0].knows(name):
            yield field, warning("unknown_station", f"{name} is not a station on {lines[0].title}")
    try:
        if content.direction and all(line.heading(content.direction) is None for line in lines):
            lines[0].forward(content.direction)
    except PlaceError as error:
        yield "direction", Finding("unknown_direction", str(error))
    if isinstance(content, Restriction):
        yield from (("track", finding) for finding in check_track(timetable, content))
    # A flag may stand on the next subdivision.
    if (
        isinstance(content, Restriction)
        and content.flag_mp
        and lines[0].find(content.flag_mp) is None
    ):
        message = f"the flag at MP {content.flag_mp} is not on {lines[0].title}"
        yield "flag_mp", warning("flag_off_line", message)


def _check_milepost(timetable: Timetable, line: Line, mp: Milepost | None) -> Iterator[Finding]:
    try:
        if mp:
            timetable.position(line, mp)
    except PlaceError as error:
        yield Finding("unknown_milepost", str(error))


def _check_runs(line: Line) -> Iterator[Finding]:
    for earlier, later in combinations(line.runs, 2):
        if mp := _repeated(earlier, later):
            message = (
                f"MP {mp} would be in two places on {line.title}: give a run a prefix or suffix"
            )
            yield Finding("repeated_milepost", message).on(later.entry, "from")


def _repeated(one: LaidRun, other: LaidRun) -> Milepost | None:
    for mp in (one.first, one.last, other.first, other.last):
        here, there = one.position(mp), other.position(mp)
        if here is not None and there is not None and here != there:
            return mp
    return None


def _check_stations(timetable: Timetable, line: Line) -> Iterator[Finding]:
    seen = set()
    for entry in (*(stop.entry for stop in line.stops), *line.stations_beyond):
        if entry.content.name.casefold() in seen:
            message = f"{line.title} has two stations named {entry.content.name}"
            yield warning("repeated_station", message).on(entry, "name")
        seen.add(entry.content.name.casefold())
    for number, stop in enumerate(line.stops):
        station = stop.entry.content
        yield from _check_facing(line, stop)
        printed = station.printed_miles_to_next
        computed = stop.miles_to_next
        if printed is not None and computed is not None and _differ(printed, computed):
            message = (
                f"{stop.name} to {line.stops[number + 1].name} is printed as {printed} miles, "
                f"but the mileposts give {computed:g}"
            )
            yield warning("printed_distance", message).on(stop.entry, "printed_miles_to_next")
        for junction in station.junctions:
            if junction.subdivision in (None, timetable.slug):
                name, other = junction.station or stop.name, timetable.lines.get(junction.line)
                if other is None or other.stop_number(name) is None:
                    where = "the main line" if junction.line == MAIN_LINE else junction.line
                    message = f"its junction leads to {name} on {where}, which is not on record"
                    yield warning("unknown_station", message).on(stop.entry, "junctions")


def _check_facing(line: Line, stop: Stop) -> Iterator[Finding]:
    """Warn of a junction at the very end of a line that faces away from that end.

    Where the station has another junction, trains that come through that one may face it.
    """
    junctions = stop.entry.content.junctions
    if len(junctions) != 1 or (forward := line.heading(junctions[0].faces or "")) is None:
        return
    if line.runs:
        at_end = stop.position == (0 if forward else line.length)
    else:
        at_end = len(line.stops) > 1 and stop is line.stops[0 if forward else -1]
    if at_end:
        arriving = line.direction(not forward)
        message = (
            f"its junction faces {junctions[0].faces} at the {arriving} end of {line.title}, "
            f"so every train that arrives must reverse: did you mean {arriving}?"
        )
        yield warning("faces_away", message).on(stop.entry, "junctions")
