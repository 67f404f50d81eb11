"""Adds, changes and deactivates people. Nobody can grant or remove rights beyond their own."""

from collections.abc import Collection

from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from instructions.domain.validation.findings import Finding, refuse_errors
from instructions.models import SYSTEM_PREFIX, Membership, Railroad, Scope

from .. import rights
from ..rights import Role
from . import access_log

# More than anybody works. It bounds what one person's page and saved copies cost.
MOST_SUBDIVISIONS = 40


def memberships(user: User) -> QuerySet[Membership]:
    """Return a person's active memberships. Being a superuser does not count as one."""
    return Membership.objects.filter(user=user, active=True).select_related("railroad", "user")


def _people() -> QuerySet[Membership]:
    """Return the memberships of people. Systems are left out: they must never get a password."""
    return Membership.objects.exclude(user__username__startswith=SYSTEM_PREFIX)


def listed_for(by: rights.Visitor) -> QuerySet[Membership]:
    return _people().filter(railroad__in=rights.railroads(by, Role.SUPERINTENDENT))


def may_grant(by: User, railroad: Railroad, role: str, divisions: Collection[Scope]) -> bool:
    """Whether a role, over these divisions or else everywhere, lies within `by`'s own rights."""
    if role == Role.CREW:
        return rights.holds(by, Role.SUPERINTENDENT, railroad)
    if not divisions:
        return rights.unlimited(by, Role.SUPERINTENDENT, railroad)
    own = rights.scopes(by, Role.SUPERINTENDENT).filter(pk__in=[each.pk for each in divisions])
    return own.count() == len(divisions)


def may_change(by: User, member: Membership) -> bool:
    return may_grant(by, member.railroad, member.role, list(member.divisions.all()))


def may_control(by: User, account: User) -> bool:
    """Whether `by` may take over an account, by resetting its password or changing its address.

    An inactive membership counts, since somebody may reactivate it. An account with no membership
    is for the operator to manage.
    """
    if by.is_superuser or by.pk == account.pk:
        return True
    held = list(account.memberships.select_related("railroad"))
    return bool(held) and not account.is_superuser and all(may_change(by, each) for each in held)


def may_see_link(by: User, account: User) -> bool:
    """Whether `by` may be shown an account's password link, or choose where it is mailed.

    Where two people must approve, one superintendent could otherwise be both. Somebody who was a
    superintendent counts, or demoting him for a minute would do.
    """
    if by.pk == account.pk:
        return True
    was = account.access_changes.filter(role=Role.SUPERINTENDENT).values("railroad")
    theirs = account.memberships.filter(
        Q(role=Role.SUPERINTENDENT) | Q(railroad__in=was), railroad__needs_approval=True
    )
    mine = by.memberships.filter(role=Role.SUPERINTENDENT).values("railroad")
    return may_control(by, account) and not theirs.filter(railroad__in=mine).exists()


def record_link(account: User, *, by: User, shown: bool) -> None:
    """Put on the record that somebody made a password link for an account."""
    how = "It was shown on screen, not mailed." if shown else f"It was mailed to {account.email}."
    _record(account, access_log.Action.LINK, by, how)


def _record(account: User, action: access_log.Action, by: User, detail: str) -> None:
    for railroad in account.memberships.values_list("railroad", flat=True):
        access_log.record(
            railroad, action, by=by, now=timezone.now(), person=account, detail=detail
        )


def _require_control(by: User, account: User) -> None:
    if not may_control(by, account):
        raise PermissionDenied("This account has rights beyond your own.")


def check(member: Membership, divisions: Collection[Scope], *, by: User) -> list[Finding]:
    """Return the errors in an edited but unsaved membership. Call it inside a transaction."""
    railroad = member.railroad
    # Or two superintendents could each deactivate the other at once.
    Railroad.objects.select_for_update(no_key=True).get(pk=railroad.pk)
    stored = Membership.objects.filter(pk=member.pk).first()
    if stored and not may_change(by, stored):
        return [Finding("rights", "This person has rights beyond your own.")]
    if elsewhere := [each.name for each in divisions if each.railroad_id != railroad.pk]:
        return [Finding("scope", f"{elsewhere[0]} is not on {railroad}.", field="divisions")]
    if not may_grant(by, railroad, member.role, divisions):
        message = "You can give rights only within your own divisions: choose among them."
        return [Finding("rights", message, field="divisions")]
    leads = member.active and member.role == Role.SUPERINTENDENT and not divisions
    if stored and not leads and list(_leaders(railroad)[:2]) == [stored]:
        message = (
            f"This is the last superintendent over the whole of {railroad}. Appoint another first."
        )
        return [Finding("last", message)]
    return []


