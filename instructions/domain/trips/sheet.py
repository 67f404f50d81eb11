"""The trip sheet: all that applies to one train on one route. Page, PDF and JSON show this."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from zoneinfo import ZoneInfo

from ..entry.conditions import FACTS, Train
from ..entry.contents import OTHER_TRACKS, Restriction
from ..entry.entries import Source
from ..entry.mileposts import FOOT
from ..speeds.governing import Profile, profile
from ..speeds.reaches import Doubt, Reach
from ..text.wording import track_words
from ..timetables.query_params import equipment_of, train_words
from .course import Course
from .rows import TripRow, grouped, in_order
from .speed_rows import doubt_row, reach_row, speed_rows
from .upcoming_rows import Movement, Turns, coming_rows
from .wayside_rows import along, line_rows, wayside_rows


@dataclass(frozen=True, slots=True)
class BulletinOnRoute:
    """A bulletin, with those of its lines that are on the route."""

    source: Source
    rows: tuple[TripRow, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class TripSheet:
    """Its sections are in the order in which they are shown."""

    course: Course
    train: Train
    track: str
    departure: datetime
    horizon: datetime  # the end of the look-ahead
    profile: Profile

    prohibitions: tuple[TripRow, ...]
    bulletins: tuple[BulletinOnRoute, ...]  # in force beside the timetable; if empty, say "none"
    check: tuple[TripRow, ...]
    coming: tuple[TripRow, ...]  # what starts or ends by the horizon, soonest first
    rows: tuple[TripRow, ...]  # the list in travel order
    unplaced: tuple[TripRow, ...]  # territories, features and instructions that may be on the route
    other_tracks: tuple[TripRow, ...]  # speeds on sidings, turnouts and yard tracks
    not_lowest: tuple[
        TripRow, ...
    ]  # in force for this train, but outside its hours or above another

    @property
    def origin(self) -> str:
        return self.course.parts[0].stops[0].name

    @property
    def destination(self) -> str:
        return self.course.parts[-1].stops[-1].name

    @property
    def title(self) -> str:
        return f"{self.origin} to {self.destination}"

    @property
    def zone(self) -> ZoneInfo:
        return self.course.parts[0].leg.timetable.zone

    @cached_property
    def notes(self) -> list[str]:
        notes = list(dict.fromkeys(self.course.notes()))
        if self.train.length_ft is None:
            notes.append("No train length was given, so each speed is for the head end.")
        elif self.train.length_ft * FOOT > self.course.room_behind:
            notes.append(
                f"At {self.origin} the rear may stand off this line. "
                "A restriction there is not on this sheet, and may still hold it."
            )
        return notes

    @property
    def editions(self) -> list[Source]:
        sources = (source for each in self.course.timetables for source in each.bulletins)
        return list(dict.fromkeys(source for source in sources if source.kind == "timetable"))

    @property
    def train_words(self) -> str:
        """The train, read back: "Freight train; cars: 100"."""
        on = f" on {track_words(self.track)}" if self.track else ""
        facts = train_words(self.train, equipment_of(self.course.timetables))
        return "; ".join([f"{self.train.kind.title()} train{on}", *facts])


def trip_sheet(course: Course, move: Movement, turns: Turns) -> TripSheet:
    speeds = profile(course.legs, move.train, move.departure, move.track)
    doubts = [doubt_row(course, speeds.segments, doubt) for doubt in _doubts(speeds)]
    wayside = [pair for part in course.parts for pair in wayside_rows(part)]
    coming = _once(
        row
        for part in course.parts
        for row in coming_rows(part, turns.get(part.leg.timetable.slug, ()), move, speeds.segments)
    )
    rows = [
        *(row for part in course.parts for row in line_rows(part)),
        *speed_rows(course, speeds, move.train),
        *grouped([row for row, listed in doubts if listed]),
        *(row for row, listed in wayside if listed),
    ]
    check = _once(row for row, _ in doubts)
    shown = _ids([*rows, *check])
    firm = _once(reach_row(course, each) for each in speeds.applying if _told_apart(each, shown))
    rows += _unshown((row for row in firm if row.temporary), rows)
    rest = _unshown(_once([*firm, *_on_route(course, move, shown)]), [*rows, *check])
    aside = [row for row in rest if _off_main(row, move.track)]
    placed = [*firm, *check, *rest, *(row for row, _ in wayside)]
    return TripSheet(
        course=course,
        train=move.train,
        track=move.track,
        departure=move.departure,
        horizon=move.horizon,
        profile=speeds,
        prohibitions=in_order(row for row in firm if row.prohibited),
        bulletins=tuple(_bulletins(course, placed)),
        check=in_order(grouped(check)),
        coming=tuple(sorted(in_order(coming), key=lambda row: row.at or move.departure)),
        rows=in_order([*rows, *coming]),
        unplaced=in_order(_once(row for row, listed in wayside if not listed)),
        other_tracks=in_order(aside),
        not_lowest=in_order(row for row in rest if not _off_main(row, move.track)),
    )


def _doubts(speeds: Profile) -> Iterable[Doubt]:
    """Each entry once for each leg that it is in doubt on."""
    doubts = (doubt for segment in speeds.segments for doubt in segment.check)
    first: dict[tuple[int, int], Doubt] = {}
    for doubt in (*speeds.check, *doubts):
        first.setdefault((doubt.entry.id, id(doubt.reach.leg)), doubt)
    return first.values()


def _once(rows: Iterable[TripRow]) -> list[TripRow]:
    """A division's entry is on every leg, and is listed for the first."""
    first: dict[object, TripRow] = {}
    for row in rows:
        first.setdefault((row.entries[0].id, row.at), row)
    return list(first.values())


