"""Writes bulletins, their lines, publications, reviews and a draft's own file as JSON."""

from collections.abc import Iterable
from dataclasses import asdict
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User

from instructions.domain.entry.contents import LIST_OF_KIND, Facts
from instructions.domain.entry.entries import Record, ScopeName
from instructions.domain.timetables.changes import Change
from instructions.ledger.writing.publishing import easings
from instructions.ledger.writing.review import Review
from instructions.models import Bulletin, Publication, Scope
from instructions.models.people import person_name

from ..file_schema import add_scope
from .entries import Json, entry_json, finding_json, moment_json

_UTC = ZoneInfo("UTC")


def person_json(user: User | None) -> str:
    return person_name(user, "The operator")


def heading_json(bulletin: Bulletin, zone: ZoneInfo) -> Json:
    """Write a bulletin's heading. Prefetch its scopes and their divisions."""
    publication = bulletin.publication
    return {
        "id": bulletin.pk,
        "label": bulletin.label,
        **_heading(bulletin, zone),
        "published_at": moment_json(publication.at, zone) if publication else None,
        "covers": [_covered(scope) for scope in sorted(bulletin.scopes.all(), key=lambda s: s.pk)],
    }


def _heading(bulletin: Bulletin, zone: ZoneInfo) -> Json:
    return asdict(bulletin.heading) | {
        "form": bulletin.form or None,
        "effective": moment_json(bulletin.effective, zone),
        "expires": moment_json(bulletin.expires, zone),
        "issued": bulletin.issued.isoformat() if bulletin.issued else None,
    }


def _covered(scope: Scope) -> Json:
    division = scope.division.slug if scope.division else None
    return _scope_json(scope.scope_name) | {"division": division}


def _scope_json(scope: ScopeName) -> Json:
    return {"kind": scope.kind, "slug": scope.slug}


def line_json(record: Record, zone: ZoneInfo) -> Json:
    """Write a published line. Its `entry` is what a subdivision shows while it is in force."""
    return {
        "id": record.id,
        "scope": _scope_json(record.scope),
        "key": record.key,
        "kind": record.kind,
        "starts": moment_json(record.starts, zone),
        "ends": moment_json(record.ends, zone),
        "entry": entry_json(record.entry, zone) if record.entry else None,
    }


def publication_json(act: Publication, zone: ZoneInfo, *, names: bool) -> Json:
    shape = {
        "id": str(act.pk),
        "serial": act.serial,
        "action": act.action,
        "at": moment_json(act.at, zone),
        "line": act.entry_id,
        "reason": act.reason,
    }
    approver = person_json(act.approved_by) if act.approved_by else None
    return shape | ({"by": person_json(act.by), "approved_by": approver} if names else {})


def changes_json(changes: Iterable[Change], zone: ZoneInfo) -> Json:
    grouped: Json = {"added": [], "changed": [], "removed": []}
    for change in changes:
        entry = change.entry
        grouped[change.action].append(
            {
                "scope": _scope_json(entry.scope),
                "key": entry.key,
                "kind": entry.content.kind,
                "before": entry_json(change.before, zone) if change.before else None,
                "after": entry_json(change.after, zone) if change.after else None,
            }
        )
    return grouped


def review_json(checked: Review, zone: ZoneInfo = _UTC) -> Json:
    periods = [
        {
            "in_words": each.in_words,
            "starts": moment_json(each.starts, zone),
            "ends": moment_json(each.ends, zone),
        }
        for each in checked.easings
    ]
    return {
        "errors": [finding_json(finding) for finding in checked.errors],
        "warnings": [finding_json(finding) for finding in checked.warnings],
        "easings": [
            finding_json(f) | when for f, when in zip(easings(checked), periods, strict=True)
        ],
        "digest": checked.digest,
    }


def draft_file(draft: Bulletin, lines: Iterable[Record]) -> Json:
    """Write the bulletin file that would make this draft again, with the same keys."""
    zone = draft.railroad.zone
    covered = sorted(draft.scopes.all(), key=lambda scope: scope.pk)
    scopes: dict[ScopeName, Json] = {scope.scope_name: {} for scope in covered}
    hours = {pk: times for pk, *times in draft.entries.values_list("pk", "starts", "ends")}
    for record in lines:
        written = scopes[record.scope]
        if record.content is None:
            written.setdefault("cancel", []).append(record.key)
        elif isinstance(record.content, Facts):
            written |= record.content.written()
        else:
            own = zip(("starts", "ends"), hours.get(record.id, (None, None)), strict=True)
            times = {name: moment_json(time, zone) for name, time in own if time}
            entry = {"key": record.key, **record.content.written(), **times}
            written.setdefault(LIST_OF_KIND[record.kind], []).append(entry)
    heading = {name: value for name, value in _heading(draft, zone).items() if value}
    file: Json = {"railroad": draft.railroad.slug, "effective": "now", **heading}
    for name, written in scopes.items():
        add_scope(file, name, written)
    return file
