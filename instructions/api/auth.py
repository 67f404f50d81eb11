"""The API's authentication, permission and throttle classes. `REST_FRAMEWORK` names them."""

from collections import Counter
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone
from django.utils.functional import SimpleLazyObject
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from instructions.domain.entry.entries import ScopeName
from instructions.ledger import rights
from instructions.ledger.accounts import tokens
from instructions.ledger.accounts.tokens import Bearer
from instructions.ledger.reading.heads import LedgerHead, NotFoundError, find_head

from .problems import Problem


class AddressThrottle(BaseThrottle):
    """Limits each address's requests a minute at each worker, to stop a runaway loop.

    A count lost between threads does not matter. DRF's throttles would pickle every request's time.
    """

    _by_minute: dict[int, Counter[str]] = {}

    def allow_request(self, request: Request, view: object) -> bool:
        if not settings.RATE_LIMIT:
            return True
        now = getattr(view, "now", None) or timezone.now()
        minute, second = divmod(int(now.timestamp()), 60)
        if minute not in self._by_minute:
            self._by_minute.clear()
        counts = self._by_minute.setdefault(minute, Counter())
        address = request.META.get("REMOTE_ADDR", "")
        counts[address] += 1
        if counts[address] <= settings.API_REQUESTS_A_MINUTE:
            return True
        detail = f"One address may make {settings.API_REQUESTS_A_MINUTE:,} requests a minute."
        wait = {"Retry-After": str(60 - second)}
        raise Problem(HTTPStatus.TOO_MANY_REQUESTS, detail, headers=wait)


class BearerAuthentication(BaseAuthentication):
    """Authenticates by API token. `request.auth` is the `Bearer`, whose user is loaded on use."""

    def authenticate(self, request: Request) -> tuple[Any, Bearer] | None:
        if (secret := offered_secret(request)) is None:
            return None
        view = (request.parser_context or {}).get("view")
        find, now = getattr(view, "find_bearer", None), getattr(view, "now", None) or timezone.now()
        if bearer := find(secret) if find else tokens.find_bearer(secret, now):
            return SimpleLazyObject(lambda: bearer.user), bearer
        raise AuthenticationFailed(
            "This token is unknown, expired or revoked, or its holder has left the railroad."
        )

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class ReadOnlySessionAuthentication(BaseAuthentication):
    """Authenticates reads by session. Not writes: another site can make a browser send a cookie."""

    def authenticate(self, request: Request) -> tuple[Any, None] | None:
        user = getattr(request._request, "user", None)
        if user is None or request.method not in SAFE_METHODS:
            return None
        # Loading the user costs queries, so it is put off unless another class comes next.
        last = self is (request.authenticators or [self])[-1]
        return (user, None) if last or user.is_authenticated else None


class WritesNeedToken(BasePermission):
    message = "A write needs a token: send Authorization: Bearer TOKEN."

    def has_permission(self, request: Request, view: object) -> bool:
        return request.method in SAFE_METHODS or isinstance(request.auth, Bearer)


def unauthorized(detail: str) -> Problem:
    return Problem(HTTPStatus.UNAUTHORIZED, detail, headers={"WWW-Authenticate": "Bearer"})


def offered_secret(request: HttpRequest) -> str | None:
    """Return the token in Authorization. Other schemes are ignored: a proxy may have its own."""
    scheme, _, secret = request.META.get("HTTP_AUTHORIZATION", "").strip().partition(" ")
    return secret.strip() if scheme.lower() in ("bearer", "token") else None


def find_head_or_none(railroad: str, scope: ScopeName) -> LedgerHead | None:
    try:
        return find_head(railroad, scope)
    except NotFoundError:
        return None


def require_readable(
    request: HttpRequest, bearer: Bearer | None, head: LedgerHead | None, railroad: str
) -> LedgerHead:
    """Return the head if the caller may read it. A private railroad gives a missing one's 404."""
    if head and (head.railroad.public or belongs(request, bearer, head)):
        return head
    raise NotFoundError(
        f"There is no railroad {railroad[:60]!r} that you may read. "
        "A private one needs a token of its own."
    )


def belongs(request: HttpRequest, bearer: Bearer | None, head: LedgerHead) -> bool:
    """Whether the caller is one of this railroad's own people or systems."""
    if bearer:
        return bearer.railroad_id == head.railroad.pk
    return rights.holds(request.user, rights.Role.CREW, head.railroad)
