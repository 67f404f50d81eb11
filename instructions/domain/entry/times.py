"""Parses and formats times. Railroads use local time, and the ledger stores instants."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

_EXAMPLE = "write it like 2024-01-08 00:01, or in ISO 8601 with an offset"

# How far the clocks of two servers may differ before a reader could notice.
CLOCK_SKEW = timedelta(seconds=5)


@dataclass(frozen=True, slots=True)
class Moment:
    """The time that a reader asks about. `now` is the request's one reading of the clock."""

    now: datetime
    asked: datetime | None = None
    known_at: datetime | None = None

    @property
    def at(self) -> datetime:
        return self.asked or self.now

    @property
    def live(self) -> bool:
        return self.asked is None and self.known_at is None


class TimeError(ValueError):
    """A time that cannot be read, or that does not name exactly one instant."""


@cache
def zone_names() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime", "Factory"})


def zone_named(name: str) -> ZoneInfo:
    if name not in zone_names():
        raise TimeError(f"{name!r} is not a time zone: use a name such as America/Chicago")
    return ZoneInfo(name)


def instant(local: datetime, zone: ZoneInfo) -> datetime:
    """Convert a local time to UTC, refusing one that the clocks skip or repeat.

    UTC, because Python compares and subtracts two times of one zone by the wall clock.
    """
    if not 100 <= local.year <= 9000:
        raise TimeError(f"the year {local.year} is out of range")
    if local.tzinfo is not None:
        return local.astimezone(UTC)
    first, second = local.replace(tzinfo=zone, fold=0), local.replace(tzinfo=zone, fold=1)
    if first.utcoffset() == second.utcoffset():
        return first.astimezone(UTC)
    reading = f"{local:%Y-%m-%d %H:%M}"
    if first.astimezone(UTC) > second.astimezone(UTC):
        raise TimeError(f"there is no such time as {reading} in {zone.key}: the clocks skip it")
    raise TimeError(
        f"{reading} is ambiguous in {zone.key}, where it happens twice: give an offset, "
        f"{first.isoformat(timespec='minutes')} or {second.isoformat(timespec='minutes')}"
    )


def _as_written(written: str) -> datetime:
    # An unescaped "+" in an address arrives as a space.
    text = re.sub(r"(\d:\d\d(?::\d\d(?:\.\d+)?)?) (\d\d:?\d\d)$", r"\1+\2", written.strip())
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise TimeError(f"{written[:40]!r} is not a date and time: {_EXAMPLE}") from None


def parse_moment(written: str, zone: ZoneInfo) -> datetime:
    return instant(_as_written(written), zone)


def has_offset(written: str) -> bool:
    """Tell whether a written time names its instant whatever zone it is read in."""
    try:
        return _as_written(written).tzinfo is not None
    except TimeError:
        return False


def parse_line_time(written: str, zone: ZoneInfo, start: datetime, *, end: bool) -> datetime:
    """Parse a date and time, or a time on the date of `start`. An `end` may fall a day later."""
    clock = re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)", written.strip())
    if clock is None:
        return parse_moment(written, zone)
    began = start.astimezone(zone).replace(tzinfo=None)
    local = datetime.combine(began.date(), time(int(clock[1]), int(clock[2])))
    return instant(local + timedelta(days=1) if end and local <= began else local, zone)


def stamp(moment: datetime, zone: ZoneInfo) -> str:
    """Format a moment in local time, as pages, messages and paper show it."""
    return f"{moment.astimezone(zone):%Y-%m-%d %H:%M %Z}"
