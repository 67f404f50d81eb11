"""Voiding a bulletin or one of its lines, from now on. Before its time, that withdraws it."""

from collections.abc import Iterator
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, Q

from instructions.domain.entry.times import Moment
from instructions.domain.validation.findings import Finding, RefusedError, refuse_errors
from instructions.models import Bulletin, Entry, Publication, Scope, VoidRequest

from .. import rights
from ..indexing import update
from ..reading import in_force, records, register
from ..reading.heads import find_head
from .publications import lock_ledger, record
from .publishing import easings
from .review import Effect, Review


def review_void(bulletin: Bulletin, line: Entry | None, now: datetime) -> Review:
    """Work out what voiding one `line` would change, or with None the whole bulletin."""
    findings = list(_check(bulletin, line, now))
    if findings:
        return Review(now, [], findings, [])
    effects = []
    for scope in _scopes(bulletin, line):
        head = find_head(bulletin.railroad.slug, scope.scope_name)
        rows = bulletin.entries.filter(scope=scope, **({"pk": line.pk} if line else {}))
        starts = rows.exclude(in_force_until__lte=now).values_list("in_force_from", flat=True)
        # Lines that have not begun are judged as they will stand.
        for at in sorted({max(now, start) for start in starts.distinct() if start}):
            before = in_force.timetable_or_empty(head, Moment(now, at))
            without = in_force.VoidTarget(bulletin.pk, line.pk if line else None)
            effects.append(Effect(scope, before, in_force.timetable_without(head, at, without)))
    for effect in effects:
        findings += _check_effect(bulletin, effect, now)
    eased = {change.entry.id: change for effect in effects for change in effect.eased()}
    return Review(now, effects, list(dict.fromkeys(findings)), list(eased.values()))


def void(
    bulletin: Bulletin,
    line: Entry | None = None,
    *,
    by: User | None,
    now: datetime,
    reason: str,
    confirmed: bool | str = False,
) -> Publication | VoidRequest:
    """Void a bulletin or line. If that lifts a restriction and needs approval, file a request."""
    with transaction.atomic():
        now = lock_ledger(bulletin.railroad_id, now)
        rights.require(by, rights.Role.SUPERINTENDENT, bulletin.railroad, _scopes(bulletin, line))
        checked = review_void(bulletin, line, now)
        obstacles = checked.errors
        if not (reason := reason.strip()):
            obstacles.append(Finding("reason", "give a reason for the void", field="reason"))
        if checked.eased and by and confirmed not in (True, checked.digest):
            message = "confirm that this lifts a restriction"
            obstacles += [Finding("unconfirmed", message, field="confirmed"), *easings(checked)]
        if obstacles:
            raise RefusedError(obstacles)
        if checked.eased and by and bulletin.railroad.needs_approval:
            asking = {"reason": reason, "asked_by": by, "asked_at": now}
            return bulletin.void_requests.get_or_create(entry=line, defaults=asking)[0]
        return _void(bulletin, line, now, by, reason)


def approve_void(request: VoidRequest, *, by: User, now: datetime) -> Publication:
    bulletin, line = request.bulletin, request.entry
    with transaction.atomic():
        now = lock_ledger(bulletin.railroad_id, now)
        rights.require(by, rights.Role.SUPERINTENDENT, bulletin.railroad, _scopes(bulletin, line))
        if by.pk == request.asked_by_id:
            raise RefusedError([Finding("approval", "somebody else must approve your void")])
        refuse_errors(review_void(bulletin, line, now).findings)
        if not VoidRequest.objects.filter(pk=request.pk).exists():
            raise RefusedError([Finding("approval", "this request has been dropped")])
        return _void(bulletin, line, now, request.asked_by, request.reason, approved_by=by)


def drop_void_request(request: VoidRequest, *, by: User) -> None:
    scopes = _scopes(request.bulletin, request.entry)
    rights.require(by, rights.Role.SUPERINTENDENT, request.bulletin.railroad, scopes)
    request.delete()


def _scopes(bulletin: Bulletin, line: Entry | None) -> list[Scope]:
    return [line.scope] if line else list(bulletin.scopes.order_by("pk"))


def _void(
    bulletin: Bulletin,
    line: Entry | None,
    now: datetime,
    by: User | None,
    reason: str,
    approved_by: User | None = None,
) -> Publication:
    bulletin.void_requests.filter(**({"entry": line} if line else {})).delete()
    action = Publication.Action.VOID
    voided = record(
        action, bulletin, entry=line, at=now, by=by, reason=reason, approved_by=approved_by
    )
    update.note_void(voided)
    return voided


def _check_effect(bulletin: Bulletin, effect: Effect, now: datetime) -> Iterator[Finding]:
    if effect.after.facts_entry or effect.scope.kind == "railroad":
        yield from effect.findings(set())
        return
    # It opened the scope. That may be taken back only while nobody runs or builds on it.
    in_use = bulletin.kind == "timetable" and bulletin.source(now).effective <= now
    if in_use or any(entry.scope == effect.after.scope for entry in effect.after.entries):
        message = f"{effect.scope} would be left with no timetable: publish a new edition instead"
        yield Finding("void", message)


def _check(bulletin: Bulletin, line: Entry | None, now: datetime) -> Iterator[Finding]:
    serial = find_head(bulletin.railroad.slug).serial
    what = "this line" if line else bulletin.label
    ends = line.in_force_until if line else bulletin.expires
    voids = records.voids(serial).filter(Q(entry=None) | Q(entry=line), bulletin=bulletin)
    if bulletin.is_draft:
        yield Finding("void", "a draft is not voided: discard it")
    elif line and line.bulletin_id != bulletin.pk:
        yield Finding("void", f"that is not a line of {bulletin.label}")
    elif voids.exists():
        yield Finding("void", f"{what} is already void")
    elif ends and ends <= now:
        yield Finding("void", f"{what} has already expired")
    elif line and bulletin.kind != "track_bulletin" and line.ends is None:
        message = "only a temporary line is voided singly: change this by general order"
        yield Finding("void", message)
    elif ends is None and bulletin.kind in ("timetable", "general_order"):
        replaced = Bulletin.objects.filter(Exists(register.later_editions(serial)))
        if replaced.filter(pk=bulletin.pk).exists():
            message = f"{what} is incorporated in a later edition: change it by general order"
            yield Finding("incorporated", message)
