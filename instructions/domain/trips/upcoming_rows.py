"""What starts or ends on a route in the hours after the departure."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple, cast

from ..entry.conditions import Condition, Train
from ..entry.contents import OTHER_TRACKS, Content, Facts, Located, Restriction
from ..entry.entries import Entry
from ..entry.times import stamp
from ..speeds.governing import Segment
from ..speeds.reaches import needs_of
from ..text.description import describe
from ..timetables.extents import extent_of
from .course import CoursePart, Place
from .rows import EntryOnRoute, Kind, TripRow, steep
from .speed_rows import speed_before
from .wayside_rows import along, meets


class TimetableChange(NamedTuple):
    """An instant at which a timetable changes: by a bulletin, an expiry or a void."""

    at: datetime
    started: tuple[Entry[Content], ...]
    ended: tuple[Entry[Content], ...]


class Movement(NamedTuple):
    """Who is running, and when."""

    train: Train
    track: str
    departure: datetime
    horizon: datetime

    def needs(self, found: EntryOnRoute, at: datetime | None) -> frozenset[str] | None:
        """As `needs_of`, at one instant or at any. Sidings count: a train may take one."""
        content, leg = found.entry.content, found.part.leg
        if not isinstance(content, Restriction):
            return frozenset()
        entry = replace(found.entry, content=content if at else at_any_hour(content))
        track = content.track if content.track in OTHER_TRACKS else self.track
        local = (at or self.departure).astimezone(leg.timetable.zone)
        return needs_of(entry, leg, self.train, local, track)  # type: ignore[arg-type]


def at_any_hour(restriction: Restriction) -> Restriction:
    """As it is at its strictest time of day."""
    when = tuple(replace(test, hours=None, days=()) for test in restriction.when)
    unless = tuple(test for test in restriction.unless if not test.timed)
    return replace(restriction, when=when, unless=unless)


def coming_rows(
    part: CoursePart, turns: Sequence[TimetableChange], move: Movement, segments: Sequence[Segment]
) -> Iterator[TripRow]:
    turns = [turn for turn in turns if move.departure < turn.at <= move.horizon]
    edges: dict[int, list[datetime]] = {}
    entries = {found.entry.id: found.entry for found in along(part, Restriction)}
    later: dict[int, Entry[Content]] = {}
    for turn in turns:
        for entry in turn.started + turn.ended:
            edges.setdefault(entry.id, []).append(turn.at)
            later[entry.id] = entry
    standing = {entry.id for entry in part.leg.timetable.entries} if edges else set(entries)
    for entry in {**entries, **later}.values():
        life = _Life(entry.id in standing, edges.get(entry.id, []))
        if not isinstance(entry.content, Located):
            yield from _other_rows(part, entry, life)
        elif (life.edges or _timed(entry.content)) and (found := _found(part, entry)):
            yield from _rows(found, life, move, segments)


class _Life(NamedTuple):
    at_first: bool
    edges: list[datetime]  # each turns it on or off

    def in_force(self, at: datetime) -> bool:
        return self.at_first != bool(sum(edge <= at for edge in self.edges) % 2)


def _found(part: CoursePart, entry: Entry[Content]) -> EntryOnRoute | None:
    leg, located = part.leg, cast("Entry[Located]", entry)
    extent = extent_of(located.content, leg.line, by_station=leg.by_station)
    on_route = leg.line in leg.timetable.lines_of(located) and meets(part, located, extent)
    return EntryOnRoute(part, located, extent) if on_route else None


def _timed(content: Located) -> list[Condition]:
    tests = content.when + content.unless if isinstance(content, Restriction) else ()
    return [test for test in tests if test.timed]


def _rows(
    found: EntryOnRoute, life: _Life, move: Movement, segments: Sequence[Segment]
) -> Iterator[TripRow]:
    def hold(at: datetime) -> int:
        """0: it does not apply. 1: it may. 2: it does."""
        needs = move.needs(found, at) if life.in_force(at) else None
        return 0 if needs is None else 1 if needs else 2

    times = sorted({move.departure, *life.edges, *_clock_edges(found, move)})
    for (_, before), (at, after) in pairwise((at, hold(at)) for at in times):
        if after > before:
            row = _marked(found.row("starts"), at)
            main = found.entry.content.track not in OTHER_TRACKS
            drop = steep(speed_before(segments, row.run), row.mph) if main else 0
            yield replace(row, drop=drop, needs=move.needs(found, at) or frozenset())
        elif before and not after:
            yield _marked(found.row("ends"), at)


def _clock_edges(found: EntryOnRoute, move: Movement) -> set[datetime]:
    """When its hours may open or close. Whole hours take in midnight and a change of the clocks."""
    tests, zone = _timed(found.entry.content), found.part.leg.timetable.zone
    if not tests:
        return set()
    hour = (
        move.departure.astimezone(zone).replace(minute=0, second=0, microsecond=0).astimezone(UTC)
    )
    count = (move.horizon - hour) // timedelta(hours=1)
    edges = {hour + timedelta(hours=number + 1) for number in range(count)}
    days = {at.astimezone(zone).date() for at in (move.departure, move.horizon)}
    clocks = {t for test in tests if test.hours for t in (test.hours.from_time, test.hours.to_time)}
    edges.update(
        datetime.combine(day, clock, zone).replace(fold=fold).astimezone(UTC)
        for day in days
        for clock in clocks
        for fold in (0, 1)
    )
    return {edge for edge in edges if move.departure < edge <= move.horizon}


def _other_rows(part: CoursePart, entry: Entry[Content], life: _Life) -> Iterator[TripRow]:
    """Stations, mileposts and a subdivision's own facts: the sheet was laid out on the old ones."""
    content = entry.content
    if isinstance(content, Facts) or getattr(content, "line", "") == part.leg.line.slug:
        for at in life.edges:
            kind: Kind = "starts" if life.in_force(at) else "ends"
            row = TripRow(
                kind=kind,
                part=part,
                run=part.offset,
                until=part.offset,
                place=Place("", ""),
                title=describe(content).title,
                entries=(entry,),
            )
            yield _marked(row, at)


def _marked(row: TripRow, at: datetime) -> TripRow:
    word = "From" if row.kind == "starts" else "Ends"
    return replace(
        row, at=at, title=f"{word} {stamp(at, row.part.leg.timetable.zone)}: {row.title}"
    )


Turns = Mapping[str, Sequence[TimetableChange]]  # by subdivision
