"""Turns errors into RFC 9457 problems, with `errors` to name the fields at fault."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict
from http import HTTPStatus

from django.core.exceptions import PermissionDenied, TooManyFieldsSent
from django.http import Http404, HttpResponse, JsonResponse
from rest_framework.exceptions import APIException

from instructions.domain.entry.mileposts import PlaceError
from instructions.domain.entry.times import TimeError
from instructions.domain.routing.routes import SeveralRoutes
from instructions.domain.timetables.query_params import QuestionError
from instructions.domain.validation.findings import Finding, RefusedError
from instructions.exchange.serializers.entries import finding_json
from instructions.ledger.reading.heads import NotFoundError
from instructions.ledger.writing.drafting import ConflictError

MEDIA_TYPE = "application/problem+json"

# The first that fits decides.
_STATUSES: dict[HTTPStatus, tuple[type[Exception], ...]] = {
    HTTPStatus.NOT_FOUND: (NotFoundError, Http404),
    HTTPStatus.FORBIDDEN: (PermissionDenied,),
    HTTPStatus.CONFLICT: (ConflictError,),
    HTTPStatus.BAD_REQUEST: (RefusedError, PlaceError, TimeError),
}


class Problem(Exception):
    def __init__(
        self,
        status: HTTPStatus,
        detail: str,
        findings: Iterable[Finding] = (),
        headers: Mapping[str, str] | None = None,
        **members: object,
    ) -> None:
        super().__init__(detail)
        self.status, self.findings = status, list(findings)
        self.headers, self.members = headers or {}, members

    def body(self) -> dict[str, object]:
        return {
            "type": "about:blank",
            "title": self.status.phrase,
            "status": self.status.value,
            "detail": str(self),
            "errors": [finding_json(finding) for finding in self.findings],
            **self.members,
        }

    def response(self) -> HttpResponse:
        body, headers = self.body(), {"Cache-Control": "no-store", **self.headers}
        return JsonResponse(body, status=self.status, content_type=MEDIA_TYPE, headers=headers)


def invalid_field(field: str, message: str) -> RefusedError:
    """Build the error for a 400 that names this parameter, header or field."""
    return RefusedError([Finding("invalid", message, field=field)])


@contextmanager
def blame_parameter(parameter: str) -> Iterator[None]:
    """Blame this parameter for a place or a time that cannot be read inside the block."""
    try:
        yield
    except (PlaceError, TimeError) as error:
        raise invalid_field(parameter, str(error)) from None


def problem_of(error: Exception) -> Problem | None:
    """Convert an error to a problem. A bug or an outage gives None: the portal answers those."""
    if isinstance(error, Problem):
        return error
    if isinstance(error, TooManyFieldsSent):
        return Problem(HTTPStatus.BAD_REQUEST, "The address has too many parameters.")
    if isinstance(error, SeveralRoutes):
        blamed, routes = invalid_field(error.parameter, error.cause), map(asdict, error.offers)
        return Problem(HTTPStatus.BAD_REQUEST, str(error), blamed.findings, routes=list(routes))
    if isinstance(error, QuestionError):
        error = invalid_field(error.parameter, error.cause)
    if isinstance(error, APIException):
        given = {"WWW-Authenticate": "auth_header", "Retry-After": "wait"}
        headers = {name: str(v) for name, key in given.items() if (v := getattr(error, key, None))}
        return Problem(HTTPStatus(error.status_code), str(error.detail), headers=headers)
    for status, kinds in _STATUSES.items():
        if isinstance(error, kinds):
            findings = error.findings if isinstance(error, RefusedError) else ()
            return Problem(status, str(error) or status.description, findings)
    return None


def exception_handler(error: Exception, context: object) -> HttpResponse | None:
    """Answer a refusal as a problem. This is DRF's `EXCEPTION_HANDLER`."""
    return problem.response() if (problem := problem_of(error)) else None
