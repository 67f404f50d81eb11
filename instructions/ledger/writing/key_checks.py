"""Checks of a draft's keys against their history, so that nobody's change is undone unseen."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any

from instructions.domain.entry.entries import Record, bulletin_label
from instructions.domain.entry.times import stamp
from instructions.domain.text.wording import heading
from instructions.domain.validation.findings import Finding, warning
from instructions.models import Bulletin, Scope

from ..reading import records

TRACK_BULLETIN_KINDS = ("restriction", "feature", "rule")


def check_keys(
    draft: Bulletin,
    scope: Scope,
    own: list[Record],
    effective: datetime,
    now: datetime,
    serial: int,
    passed: Container[tuple[str, datetime]] = (),
) -> Iterator[Finding]:
    """Check a draft's keys. `passed` has the key and start of each version warned of already."""
    mine = draft.entries.filter(scope=scope)
    based_on = dict(mine.values_list("key", "based_on"))
    versions = defaultdict(list)
    for version in (
        records.published(serial)
        .filter(scope=scope, key__in=mine.values("key"))
        .order_by("serial")
        .values(
            *("id", "key", "kind", "serial", "in_force_from", "in_force_until", "voided_at"),
            *("bulletin_id", "bulletin__kind", "bulletin__number", "bulletin__publication__at"),
        )
    ):
        versions[version["key"]].append(version)
    since = records.voids(serial).filter(
        railroad=draft.railroad, serial__gt=min(based_on.values(), default=serial)
    )
    voids: dict[tuple[int, int | None], int] = {
        (bulletin, line): number
        for bulletin, line, number in since.values_list("bulletin", "entry", "serial")
    }
    for record in own:
        earlier, seen = versions[record.key], based_on[record.key]
        found = list(_check_ownership(draft, record, earlier))
        for version in () if found else earlier:
            void = max(voids.get((version["bulletin_id"], e), 0) for e in (None, version["id"]))
            told = (record.key, version["in_force_from"]) in passed
            findings = _check_version(version, seen, void, effective, now, draft)
            found += (each for each in findings if each.is_error or not told)
        about = heading(record.content) if record.content else f"The removal of {record.key}"
        yield from (
            replace(each, scope=record.scope, key=record.key, about=about) for each in found
        )


def _label(version: dict[str, Any]) -> str:
    return bulletin_label(version["bulletin__kind"], version["bulletin__number"])


def _check_ownership(
    draft: Bulletin, record: Record, earlier: list[dict[str, Any]]
) -> Iterator[Finding]:
    first = earlier[0] if earlier else None
    if draft.kind == "track_bulletin":
        if record.content is None or record.kind not in TRACK_BULLETIN_KINDS:
            message = "a track bulletin only adds restrictions, features and rules"
            yield Finding("track_bulletin", f"{message}: use a general order, or void a line")
        elif first:
            message = f"a track bulletin cannot reuse the key {record.key}, from {_label(first)}"
            yield Finding("track_bulletin", message, field="key")
    elif first and first["bulletin__kind"] == "track_bulletin":
        message = f"{record.key} is a line of {_label(first)}: it ends only by expiry or a void"
        yield Finding("track_bulletin", message, field="key")
    elif first and first["kind"] != record.kind:
        message = f"the key {record.key} belongs to a {first['kind']}: choose another"
        yield Finding("kind", message, field="key")


def _check_version(
    version: dict[str, Any],
    seen: int,
    void: int,
    effective: datetime,
    now: datetime,
    draft: Bulletin,
) -> Iterator[Finding]:
    """Check one published version against `seen`, the author's serial, and any later `void`."""
    starts, ends, label = version["in_force_from"], version["in_force_until"], _label(version)
    zone = draft.railroad.zone
    again = "look at it as it now stands, and make your change again"
    if version["serial"] <= seen < void:
        yield Finding("stale", f"{label}, which this was based on, has since been voided: {again}")
    elif (version["voided_at"] and version["voided_at"] <= max(starts, effective)) or (
        ends and ends <= effective
    ):
        return
    elif version["serial"] > seen and starts <= max(effective, now):
        yield Finding("stale", f"{label} has changed this entry since you began: {again}")
    elif starts > effective:
        message = f"{label} will replace this entry from {stamp(starts, zone)}"
        yield warning("pending", message)
    elif starts > now:
        message = f"{label} changes this entry from {stamp(starts, zone)}, and this replaces that"
        yield warning("pending", message)
    elif starts > max(draft.drafted_at, version["bulletin__publication__at"]):
        # It was published but still to come, so its author may have been looking at the old one.
        message = f"{label} changed this entry at {stamp(starts, zone)}, after this draft was begun"
        yield warning("pending", f"{message}, and this replaces that")
    elif ends:
        message = f"this replaces the temporary entry in {label}, which runs to {stamp(ends, zone)}"
        yield warning("replaces_temporary", f"{message}. To keep that, start this when it ends")
