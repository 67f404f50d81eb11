"""What starts or ends on a route in the hours after the departure."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import Any, NamedTuple, cast

from ..entry.conditions import Condition, Train
from ..entry.contents import Content, Facts, Located, Restriction
from ..entry.entries import Entry
from ..entry.times import stamp
from ..speeds.accounting import examine
from ..speeds.rulings import Ground
from ..speeds.segments import Segment
from ..speeds.sites import Site
from ..speeds.train_facts import TrainFacts
from ..text.description import describe
from ..timetables.extents import extent_of
from .course import CoursePart, Place
from .rows import EntryOnRoute, Kind, TripRow, steep
from .speed_rows import speed_before
from .wayside_rows import wayside_ruling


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


def coming_rows_at(
    site: Site,
    part: CoursePart,
    facts: TrainFacts,
    turns: Sequence[TimetableChange],
    move: Movement,
    segments: Sequence[Segment],
) -> Iterator[TripRow]:
    """Yield a row for each thing that starts or ends at a site, up to the horizon."""
    leg, edges = site.leg, defaultdict[int, list[datetime]](list)
    entries: dict[int, Entry[Any]] = {}
    if leg.timetable.timed:
        entries = {entry.id: entry for entry, _ in site.nearby() if _timed(entry.content)}
    for turn in turns:
        for entry in turn.started + turn.ended if move.departure < turn.at <= move.horizon else ():
            edges[entry.id].append(turn.at)
            entries[entry.id] = entry
    standing = {entry.id for entry in leg.timetable.entries} if edges else set(entries)
    for entry in entries.values():
        life = _Life(entry.id in standing, edges[entry.id])
        if not (site.on_route or isinstance(entry.content, Restriction)):
            continue
        if not isinstance(entry.content, Located):
            yield from _other_rows(part, entry, life)
        elif leg.line in leg.timetable.lines_of(located := cast("Entry[Located]", entry)):
            yield from _rows(EntryOnRoute.of(part, located), site, facts, life, move, segments)


class _Life(NamedTuple):
    at_first: bool
    edges: list[datetime]  # each turns it on or off

    def in_force(self, at: datetime) -> bool:
        return self.at_first != bool(sum(edge <= at for edge in self.edges) % 2)


def _timed(content: Located) -> list[Condition]:
    tests = content.when + content.unless if isinstance(content, Restriction) else ()
    return [test for test in tests if test.timed]


def _rows(
    found: EntryOnRoute,
    site: Site,
    facts: TrainFacts,
    life: _Life,
    move: Movement,
    segments: Sequence[Segment],
) -> Iterator[TripRow]:
    times = sorted({move.departure, *life.edges, *_clock_edges(found, move)})
    holds = [_hold(found, site, facts, at) if life.in_force(at) else _Hold() for at in times]
    for at, (before, after) in zip(times[1:], pairwise(holds), strict=True):
        if after.level > before.level:
            row = _marked(found.row_at("starts", max(site.run, 0)), at)
            drop = 0 if after.other_track else steep(speed_before(segments, row.run), row.mph)
            row = replace(row, needs=after.needs, reason=site.doubt)
            yield replace(row, drop=drop, other_track=after.other_track)
        elif before.level and not after.level:
            yield replace(
                _marked(found.row_at("ends", max(site.run, 0)), at), other_track=before.other_track
            )


class _Hold(NamedTuple):
    level: int = 0  # 0: it does not apply. 1: it may. 2: it does
    needs: frozenset[str] = frozenset()
    other_track: bool = False


def _hold(found: EntryOnRoute, site: Site, facts: TrainFacts, at: datetime) -> _Hold:
    """Ask the accounting about an entry at an instant. Sidings count: a train may take one."""
    if not isinstance(found.entry.content, Restriction):
        return _Hold(2 * (wayside_ruling(found, facts).ground.outcome == "information"))
    leg, entry = site.leg, cast("Entry[Restriction]", found.entry)
    extent = extent_of(entry.content, leg.line, by_station=leg.by_station)
    ground, applies, *_ = examine(entry, extent, site, facts, at.astimezone(leg.timetable.zone))
    if applies is None or (ground and not site.shows(entry)):
        return _Hold()
    return _Hold(1 if applies.doubt else 2, applies.needs, ground is Ground.OTHER_TRACK)


def _clock_edges(found: EntryOnRoute, move: Movement) -> set[datetime]:
    """List when its hours may open or close. Whole hours take in midnight and clock changes."""
    tests, zone = _timed(found.entry.content), found.part.leg.timetable.zone
    if not tests:
        return set()
    hour = (
        move.departure.astimezone(zone).replace(minute=0, second=0, microsecond=0).astimezone(UTC)
    )
    count = (move.horizon - hour) // timedelta(hours=1)
    edges = {hour + timedelta(hours=number + 1) for number in range(count)}
    days = {at.astimezone(zone).date() for at in (move.departure, *edges, move.horizon)}
    clocks = {t for test in tests if test.hours for t in (test.hours.from_time, test.hours.to_time)}
    edges.update(
        datetime.combine(day, clock, zone).replace(fold=fold).astimezone(UTC)
        for day in days
        for clock in clocks
        for fold in (0, 1)
    )
    return {edge for edge in edges if move.departure < edge <= move.horizon}


def _other_rows(part: CoursePart, entry: Entry[Content], life: _Life) -> Iterator[TripRow]:
    """Yield changes of stations, mileposts and facts, as the sheet is laid out on the old ones."""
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
