"""An encoded response body. Keep one in `timetable.memo`, and a warm read encodes nothing."""

import gzip
import json
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b
from http import HTTPStatus
from typing import Self

from django.http import HttpRequest, HttpResponse, HttpResponseNotModified
from django.utils.http import parse_etags

_WORTH_COMPRESSING = 200  # bytes, as for Django's own middleware


@dataclass(frozen=True)
class EncodedResponse:
    content: bytes
    media_type: str = "application/json"
    version: str = ""  # put at the front of its ETag

    @classmethod
    def of(cls, shape: object) -> Self:
        text = json.dumps(shape, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
        return cls(text.encode(errors="replace"))

    @cached_property
    def etag(self) -> str:
        """The ETag: a hash of the bytes, so no publication, expiry or restore can make it wrong."""
        return f'"{self.version}{blake2b(self.content, digest_size=12).hexdigest()}"'

    @cached_property
    def gzipped(self) -> bytes:
        return gzip.compress(self.content, 6, mtime=0)

    def response(self, request: HttpRequest, status: HTTPStatus = HTTPStatus.OK) -> HttpResponse:
        accepted = request.META.get("HTTP_ACCEPT_ENCODING", "")
        zipped = "gzip" in accepted and len(self.content) >= _WORTH_COMPRESSING
        held = request.META.get("HTTP_IF_NONE_MATCH")
        if held and request.method in ("GET", "HEAD") and self._matches(held):
            response: HttpResponse = HttpResponseNotModified()
        else:
            content = self.gzipped if zipped else self.content
            response = HttpResponse(content, self.media_type, status)
            if zipped:
                response["Content-Encoding"] = "gzip"
        response["ETag"] = f"W/{self.etag}" if zipped else self.etag
        return response

    def _matches(self, header: str) -> bool:
        """Whether If-None-Match holds the ETag. A weak one counts, as compression weakens it."""
        return any(held.removeprefix("W/") in (self.etag, "*") for held in parse_etags(header))
