"""The trip sheet: all that applies to one train on one route. Page, PDF and JSON show this."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import chain
from zoneinfo import ZoneInfo

from ..entry.conditions import FACTS, Train
from ..entry.contents import OTHER_TRACKS, Restriction, Rule
from ..entry.entries import Source
from ..speeds.accounting import Profile, account
from ..speeds.in_words import WordedDoubt, worded_doubts
from ..speeds.junctions import Joined
from ..speeds.occupancy import Occupancy
from ..speeds.reaches import Doubt, Reach
from ..speeds.rulings import Ground, Ruling, strongest
from ..speeds.sites import ReversalSite
from ..speeds.train_facts import TrainFacts
from ..text.description import describe
from ..text.wording import track_words
from ..timetables.query_params import equipment_of, train_words
from ..timetables.timetable import Timetable
from .course import Course
from .look_ahead import Changes, as_listed, look_ahead
from .neighbors import Neighbors
from .notes import junction_notes, train_notes
from .rows import EntryOnRoute, TripRow, grouped, in_order
from .speed_rows import doubt_row, reach_row, speed_rows
from .upcoming_rows import Movement, Turns
from .wayside_rows import along, line_rows, pulled_past, rows_of, wayside_rulings

_LEFT_OFF = (Ground.OTHER_TRAINS, Ground.OTHER_CLASS, Ground.OTHER_DIRECTION, Ground.GENERAL)
_IDLE = (Ground.NOT_LOWEST, Ground.OTHER_TRACK, Ground.OUTSIDE_HOURS)


@dataclass(frozen=True, slots=True)
class BulletinOnRoute:
    """A bulletin, with those of its lines that are on the route."""

    source: Source
    rows: tuple[TripRow, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class TripSheet:
    """The sections of a trip sheet, in the order in which they are shown."""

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
    other_tracks: tuple[TripRow, ...]  # on sidings, turnouts, yard tracks and other main tracks
    not_lowest: tuple[TripRow, ...]  # outside their hours, or no lower than the speed given
    remarks: tuple[str, ...] = ()  # on the train and the junctions
    rulings: tuple[Ruling, ...] = ()  # where each entry on the route has ended up
    explain: bool = False  # whether to show `rulings`
    beside: tuple[Timetable, ...] = ()  # of other subdivisions, which join the route
    in_full: bool = False  # whether pages and PDFs show all of it, or the short sheet
    later_bulletins: tuple[Source, ...] = ()  # those `for_every_train` that start by the horizon
    starting: tuple[TripRow, ...] = ()  # what starts by the horizon, on each stretch that it is on
    in_words: tuple[WordedDoubt, ...] = ()  # stops and speeds that are only in a text
    asked_ends: tuple[str, ...] = ()  # a junction may have another name on the route's own line

    @property
    def origin(self) -> str:
        return self.course.parts[0].stops[0].name

    @property
    def destination(self) -> str:
        return self.course.parts[-1].stops[-1].name

    @property
    def title(self) -> str:
        return " to ".join(self.asked_ends or (self.origin, self.destination))

    @property
    def zone(self) -> ZoneInfo:
        return self.course.parts[0].leg.timetable.zone

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys([*self.course.notes(), *self.remarks]))

    @property
    def prohibition_heading(self) -> str:
        if all(row.touches_only for row in self.prohibitions):
            return "Prohibited right beside this route: this train must stay out of these limits"
        return "Prohibited: this train may not make this trip"

    @property
    def look_ahead_hours(self) -> int:
        return (self.horizon - self.departure) // timedelta(hours=1)

    @property
    def for_equipment(self) -> list[TripRow]:
        """Those of `unplaced` that are instructions about what this train has."""
        return [row for row in self.unplaced if row.for_equipment and not row.needs]

    @property
    def if_equipped(self) -> list[TripRow]:
        """Those that are about equipment, where the train's was not given."""
        return [row for row in self.unplaced if row.for_equipment and row.needs]

    @property
    def set_aside(self) -> list[tuple[str, list[str]]]:
        """Each reason for leaving something off the sheet, with the entries that it is true of."""
        left_off: dict[str, list[str]] = {}
        ordered = _ids(row for each in self.bulletins for row in each.rows)
        for each in (each for each in self.rulings if each.entry.id not in ordered):
            if each.ground in _LEFT_OFF or (each.ground in _IDLE and not each.on_route):
                summary = describe(each.entry.content, each.leg.timetable).summary
                left_off.setdefault(each.reason, []).append(f"{each.leg.title}: {summary}")
        return list(left_off.items())

    @property
    def no_exact_place(self) -> list[TripRow]:
        return [row for row in self.unplaced if not row.for_equipment]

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