def _leaders(railroad: Railroad) -> QuerySet[Membership]:
    return _people().filter(
        railroad=railroad,
        role=Role.SUPERINTENDENT,
        active=True,
        divisions=None,
        user__is_active=True,
    )


def save(member: Membership, divisions: Collection[Scope], *, by: User) -> None:
    """Save a membership, and its account if that is new. It holds from the next request."""
    with transaction.atomic():
        refuse_errors(check(member, divisions, by=by))
        account = member.user
        if account.pk is None:
            account.set_unusable_password()
            account.save()
        elif member.pk is None:
            _require_control(by, account)
        stored = Membership.objects.filter(pk=member.pk).first()
        was = _standing(stored) if stored else ""
        member.save()
        member.divisions.set([] if member.role == Role.CREW else divisions)
        if was != (now := _standing(member)):
            access_log.record(
                member.railroad_id,
                access_log.Action.ROLE,
                by=by,
                now=timezone.now(),
                person=account,
                role=stored.role if stored else "",
                detail=f"From {was} to {now}." if was else f"Added as {now}.",
            )
        if not ((stored and stored.active == member.active) or account.is_superuser):
            # With nowhere left to work the account stops, and so do its sessions and tokens.
            account.is_active = account.memberships.filter(active=True).exists()
            account.save(update_fields=["is_active"])


def _standing(member: Membership) -> str:
    divisions = ", ".join(member.divisions.order_by("name").values_list("name", flat=True))
    role = f"{member.role} of {divisions}" if divisions else member.role
    return role if member.active else f"{role}, deactivated"


@transaction.atomic
def set_particulars(
    account: User, *, by: User, first_name: str, last_name: str, email: str
) -> None:
    _require_control(by, account)
    if email != account.email:
        if not may_see_link(by, account):
            raise PermissionDenied("Only he or the operator changes a superintendent's address.")
        detail = f"From {account.email or 'none'} to {email or 'none'}."
        _record(account, access_log.Action.ADDRESS, by, detail)
    account.first_name, account.last_name, account.email = first_name, last_name, email
    account.save(update_fields=["first_name", "last_name", "email"])


def forget_password(account: User, *, by: User) -> None:
    """Clear an account's password, which also ends every session that was begun with it."""
    _require_control(by, account)
    account.set_unusable_password()
    account.save(update_fields=["password"])


def check_subdivisions(railroad: Railroad, subdivisions: Collection[Scope]) -> list[Finding]:
    if elsewhere := [each.name for each in subdivisions if each.railroad_id != railroad.pk]:
        return [Finding("scope", f"{elsewhere[0]} is not on {railroad}.", field="subdivisions")]
    if len(subdivisions) > MOST_SUBDIVISIONS:
        message = f"Choose at most {MOST_SUBDIVISIONS} subdivisions, not {len(subdivisions)}."
        return [Finding("scope", message, field="subdivisions")]
    return []


def set_subdivisions(member: Membership, subdivisions: Collection[Scope]) -> None:
    refuse_errors(check_subdivisions(member.railroad, subdivisions))
    member.subdivisions.set(subdivisions)


class _PasswordLinks(PasswordResetTokenGenerator):
    """Makes password links that expire when rights change: their maker may lack the new ones."""

    def _make_hash_value(self, user: User, timestamp: int) -> str:
        held = user.memberships.order_by("pk", "divisions")
        standing = list(held.values_list("railroad", "role", "active", "divisions"))
        return f"{super()._make_hash_value(user, timestamp)}{user.is_superuser}{standing}"


password_links = _PasswordLinks()


def link_days() -> int:
    return int(settings.PASSWORD_RESET_TIMEOUT) // (24 * 60 * 60)
