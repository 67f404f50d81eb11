"""The routes that check, approve, publish and void, under the same rules as the desk."""

import re
from collections.abc import Callable
from dataclasses import dataclass, fields
from http import HTTPStatus
from typing import Annotated, Any, TypeVar

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_view
from pydantic import PlainValidator, ValidationError, WithJsonSchema
from rest_framework.request import Request

from instructions.domain.entry.fields import FILE_SHAPE, Text, adapter
from instructions.domain.validation.findings import RefusedError
from instructions.exchange.pydantic_errors import findings_of
from instructions.exchange.serializers.bulletins import changes_json, person_json, review_json
from instructions.exchange.serializers.entries import moment_json
from instructions.ledger.accounts.tokens import Access
from instructions.ledger.reading.heads import NotFoundError
from instructions.ledger.writing import publishing, voiding
from instructions.ledger.writing.drafting import ConflictError
from instructions.ledger.writing.review import Review, review
from instructions.models import Bulletin, Entry, VoidRequest

from ..openapi import bulletins as schemas
from ..openapi.components import component, derived, request_body
from ..problems import Problem
from ..responses import EncodedResponse
from ..write_base import WriteResult
from .bulletins import RecordView

T = TypeVar("T")


def _confirmation(written: object) -> bool | str:
    if isinstance(written, str) and re.fullmatch("[0-9a-f]{16}", written):
        return written
    if isinstance(written, bool) or written in ("true", "false"):
        return written in (True, "true")
    raise ValueError("this must be true, false, or the digest that the checks gave")


@dataclass(frozen=True, kw_only=True)
class Nothing:
    __pydantic_config__ = FILE_SHAPE


@dataclass(frozen=True, kw_only=True)
class Reason(Nothing):
    reason: Text = ""


_Confirmed = Annotated[
    bool | str, PlainValidator(_confirmation), WithJsonSchema({"type": ["boolean", "string"]})
]


@dataclass(frozen=True, kw_only=True)
class Decision(Reason):
    confirmed: _Confirmed = False


@dataclass(frozen=True, kw_only=True)
class _Approval(Nothing):
    confirmed: _Confirmed = False


_APPROVAL = component(
    "Approval",
    derived(_Approval, "validation"),
    "Give the checks' `digest` as `confirmed`, to approve only what you saw.",
    {"confirmed": "5f2c9d0e7a1b3c48"},
)
REASON = component("Reason", derived(Reason, "validation"), example={"reason": "Curve realigned"})
DECISION = component(
    "Decision",
    derived(Decision, "validation"),
    "A void, and an eased restriction, needs a `reason`. `confirmed` accepts warnings and "
    "easings: `true` for whatever they are, or the checks' `digest` for just those that you saw.",
    {"reason": "Rail replaced", "confirmed": True},
)


class ActView(RecordView):
    parameters = ()
    statuses = (HTTPStatus.FORBIDDEN, HTTPStatus.CONFLICT)

    def act(
        self, access: Access, shape: type[T], step: Callable[[Bulletin, User, T], WriteResult]
    ) -> HttpResponse:
        by = self.author(access)

        def write() -> WriteResult:
            bulletin, given = self.target(by), self._given(shape)
            try:
                return step(bulletin, by, given)
            except RefusedError as refusal:
                if any(each.field in ("reason", "confirmed") for each in refusal.findings):
                    raise
                # The request is sound: it is the record that stands in the way.
                raise Problem(HTTPStatus.CONFLICT, str(refusal), refusal.findings) from None

        return self.once(by, write)

    def _given(self, shape: Any) -> Any:
        try:
            return adapter(shape).validate_python(self.document())
        except ValidationError as error:
            raise RefusedError(findings_of(error, "", [f.name for f in fields(shape)])) from None

    def require_person(self) -> None:
        if self.bearer and self.bearer.is_system:
            raise PermissionDenied("An approval is a second person's: a system cannot give it.")

    def checks(self, checked: Review) -> HttpResponse:
        changes = (change for effect in checked.effects for change in effect.changes)
        shown = changes_json(changes, self.ledger.railroad.zone)
        return self.answer(review_json(checked, self.ledger.railroad.zone) | {"changes": shown})

    def line(self, bulletin: Bulletin) -> Entry | None:
        if "line" not in self.kwargs:
            return None
        if line := bulletin.entries.filter(pk=self.kwargs["line"]).first():
            return line
        raise NotFoundError(f"{bulletin.label} has no line {self.kwargs['line']}.")


