"""Remembers the last trip sheet that each person opened on a device, for his briefing.

It is kept in a signed cookie, since a session ends at signing out and a GET writes no table.
"""

from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.core import signing
from django.http import HttpRequest, QueryDict
from django.http.response import HttpResponseBase

from instructions.domain.entry.times import Moment
from instructions.domain.timetables.query_params import QuestionError
from instructions.ledger import rights
from instructions.ledger.reading.heads import NotFoundError, find_head

from ..saving.tour import TourLeg, tour_legs, trip_query
from ..session_cache import signed_in
from ..trip.form import as_typed

_COOKIE = "last_trips"
_KEPT_FOR = timedelta(days=90)
# A crew room shares one device. The cookie goes with every request, so it must stay small.
_MOST_CHARACTERS = 1200

_View = Callable[..., HttpResponseBase]


def _trips(request: HttpRequest) -> list[list[Any]]:
    """Read the cookie: a user's id, a railroad and a query for each person, the latest first."""
    try:
        return list(signing.loads(request.COOKIES.get(_COOKIE, ""), salt=_COOKIE))
    except signing.BadSignature:
        return []


def remembering(view: _View) -> _View:
    """Wrap the trip sheet's view, so that a trip opened by a signed-in person becomes his last."""

    @wraps(view)
    def wrapper(request: HttpRequest, railroad: str) -> HttpResponseBase:
        response, given = view(request, railroad), as_typed(request.GET)
        asked = all(given.get(name) for name in ("from", "to", "train"))
        # A device that saves copies also fetches the return trip, and older tours.
        opened = response.status_code == HTTPStatus.OK and "X-Saving-Copy" not in request.headers
        if asked and opened and (account := signed_in(request)):
            own = [account.user_id, railroad, trip_query(given | {"at": "", "known_at": ""})]
            _store(response, [own, *(each for each in _trips(request) if each[0] != own[0])])
        return response

    return wrapper


def _store(response: HttpResponseBase, trips: list[list[Any]]) -> None:
    while len(value := signing.dumps(trips, salt=_COOKIE, compress=True)) > _MOST_CHARACTERS:
        trips.pop()
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(_COOKIE, value, _KEPT_FOR, secure=secure, httponly=True, samesite="Lax")


def last_tour(request: HttpRequest, moment: Moment) -> tuple[TourLeg, TourLeg] | None:
    """Return the reader's last trip and its return, if he may still read it and it can be run."""
    for user_id, railroad, query in _trips(request):
        if user_id == request.user.pk and rights.readable(request.user).filter(slug=railroad):
            try:
                return tour_legs(find_head(railroad), moment, as_typed(QueryDict(query)))
            except (QuestionError, NotFoundError):
                return None
    return None
