"""The base classes of the API's views.

A view declares its `parameters`, describes itself with `extend_schema(responses={200: ...})`, and
returns `self.answer(...)`. Its handlers find the checked `query`, the `moment` and the `ledger`
head on `self`. Whatever the ledger or the domain refuses becomes a problem: see `problems`.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from http import HTTPStatus
from typing import Any, ClassVar, TypeVar

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.functional import cached_property
from rest_framework.exceptions import NotAuthenticated
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle
from rest_framework.views import APIView

from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.entry.times import Moment, parse_moment
from instructions.domain.timetables.timetable import Timetable
from instructions.exchange.serializers.entries import Json
from instructions.ledger.accounts.tokens import Bearer, find_bearer_and_head
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import LedgerHead

from . import auth
from .pagination import END_OF_TIME, PAGE_SIZE, TICK, Cursor
from .parameters import MOMENT, SUBDIVISION, Parameter, read_query
from .problems import Problem, blame_parameter, invalid_field
from .responses import EncodedResponse

T = TypeVar("T")

# A client may keep an answer but must ask before each use of it; a proxy may not keep it at all.
_CACHE_HEADERS = {"Cache-Control": "private, no-cache", "Vary": "Accept-Encoding, Authorization"}


class ApiView(APIView):
    """The base of every API view. Those under a railroad extend `RailroadView`."""

    parameters: ClassVar[Sequence[Parameter]] = ()  # of a GET; a write takes none
    statuses: ClassVar[Sequence[HTTPStatus]] = ()  # errors that few routes have, for the schema

    query: dict[str, str]
    now: datetime

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        """Check the address's rate and the method, then DRF's policies, then the query."""
        self.now = timezone.now()
        for each in super().get_throttles():  # before authentication, so a 429 costs no query
            if isinstance(each, auth.AddressThrottle) and not each.allow_request(request, self):
                self.throttled(request, each.wait() or 0)
        if request.method not in self.allowed_methods:
            allowed = ", ".join(self.allowed_methods)
            detail = f"This address takes {allowed}."
            raise Problem(HTTPStatus.METHOD_NOT_ALLOWED, detail, headers={"Allow": allowed})
        super().initial(request, *args, **kwargs)
        self.admit(request._request)

    def get_throttles(self) -> list[BaseThrottle]:
        """Return the throttles that `initial` has not run already."""
        return [t for t in super().get_throttles() if not isinstance(t, auth.AddressThrottle)]

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """Choose a renderer, and never refuse: the address and `format` decide the media type."""
        return super().perform_content_negotiation(request, force=True)

    def permission_denied(self, request: Request, message: Any = None, code: Any = None) -> Any:
        """Refuse with the permission's message: a 401 if the caller is anonymous, else a 403."""
        if not request.user.is_authenticated:
            raise NotAuthenticated(message, code)
        super().permission_denied(request, message, code)

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        del self.headers["Allow"]  # only OPTIONS and a 405 send it
        if not getattr(response, "exception", False):
            for name, value in _CACHE_HEADERS.items():
                response.setdefault(name, value)
        return super().finalize_response(request, response, *args, **kwargs)

    def options(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        headers = {"Allow": ", ".join(self.allowed_methods)}
        return HttpResponse(status=HTTPStatus.NO_CONTENT, headers=headers)

    @property
    def reading(self) -> bool:
        return self.request.method in ("GET", "HEAD")

    @cached_property
    def bearer(self) -> Bearer | None:
        return self.request.auth if isinstance(self.request.auth, Bearer) else None

    def admit(self, request: HttpRequest) -> None:
        """Check what the request asks for, and set what its handler needs."""
        self.query = read_query(request.GET, self.parameters if self.reading else ())

    def answer(
        self, body: EncodedResponse | Json, status: HTTPStatus = HTTPStatus.OK
    ) -> HttpResponse:
        """Respond with the body and its ETag, gzipped if accepted; or 304 if the caller has it."""
        encoded = body if isinstance(body, EncodedResponse) else EncodedResponse.of(body)
        return encoded.response(self.request._request, status)

    @property
    def limit(self) -> int:
        return int(self.query.get("limit", PAGE_SIZE))

    @property
    def cursor(self) -> Cursor:
        return Cursor.parse(self.query["cursor"]) if "cursor" in self.query else Cursor()

    def link(self, **changes: object) -> str:
        """This request's address, with these parameters changed."""
        query = self.request.GET.copy()
        for name, value in changes.items():
            query[name] = str(value)
        return self.request.build_absolute_uri(f"?{query.urlencode()}")

    def keyed_page(
        self, rows: Sequence[T], key: Callable[[T], int], shape: Callable[[T], Json]
    ) -> Json:
        """Build a page from up to `limit` + 1 rows that follow the cursor in `key` order."""
        shown = rows[: self.limit]
        following = self.link(cursor=Cursor(key(shown[-1]))) if len(rows) > len(shown) else None
        return {"results": [shape(row) for row in shown], "next": following}


class RailroadView(ApiView):
    """A view under a railroad. If a subdivision is named, `ledger` is that subdivision's head."""

    parameters: ClassVar[Sequence[Parameter]] = MOMENT
    moment: Moment

    def scope(self) -> ScopeName:
        slug = self.kwargs.get("subdivision")
        if not slug and SUBDIVISION in self.parameters:
            slug = self.request.GET.get("subdivision")
        return ScopeName("subdivision", slug) if slug else SYSTEM

    def find_bearer(self, secret: str) -> Bearer | None:
        """Find the token's bearer and the railroad's head in one query."""
        railroad = self.kwargs["railroad"]
        bearer, self._head = find_bearer_and_head(secret, self.now, railroad, self.scope())
        return bearer

    @cached_property
    def _head(self) -> LedgerHead | None:
        return auth.find_head_or_none(self.kwargs["railroad"], self.scope())

    @cached_property
    def ledger(self) -> LedgerHead:  # to Django, `head` is the handler of HEAD
        """The railroad's head. Privacy is checked here, so `permission_classes` cannot drop it."""
        return auth.require_readable(self.request, self.bearer, self._head, self.kwargs["railroad"])

    def admit(self, request: HttpRequest) -> None:
        head = self.ledger  # first, so that a 404 comes before any 400
        super().admit(request)
        # A subdivision that exists only in a draft counts as unknown.
        filtered = "subdivision" in self.query and SUBDIVISION in self.parameters
        if filtered and not any(s.scope == head.scope and s.publication for s in head.stamps):
            raise invalid_field("subdivision", f"{head.railroad} has no {head.scope}")
        self.moment = Moment(self.now, self.instant("at"), self.instant("known_at"))
        if "cursor" in self.query and (cursor := self.cursor).at:
            if cursor.serial > head.serial:
                message = "the record no longer goes that far: start again without it"
                raise invalid_field("cursor", message)
            self.ledger = replace(head, serial=cursor.serial)
            self.moment = replace(self.moment, asked=cursor.at)

    @cached_property
    def belongs(self) -> bool:
        return auth.belongs(self.request._request, self.bearer, self.ledger)

    def instant(self, parameter: str) -> datetime | None:
        if parameter not in self.query:
            return None
        with blame_parameter(parameter):
            return parse_moment(self.query[parameter], self.ledger.railroad.zone)

    def timetable(self) -> Timetable:
        return in_force.timetable(self.ledger, self.moment)

    def page(
        self, rows: Sequence[T], shape: Callable[[T], Json], of: Timetable | None = None
    ) -> Json:
        """Build one page of `rows`. Later pages read the ledger as this one found it.

        If the rows are `of` one timetable, `next` and so the ETag stay the same while it stands.
        """
        start = self.cursor.position
        end = start + self.limit
        following = None
        if end < len(rows):
            serial, at = self.ledger.known(self.moment), self.ledger.at(self.moment)
            if of is not None:
                serial = min(serial, max(stamp.serial for stamp in self.ledger.stamps))
                at = max(at, (of.valid_until or END_OF_TIME) - TICK)
            following = self.link(cursor=Cursor(end, serial, at))
        return {"results": [shape(row) for row in rows[start:end]], "next": following}


def no_such_route(request: HttpRequest) -> HttpResponse:
    hint = "/api/v1/schema/ lists them" if request.path.endswith("/") else "each ends with a slash"
    return Problem(HTTPStatus.NOT_FOUND, f"The API has no such address: {hint}.").response()
