"""Approves and publishes drafts, each in one transaction, for the admin, the API and `load`."""

from collections.abc import Iterator
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, Max, Value
from django.db.models.functions import Greatest, Least

from instructions.domain.validation.findings import Finding, RefusedError, refuse_errors
from instructions.models import Bulletin, Publication

from .. import rights
from ..indexing import update
from . import approvals, outbox, storing
from .drafting import lock_draft
from .publications import lock_ledger, record
from .review import Review, review

_NEEDS_REASON = Finding(
    "reason", "give a reason for raising or lifting a restriction", field="reason"
)


def ask_approval(
    draft: Bulletin,
    *,
    by: User,
    now: datetime,
    reason: str,
    revision: int | None = None,
    at_desk: bool = False,
) -> None:
    """Submit a draft for a superintendent's approval."""
    with transaction.atomic():
        lock_draft(draft, revision)
        rights.require(by, rights.Role.EDITOR, draft.railroad, draft.scopes.all())
        checked = review(draft, now)
        refuse_errors(checked.findings)
        if checked.needs_reason(at_desk=at_desk) and not reason.strip():
            raise RefusedError([_NEEDS_REASON])
        draft.reason, draft.approval_asked_at = reason.strip(), now
        draft.approved_by = draft.approved_at = None
        draft.easings_digest = checked.easings_digest
        draft.save()


def approve(
    draft: Bulletin,
    *,
    by: User,
    now: datetime,
    revision: int | None = None,
    confirmed: bool | str = True,
) -> None:
    """Record a second person's approval of a draft's easings. It lapses if they, or it, change.

    `confirmed` may be the digest of the review that the approver was shown.
    """
    with transaction.atomic():
        lock_draft(draft, revision)
        rights.require(by, rights.Role.SUPERINTENDENT, draft.railroad, draft.scopes.all())
        if approvals.is_author(by, draft):
            raise RefusedError([Finding("approval", "somebody other than its author must approve")])
        checked = review(draft, now)
        refuse_errors(checked.findings)
        approvals.require_seen(checked, confirmed)
        draft.approved_by, draft.approved_at = by, now
        draft.easings_digest, draft.covers = checked.easings_digest, checked.covers
        draft.save()


def publish(
    draft: Bulletin,
    *,
    by: User,
    now: datetime,
    confirmed: bool | str = False,
    reason: str = "",
    revision: int | None = None,
    at_desk: bool = False,
) -> Publication:
    """Publish, or raise with every reason why not. Asking twice publishes once.

    `confirmed` accepts the warnings and the easings: True for whatever they are, or the
    `Review.digest` of those that the person was shown. Advisory warnings need it only `at_desk`,
    where there is somebody to read them: a program's slow order must not wait on one.
    """
    with transaction.atomic():
        now = lock_ledger(draft.railroad_id, now)
        rights.require(by, rights.Role.SUPERINTENDENT, draft.railroad, draft.scopes.all())
        if done := Publication.objects.filter(bulletin=draft, action="publish").first():
            draft.refresh_from_db()
            return done
        lock_draft(draft, revision)
        rights.require(by, rights.Role.SUPERINTENDENT, draft.railroad, draft.scopes.all())
        checked = review(draft, now)
        refuse_errors(checked.findings)
        draft.reason = reason.strip() or draft.reason
        if obstacles := list(_obstacles(draft, checked, by, confirmed, at_desk=at_desk)):
            raise RefusedError(obstacles)
        return put_in_force(draft, checked, by=by, now=now)


def _obstacles(
    draft: Bulletin, checked: Review, by: User, confirmed: bool | str, *, at_desk: bool
) -> Iterator[Finding]:
    warned = any(at_desk or not finding.advisory for finding in checked.warnings)
    if (warned or checked.eased) and confirmed not in (True, checked.digest):
        yield Finding("unconfirmed", "confirm what follows before publishing", field="confirmed")
        yield from checked.warnings
        yield from easings(checked)
    if checked.needs_reason(at_desk=at_desk) and not draft.reason:
        yield _NEEDS_REASON
    if missing := approvals.missing_approval(draft, checked, by):
        yield missing


def easings(checked: Review) -> list[Finding]:
    return [
        Finding("eased", f"this {checked.easing_words(change)}", False, *change.entry.identity)
        for change in checked.eased
    ]


def put_in_force(
    draft: Bulletin, checked: Review, *, by: User | None, now: datetime
) -> Publication:
    """Publish a draft whose review has no errors. The caller holds its lock and the ledger's."""
    publication = record(
        Publication.Action.PUBLISH,
        draft,
        at=now,
        by=by,
        reason=draft.reason,
        approved_by=draft.approved_by,
    )
    if checked.restated:
        draft.entries.filter(pk__in=checked.restated).delete()
    if checked.carried:
        storing.store_carried(draft, checked.carried, publication.serial - 1)
    # Postgres's GREATEST and LEAST pass over a NULL.
    draft.entries.update(
        serial=publication.serial,
        in_force_from=Greatest("starts", Value(checked.effective)),
        in_force_until=Least("ends", Value(draft.expires)) if draft.expires else F("ends"),
    )
    draft.effective = checked.effective
    draft.number = draft.number or _next_number(draft)
    if draft.number.isascii() and draft.number.isdigit() and len(draft.number) < 16:
        draft.sequence = int(draft.number)
    draft.publication = publication
    draft.save()
    update.add(Bulletin.objects.filter(pk=draft.pk), publication.serial)
    outbox.queue_publication(publication, draft)
    return publication


def _next_number(draft: Bulletin) -> str:
    same_kind = Bulletin.objects.filter(railroad_id=draft.railroad_id, kind=draft.kind)
    return str((same_kind.aggregate(last=Max("sequence"))["last"] or 0) + 1)
