"""Voiding a bulletin or one of its lines, from now on. Before its time, that withdraws it."""

from collections.abc import Iterator
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, Q, QuerySet

from instructions.domain.easings.carrying import is_carried_from
from instructions.domain.easings.future import Future
from instructions.domain.entry.entries import ScopeName
from instructions.domain.memo import remember
from instructions.domain.text.commands import commands_in, speeds_in
from instructions.domain.validation.findings import Finding, RefusedError, refuse_errors
from instructions.models import Bulletin, Entry, Publication, Restriction, Scope, VoidRequest

from .. import rights
from ..indexing import update
from ..reading import records, register
from ..reading.heads import LedgerHead, find_head
from . import approvals
from .future_checks import easings_of, read_future, text_lost
from .publications import lock_ledger, record
from .publishing import easings
from .review import Effect, Review, later_effects, word_easings


def review_void(bulletin: Bulletin, line: Entry | None, now: datetime) -> Review:
    """Work out what voiding one `line` would change, or with None the whole bulletin."""
    findings = list(_check(bulletin, line, now))
    if findings:
        return Review(now, [], findings, [])
    rows = _lines(bulletin, line)
    voided = set(rows.values_list("pk", flat=True))

    def outcomes(head: LedgerHead) -> tuple[Future, Future]:
        own = rows.filter(scope__in=[each.scope_id for each in head.stamps])
        before = remember(read, head.scope, lambda: read_future(head, now, now, own))
        return before, before.without(lambda record: record.id in voided)

    read: dict[ScopeName, Future] = {}
    effects: list[Effect] = []
    heads = []
    for scope in _scopes(bulletin, line):
        heads.append(head := find_head(bulletin.railroad.slug, scope.scope_name))
        before, after = outcomes(head)
        own = (r for r in before.records if r.id in voided and r.scope == head.scope)
        # Lines that have not begun are judged as they will stand.
        instants = sorted({max(now, each.starts) for each in own})
        effects += (Effect(scope, before.at(at), after.at(at), at) for at in instants)
    for effect in effects:
        findings += _check_effect(bulletin, effect, now)
    found = [*easings_of(heads, outcomes, now)]
    if line is None and _instructs_in_its_text(bulletin):
        found += (text_lost(bulletin, read[head.scope], now) for head in heads[:1])
    eased = word_easings(found, now)
    later = later_effects(effects, heads, outcomes, eased, now)
    return Review(now, effects, [*dict.fromkeys(findings)], [*eased], worded=eased, later=later)


def _lines(bulletin: Bulletin, line: Entry | None) -> QuerySet[Entry]:
    """Return the lines that a void ends, with those that carry them or were carried past them.

    The latter may have taken their words, and have nothing left to pass.
    """
    own = bulletin.entries.filter(**({"pk": line.pk} if line else {}))
    passed = dict(own.filter(carried_past=None).values_list("pk", "key"))
    ids = list(own.values_list("pk", flat=True))
    serial = find_head(bulletin.railroad.slug).serial
    carried = (
        records.published(serial).filter(scope__in=own.values("scope")).exclude(carried_past=None)
    )
    for each in carried.order_by("pk"):
        if (key := passed.get(each.carried_past_id or 0)) and is_carried_from(key, each.key):
            passed[each.pk] = each.key
        its_own = line and line.pk in passed and each.bulletin_id == bulletin.pk
        ends = each.pk in passed or (line and its_own and is_carried_from(line.key, each.key))
        if ends and vars(each)["voided_at"] is None:
            ids.append(each.pk)
    return Entry.objects.filter(pk__in=ids).order_by("pk")


def _instructs_in_its_text(bulletin: Bulletin) -> bool:
    """Tell whether a bulletin's own text may be an instruction, and not a note on its changes."""
    if bulletin.kind == "track_bulletin" and bulletin.form == "A":
        # Otherwise it gives the cause of its slow orders, or repeats their figures.
        lines = Restriction.objects.filter(entry__bulletin=bulletin)
        figures = set(lines.values_list("mph", flat=True))
        return bool(commands_in(bulletin.text) or set(speeds_in(bulletin.text)) - figures)
    only_text = bulletin.kind == "general_order" and not bulletin.entries.exists()
    return bool(bulletin.text) and (only_text or bulletin.kind == "track_bulletin")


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
            return _ask(bulletin, line, checked, by, reason, now)
        return _void(bulletin, line, now, by, reason)


def _ask(
    bulletin: Bulletin, line: Entry | None, checked: Review, by: User, reason: str, now: datetime
) -> VoidRequest:
    """File a request, unless one for the same easings is waiting. One for others gives way."""
    if waiting := bulletin.void_requests.filter(entry=line).first():
        if approvals.request_holds(waiting, checked):
            return waiting
        waiting.delete()
    return bulletin.void_requests.create(
        entry=line,
        reason=reason,
        asked_by=by,
        asked_at=now,
        authors=sorted(rights.people_behind(by)),
        easings_digest=checked.easings_digest,
        covers=checked.covers,
    )


def approve_void(
    request: VoidRequest, *, by: User, now: datetime, confirmed: bool | str = False
) -> Publication:
    """Carry out a void that another asked for. It must ease what was asked, or is `confirmed`."""
    bulletin, line = request.bulletin, request.entry
    with transaction.atomic():
        now = lock_ledger(bulletin.railroad_id, now)
        rights.require(by, rights.Role.SUPERINTENDENT, bulletin.railroad, _scopes(bulletin, line))
        if approvals.is_author(by, request):
            raise RefusedError([Finding("approval", "somebody else must approve your void")])
        checked = review_void(bulletin, line, now)
        refuse_errors(checked.findings)
        if not VoidRequest.objects.filter(pk=request.pk).exists():
            raise RefusedError([Finding("approval", "this request has been dropped")])
        if not (confirmed or approvals.request_holds(request, checked)):
            raise RefusedError([approvals.CHANGED])
        approvals.require_seen(checked, confirmed)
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
    rows = _lines(bulletin, line).select_related("bulletin")
    others = rows.exclude(pk=line.pk) if line else rows.exclude(bulletin=bulletin)
    why = f"It was there only to keep a speed past {bulletin.label}, which is void: {reason}"
    voids = []
    for owner, each in [(bulletin, line), *((row.bulletin, row) for row in others)]:
        owner.void_requests.filter(**({"entry": each} if each else {})).delete()
        said = reason if owner == bulletin else why
        who = {"by": by, "approved_by": approved_by}
        voids.append(record(Publication.Action.VOID, owner, entry=each, at=now, reason=said, **who))
        update.note_void(voids[-1])
    return voids[0]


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
