"""Makes the short trip sheet from the full one. It decides no speed: it chooses what to say."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..entry.entries import Source
from ..text.wording import figure, track_words
from ..timetables.query_params import equipment_of, train_words
from ..trips.rows import TripRow
from ..trips.sheet import TripSheet
from .bulletins import SheetBulletin, bulletin_rows, sheet_bulletins, violation_lines
from .check_lines import CheckWords, limit_lines, somewhere_lines
from .flags import flag_lines
from .limits import limits_line
from .lines import UNKNOWN, SheetLine, SheetList, entry_ids, in_travel_order
from .lists import DETECTORS, sheet_lists
from .phrases import short_time
from .speed_lines import speed_lines
from .steps import open_checks
from .wayside import reminder_line, wayside_lines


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
        miles = self.full.course.length_miles
        return f"{miles:,.1f} miles" if miles else ""

    @property
    def violation_heading(self) -> str:
        if all(row.touches_only for row in self.full.prohibitions):
            return "Stay out of these limits, right next to this route"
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
    in_bulletins = {row.entries[0].id for rows in ordered.values() for row in rows}
    words = CheckWords(sheet, checks, in_bulletins)
    table = [
        *wayside_lines(sheet, in_bulletins),
        *somewhere_lines(sheet, checks, words),
        *speed_lines(sheet, checks, words),
    ]
    table += _reminders(sheet, ordered, entry_ids(table))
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


def _reminders(
    sheet: TripSheet, ordered: dict[Source, list[TripRow]], in_table: set[int]
) -> Iterator[SheetLine]:
    """Yield a line for each order and each stop that has a place, and no line there yet."""
    orders = [row for rows in ordered.values() for row in rows]
    stops = [row for row in sheet.not_lowest if getattr(row.entries[0].content, "stop", False)]
    said = set(in_table)
    for row in (*orders, *stops):
        entry = row.entries[0]
        placed = row.part.on_route and bool(getattr(entry.content, "limits", None))
        if placed and not row.other_track and entry.id not in said:
            said.add(entry.id)
            yield reminder_line(row, in_bulletin=row in orders)
