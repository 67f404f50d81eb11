"""Answers 503 while the database is down, never with an empty or a cached timetable."""

import logging
import sys
from http import HTTPStatus

from django.db import InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.views import defaults
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from instructions.api.problems import MEDIA_TYPE, Problem

logger = logging.getLogger(__name__)

_OUTAGES = (OperationalError, InterfaceError)
_UNAVAILABLE = (
    "Highball cannot reach its database, so it cannot say what is in force. "
    "This does not mean that there are no restrictions. Try again shortly."
)
_FAILED = "Highball failed to answer. This does not mean that there are no restrictions."


class OutageMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, _OUTAGES):
            return None
        logger.error("The database is unavailable: %s", error)
        return _unavailable(request)


def server_error(request: HttpRequest) -> HttpResponse:
    """Answer an unhandled error. An outage in middleware, outside any view, arrives here too."""
    if isinstance(sys.exception(), _OUTAGES):
        return _unavailable(request)
    if request.path.startswith("/api/"):
        return _problem(HTTPStatus.INTERNAL_SERVER_ERROR, _FAILED)
    return defaults.server_error(request)


@require_safe
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    return HttpResponse("ok\n", content_type="text/plain")


def _unavailable(request: HttpRequest) -> HttpResponse:
    status = HTTPStatus.SERVICE_UNAVAILABLE
    if request.path.startswith("/api/"):
        response = _problem(status, _UNAVAILABLE)
    else:
        # Rendered without the request: its user and its session are in the database.
        page = render_to_string("portal/unavailable.html", {"detail": _UNAVAILABLE})
        response = HttpResponse(page, status=status)
    response["Retry-After"] = "5"
    response["Cache-Control"] = "no-store"
    return response


def _problem(status: HTTPStatus, detail: str) -> HttpResponse:
    return JsonResponse(Problem(status, detail).body(), status=status, content_type=MEDIA_TYPE)
