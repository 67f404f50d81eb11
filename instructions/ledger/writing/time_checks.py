"""Warns where a time was read on the railroad's clock, and its place keeps another."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

from instructions.domain.entry.entries import ScopeName
from instructions.domain.proposals import Proposal, ProposedBulletin
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.validation.findings import Finding, advice

_MOST_NAMED = 3


def check_zones(
    proposed: ProposedBulletin, stored: Iterable[Proposal], drafted: Iterable[Timetable]
) -> Iterator[Finding]:
    """Check each time that was written without an offset, given the timetables as `drafted`.

    An edition's own time passes, since it takes effect all over the railroad at one instant.
    """
    timetables: dict[ScopeName, Timetable] = {each.scope: each for each in drafted}
    by_zone: dict[ZoneInfo, list[Timetable]] = defaultdict(list)
    for timetable in timetables.values():
        by_zone[timetable.zone].append(timetable)
    if proposed.heading.kind != "timetable":
        times = {name: getattr(proposed.heading, name) for name in proposed.without_offset}
        for places in by_zone.values():
            yield from _check_times(times, places)
    for line in stored:
        if line.without_offset and line.scope in timetables:
            times = {name: getattr(line, name) for name in line.without_offset}
            for finding in _check_times(times, [timetables[line.scope]]):
                yield replace(finding, scope=line.scope, key=line.key)


def _check_times(times: Mapping[str, datetime], places: list[Timetable]) -> Iterator[Finding]:
    """Yield one finding for the times, by field, that read otherwise in the zone of `places`."""
    home, there = places[0].railroad_zone, places[0].zone
    readings = {field: (at.astimezone(home), at.astimezone(there)) for field, at in times.items()}
    differing = {f: pair for f, pair in readings.items() if len({t.utcoffset() for t in pair}) > 1}
    if not differing:
        return
    names = ", ".join(f"the {each.name}" for each in places[:_MOST_NAMED])
    where = f"{names} and others" if len(places) > _MOST_NAMED else names
    said = ", and ".join(_both_times(*pair) for pair in differing.values())
    field, (written, _) = next(iter(differing.items()))
    meant = written.replace(tzinfo=there)
    message = (
        f"{said} on {where}: a time with no offset is the railroad's. "
        f"For {meant:%H:%M} there, write {meant.isoformat(timespec='minutes')}"
    )
    yield replace(advice("other_time_zone", message), field=field)


def _both_times(written: datetime, local: datetime) -> str:
    other_day = "" if local.date() == written.date() else f" ({local:%Y-%m-%d})"
    return f"{written:%H:%M %Z} is {local:%H:%M %Z}{other_day}"
