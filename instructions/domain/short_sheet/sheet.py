"""Makes the short trip sheet from the full one. It decides no speed: it chooses what to say."""

from dataclasses import dataclass, replace

from ..text.wording import figure, track_words
from ..timetables.query_params import equipment_of, train_words
from ..trips.sheet import TripSheet
from .bulletins import SheetBulletin, bulletin_rows, on_one_main, sheet_bulletins, violation_lines
from .check_lines import CheckWords, limit_lines, somewhere_lines
from .flags import flag_lines
from .limits import limits_line
from .lines import UNKNOWN, SheetLine, SheetList, entry_ids, in_travel_order
from .lists import DETECTORS, sheet_lists
from .phrases import short_time
from .reminders import reminder_lines
from .speed_lines import speed_lines
from .steps import open_checks
from .wayside import wayside_lines


@dataclass(frozen=True, kw_only=True, eq=False)
class ShortSheet:
    """The sections of the short sheet, in the order in which they are shown."""

    full: TripSheet
    violations: tuple[SheetLine, ...]
    bulletins: tuple[SheetBulletin, ...]  # if empty, say "none"
    limits: str  # all that depends on facts that were not given
    notes: tuple[str, ...]
    table: tuple[SheetLine, ...]
    lists: tuple[SheetList, ...]

    @property
    def train(self) -> str:
        """The train, read back: "Freight, 6,000 ft, 7,000 tons"."""
        train, track = self.full.train, self.full.track
        units = {"length_ft": "ft", "cars": "cars", "tons": "tons"}
        given = ((getattr(train, fact), unit) for fact, unit in units.items())
        first = [f"{figure(value)} {unit}" for value, unit in given if value is not None]
        others = replace(train, length_ft=None, cars=None, tons=None)
        rest = train_words(others, equipment_of(self.full.course.timetables))
        kind = train.kind.title() + (f" on {track_words(track)}" if track else "")
        return "; ".join([", ".join([kind, *first]), *rest])

    @property
    def miles(self) -> str:
        """The distance. An end with no milepost is taken to be as far off as it can be."""
        course = self.full.course
        ends = course.parts[0].stops[0], course.parts[-1].stops[-1]
        at_most = "Up to " * any(stop.position is None for stop in ends)
        return f"{at_most}{course.length_miles:,.1f} miles" if course.length_miles else ""

    @property
    def violation_heading(self) -> str:
        if all(row.touches_only for row in self.full.prohibitions):
            return "Stay out of these limits, right next to this route"
        if all(
            on_one_main(self.full, row.entries[0], row.part.leg) for row in self.full.prohibitions
        ):
            return "A main track is closed to this train: give your track to see if it can pass"
        return self.full.prohibition_heading

    @property
    def horizon(self) -> str:
        """The time up to which bulletins that start later are included."""
        return short_time(self.full.horizon, self.full.zone, self.full.departure)

    @property
    def key(self) -> list[str]:
        """Explain the marks that the table uses."""
        marks = {
            f"{UNKNOWN} Not settled: find out before you get there.": any(
                line.speed == UNKNOWN for line in self.table
            ),
            "* May be lower for some trains, or in places.": any(e.starred for e in self.table),
        }
        return [words for words, used in marks.items() if used]

    @property
    def has_detector_rules(self) -> bool:
        return any(each.slug == DETECTORS for each in self.lists)

    @property
    def closing(self) -> str:
        unexplained = not self.has_detector_rules and any(e.kind == "detector" for e in self.table)
        detectors = " For what to do when a detector sounds, see the rulebook." * unexplained
        return f"Speeds are those at departure. The general instructions also apply.{detectors}"


def short_sheet(sheet: TripSheet) -> ShortSheet:
    checks, ordered = open_checks(sheet), bulletin_rows(sheet)
    orders = [row for rows in ordered.values() for row in rows]
    in_bulletins = {row.entries[0].id for row in orders}
    words = CheckWords(sheet, checks, in_bulletins)
    table = [
        *wayside_lines(sheet, in_bulletins, checks.in_words),
        *somewhere_lines(sheet, checks, words),
        *speed_lines(sheet, checks, words),
    ]
    table += reminder_lines(sheet, orders, entry_ids(table))
    flags = list(flag_lines(sheet, in_bulletins | entry_ids(table)))
    violations = tuple(violation_lines(sheet, entry_ids(flags)))
    bulletins = sheet_bulletins(sheet, ordered, entry_ids(flags))
    shown = [*violations, *(line for each in bulletins for line in each.lines), *table]
    limits = limit_lines(sheet, checks, in_bulletins)
    at_stations = {words for row in sheet.rows if row.kind == "station" for words in row.details}
    return ShortSheet(
        full=sheet,
        violations=violations,
        bulletins=tuple(bulletins),
        limits=limits_line(sorted(checks.segments, key=lambda doubt: doubt.reach.start)),
        notes=tuple(dict.fromkeys(each for each in sheet.remarks if each not in at_stations)),
        table=in_travel_order([*table, *flags]),
        lists=tuple(sheet_lists(sheet, shown, limits, words.off_route)),
    )
