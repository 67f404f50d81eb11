"""Writes timetables and entries as JSON, in a bulletin file's fields, citing their bulletins."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from instructions.domain.entry.contents import LISTS, Content, Restriction
from instructions.domain.entry.entries import Entry, Source
from instructions.domain.entry.mileposts import miles
from instructions.domain.timetables.lines import ANYWHERE, Line, Stop
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.validation.findings import Finding

Json = dict[str, Any]


def moment_json(moment: datetime | None, zone: ZoneInfo) -> str | None:
    return moment.astimezone(zone).isoformat() if moment else None


def source_json(source: Source, zone: ZoneInfo) -> Json:
    """Write enough of a bulletin to cite it beside an entry."""
    cited: Json = {"id": source.id, "kind": source.kind, "number": source.number}
    cited |= {"label": source.label, "effective": moment_json(source.effective, zone)}
    optional = {
        "form": source.form,
        "expires": moment_json(source.expires, zone),
        "example": source.example,
    }
    return cited | {name: value for name, value in optional.items() if value}


def bulletin_json(source: Source, zone: ZoneInfo) -> Json:
    return source_json(source, zone) | {
        "title": source.title,
        "text": source.text,
        "published_at": moment_json(source.published_at, zone),
    }


def entry_json(entry: Entry[Content], zone: ZoneInfo) -> Json:
    shape: Json = {"key": entry.key, **entry.content.written()}
    if isinstance(entry.content, Restriction):
        shape.setdefault("mph", None)
    if entry.starts != entry.bulletin.effective:
        shape["starts"] = moment_json(entry.starts, zone)
    if entry.ends:
        shape["ends"] = moment_json(entry.ends, zone)
    return shape | {
        "scope": entry.scope.kind,
        "temporary": entry.temporary,
        "bulletin": source_json(entry.bulletin, zone),
    }


def entries_json(entries: Iterable[Entry[Content]], zone: ZoneInfo) -> list[Json]:
    return [entry_json(entry, zone) for entry in entries]


def stop_json(stop: Stop, zone: ZoneInfo) -> Json:
    shape = entry_json(stop.entry, zone)
    return shape | {"mp": shape.get("mp"), "miles_to_next": stop.miles_to_next}


def listed_stops(timetable: Timetable) -> list[Stop]:
    """List the stations along each line, and then those that lie beyond its ends."""
    stops = {stop.entry: stop for line in timetable.lines.values() for stop in line.stops}
    return [stops.get(entry) or Stop(entry, None, ANYWHERE) for entry in timetable.stations]


def list_json(timetable: Timetable, name: str) -> list[Json]:
    """Write the timetable's list of that name: one of `LISTS`, or `bulletins`."""
    zone = timetable.zone
    if name == "bulletins":
        return [bulletin_json(source, zone) for source in timetable.bulletins]
    if name == "stations":
        return [stop_json(stop, zone) for stop in listed_stops(timetable)]
    return entries_json(getattr(timetable, name), zone)


def _line_json(line: Line) -> Json:
    length = miles(line.length) if line.runs else None
    return {"name": line.name, "directions": line.directions, "length_miles": length}


def timetable_json(timetable: Timetable, division: str | None = None) -> Json:
    zone, facts = timetable.zone, timetable.facts_entry
    return {
        "railroad": timetable.railroad,
        "slug": timetable.slug,
        **timetable.facts.written(),
        "division": division,
        "time_zone": zone.key,
        "lines": {slug: _line_json(line) for slug, line in timetable.lines.items()},
        "bulletin": source_json(facts.bulletin, zone) if facts else None,
        "length_miles": timetable.length_miles,
        "valid_until": moment_json(timetable.valid_until, zone),
        **{name: list_json(timetable, name) for name in (*LISTS, "bulletins")},
    }


def finding_json(finding: Finding) -> Json:
    severity = "error" if finding.is_error else "warning"
    optional = {
        "field": finding.place or finding.field,
        "scope": str(finding.scope or ""),
        "key": finding.key,
        "about": finding.about,
    }
    told = {"code": finding.code, "severity": severity, "message": finding.message}
    return told | {name: value for name, value in optional.items() if value}
