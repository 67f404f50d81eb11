"""The state of the ledger and of a draft when a form was opened, carried in a signed field."""

from dataclasses import dataclass
from datetime import datetime
from typing import Self

from django.core import signing
from django.core.exceptions import BadRequest
from django.http import HttpRequest

_SALT = "desk.seen"


@dataclass(frozen=True)
class FormSnapshot:
    at: datetime
    serial: int = 0  # the railroad's last publication
    revision: int | None = None  # of the draft, if there was one

    @property
    def token(self) -> str:
        return signing.dumps([self.at.isoformat(), self.serial, self.revision], salt=_SALT)

    def or_posted(self, request: HttpRequest) -> Self:
        """Return the snapshot that a posted form carries, or this one if nothing was posted."""
        if request.method != "POST":
            return self
        try:
            at, serial, revision = signing.loads(request.POST.get("seen", ""), salt=_SALT)
        except signing.BadSignature:
            raise BadRequest("This form did not come from the desk: open it again.") from None
        return type(self)(datetime.fromisoformat(at), serial, revision)
