"""The separate steps of the first release's speed calculation, each now asking the accounting."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from instructions.domain.entry.conditions import Train
from instructions.domain.entry.contents import OTHER_TRACKS, Restriction
from instructions.domain.entry.entries import Entry
from instructions.domain.speeds import accounting, tracks
from instructions.domain.speeds.junctions import no_junctions
from instructions.domain.speeds.occupancy import Occupancy
from instructions.domain.speeds.reaches import Doubt, Leg, Reach
from instructions.domain.speeds.segments import Segment
from instructions.domain.speeds.train_facts import TrainFacts, at_any_hour
from instructions.domain.timetables.extents import Extent
from instructions.domain.timetables.lines import ANYWHERE
from instructions.domain.trips.course import Course, CoursePart
from instructions.domain.trips.rows import EntryOnRoute, TripRow
from instructions.domain.trips.upcoming_rows import Movement, TimetableChange, coming_rows_at
from instructions.domain.trips.wayside_rows import rows_of, wayside_rulings


def _occupancy(route: Sequence[Leg], train: Train, track: str) -> Occupancy:
    return Occupancy(route, TrainFacts(train), track, no_junctions)


def gather(
    route: Sequence[Leg], train: Train, at: datetime, track: str
) -> tuple[list[Reach], list[Doubt]]:
    found = [each for _, _, each in accounting.examine_all(_occupancy(route, train, track), at)]
    firm = accounting.without_repeats([figure for each in found for figure in each.figures])
    doubts = {(d.entry.id, id(d.reach.leg)): d for each in found[::-1] for d in each.doubts}
    held = {reach.entry for reach, _ in firm} | {doubt.entry for doubt in doubts.values()}
    spare = [d for each in found for d in each.spare_doubts if d.entry not in held]
    return [reach for reach, _ in firm], [*reversed(doubts.values()), *spare]


def needs_of(
    entry: Entry[Restriction], leg: Leg, train: Train, local: datetime, track: str
) -> frozenset[str] | None:
    if not on_track(entry.content.track, track):
        return None
    occupancy, anywhere = _occupancy([leg], train, track), Extent(ANYWHERE, ANYWHERE)
    found = accounting.examine(entry, anywhere, occupancy.sites[0], occupancy.facts, local)
    return found.applies.needs if found.applies else None


def on_track(restricted: str, asked: str) -> bool:
    if not (restricted and asked):
        return restricted not in OTHER_TRACKS
    return restricted == asked or tracks.may_share_track(restricted, asked)


def movement_needs(
    self: Movement, found: EntryOnRoute, at: datetime | None
) -> frozenset[str] | None:
    content, leg = found.entry.content, found.part.leg
    if not isinstance(content, Restriction):
        return frozenset()
    entry = replace(found.entry, content=content if at else at_any_hour(content))
    track = content.track if content.track in OTHER_TRACKS else self.track
    local = (at or self.departure).astimezone(leg.timetable.zone)
    return needs_of(entry, leg, self.train, local, track)  # type: ignore[arg-type]


def coming_rows(
    part: CoursePart, turns: Sequence[TimetableChange], move: Movement, segments: Sequence[Segment]
) -> Iterator[TripRow]:
    occupancy = _occupancy([part.leg], move.train, move.track)
    return coming_rows_at(occupancy.sites[0], part, occupancy.facts, turns, move, segments)


def wayside_rows(part: CoursePart) -> Iterator[tuple[TripRow, bool]]:
    for found, ruling in wayside_rulings(part, TrainFacts(Train(kind="freight"))):
        yield from rows_of(found, ruling)


def part_of(course: Course, reach: Reach) -> CoursePart:
    return course.part_of(reach.leg)


def title(leg: Leg) -> str:
    return leg.title


room_behind = property(lambda course: course.parts[0].leg.room_behind)
