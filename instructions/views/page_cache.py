"""Caches whole pages, put together from fragments that were rendered and compressed ahead.

A timetable's body lasts as long as the timetable, and its frame for a minute. What is one
person's own, a name and a CSRF token, is added at the very end and is never compressed, so the
size of a response tells nothing about it. A frame shows a count of unacknowledged bulletins, so
there is one for each count.
"""

import struct
import zlib
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple, Self

from django.http import HttpRequest, HttpResponse
from django.middleware.gzip import re_accepts_gzip
from django.utils.safestring import mark_safe

from instructions.ledger.cache import TimedLRUCache

from .crew_page import CrewRequest
from .session_cache import sign_out_form

_GZIP_HEADER = b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"
# Holds a fragment's place in the frame. Nobody's text can imitate it: Postgres stores no NUL.
_GAP = "\x00"


@dataclass(frozen=True, slots=True)
class CompressedFragment:
    """HTML as deflated blocks. Several fragments, end to end, make one stream.

    Every browser takes them as they are, and the HTML itself would need ten times the memory.
    """

    deflated: bytes

    @classmethod
    def of(cls, html: bytes) -> Self:
        stream = zlib.compressobj(wbits=-zlib.MAX_WBITS)
        return cls(stream.compress(html) + stream.flush(zlib.Z_SYNC_FLUSH))

    @property
    def html(self) -> bytes:
        return zlib.decompressobj(wbits=-zlib.MAX_WBITS).decompress(self.deflated)

    def __str__(self) -> str:
        return mark_safe(self.html.decode())  # noqa: S308 - a template made it


class _Page(NamedTuple):
    version: Hashable
    fragments: list[CompressedFragment]  # all that comes before the personal part
    checksum: int
    size: int
    closing: bytes


# Capacities are counted in bytes.
_pages: TimedLRUCache[_Page] = TimedLRUCache(24_000_000)
_inflated: TimedLRUCache[bytes] = TimedLRUCache(8_000_000)
_forms: TimedLRUCache[bytes] = TimedLRUCache(1_000_000)


def cached_page(
    visit: CrewRequest,
    template: str,
    version: Hashable,
    context: Callable[[CrewRequest], Mapping[str, object]],
) -> HttpResponse:
    """Render a page through the cache. It must be the same for all readers of a role.

    `version` must differ whenever the content of the page at this address does.
    """
    request, railroad, at = visit.request, visit.railroad, visit.at
    if request.META.get("QUERY_STRING") or "messages" in request.COOKIES:
        return visit.render(template, context(visit))
    key = (request.path, bool(visit.reader.name), visit.may_edit, visit.unacknowledged)
    version = (version, railroad.name, railroad.notice)
    page = _pages.get(key, at)
    if page is None or page.version != version:
        page = _page(visit, template, version, context(visit))
        weight = sum(len(each.deflated) for each in page.fragments)
        minute = at.replace(second=0, microsecond=0)
        _pages.put(key, page, minute, minute + timedelta(minutes=1), weight)
    ending = _sign_out(request, visit.reader.name, at) + page.closing
    if re_accepts_gzip.search(request.META.get("HTTP_ACCEPT_ENCODING", "")):
        response = HttpResponse(_gzipped(page, ending), headers={"Content-Encoding": "gzip"})
    else:
        response = HttpResponse(b"".join([*(_html(each, at) for each in page.fragments), ending]))
    response["Vary"] = "Accept-Encoding"
    return response


def _sign_out(request: HttpRequest, name: str, at: datetime) -> bytes:
    """Return the sign-out form, cached a minute: masking its token is a tenth of a page's work."""
    secret = request.META.get("CSRF_COOKIE")
    if not (name and secret):
        return sign_out_form(request, name).encode()
    form = _forms.get((name, secret), at)
    if form is None:
        form = sign_out_form(request, name).encode()
        _forms.put((name, secret), form, at, at + timedelta(minutes=1), len(form))
    return form


def _html(fragment: CompressedFragment, at: datetime) -> bytes:
    html = _inflated.get(fragment, at)
    if html is None:
        html = fragment.html
        _inflated.put(fragment, html, at, None, len(html) + len(fragment.deflated))
    return html


def _page(
    visit: CrewRequest, template: str, version: Hashable, context: Mapping[str, object]
) -> _Page:
    """Render and compress a page's frame around the context's fragments, which are not copied."""
    ready = {
        name: value for name, value in context.items() if isinstance(value, CompressedFragment)
    }
    gaps = {name: f"{_GAP}{name}{_GAP}" for name in ready} | {"sign_out": _GAP}
    frame = visit.render(template, {**context, **gaps}).content
    *pieces, closing = frame.split(_GAP.encode())
    fragments = [
        ready[piece.decode()] if number % 2 else CompressedFragment.of(piece)
        for number, piece in enumerate(pieces)
    ]
    html = b"".join(each.html for each in fragments)
    return _Page(version, fragments, zlib.crc32(html), len(html), closing)


def _gzipped(page: _Page, ending: bytes) -> bytes:
    """Join a page into a gzip stream with `ending` uncompressed: RFC 1951, 3.2.4; RFC 1952, 2.3."""
    block = struct.pack("<BHH", 1, len(ending), len(ending) ^ 0xFFFF) + ending
    trailer = struct.pack("<II", zlib.crc32(ending, page.checksum), page.size + len(ending))
    return b"".join([_GZIP_HEADER, *(each.deflated for each in page.fragments), block, trailer])