class ChecksView(ActView):
    """What publishing a draft now would change, and what stands in its way. Needs draft access."""

    @extend_schema(operation_id="check_draft", responses={200: schemas.CHECKS})
    def get(self, request: Request, **route: str) -> HttpResponse:
        draft = self.target(self.author(Access.DRAFT))
        if not draft.is_draft:
            raise ConflictError(f"{draft.label} is published already.")
        return self.checks(review(draft, self.now))


class AskApprovalView(ActView):
    """Put a draft before a superintendent. Needs draft access."""

    @extend_schema(
        operation_id="ask_approval", request=request_body(REASON), responses={200: schemas.DRAFT}
    )
    def post(self, request: Request, **route: str) -> HttpResponse:
        return self.act(Access.DRAFT, Reason, self._ask)

    def _ask(self, draft: Bulletin, by: User, given: Reason) -> WriteResult:
        with self.as_seen(draft) as seen:
            publishing.ask_approval(draft, by=by, now=self.now, reason=given.reason, revision=seen)
        return WriteResult(self.draft_body(draft))


class ApproveView(ActView):
    """Approve what somebody else's draft eases. Needs a person's token with publish access."""

    @extend_schema(
        operation_id="approve_draft",
        request=request_body(_APPROVAL),
        responses={200: schemas.DRAFT},
    )
    def post(self, request: Request, **route: str) -> HttpResponse:
        return self.act(Access.PUBLISH, _Approval, self._approve)

    def _approve(self, draft: Bulletin, by: User, given: _Approval) -> WriteResult:
        self.require_person()
        with self.as_seen(draft) as seen:
            publishing.approve(draft, by=by, now=self.now, revision=seen, **vars(given))
        return WriteResult(self.draft_body(draft))


class PublishView(ActView):
    """Publish a draft. Asking twice publishes once. Needs publish access."""

    @extend_schema(
        operation_id="publish_draft",
        request=request_body(DECISION),
        responses={200: schemas.BULLETIN},
    )
    def post(self, request: Request, **route: str) -> HttpResponse:
        return self.act(Access.PUBLISH, Decision, self._publish)

    def _publish(self, draft: Bulletin, by: User, given: Decision) -> WriteResult:
        with self.as_seen(draft) as seen:
            act = publishing.publish(draft, by=by, now=self.now, revision=seen, **vars(given))
        return self.after_writing(act)


_VOIDED = {200: schemas.BULLETIN, 202: schemas.VOID_REQUEST}


class VoidView(ActView):
    @extend_schema(operation_id="check_void", responses={200: schemas.CHECKS})
    def get(self, request: Request, **route: str) -> HttpResponse:
        """What voiding it now would change, and what stands in the way. Needs draft access."""
        bulletin = self.target(self.author(Access.DRAFT))
        return self.checks(voiding.review_void(bulletin, self.line(bulletin), self.now))

    @extend_schema(operation_id="void_bulletin", request=request_body(DECISION), responses=_VOIDED)
    def post(self, request: Request, **route: str) -> HttpResponse:
        """Void it from now on. Needs publish access. A 202 waits for a second person."""
        return self.act(Access.PUBLISH, Decision, self._void)

    def _void(self, bulletin: Bulletin, by: User, given: Decision) -> WriteResult:
        done = voiding.void(bulletin, self.line(bulletin), by=by, now=self.now, **vars(given))
        if not isinstance(done, VoidRequest):
            return self.after_writing(done)
        waiting = {
            "status": "awaiting_approval",
            "line": done.entry_id,
            "reason": done.reason,
            "asked_by": person_json(done.asked_by),
            "asked_at": moment_json(done.asked_at, self.ledger.railroad.zone),
        }
        return WriteResult(EncodedResponse.of(waiting), HTTPStatus.ACCEPTED)


class ApproveVoidView(ActView):
    """Carry out a void that somebody else asked for. Needs a person's token with publish access."""

    @extend_schema(
        operation_id="approve_void",
        request=request_body(_APPROVAL),
        responses={200: schemas.BULLETIN},
    )
    def post(self, request: Request, **route: str) -> HttpResponse:
        return self.act(Access.PUBLISH, _Approval, self._approve)

    def _approve(self, bulletin: Bulletin, by: User, given: _Approval) -> WriteResult:
        self.require_person()
        asked = bulletin.void_requests.filter(entry=self.line(bulletin)).first()
        if asked is None:
            raise ConflictError("Nobody is waiting for approval of this void.")
        return self.after_writing(voiding.approve_void(asked, by=by, now=self.now, **vars(given)))


@extend_schema_view(
    get=extend_schema(operation_id="check_line_void"), post=extend_schema(operation_id="void_line")
)
class VoidLineView(VoidView):
    pass


@extend_schema_view(post=extend_schema(operation_id="approve_line_void"))
class ApproveLineVoidView(ApproveVoidView):
    pass
