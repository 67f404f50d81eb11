"""Renders the body of a timetable page. It needs only a timetable, so a draft has one too."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils.html import escape
from django.utils.safestring import SafeString

from instructions.domain.entry.contents import Restriction, Station
from instructions.domain.entry.entries import Entry, Source
from instructions.domain.entry.mileposts import miles
from instructions.domain.memo import remember
from instructions.domain.timetables.lines import Equation, Line, Stop
from instructions.domain.timetables.sections import (
    Section,
    TimetablePart,
    parts,
    station_rows,
    stations_beyond_in_groups,
)
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.reading.in_force import Upcoming
from instructions.models import Railroad

from .page_cache import CompressedFragment

# Stands where a link's "?at=…" goes, so that one rendering serves every moment at which the
# timetable holds. Nobody's text can imitate it: Postgres stores no NUL.
_CARRY = "\x00?"
_CARRY_ON = "\x00&amp;"  # the same, in a link that has parameters of its own
# The templates' indentation, which would be a third of the page.
_INDENT = re.compile(r"\n\s+(?=<)|\n\s*\n\s+")


@dataclass(frozen=True)
class StationTable:
    line: Line
    rows: list[Stop | Equation]
    beyond: Sequence[Sequence[Entry[Station]]] = ()  # each group is said in one line

    def _any(self, *fields: str) -> bool:
        stations = (stop.entry.content for stop in self.line.stops)
        return any(getattr(station, name) for station in stations for name in fields)

    @property
    def columns(self) -> dict[str, bool]:
        """The optional columns that at least one station fills."""
        filled = {
            "mp": self._any("mp", "between") or bool(self.line.equations),
            "miles": any(stop.miles_to_next is not None for stop in self.line.stops),
            "siding": self._any("siding_ft"),
            "number": self._any("number"),
            "control_point": self._any("control_point"),
        }
        return {name: True for name, is_filled in filled.items() if is_filled}

    @property
    def column_count(self) -> int:
        """How many columns are drawn: a station's number and its control point share one."""
        return 1 + len({name.replace("control_point", "number") for name in self.columns})

    @property
    def length_miles(self) -> float:
        return miles(self.line.length)


class TimetableBody(NamedTuple):
    """A page's body, in two parts so that the page can put its forms after what is temporary."""

    opening: CompressedFragment | SafeString
    remainder: CompressedFragment | SafeString


def timetable_body(
    railroad: Railroad,
    timetable: Timetable,
    upcoming: Sequence[Upcoming] | None = None,
    *,
    editing: bool = False,
    carry: str = "",
    full: bool = False,
) -> TimetableBody:
    """Render a timetable's body, or reuse it. Without `upcoming`, it omits what is to come."""

    def render() -> list[CompressedFragment]:
        reader = {"railroad": railroad, "editing": editing, "carry": _CARRY if carry else ""}
        context = _context(timetable, upcoming, full=full) | reader
        return [_fragment(f"timetable/{name}.html", context) for name in TimetableBody._fields]

    key = ("page body", editing, bool(carry), upcoming is None, full)
    fragments = remember(timetable.memo, key, render)
    if not carry:
        return TimetableBody(*fragments)
    return TimetableBody(*(_with_moment(each, escape(carry)) for each in fragments))


def _with_moment(fragment: CompressedFragment, carry: str) -> SafeString:
    html = str(fragment).replace(_CARRY, carry)
    return SafeString(html.replace(_CARRY_ON, carry.replace("?", "&amp;")))


def _fragment(template: str, context: dict[str, Any]) -> CompressedFragment:
    return CompressedFragment.of(_INDENT.sub("\n", render_to_string(template, context)).encode())


def _context(
    timetable: Timetable, upcoming: Sequence[Upcoming] | None, *, full: bool
) -> dict[str, Any]:
    temporary = [entry for entry in timetable.entries if entry.temporary]
    lines = timetable.lines.values() if timetable.scope.kind == "subdivision" else ()
    editions, standing, passing = _bulletins(timetable.bulletins)
    cited = {entry.bulletin.id for entry in temporary}
    printed = parts(timetable)
    return {
        "full": full,
        "timetable": timetable,
        "zone": timetable.zone,
        "editions": editions,
        "standing": standing,
        "passing": passing,
        "passing_words": [each for each in passing if each.text or each.id not in cited],
        "temporary_restrictions": [entry for entry in timetable.restrictions if entry.temporary],
        "temporary_others": [e for e in temporary if not isinstance(e.content, Restriction)],
        "upcoming": upcoming,
        "station_tables": [_station_table(line, full=full) for line in lines],
        "parts": printed,
        "speeds": _main_speed_table(printed),
    }


def _station_table(line: Line, *, full: bool) -> StationTable:
    beyond = [[each] for each in line.stations_beyond] if full else stations_beyond_in_groups(line)
    return StationTable(line, list(station_rows(line)), beyond)


def _main_speed_table(printed: list[TimetablePart]) -> Section | None:
    tables = [section for part in printed for section in part.sections if section.restrictions]
    return next((each for each in tables if each.has_track_speeds), tables[0] if tables else None)


def _bulletins(bulletins: Sequence[Source]) -> tuple[list[Source], list[Source], list[Source]]:
    """Split bulletins into editions, those that stand until further notice, and temporary ones."""
    editions = [each for each in bulletins if each.kind == "timetable"]
    passing = [each for each in bulletins if each.temporary]
    others = [each for each in bulletins if each.kind in ("general_order", "notice")]
    return editions[::-1], [each for each in reversed(others) if not each.expires], passing