def trip_sheet(
    course: Course, move: Movement, turns: Turns | Changes, joined: Joined | None = None
) -> TripSheet:
    """Lay out the accounting of one train on one route. Each ground has its section."""
    facts = TrainFacts(move.train)
    joined = joined or Neighbors.within(course.timetables)
    occupancy = Occupancy(course.legs, facts, move.track, joined, course.named)
    speeds = account(occupancy, move.departure)
    doubts = [doubt_row(course, speeds.segments, doubt) for doubt in _doubts(speeds)]
    in_list = [row for row, listed in doubts if listed]
    changes = turns if callable(turns) else lambda each, _: turns.get(each.slug, ())
    horizon, changing = look_ahead(course, occupancy, move, changes, speeds.segments)
    coming = as_listed(changing)
    wayside, wayside_grounds = _wayside(course, occupancy)
    at_junctions = {
        number: tuple(junction_notes(change, course.parts[number].offset, speeds))
        for number, change in occupancy.changes.items()
    }
    rows = [
        *(
            r
            for n, part in enumerate(course.parts)
            for r in line_rows(part, at_junctions.get(n + 1, ()))
        ),
        *speed_rows(course, speeds, move.train),
        *grouped(in_list),
        *(row for row, listed in wayside if listed),
    ]
    check = _once(row for row, _ in doubts)
    shown = _ids([*rows, *check])
    apart = (reach_row(course, each) for each in speeds.applying if _told_apart(each, shown))
    firm = _once(sorted(apart, key=lambda row: row.touches_only))
    rows += _unshown((row for row in firm if row.temporary), rows)
    rest = _unshown(_once([*firm, *_idle_rows(course, speeds.rulings)]), [*rows, *check])
    placed = [*firm, *check, *rest, *(row for row, _ in wayside)]
    placed += _general_rows(course, wayside_grounds)
    worded = worded_doubts(occupancy, move.departure)
    for entry, (reach, *_) in worded:  # an order that only the rear is in has no other row
        placed.append(
            EntryOnRoute.of(course.part_of(reach.leg), entry).row_at("instruction", reach.start)
        )
    origin = course.parts[0].stops[0].name if course.parts[0].numbers else ""
    return TripSheet(
        course=course,
        train=move.train,
        track=move.track,
        departure=move.departure,
        horizon=horizon,
        profile=speeds,
        prohibitions=in_order(row for row in firm if row.prohibited),
        bulletins=tuple(_bulletins(course, placed)),
        check=in_order(grouped(check)),
        coming=tuple(sorted(in_order(coming), key=lambda row: row.at or move.departure)),
        rows=in_order([*rows, *coming]),
        unplaced=in_order(_once(row for row, listed in wayside if not listed)),
        other_tracks=in_order(row for row in rest if _off_main(row, move.track)),
        not_lowest=in_order(row for row in rest if not _off_main(row, move.track)),
        in_words=tuple(worded),
        starting=tuple(row for row in changing if row.kind == "starts"),
        remarks=(*train_notes(occupancy, origin), *chain(*at_junctions.values())),
        rulings=(*speeds.rulings, *wayside_grounds),
        beside=tuple(each for each in occupancy.timetables if each not in course.timetables),
    )


