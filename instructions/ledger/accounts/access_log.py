"""Records changes to who may do what, and switches the two-person rule on and off."""

from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from instructions.models import SYSTEM_PREFIX, AccessChange, Membership, Railroad

from .. import rights
from ..rights import Role

Action = AccessChange.Action
_OF_APPROVAL = (Action.APPROVAL_ON, Action.OFF_ASKED, Action.APPROVAL_OFF, Action.OFF_DROPPED)


def record(
    railroad_id: int,
    action: Action,
    *,
    by: User | None,
    now: datetime,
    person: User | None = None,
    detail: str = "",
    role: str = "",
    approved_by: User | None = None,
) -> AccessChange:
    """Add a change to the record, after the railroad's last publication."""
    serial = Railroad.objects.values_list("latest__serial", flat=True).get(pk=railroad_id)
    return AccessChange.objects.create(
        railroad_id=railroad_id,
        after_serial=serial or 0,
        action=action,
        at=now,
        by=by,
        approved_by=approved_by,
        person=person,
        role=role,
        detail=detail,
    )


def waiting_request(railroad: Railroad) -> AccessChange | None:
    """Find the request to turn approval off that waits for a second superintendent, if any."""
    switches = railroad.access_changes.filter(action__in=_OF_APPROVAL)
    last = switches.select_related("by", "railroad").order_by("pk").last()
    return last if last and last.action == Action.OFF_ASKED and railroad.needs_approval else None


def _superintendents(railroad: Railroad) -> QuerySet[Membership]:
    held = railroad.memberships.filter(role=Role.SUPERINTENDENT, active=True, user__is_active=True)
    return held.exclude(user__username__startswith=SYSTEM_PREFIX)


def set_needs_approval(railroad: Railroad, *, wanted: bool, by: User, now: datetime) -> bool:
    """Turn the two-person rule on or off, and return whether it is now as `wanted`.

    Where there is another superintendent, the first to turn it off only asks, and a second does it.
    """
    with transaction.atomic():
        locked = Railroad.objects.select_for_update(no_key=True).get(pk=railroad.pk)
        rights.require(by, Role.SUPERINTENDENT, locked)
        asked = waiting_request(locked)
        if wanted == locked.needs_approval:
            if asked:
                record(locked.pk, Action.OFF_DROPPED, by=by, now=now)
        elif wanted:
            record(locked.pk, Action.APPROVAL_ON, by=by, now=now)
        elif asked and asked.by != by:
            record(locked.pk, Action.APPROVAL_OFF, by=asked.by, now=now, approved_by=by)
        elif not _superintendents(locked).exclude(user=by).exists():
            record(locked.pk, Action.APPROVAL_OFF, by=by, now=now)
        else:
            if not asked:
                record(locked.pk, Action.OFF_ASKED, by=by, now=now)
            railroad.needs_approval = True
            return False
        railroad.needs_approval = wanted
        railroad.save(update_fields=["needs_approval"])
    return True
