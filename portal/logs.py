"""Logs one line for each request, with an id and with no secrets."""

import logging
import os
import re
import time
from collections.abc import Callable
from contextvars import ContextVar
from urllib.parse import quote

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase

logger = logging.getLogger("portal.request")

_current: ContextVar[tuple[str, HttpRequest] | None] = ContextVar("request", default=None)
_VALID_ID = re.compile(r"[A-Za-z0-9._-]{8,64}")
_SECRET_PARAMETER = re.compile("token|secret")
_LONG_SEGMENT = re.compile(r"[^/]{20,}")


class RequestLogMiddleware:
    """Gives the request its id and its client's address, and logs how it was answered."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response
        self.behind_proxy = settings.BEHIND_TLS_PROXY

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        began = time.perf_counter()
        offered = request.META.get("HTTP_X_REQUEST_ID", "")
        request_id = offered if _VALID_ID.fullmatch(offered) else os.urandom(8).hex()
        if self.behind_proxy and (forwarded := request.META.get("HTTP_X_FORWARDED_FOR")):
            # Only the last address comes from our own proxy; the client wrote the others.
            request.META["REMOTE_ADDR"] = forwarded.rpartition(",")[2].strip()
        outer = _current.set((request_id, request))
        try:
            response = self.get_response(request)
            response["X-Request-ID"] = request_id
            logger.info(
                "%s %s %s %d %.1fms",
                request.META.get("REMOTE_ADDR", "-"),
                request.method,
                loggable_path(request),
                response.status_code,
                (time.perf_counter() - began) * 1000,
            )
            # Django would log a 503 again, outside this request's id.
            response._has_been_logged = True  # type: ignore[attr-defined]
            return response
        finally:
            _current.reset(outer)


def loggable_path(request: HttpRequest) -> str:
    """The path with no query, and without any part that its route calls a token or a secret."""
    path = request.path
    if request.resolver_match is not None:
        for name, value in request.resolver_match.kwargs.items():
            if value and _SECRET_PARAMETER.search(name):
                path = path.replace(str(value), "*")
    elif not path.startswith(settings.STATIC_URL):
        path = _LONG_SEGMENT.sub("*", path)  # a mistyped link may hold a good token
    return quote(path, safe="/*:@+,")


class LineFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        request_id, request = _current.get() or ("-", None)
        message = record.getMessage()
        if request is not None and record.name != logger.name:
            message = message.replace(request.path, loggable_path(request))
        moment = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(record.created))
        # Text from a request must not be able to pose as a line of the log.
        line = f"{moment} {record.levelname} {request_id} {' '.join(message.splitlines())}"
        if record.exc_info and not record.name.startswith("django.security"):
            line += "\n" + self.formatException(record.exc_info)
        return line