def _wayside(
    course: Course, occupancy: Occupancy
) -> tuple[list[tuple[TripRow, bool]], list[Ruling]]:
    """List the wayside rows, each with whether it has a place in the list; and their rulings."""
    passed = [pair for part in course.parts for pair in wayside_rulings(part, occupancy.facts)]
    rows = [pair for found, ruling in passed for pair in rows_of(found, ruling)]
    rulings, shown = [ruling for _, ruling in passed], _ids(row for row, _ in rows)
    for site in (each for each in occupancy.sites if isinstance(each, ReversalSite)):
        for ruling, row in pulled_past(site, occupancy.facts):
            if ruling.entry.id not in shown:
                shown.add(ruling.entry.id)
                rows.append((replace(row, part=course.part_of(site.home)), site.must))
                rulings.append(ruling)
    return rows, strongest(rulings)


def _doubts(speeds: Profile) -> Iterable[Doubt]:
    """List each entry once for each leg that it is in doubt on."""
    doubts = (doubt for segment in speeds.segments for doubt in segment.check)
    first: dict[tuple[int, int], Doubt] = {}
    for doubt in (*speeds.check, *doubts):
        first.setdefault((doubt.entry.id, id(doubt.reach.leg)), doubt)
    return first.values()


def _once(rows: Iterable[TripRow]) -> list[TripRow]:
    """Keep the first row of each entry. A division's entry is on every leg."""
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
    """Tell whether a reach needs a row of its own. Most are in the list already."""
    entry = reach.entry
    special = entry.content.prohibited or entry.temporary or entry.bulletin.kind != "timetable"
    return special or entry.id not in shown


def _idle_rows(course: Course, rulings: Iterable[Ruling]) -> Iterator[TripRow]:
    """Yield the restrictions on the route that would hold this train on another track or day."""
    for each in rulings:
        if each.on_route and each.ground in _IDLE:
            row = EntryOnRoute.of(course.part_of(each.leg), each.entry).row("restriction")
            yield replace(row, needs=each.needs, other_track=each.ground is Ground.OTHER_TRACK)


def _off_main(row: TripRow, track: str) -> bool:
    restricted = getattr(row.entries[0].content, "track", "")
    return row.other_track or (restricted in OTHER_TRACKS and restricted != track)


def _general_rows(course: Course, rulings: Iterable[Ruling]) -> Iterator[TripRow]:
    """Yield the instructions with no place that an order gives: no printed timetable has them."""
    for each in rulings:
        if each.ground is Ground.GENERAL and each.entry.bulletin.kind != "timetable":
            yield EntryOnRoute.of(course.part_of(each.leg), each.entry).row("instruction")


def for_every_train(timetable: Timetable) -> list[Source]:
    """List the orders and notices in force: a crew sees them with no line of them on its route."""
    return [e for e in timetable.bulletins if e.kind not in ("timetable", "track_bulletin")]


def _bulletins(course: Course, placed: Sequence[TripRow]) -> Iterator[BulletinOnRoute]:
    """Yield the bulletins with a line on the route, and those for every train."""
    lines: dict[int, list[TripRow]] = {}
    sources = {source.id: source for each in course.timetables for source in for_every_train(each)}
    for row in _once(placed):
        sources.setdefault(row.entries[0].bulletin.id, row.entries[0].bulletin)
        lines.setdefault(row.entries[0].bulletin.id, []).append(row)
    for source in sorted(sources.values(), key=lambda source: (source.effective, source.id)):
        if source.kind != "timetable":
            yield BulletinOnRoute(source, in_order(lines.get(source.id, ())))


def facts_that_matter(course: Course) -> list[str]:
    """List what a form should ask about a train on this route."""
    facts = {"length_ft"}
    for part in course.parts:
        if any(getattr(found.entry.content, "equipment", ()) for found in along(part, Rule)):
            facts.add("equipment")
        for found in along(part, Restriction):
            content, leg = found.entry.content, part.leg
            assert isinstance(content, Restriction)
            if content.direction and leg.line.heading(content.direction) == (not leg.forward):
                continue
            for test in content.when + content.unless:
                facts.update(test.facts, ["helper_epa"] if test.helper_factor else [])
    return [fact for fact in FACTS if fact in facts]
