"""The register and one bulletin; and making, editing and discarding drafts."""

from dataclasses import replace
from http import HTTPStatus

from django.contrib.auth.models import User
from django.db.models import Prefetch, QuerySet
from django.http import HttpResponse
from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from instructions.domain.entry.times import Moment
from instructions.domain.proposals import ProposedBulletin
from instructions.domain.validation.findings import Finding, warning
from instructions.exchange.bulletin_file import read_document
from instructions.exchange.serializers import bulletins as shapes
from instructions.exchange.serializers.entries import Json, entry_json, finding_json, moment_json
from instructions.ledger import rights
from instructions.ledger.accounts.tokens import Access
from instructions.ledger.reading import in_force, register
from instructions.ledger.reading.heads import NotFoundError, find_head
from instructions.ledger.writing import drafting
from instructions.ledger.writing.loading import load_draft
from instructions.ledger.writing.review import review
from instructions.models import Bulletin, Publication, Scope

from ..openapi import bulletins as schemas
from ..openapi.components import paged, request_body
from ..pagination import PAGING
from ..parameters import KIND, MOMENT, SUBDIVISION
from ..problems import Problem, invalid_field
from ..responses import EncodedResponse
from ..write_base import WriteResult, WritingView, version_of

_SCOPES = Prefetch("scopes", Scope.objects.select_related("division"))


class RecordView(WritingView):
    """The base of the views that find and show bulletins, published or not."""

    def registered(self) -> QuerySet[Bulletin]:
        found = register.bulletins(self.ledger, self.moment)
        return found.select_related("publication__approved_by").prefetch_related("scopes__division")

    def drafts(self, user: User) -> QuerySet[Bulletin]:
        visible = rights.bulletins(user, rights.Role.EDITOR)
        return (
            visible.filter(railroad=self.ledger.railroad, publication=None)
            .select_related("railroad", "drafted_by", "edited_by", "approved_by")
            .prefetch_related(_SCOPES)
        )

    def target(self, user: User) -> Bulletin:
        """Find the bulletin in the address. A draft that this user may not edit is a 404."""
        pk = self.kwargs["bulletin"]
        published = self.ledger.railroad.bulletins.filter(publication__isnull=False)
        # In this order, one that is published meanwhile is still found.
        if found := self.drafts(user).filter(pk=pk).first() or published.filter(pk=pk).first():
            return found
        raise self.absent()

    def absent(self) -> NotFoundError:
        return NotFoundError(f"{self.ledger.railroad} has no bulletin {self.kwargs['bulletin']}.")

    def registered_json(self, bulletin: Bulletin) -> Json:
        assert bulletin.publication is not None
        zone, names = self.ledger.railroad.zone, self.belongs
        voids = register.voids_of(bulletin)
        return shapes.heading_json(bulletin, zone) | {
            "status": register.status(bulletin, self.ledger.at(self.moment)),
            "publication": shapes.publication_json(bulletin.publication, zone, names=names),
            "voids": [shapes.publication_json(void, zone, names=names) for void in voids],
        }

    def published_body(self, bulletin: Bulletin) -> EncodedResponse:
        zone = self.ledger.railroad.zone
        lines, items = [], register.items(bulletin, self.ledger, self.moment)
        for item in items:
            before = item.before.entry if item.before else None
            lines.append(
                shapes.line_json(item.record, zone)
                | {"voided_at": moment_json(item.record.voided_at, zone)}
                | {"replaces": entry_json(before, zone) if before else None}
            )
        more = {
            "lines": lines,
            "carried": list(map(finding_json, register.carried_notes(items, zone))),
        }
        return EncodedResponse.of(self.registered_json(bulletin) | more)

    def after_writing(self, act: Publication) -> WriteResult:
        """Read the bulletin again, now that this request's publication is on the record."""
        self.ledger = find_head(self.ledger.railroad.slug)
        self.moment = Moment(max(self.now, act.at))  # it may have waited behind another
        return WriteResult(self.published_body(self.registered().get(pk=act.bulletin_id)))

    def listed_draft_json(self, draft: Bulletin) -> Json:
        zone = self.ledger.railroad.zone
        return shapes.heading_json(draft, zone) | {
            "status": "draft",
            "revision": draft.revision,
            "drafted_by": shapes.person_json(draft.drafted_by),
            "edited_by": shapes.person_json(draft.edited_by),
            "edited_at": moment_json(draft.edited_at, zone),
            "reason": draft.reason,
            "approval_asked_at": moment_json(draft.approval_asked_at, zone),
            "approved_by": shapes.person_json(draft.approved_by) if draft.approved_by else None,
        }

    def draft_body(self, draft: Bulletin, **more: object) -> EncodedResponse:
        file = shapes.draft_file(draft, drafting.drafted(draft, self.now))
        body = EncodedResponse.of(self.listed_draft_json(draft) | {"file": file, **more})
        return replace(body, version=version_of(draft))

    def read_bulletin_file(self) -> tuple[ProposedBulletin, list[Finding]]:
        """Read the body as a bulletin, with warnings. Only an edition keeps its own number."""
        document, slug = self.document(), self.ledger.railroad.slug
        named = document.get("railroad") or slug
        if (named.get("slug") if isinstance(named, dict) else named) != slug:
            message = f"this address is {slug}'s: name that, or leave this out"
            raise invalid_field("railroad", message)
        read = read_document(document | {"railroad": named}, self.now)
        if read.heading.kind == "timetable" or not read.heading.number:
            return read, []
        unused = warning("number", "this is not used: the next number is given at publication")
        unnumbered = replace(read, heading=replace(read.heading, number=""))
        return unnumbered, [replace(unused, field="number")]

    def loaded_body(self, draft: Bulletin, by: User, warnings: list[Finding]) -> EncodedResponse:
        shown = [finding_json(finding) for finding in warnings]
        return self.draft_body(self.drafts(by).get(pk=draft.pk), warnings=shown)


