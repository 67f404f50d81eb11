"""The API's released names whose work its DRF policy classes now do."""

from datetime import datetime
from types import SimpleNamespace

from django.http import HttpRequest
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from instructions.api import auth
from instructions.domain.entry.entries import ScopeName
from instructions.ledger.accounts import tokens
from instructions.ledger.accounts.tokens import Bearer
from instructions.ledger.reading.heads import LedgerHead

_REFUSED = "This token is unknown, expired or revoked, or its holder has left the railroad."


class RateLimit:
    """Counts each address's requests in the present minute, apart from any other instance."""

    def __init__(self) -> None:
        self._throttle = auth.AddressThrottle()
        self._throttle._by_minute = {}

    def check(self, request: HttpRequest, now: datetime) -> None:
        self._throttle.allow_request(Request(request), SimpleNamespace(now=now))


rate_limit = RateLimit()
rate_limit._throttle = auth.AddressThrottle()  # this one shares the API's own counts


def bearer_of(request: HttpRequest, now: datetime) -> Bearer | None:
    """Return the bearer of the request's token, or None if it has none. A bad token is a 401."""
    if (secret := auth.offered_secret(request)) is None:
        return None
    if bearer := tokens.find_bearer(secret, now):
        return bearer
    raise auth.unauthorized(_REFUSED)


def enter(
    request: HttpRequest, now: datetime, railroad: str, scope: ScopeName
) -> tuple[Bearer | None, LedgerHead]:
    """Authenticate the request, and find the head of a railroad that its caller may read."""
    if (secret := auth.offered_secret(request)) is not None:
        bearer, head = tokens.find_bearer_and_head(secret, now, railroad, scope)
        if bearer is None:
            raise auth.unauthorized(_REFUSED)
    elif request.method in SAFE_METHODS:
        bearer, head = None, auth.find_head_or_none(railroad, scope)
    else:
        raise auth.unauthorized(auth.WritesNeedToken.message)
    return bearer, auth.require_readable(request, bearer, head, railroad)
