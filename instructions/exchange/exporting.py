"""Exports what is in force at a moment, as a bulletin file to edit and load again."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import QuerySet

from instructions.domain.entry.contents import LIST_OF_KIND, LISTS, Facts
from instructions.domain.entry.entries import SYSTEM, Record, ScopeName, bulletin_label
from instructions.domain.entry.times import Moment, stamp
from instructions.domain.proposals import RETURNS
from instructions.ledger.reading import in_force, records
from instructions.ledger.reading.directory import directory
from instructions.ledger.reading.heads import LedgerHead
from instructions.models import Entry

from .file_schema import add_scope
from .serializers.entries import Json, moment_json
from .sheets.writing import write_csv, write_xlsx
from .yaml_json import write_yaml

MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "yaml": "application/yaml; charset=utf-8",
    "json": "application/json",
}


@dataclass(frozen=True)
class Export:
    bulletin: Json
    name: str  # for a file, less its extension

    def content(self, file_type: str) -> bytes:
        """Write the export as a file of one of `MEDIA_TYPES`."""
        if file_type == "json":
            return json.dumps(self.bulletin, indent=2).encode() + b"\n"
        return {"xlsx": write_xlsx, "csv": write_csv, "yaml": write_yaml}[file_type](self.bulletin)


def export(head: LedgerHead, moment: Moment) -> Export:
    """Export the railroad, or one subdivision with its division's and the system's entries.

    Raises NotFoundError where nothing is in effect.
    """
    railroad, at, serial = head.railroad, head.at(moment), head.known(moment)
    scopes, divisions, name = _scopes(head, moment)
    rows = records.published(serial).filter(scope__in=scopes.values())
    found = defaultdict(list)
    for record in records.read_winners(rows, at):
        found[record.scope].append(record)
    bulletin: Json = {
        "railroad": _railroad(head),
        "kind": "general_order",
        "title": f"Changes to {name}"[:300],
        "effective": "now",
        "based_on": str(railroad.publications.get(serial=serial).pk),
        "as_of": moment_json(at, railroad.zone),
        "source_note": _source_note(head, list(scopes.values()), at, serial),
    }
    for scope, scope_id in scopes.items():
        written = _written(found[scope], rows.filter(scope=scope_id), railroad.zone)
        division = {"division": divisions[scope]} if divisions.get(scope) else {}
        if written or scope != SYSTEM:
            add_scope(bulletin, scope, division | written)
    parts = (railroad.slug, head.scope.slug, f"{at.astimezone(railroad.zone):%Y-%m-%d}")
    return Export(bulletin, "-".join(filter(None, parts)))


def _scopes(
    head: LedgerHead, moment: Moment
) -> tuple[dict[ScopeName, int], dict[ScopeName, str | None], str]:
    """Return the ids of the scopes to export, the division of each, and a name for them all."""
    if head.scope != SYSTEM:
        name = in_force.timetable(head, moment).name
        return {s.scope: s.scope_id for s in head.stamps}, {head.scope: head.division}, name
    listings = directory(head, moment)
    ids = {each.scope: each.id for each in listings} | {SYSTEM: head.stamps[-1].scope_id}
    return ids, {each.scope: each.division for each in listings}, head.railroad.name


def _railroad(head: LedgerHead) -> Json:
    fields = ("slug", "name", "time_zone", "public", "notice")
    return {name: value for name in fields if (value := getattr(head.railroad, name)) != ""}


def _source_note(head: LedgerHead, scope_ids: list[int], at: datetime, serial: int) -> str:
    note = f"Made from an export of what was in force at {stamp(at, head.railroad.zone)}."
    later = in_force.still_to_come(scope_ids, at, serial).order_by("bulletin_id")
    names = later.values_list("bulletin__kind", "bulletin__number", "bulletin__form").distinct()
    labels = [bulletin_label(*each) for each in names[:21]]
    if not labels:
        return note
    listed = ", ".join(labels[:20]) + (" and others" if labels[20:] else "")
    return f"{note} It leaves out what takes effect later in: {listed}."


def _written(winners: list[Record], rows: QuerySet[Entry], zone: ZoneInfo) -> Json:
    facts: Json = {}
    lists: dict[str, list[Json]] = {name: [] for name in LISTS}
    for record in _in_order(winners):
        if isinstance(record.content, Facts):
            facts = record.content.written()
        elif record.kind != "facts":
            lists[LIST_OF_KIND[record.kind]] += _versions(record, rows, zone)
    return facts | {name: entries for name, entries in lists.items() if entries}


def _in_order(winners: list[Record]) -> list[Record]:
    """Sort the entries: on loading, runs, stations and rules take their order from the list."""
    listed = sorted(winners, key=lambda each: (getattr(each.content, "order", None) or 0, each.id))
    lines: dict[object, int] = {}

    def line(record: Record) -> int:
        name = getattr(record.content, "line", "") if record.kind in ("run", "station") else ""
        return lines.setdefault((record.kind, name), len(lines))

    return sorted(listed, key=line)


def _versions(record: Record, rows: QuerySet[Entry], zone: ZoneInfo) -> Iterator[Json]:
    """Yield an entry and, if it is temporary, whatever returns in its place when it ends."""
    key, starts, following = record.key, None, [record]
    while following:
        (record,) = following
        of_track_bulletin = record.bulletin.kind == "track_bulletin"
        if record.content:
            line: dict[str, Any] = {
                "starts": moment_json(starts, zone),
                "ends": moment_json(record.ends, zone),
                "form": record.bulletin.form,
            }
            content = {k: v for k, v in record.content.written().items() if k != "order"}
            yield {"key": key, **content, **{name: value for name, value in line.items() if value}}
        if record.ends is None or of_track_bulletin:
            return
        key, starts = key + RETURNS, record.ends
        following = records.read_winners(rows.filter(key=record.key), starts)