class RegisterView(RecordView):
    parameters = (*MOMENT, KIND, SUBDIVISION, *PAGING)

    @extend_schema(operation_id="list_bulletins", responses={200: paged(schemas.REGISTERED)})
    def get(self, request: Request, **route: str) -> HttpResponse:
        """The register: every published bulletin, last published first, with its status."""
        rows = self.registered()
        if not self.moment.live and not rows.filter(effective__lte=self.moment.at).exists():
            raise in_force.not_in_effect(self.ledger, self.moment)
        if "kind" in self.query:
            rows = rows.filter(kind=self.query["kind"])
        if "cursor" in self.query:
            rows = rows.filter(publication__serial__lt=self.cursor.position)
        page = self.keyed_page(list(rows[: self.limit + 1]), _serial, self.registered_json)
        return self.answer(page)

    @extend_schema(
        operation_id="create_draft",
        request=request_body(schemas.FILE),
        responses={201: schemas.DRAFT},
    )
    def post(self, request: Request, **route: str) -> HttpResponse:
        """Make a draft from a bulletin file. One with errors is refused whole, with all of them."""
        by = self.author(Access.DRAFT)

        def create() -> WriteResult:
            proposed, warnings = self.read_bulletin_file()
            loaded = load_draft(proposed, by=by, now=self.now)
            body = self.loaded_body(loaded.bulletin, by, warnings + loaded.warnings)
            address = reverse("api:bulletin", kwargs=route | {"bulletin": loaded.bulletin.pk})
            return WriteResult(body, HTTPStatus.CREATED, address)

        return self.once(by, create)


def _serial(bulletin: Bulletin) -> int:
    assert bulletin.publication is not None
    return bulletin.publication.serial


class DraftsView(RecordView):
    """The drafts that this token's holder may edit, oldest first. Needs draft access."""

    parameters = PAGING
    statuses = (HTTPStatus.FORBIDDEN,)

    @extend_schema(operation_id="list_drafts", responses={200: paged(schemas.LISTED_DRAFT)})
    def get(self, request: Request, **route: str) -> HttpResponse:
        rows = self.drafts(self.author(Access.DRAFT)).filter(pk__gt=self.cursor.position)
        drafts = list(rows.order_by("pk")[: self.limit + 1])
        return self.answer(self.keyed_page(drafts, lambda row: row.pk, self.listed_draft_json))


class BulletinView(RecordView):
    @extend_schema(
        operation_id="read_bulletin", responses={200: {"anyOf": [schemas.BULLETIN, schemas.DRAFT]}}
    )
    def get(self, request: Request, bulletin: int, **route: str) -> HttpResponse:
        """A published bulletin with its lines and voids; or, with draft access, a draft."""
        if published := self.registered().filter(pk=bulletin).first():
            return self.answer(self.published_body(published))
        if self.bearer and self.bearer.allows(Access.DRAFT, self.ledger.railroad):
            draft = self.drafts(self.bearer.user).filter(pk=bulletin).first()
            if draft:
                return self.answer(self.draft_body(draft))
        raise self.absent()

    @extend_schema(
        operation_id="replace_draft",
        request=request_body(schemas.FILE),
        responses={200: schemas.DRAFT},
    )
    def put(self, request: Request, **route: str) -> HttpResponse:
        """Rewrite a draft from a bulletin file. That withdraws any approval. Needs `If-Match`."""
        by = self.author(Access.DRAFT)

        def rewrite() -> WriteResult:
            draft = self.target(by)
            with self.as_seen(draft, required=True) as revision:
                drafting.lock_draft(draft, revision)
            proposed, warnings = self.read_bulletin_file()
            self._refuse_stale(draft, proposed)
            loaded = load_draft(proposed, by=by, now=self.now, into=draft)
            return WriteResult(self.loaded_body(draft, by, warnings + loaded.warnings))

        return self.once(by, rewrite)

    def _refuse_stale(self, draft: Bulletin, proposed: ProposedBulletin) -> None:
        """Refuse a rewrite that would hide a change published since the draft was made."""
        kept = {(proposal.scope, proposal.key) for proposal in proposed.proposals}
        errors = [] if proposed.based_on else review(draft, self.now).errors
        if stale := [e for e in errors if e.code == "stale" and (e.scope, e.key) in kept]:
            detail = "Entries of this draft have changed since. Read them, and make a new draft."
            raise Problem(HTTPStatus.CONFLICT, detail, stale)

    @extend_schema(operation_id="discard_draft", responses={204: None})
    def delete(self, request: Request, **route: str) -> HttpResponse:
        """Discard a draft. Needs `If-Match`. What is published is voided, never deleted."""
        by = self.author(Access.DRAFT)
        draft = self.target(by)
        with self.as_seen(draft, required=True) as revision:
            drafting.discard(draft, by=by, revision=revision)
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