def _ids(rows: Iterable[TripRow]) -> set[int]:
    return {entry.id for row in rows for entry in row.entries}


def _unshown(rows: Iterable[TripRow], shown: Sequence[TripRow]) -> list[TripRow]:
    ids = _ids(shown)
    return [row for row in rows if row.entries[0].id not in ids]


def _told_apart(reach: Reach, shown: set[int]) -> bool:
    """Whether it needs a row of its own. Most are the edition's, and in the list already."""
    entry = reach.entry
    special = entry.content.prohibited or entry.temporary or entry.bulletin.kind != "timetable"
    return special or entry.id not in shown


def _on_route(course: Course, move: Movement, shown: set[int]) -> Iterator[TripRow]:
    """Every other restriction that may hold this train at some hour, on its track or off it."""
    for part in course.parts:
        for found in along(part, Restriction):
            if found.entry.id not in shown and (needs := move.needs(found, None)) is not None:
                yield replace(found.row("restriction"), needs=needs)


def _off_main(row: TripRow, track: str) -> bool:
    restricted = getattr(row.entries[0].content, "track", "")
    return restricted in OTHER_TRACKS and restricted != track


def _bulletins(course: Course, placed: Sequence[TripRow]) -> Iterator[BulletinOnRoute]:
    """A track bulletin applies by its lines. Any other is for all who use the subdivision."""
    lines: dict[int, list[TripRow]] = {}
    sources = {source.id: source for each in course.timetables for source in each.bulletins}
    for row in _once(placed):
        lines.setdefault(row.entries[0].bulletin.id, []).append(row)
    for source in sorted(sources.values(), key=lambda source: (source.effective, source.id)):
        if source.kind != "timetable" and (source.id in lines or source.kind != "track_bulletin"):
            yield BulletinOnRoute(source, in_order(lines.get(source.id, ())))


def facts_that_matter(course: Course) -> list[str]:
    """What a form should ask about a train on this route."""
    facts = {"length_ft"}
    for part in course.parts:
        for found in along(part, Restriction):
            content, leg = found.entry.content, part.leg
            assert isinstance(content, Restriction)
            if content.direction and leg.line.heading(content.direction) == (not leg.forward):
                continue
            for test in content.when + content.unless:
                facts.update(test.facts, ["helper_epa"] if test.helper_factor else [])
    return [fact for fact in FACTS if fact in facts]
