"""Whole pages, rendered and compressed once a minute rather than once a reader.

What is one person's own, a name and a CSRF token, stands at the very end of a page. So the rest
can be compressed ahead and that ending added to it, and no secret is compressed beside text that
somebody else chose.
"""

import struct
import zlib
from collections.abc import Callable, Hashable, Mapping
from datetime import timedelta
from typing import NamedTuple

from django.http import HttpResponse
from django.middleware.gzip import re_accepts_gzip

from instructions.ledger.shelf import Shelf

from .readers import sign_out_form
from .visits import Visit

_GZIP_HEADER = b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"
_GAP = "\x00"


class _Page(NamedTuple):
    opening: bytes  # all that comes before the personal part
    deflated: bytes  # the same, with its stream left open
    checksum: int
    closing: bytes


_pages: Shelf[_Page] = Shelf(48_000_000)  # bytes


def kept_page(
    visit: Visit,
    template: str,
    version: Hashable,
    context: Callable[[Visit], Mapping[str, object]],
) -> HttpResponse:
    """`visit.render`, for a page that is the same for all readers of a role.

    `version` must differ whenever the content of the page at this address does.
    """
    request, railroad = visit.request, visit.railroad
    if request.META.get("QUERY_STRING") or "messages" in request.COOKIES:
        return visit.render(template, context(visit))
    key = (
        request.path,
        version,
        railroad.name,
        railroad.notice,
        bool(visit.reader.name),
        visit.may_edit,
    )
    at = visit.at
    page = _pages.get(key, at)
    if page is None:
        page = _packed(visit.render(template, {**context(visit), "sign_out": _GAP}).content)
        minute = at.replace(second=0, microsecond=0)
        _pages.put(key, page, minute, minute + timedelta(minutes=1), len(page.opening))
    ending = sign_out_form(request, visit.reader.name).encode() + page.closing
    if re_accepts_gzip.search(request.META.get("HTTP_ACCEPT_ENCODING", "")):
        response = HttpResponse(_gzipped(page, ending), headers={"Content-Encoding": "gzip"})
    else:
        response = HttpResponse(page.opening + ending)
    response["Vary"] = "Accept-Encoding"
    return response


def _packed(content: bytes) -> _Page:
    opening, _, closing = content.rpartition(_GAP.encode())
    stream = zlib.compressobj(wbits=-zlib.MAX_WBITS)
    deflated = stream.compress(opening) + stream.flush(zlib.Z_SYNC_FLUSH)
    return _Page(opening, deflated, zlib.crc32(opening), closing)


def _gzipped(page: _Page, ending: bytes) -> bytes:
    """The ending goes in a last, uncompressed block: RFC 1951, 3.2.4, and RFC 1952, 2.3."""
    block = struct.pack("<BHH", 1, len(ending), len(ending) ^ 0xFFFF) + ending
    checksum, size = zlib.crc32(ending, page.checksum), len(page.opening) + len(ending)
    trailer = struct.pack("<II", checksum, size)
    return _GZIP_HEADER + page.deflated + block + trailer
