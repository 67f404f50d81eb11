"""Issues, revokes and recognizes API tokens. `None` as an issuer is the operator."""

import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from hashlib import sha256

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet, Value
from django.utils.text import slugify

from instructions.domain.entry.entries import ScopeName
from instructions.domain.validation.findings import Finding, RefusedError
from instructions.models import SYSTEM_PREFIX, Membership, Railroad, Token

from .. import prepared_sql, rights
from ..reading import heads
from ..rights import Role
from . import access_log

Access = Token.Access

ROLES = {Access.READ: Role.CREW, Access.DRAFT: Role.EDITOR, Access.PUBLISH: Role.SUPERINTENDENT}
USUAL_DAYS = 365
MOST_DAYS = 5 * 365
_USE_NOTED_EVERY = timedelta(minutes=1)


def issue(
    railroad: Railroad,
    holder: User | str,
    access: Access,
    *,
    name: str,
    days: int = USUAL_DAYS,
    by: User | None,
    now: datetime,
) -> tuple[Token, str]:
    """Make a token for a person or a named system. Return it with its secret, which is not kept."""
    if not 1 <= days <= MOST_DAYS:
        raise _refusal("days", f"a token lasts from 1 to {MOST_DAYS:,} days")
    with transaction.atomic():
        if isinstance(holder, str):
            holder = _system_account(railroad, holder, ROLES[access], by)
        elif by not in (None, holder):
            # With it, one superintendent could be both of the two people that an approval needs.
            raise PermissionDenied("People make their own tokens.")
        _check_name("name", name)
        if not rights.holds(holder, ROLES[access], railroad):
            needs = f"the role of {ROLES[access]} on {railroad}"
            raise _refusal("access", f"a {access} token needs {needs}, which {holder} lacks")
        secret = f"hb_{secrets.token_urlsafe(32)}"
        token = railroad.tokens.create(
            user=holder,
            name=name.strip(),
            access=access,
            digest=_digest(secret),
            hint=secret[:9],
            made_by=by,
            made_at=now,
            expires_at=now + timedelta(days=days),
        )
        _record(token, access_log.Action.TOKEN_MADE, by, now)
    return token, secret


def _record(token: Token, action: access_log.Action, by: User | None, now: datetime) -> None:
    detail = f"“{token.name}” ({token.hint}…), with {token.access} access"
    access_log.record(token.railroad_id, action, by=by, now=now, person=token.user, detail=detail)


def _system_account(railroad: Railroad, name: str, role: Role, by: User | None) -> User:
    """Find or make the account that a system's tokens share, and that the record names."""
    if by and not rights.unlimited(by, Role.SUPERINTENDENT, railroad):
        raise PermissionDenied("Only a superintendent of the whole railroad admits a system.")
    _check_name("system", name)
    if not (slug := slugify(name)[:60]):
        raise _refusal("system", "a system's name needs a letter or a digit")
    names = {"first_name": name.strip(), "last_name": "(system)"}
    account, _ = User.objects.get_or_create(
        username=f"{SYSTEM_PREFIX}{railroad.slug}:{slug}",
        defaults=names | {"password": make_password(None)},
    )
    if not rights.holds(account, role, railroad):
        Membership.objects.update_or_create(
            user=account, railroad=railroad, defaults={"role": role}
        )
    return account


def _check_name(field: str, name: str) -> None:
    if not (name.strip() and name.isprintable() and len(name) <= 100):
        raise _refusal(field, "give a name of up to 100 characters, on one line")


def _refusal(field: str, message: str) -> RefusedError:
    return RefusedError([Finding("token", message, field=field)])


def _digest(secret: str) -> str:
    """Hash a secret. Its 256 random bits cannot be guessed, so it needs no salt or slow hash."""
    return sha256(secret.encode(errors="replace")).hexdigest()


def listed_for(user: User) -> QuerySet[Token]:
    """Return the tokens that a person may see and revoke: their own, and their whole railroads'."""
    headed = rights.whole_railroads(user, Role.SUPERINTENDENT)
    return Token.objects.filter(Q(user=user) | Q(railroad__in=headed))


@transaction.atomic
def revoke(token: Token, now: datetime, *, by: User | None = None) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=now):
        _record(token, access_log.Action.TOKEN_REVOKED, by, now)


@dataclass(frozen=True)
class Bearer:
    """Whoever holds a token that is good at this instant."""

    token_id: int
    railroad_id: int
    user_id: int
    access: str
    last_used_at: datetime | None

    @cached_property
    def user(self) -> User:
        return User.objects.annotate(token_used=Value(self.token_id)).get(pk=self.user_id)

    @property
    def is_system(self) -> bool:
        return self.user.username.startswith(SYSTEM_PREFIX)

    def allows(self, access: Access, railroad: Railroad) -> bool:
        """Whether the token grants this access. The ledger still checks its user's role."""
        enough = Access.values.index(self.access) >= Access.values.index(access)
        return enough and self.railroad_id == railroad.pk


_BEARER = """
    SELECT token.id, token.railroad_id, token.user_id, token.access, token.last_used_at
    FROM instructions_token token JOIN auth_user account ON account.id = token.user_id
    WHERE token.digest = %s AND token.revoked_at IS NULL AND token.expires_at > %s
        AND account.is_active AND (account.is_superuser OR EXISTS (
            SELECT FROM instructions_membership member
            WHERE member.user_id = token.user_id AND member.railroad_id = token.railroad_id
                AND member.active))
"""


def find_bearer(secret: str, now: datetime) -> Bearer | None:
    rows = prepared_sql.rows(_BEARER, [_digest(secret), now])
    return _record_use(Bearer(*rows[0]), now) if rows else None


def find_bearer_and_head(
    secret: str, now: datetime, railroad: str, scope: ScopeName
) -> tuple[Bearer | None, heads.LedgerHead | None]:
    """Read a token's bearer and a head in one query, uncached so that revoking works at once."""
    row, head = heads.find_head_beside(_BEARER, [_digest(secret), now], railroad, scope)
    return _record_use(Bearer(*row), now) if row else None, head


def _record_use(bearer: Bearer, now: datetime) -> Bearer:
    if bearer.last_used_at is None or now - bearer.last_used_at >= _USE_NOTED_EVERY:
        unnoted = Token.objects.filter(pk=bearer.token_id, last_used_at=bearer.last_used_at)
        unnoted.update(last_used_at=now)
    return bearer
