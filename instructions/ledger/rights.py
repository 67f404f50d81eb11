"""Who may read, draft and publish. `None` as a user is the operator, who may do anything."""

from collections.abc import Iterable

from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet

from instructions.models import (
    SYSTEM_PREFIX,
    Bulletin,
    Coverage,
    Membership,
    Railroad,
    Scope,
    Token,
)

Role = Membership.Role
Visitor = User | AnonymousUser


def _memberships(user: Visitor, role: Role) -> QuerySet[Membership]:
    if not (isinstance(user, User) and user.is_active):
        return Membership.objects.none()
    enough = Role.values[Role.values.index(role) :]
    return Membership.objects.filter(user=user, active=True, role__in=enough)


def _is_superuser(user: Visitor) -> bool:
    return user.is_active and user.is_superuser


def railroads(user: Visitor, role: Role) -> QuerySet[Railroad]:
    """Return the railroads where this person holds at least this role."""
    if _is_superuser(user):
        return Railroad.objects.all()
    return Railroad.objects.filter(pk__in=_memberships(user, role).values("railroad"))


def whole_railroads(user: Visitor, role: Role) -> QuerySet[Railroad]:
    """Return the railroads where this person holds the role, not limited to divisions."""
    if _is_superuser(user):
        return Railroad.objects.all()
    held = _memberships(user, role).filter(divisions=None)
    return Railroad.objects.filter(pk__in=held.values("railroad"))


def readable(user: Visitor) -> QuerySet[Railroad]:
    return Railroad.objects.filter(Q(public=True) | Q(pk__in=railroads(user, Role.CREW)))


def holds(user: Visitor, role: Role, railroad: Railroad) -> bool:
    return _is_superuser(user) or _memberships(user, role).filter(railroad=railroad).exists()


def scopes(user: Visitor, role: Role) -> QuerySet[Scope]:
    """Return the scopes where this person holds the role: whole railroads', or some divisions'."""
    if _is_superuser(user):
        return Scope.objects.all()
    held = _memberships(user, role)
    divisions = held.filter(divisions__isnull=False).values("divisions")
    return Scope.objects.filter(
        Q(railroad__in=held.filter(divisions=None).values("railroad"))
        | Q(pk__in=divisions)
        | Q(division__in=divisions)
    )


def unlimited(user: Visitor, role: Role, railroad: Railroad) -> bool:
    """Whether this person holds the role over the whole railroad."""
    held = _memberships(user, role).filter(railroad=railroad, divisions=None)
    return _is_superuser(user) or held.exists()


def bulletins(user: Visitor, role: Role) -> QuerySet[Bulletin]:
    """The bulletins, drafts included, that lie wholly where this person holds the role."""
    outside = Coverage.objects.filter(bulletin=OuterRef("pk")).exclude(scope__in=scopes(user, role))
    return Bulletin.objects.filter(~Exists(outside), railroad__in=railroads(user, role))


def require(user: User | None, role: Role, railroad: Railroad, over: Iterable[Scope] = ()) -> None:
    if user is None or unlimited(user, role, railroad):
        return
    if not holds(user, role, railroad):
        raise PermissionDenied(f"This needs the role of {role} on {railroad}.")
    wanted = {scope.pk: scope for scope in over}
    allowed = set(scopes(user, role).filter(pk__in=wanted).values_list("pk", flat=True))
    if outside := [scope.name for pk, scope in wanted.items() if pk not in allowed]:
        raise PermissionDenied(f"{', '.join(outside)} is outside your divisions.")


def people_behind(user: User | None) -> set[int]:
    """Return the ids of those who answer for an act: its person, or whoever made a system's token.

    A user that was found by a token has that token's id as `token_used`. Otherwise any of the
    system's tokens may have been used. A system that the operator admitted answers for itself.
    """
    if user is None or not user.username.startswith(SYSTEM_PREFIX):
        return {user.pk} if user else set()
    tokens = user.tokens.exclude(access=Token.Access.READ)
    if used := getattr(user, "token_used", None):
        tokens = tokens.filter(pk=used)
    return {maker or user.pk for maker in tokens.values_list("made_by", flat=True)} or {user.pk}
