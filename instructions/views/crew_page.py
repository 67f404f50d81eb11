"""Wraps every crew page: finds the reader, the railroad and the moment, and checks access."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, wraps
from http import HTTPStatus
from typing import Any, Concatenate
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.entry.mileposts import PlaceError
from instructions.domain.entry.times import Moment, TimeError, parse_moment
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import LedgerHead, NotFoundError
from instructions.models import Railroad

from .briefing.count import unacknowledged
from .session_cache import Reader, find_reader_and_head

_SCOPE_ARGUMENTS = ("subdivision", "division", "rulebook")
_MOMENT_PARAMETERS = ("at", "known_at")


@dataclass(frozen=True)
class CrewRequest:
    """One request by somebody who may read this railroad."""

    request: HttpRequest
    head: LedgerHead
    moment: Moment
    reader: Reader

    @property
    def railroad(self) -> Railroad:
        return self.head.railroad

    @cached_property
    def timetable(self) -> Timetable:
        """The timetable of the scope that the URL names."""
        return in_force.timetable(self.head, self.moment)

    @property
    def at(self) -> datetime:
        return self.head.at(self.moment)

    @property
    def zone(self) -> ZoneInfo:
        """The time zone to show: the timetable's if the page has read one, else the railroad's."""
        return self.timetable.zone if "timetable" in vars(self) else self.railroad.zone

    @cached_property
    def carried(self) -> dict[str, str]:
        """The parameters that keep a link or a form at this moment."""
        times = zip(_MOMENT_PARAMETERS, (self.moment.asked, self.moment.known_at), strict=True)
        return {name: at.astimezone(self.railroad.zone).isoformat() for name, at in times if at}

    @property
    def carried_query(self) -> QueryDict:
        """The `carried` parameters, for the `querystring` tag to add to."""
        return QueryDict(urlencode(self.carried))

    @property
    def carry(self) -> str:
        """What to put after a link's path: "?at=…", or nothing for now."""
        return f"?{urlencode(self.carried, safe=':')}" if self.carried else ""

    @cached_property
    def question(self) -> list[tuple[str, str]]:
        """The parameters other than the moment and page, which a change of moment keeps."""
        dropped = (*_MOMENT_PARAMETERS, "page")
        given = self.request.GET.lists()
        return [(name, value) for name, values in given if name not in dropped for value in values]

    @property
    def link_to_now(self) -> str:
        return self.request.path + (f"?{urlencode(self.question)}" if self.question else "")

    @property
    def may_edit(self) -> bool:
        return self.reader.may_edit

    @cached_property
    def unacknowledged(self) -> int | None:
        """How many bulletins the reader has to acknowledge now, whatever moment the page shows."""
        return unacknowledged(self.request) if self.reader.name else None

    def time(self, name: str) -> datetime | None:
        """Parse the parameter with this name as a moment, or return None if it is not given."""
        return _time(self.request, name, self.railroad)

    def render(
        self, template: str, context: Mapping[str, Any] | None = None, status: int = HTTPStatus.OK
    ) -> HttpResponse:
        """Render a template that extends base.html, adding what the frame and the tags need."""
        frame = {"visit": self, "railroad": self.railroad, "zone": self.zone, "carry": self.carry}
        given = {**frame, "is_error": status >= HTTPStatus.BAD_REQUEST, **(context or {})}
        return render(self.request, template, given, status=status)


CrewView = Callable[Concatenate[CrewRequest, ...], HttpResponseBase]


def crew_page(view: CrewView) -> Callable[..., HttpResponseBase]:
    """Wrap a view whose URL has a `railroad`, so that it checks access and gets a CrewRequest.

    A `subdivision`, `division` or `rulebook` in the URL becomes the scope. The view may raise
    BadRequest, TimeError or PlaceError for a 400, and NotFoundError or Http404 for a 404: the
    reader sees the message.
    """

    @require_safe
    @wraps(view)
    def wrapper(request: HttpRequest, railroad: str, **rest: Any) -> HttpResponseBase:
        named = [ScopeName(kind, rest.pop(kind)) for kind in _SCOPE_ARGUMENTS if kind in rest]
        response = _answer(request, railroad, named[0] if named else SYSTEM, view, rest)
        # A page kept by a browser or a proxy could be stale, or somebody else's.
        response.setdefault("Cache-Control", "private, no-store")
        return response

    return wrapper


def _answer(
    request: HttpRequest, railroad: str, scope: ScopeName, view: CrewView, rest: dict[str, Any]
) -> HttpResponseBase:
    now = timezone.now()
    try:
        reader, head = find_reader_and_head(request, now, railroad, scope)
    except NotFoundError:
        return _no_railroad(request, railroad)
    if not (head.railroad.public or reader.is_member):
        if reader.name:
            return _no_railroad(request, railroad)
        return redirect_to_login(request.get_full_path())
    crew = CrewRequest(request, head, Moment(now), reader)
    try:
        asked, known_at = (_time(request, name, head.railroad) for name in _MOMENT_PARAMETERS)
        crew = CrewRequest(request, head, Moment(now, asked, known_at), reader)
        return view(crew, **rest)
    except (BadRequest, TimeError, PlaceError) as error:
        return crew.render("400.html", {"detail": str(error)}, HTTPStatus.BAD_REQUEST)
    except (NotFoundError, Http404) as error:
        return crew.render("404.html", {"detail": str(error)}, HTTPStatus.NOT_FOUND)


def _no_railroad(request: HttpRequest, slug: str) -> HttpResponse:
    """Render the same 404 for a railroad that does not exist and one that may not be read."""
    detail = f"There is no railroad “{slug[:60]}” that you may read."
    return render(request, "404.html", {"detail": detail}, status=HTTPStatus.NOT_FOUND)


def _time(request: HttpRequest, name: str, railroad: Railroad) -> datetime | None:
    written = {value.strip() for value in request.GET.getlist(name)} - {"", "now"}
    if len(written) > 1:
        raise BadRequest(f"{name}: it is given twice, with different times")
    try:
        return parse_moment(written.pop(), railroad.zone) if written else None
    except TimeError as error:
        raise BadRequest(f"{name}: {error}") from None
