"""The body of a timetable page. It depends on nothing but a timetable, so a draft has one too."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from instructions.domain.chart import line_charts
from instructions.domain.contents import Restriction
from instructions.domain.entries import Source
from instructions.domain.lines import Equation, Line, Stop
from instructions.domain.mileposts import miles
from instructions.domain.sections import Part, Section, parts, station_rows
from instructions.domain.timetable import Timetable
from instructions.ledger.in_force import Upcoming
from instructions.models import Railroad

# Stands where a link's "?at=…" goes, so that one rendering serves every moment at which the
# timetable holds. Nobody's text can imitate it: Postgres stores no NUL.
_CARRY = "\x00?"
_CARRY_ON = "\x00&amp;"  # the same, in a link that has parameters of its own
_STRIP = 420  # pixels


@dataclass(frozen=True)
class StationTable:
    line: Line
    rows: list[Stop | Equation]

    def _any(self, *fields: str) -> bool:
        stations = (stop.entry.content for stop in self.line.stops)
        return any(getattr(station, name) for station in stations for name in fields)

    @property
    def columns(self) -> dict[str, bool]:
        """Those that some station fills."""
        filled = {
            "mp": self._any("mp", "between") or bool(self.line.equations),
            "miles": any(stop.miles_to_next is not None for stop in self.line.stops),
            "siding": self._any("siding_ft"),
            "number": self._any("number"),
            "control_point": self._any("control_point"),
        }
        return {name: True for name, is_filled in filled.items() if is_filled}

    @property
    def length_miles(self) -> float:
        return miles(self.line.length)


def timetable_body(
    railroad: Railroad,
    timetable: Timetable,
    upcoming: Sequence[Upcoming] | None = None,
    *,
    editing: bool = False,
    carry: str = "",
) -> SafeString:
    """With `upcoming` left out, the page says nothing of what is to come."""
    key = ("page body", editing, upcoming is None)
    if key not in timetable.memo:
        context = _context(timetable, upcoming) | {"railroad": railroad, "editing": editing}
        lines = render_to_string("timetable/body.html", context).splitlines()
        timetable.memo[key] = "\n".join(filter(None, map(str.strip, lines))).encode()
    body: bytes = timetable.memo[key]
    carry = carry.replace("&", "&amp;")
    page = body.decode().replace(_CARRY, carry).replace(_CARRY_ON, carry.replace("?", "&amp;"))
    return mark_safe(page)  # noqa: S308


def _context(timetable: Timetable, upcoming: Sequence[Upcoming] | None) -> dict[str, Any]:
    temporary = [entry for entry in timetable.entries if entry.temporary]
    lines = timetable.lines.values() if timetable.scope.kind == "subdivision" else ()
    editions, standing, passing = _bulletins(timetable.bulletins)
    printed = parts(timetable)
    return {
        "timetable": timetable,
        "zone": timetable.zone,
        "carry": _CARRY,
        "equipment": timetable.equipment,
        "editions": editions,
        "standing": standing,
        "passing": passing,
        "temporary_restrictions": [entry for entry in timetable.restrictions if entry.temporary],
        "temporary_others": [e for e in temporary if not isinstance(e.content, Restriction)],
        "upcoming": upcoming,
        "station_tables": [StationTable(line, list(station_rows(line))) for line in lines],
        "charts": [(line, strips) for line in lines if (strips := _chart(timetable, line))],
        "parts": printed,
        "speeds": _main_speed_table(printed),
    }


def _main_speed_table(printed: list[Part]) -> Section | None:
    tables = [section for part in printed for section in part.sections if section.restrictions]
    return next((each for each in tables if each.has_track_speeds), tables[0] if tables else None)


def _chart(timetable: Timetable, line: Line) -> SafeString:
    """In strips, which stand side by side where there is room."""
    return mark_safe("".join(line_charts(timetable, line, height=_STRIP)))  # noqa: S308 - escaped


def _bulletins(bulletins: Sequence[Source]) -> tuple[list[Source], list[Source], list[Source]]:
    """The editions, the bulletins that stand until further notice, and those that will pass."""
    editions = [each for each in bulletins if each.kind == "timetable"]
    passing = [each for each in bulletins if each.expires or each.kind == "track_bulletin"]
    others = [each for each in bulletins if each.kind in ("general_order", "notice")]
    return editions[::-1], [each for each in reversed(others) if not each.expires], passing
