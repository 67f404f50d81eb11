"""Who is calling, what of a railroad they may see, and how often they may ask."""

from collections import Counter
from contextlib import suppress
from datetime import datetime
from http import HTTPStatus

from django.conf import settings
from django.http import HttpRequest

from instructions.domain.entry.entries import ScopeName
from instructions.ledger import rights
from instructions.ledger.accounts import tokens
from instructions.ledger.accounts.tokens import Bearer
from instructions.ledger.reading.heads import LedgerHead, NotFoundError, find_head

from .problems import Problem

_REFUSED = "This token is unknown, expired or revoked, or its holder has left the railroad."


class RateLimit:
    """Counts each address's requests in the present minute, in this worker's memory.

    It is there to stop a runaway loop. A count lost between threads does not matter, and DRF's
    throttles would keep and pickle a list of every request's time.
    """

    def __init__(self) -> None:
        self._minute = 0
        self._counts: Counter[str] = Counter()

    def check(self, request: HttpRequest, now: datetime) -> None:
        if not settings.RATE_LIMIT:
            return
        minute, second = divmod(int(now.timestamp()), 60)
        if minute != self._minute:
            self._minute, self._counts = minute, Counter()
        address = request.META.get("REMOTE_ADDR", "")
        self._counts[address] += 1
        if self._counts[address] > settings.API_REQUESTS_A_MINUTE:
            detail = f"One address may make {settings.API_REQUESTS_A_MINUTE:,} requests a minute."
            wait = {"Retry-After": str(60 - second)}
            raise Problem(HTTPStatus.TOO_MANY_REQUESTS, detail, headers=wait)


rate_limit = RateLimit()


def unauthorized(detail: str) -> Problem:
    return Problem(HTTPStatus.UNAUTHORIZED, detail, headers={"WWW-Authenticate": "Bearer"})


def offered_secret(request: HttpRequest) -> str | None:
    """Other schemes are left alone: a proxy in front may have its own."""
    scheme, _, secret = request.META.get("HTTP_AUTHORIZATION", "").strip().partition(" ")
    return secret.strip() if scheme.lower() in ("bearer", "token") else None


def bearer_of(request: HttpRequest, now: datetime) -> Bearer | None:
    if (secret := offered_secret(request)) is None:
        return None
    if bearer := tokens.find_bearer(secret, now):
        return bearer
    raise unauthorized(_REFUSED)


def authenticate_and_find_head(
    request: HttpRequest, now: datetime, railroad: str, scope: ScopeName
) -> tuple[Bearer | None, LedgerHead]:
    """A private railroad answers a stranger as if it were not there."""
    bearer = head = None
    if (secret := offered_secret(request)) is not None:
        bearer, head = tokens.find_bearer_and_head(secret, now, railroad, scope)
        if bearer is None:
            raise unauthorized(_REFUSED)
    elif request.method not in ("GET", "HEAD", "OPTIONS"):
        # Never a session: another site could make a browser send its cookie.
        raise unauthorized("A write needs a token: send Authorization: Bearer TOKEN.")
    else:
        with suppress(NotFoundError):
            head = find_head(railroad, scope)
    if head and (head.railroad.public or belongs(request, bearer, head)):
        return bearer, head
    raise NotFoundError(
        f"There is no railroad {railroad[:60]!r} that you may read. "
        "A private one needs a token of its own."
    )


def belongs(request: HttpRequest, bearer: Bearer | None, head: LedgerHead) -> bool:
    """Whether the caller is one of this railroad's own people or systems."""
    if bearer:
        return bearer.railroad_id == head.railroad.pk
    return rights.holds(request.user, rights.Role.CREW, head.railroad)
