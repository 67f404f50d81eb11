"""Locks a railroad's ledger and appends a publication to it, for both publishing and voiding."""

from datetime import datetime

from django.contrib.auth.models import User

from instructions.domain.entry.times import CLOCK_SKEW
from instructions.models import Bulletin, Entry, Publication, Railroad, Scope

from . import outbox


def lock_ledger(railroad_id: int, now: datetime) -> datetime:
    """Hold a railroad's ledger until the transaction ends. Returns the time of the next act.

    That is `now`, or the time of the act that we waited behind, so that `known_at` and serials
    tell the same story.
    """
    locked = Railroad.objects.select_for_update(no_key=True).get(pk=railroad_id)
    last = locked.latest.at if locked.latest else now
    return last if now < last <= now + 12 * CLOCK_SKEW else now


def record(
    action: Publication.Action,
    bulletin: Bulletin,
    *,
    at: datetime,
    by: User | None,
    entry: Entry | None = None,
    reason: str = "",
    approved_by: User | None = None,
) -> Publication:
    """Append a publication or a void to the ledger. The caller holds the ledger's lock."""
    railroad = Railroad.objects.filter(pk=bulletin.railroad_id)
    publication = Publication.objects.create(
        railroad_id=bulletin.railroad_id,
        serial=(railroad.values_list("latest__serial", flat=True).get() or 0) + 1,
        action=action,
        bulletin=bulletin,
        entry=entry,
        at=at,
        by=by,
        approved_by=approved_by,
        reason=reason,
    )
    railroad.update(latest=publication)
    touched = Scope.objects.filter(pk=entry.scope_id) if entry else bulletin.scopes.all()
    touched.update(latest=publication)
    if action == Publication.Action.VOID:
        outbox.queue_void(publication)
    return publication
