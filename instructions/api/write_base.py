"""The base of the views that write: token access, the body, idempotency and If-Match."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from http import HTTPStatus
from typing import NamedTuple

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpResponse
from django.utils.functional import cached_property
from django.utils.http import parse_etags

from instructions.domain.validation.findings import Finding
from instructions.exchange import yaml_json
from instructions.exchange.decoding import UnreadableError
from instructions.ledger.accounts.tokens import Access
from instructions.ledger.writing.drafting import ConflictError
from instructions.models import Bulletin, Receipt

from .auth import unauthorized
from .base import RailroadView
from .problems import Problem, invalid_field
from .responses import EncodedResponse

# By media type, a file name from which `yaml_json` knows the language.
_LANGUAGES = {"application/json": "body.json"} | dict.fromkeys(
    ("application/yaml", "application/x-yaml", "text/yaml"), "body.yaml"
)
_VALID_KEY = re.compile(r"[ -~]{1,255}")


class WriteResult(NamedTuple):
    body: EncodedResponse
    status: HTTPStatus = HTTPStatus.OK
    location: str = ""


def _bad_header(header: str, status: HTTPStatus, message: str) -> Problem:
    return Problem(status, f"{header}: {message}", [Finding("header", message, field=header)])


class WritingView(RailroadView):
    def author(self, access: Access) -> User:
        """Return the token's user if it has this access. The ledger then checks the user's role."""
        if self.bearer is None:
            raise unauthorized(f"This needs a token with {access} access.")
        if not self.bearer.allows(access, self.ledger.railroad):
            raise PermissionDenied(f"This needs a token of this railroad with {access} access.")
        return self.bearer.user

    @cached_property
    def content(self) -> bytes:
        request, most = self.request._request, settings.API_MOST_BYTES
        # Django reads nothing of a body that comes in chunks, with no length.
        chunked = "chunked" in request.headers.get("Transfer-Encoding", "").lower()
        content: bytes = (request.META["wsgi.input"] if chunked else request).read(most + 1)
        if len(content) > most:
            megabytes = most // 2**20
            detail = f"A body may be at most {megabytes} MB. `highball load` takes larger files."
            raise Problem(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail)
        return content

    def document(self) -> dict[str, object]:
        """Parse the body as a bulletin file is parsed, so a milepost never becomes a float."""
        if not self.content.strip():
            return {}
        name = _LANGUAGES.get(self.request._request.content_type or "")
        if name is None:
            message = "send application/json or application/yaml"
            raise _bad_header("Content-Type", HTTPStatus.UNSUPPORTED_MEDIA_TYPE, message)
        try:
            document = yaml_json.parse(self.content, name)
        except UnreadableError as error:
            raise invalid_field("body", str(error)) from None
        if not isinstance(document, dict):
            raise invalid_field("body", "this must be a mapping of fields")
        return document

    def once(self, by: User, write: Callable[[], WriteResult]) -> HttpResponse:
        """Run `write` in a transaction; or, for a retry, repeat the first try's answer."""
        key = self.request.headers.get("Idempotency-Key")
        if key is not None and not _VALID_KEY.fullmatch(key):
            raise invalid_field("Idempotency-Key", "use 1 to 255 ASCII characters, such as a UUID")
        # Before the transaction, so that a slow sender holds no lock.
        asked = sha256(f"{self.request.method} {self.request.path} ".encode() + self.content)
        with transaction.atomic():
            if key is None:
                return self._respond(write())
            # A retry that overtakes its first try waits here, on the unique index, for the result.
            receipt, new = Receipt.objects.get_or_create(
                railroad=self.ledger.railroad,
                user=by,
                key=key,
                defaults={"request_digest": asked.hexdigest(), "made_at": self.now},
            )
            if not new:
                return self._replay(receipt, asked.hexdigest())
            body, receipt.status, receipt.location = outcome = write()
            receipt.answer, receipt.version = body.content, body.version
            receipt.save()
            return self._respond(outcome)

    def _replay(self, receipt: Receipt, request_digest: str) -> HttpResponse:
        if receipt.request_digest != request_digest:
            message = "this key was used for a different request: give each its own"
            raise _bad_header("Idempotency-Key", HTTPStatus.UNPROCESSABLE_ENTITY, message)
        body = EncodedResponse(bytes(receipt.answer), version=receipt.version)
        response = self._respond(WriteResult(body, HTTPStatus(receipt.status), receipt.location))
        response["Idempotent-Replayed"] = "true"
        return response

    def _respond(self, outcome: WriteResult) -> HttpResponse:
        response = self.answer(outcome.body, outcome.status)
        if outcome.location:
            response["Location"] = self.request.build_absolute_uri(outcome.location)
        return response

    @contextmanager
    def as_seen(self, draft: Bulletin, *, required: bool = False) -> Iterator[int | None]:
        """Yield the revision that If-Match names. The ledger checks it under the draft's lock."""
        header = self.request.headers.get("If-Match", "").strip()
        if required and not header and draft.is_draft:
            message = "send the draft's ETag, so that nobody's edit is lost"
            raise _bad_header("If-Match", HTTPStatus.PRECONDITION_REQUIRED, message)
        held = tuple(etag.removeprefix("W/") for etag in parse_etags(header))
        current = any(etag.startswith(f'"{version_of(draft)}') for etag in held)
        # No draft has a revision 0.
        revision = None if header in ("", "*") else draft.revision if current else 0
        try:
            yield revision
        except ConflictError as conflict:
            if draft.is_draft and revision not in (None, draft.revision):
                raise _bad_header(
                    "If-Match", HTTPStatus.PRECONDITION_FAILED, str(conflict)
                ) from None
            raise


def version_of(draft: Bulletin) -> str:
    """Return the prefix of a draft's ETags. An approval keeps it, so If-Match still matches."""
    return f"{draft.pk}.{draft.revision}."
