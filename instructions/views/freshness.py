"""Tells an open page or a saved copy, which asks every few seconds, whether it is still current.

The page carries a signed note of what it shows. Whoever holds one was shown that page, so "no
change" needs no sign-in and is one query. What has changed is told only after an access check.
"""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from django.core import signing
from django.core.exceptions import BadRequest
from django.http import HttpRequest, JsonResponse
from django.http.response import HttpResponseBase
from django.template.loader import render_to_string
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.entry.times import Moment
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.accounts.acknowledgments import scope_names
from instructions.ledger.cache import TimedLRUCache
from instructions.ledger.reading import in_force, timetable_changes
from instructions.ledger.reading.heads import LedgerHead, NotFoundError, find_head, find_heads
from instructions.ledger.reading.register_changes import MOST_EVENTS, RegisterChanges

from .change_lines import changed_line
from .crew_page import CrewRequest, crew_page
from .links import address

# An edition can change thousands of entries. Restrictions come first, and the rest are counted.
_MOST_CHANGES = 30

# Every page that was open across one change is told the same. Capacity is in characters.
_rendered: TimedLRUCache[str] = TimedLRUCache(4_000_000)


@dataclass(frozen=True, slots=True)
class PageVersion:
    """What a page shows: some timetables, one bulletin, or else the railroad's register."""

    serial: int
    at: str
    fixed: bool = False  # the reader chose that moment, so the clock does not move it
    scopes: tuple[tuple[str, str], ...] = ()
    version: str = ""
    bulletin: int | None = None

    @classmethod
    def of(
        cls, head: LedgerHead, at: datetime, timetables: Iterable[Timetable], *, fixed: bool = False
    ) -> "PageVersion":
        shown = {(each.scope.kind, each.scope.slug): each for each in timetables}
        version = timetable_changes.version_of(shown.values())
        return cls(head.serial, at.isoformat(), fixed, tuple(shown), version)

    def address(self, railroad: str) -> str:
        said = {name: value for name, value in asdict(self).items() if value or name == "serial"}
        signed = _signer(railroad).sign_object(said, compress=True)
        return f"{address('watch', railroad=railroad)}?page={signed}"


def _signer(railroad: str) -> signing.Signer:
    return signing.Signer(salt=f"watch {railroad}")


@require_safe
@never_cache
def watch(request: HttpRequest, railroad: str) -> HttpResponseBase:
    try:
        note = PageVersion(**_signer(railroad).unsign_object(request.GET.get("page", "")))
        find = _timetable_changes if note.scopes else _register_changes
        html = find(railroad, note, timezone.now())
    except (signing.BadSignature, NotFoundError):
        html = None
    if html == "":
        return JsonResponse({"changed": False})
    return _changes_response(request, railroad, html=html)


@crew_page
def _changes_response(crew: CrewRequest, html: str | None) -> JsonResponse:
    if html is None:
        raise BadRequest("page: it must be as a page of this railroad gave it")
    return JsonResponse({"changed": True, "html": html})


def _timetable_changes(railroad: str, note: PageVersion, now: datetime) -> str:
    scopes = [ScopeName(*each) for each in note.scopes]
    found = find_heads(railroad, (each.slug for each in scopes if each.kind == "subdivision"))
    if not found.keys() >= set(scopes):
        raise NotFoundError("A restore has taken away what the page shows.")
    heads, then = [found[scope] for scope in scopes], datetime.fromisoformat(note.at)
    moment = Moment(now, then if note.fixed else None)
    timetables = [in_force.timetable_or_empty(head, moment) for head in heads]
    version = timetable_changes.version_of(timetables)
    if version == note.version:
        return ""
    html = _rendered.get((note.version, version), now)
    if html is None:
        names = scope_names(timetables)
        changed = timetable_changes.difference(heads, note.serial, then, moment)
        context = {
            "difference": changed,
            "lines": [changed_line(each, names) for each in changed.changes[:_MOST_CHANGES]],
            "more": max(len(changed.changes) - _MOST_CHANGES, 0),
            "rewound": not _same_record(heads, note, then, now),
            "zone": timetables[0].zone,
        }
        html = _render(found[SYSTEM], context) if changed or context["rewound"] else ""
        _rendered.put((note.version, version), html, now, None, len(html) + 200)
    return html


def _same_record(heads: list[LedgerHead], note: PageVersion, then: datetime, now: datetime) -> bool:
    """Whether the ledger still holds what the page showed, which a restore may have undone."""
    if note.serial > heads[0].serial:
        return False
    if any(stamp.serial > note.serial for head in heads for stamp in head.stamps):
        return True
    again = (in_force.timetable_or_empty(head, Moment(now, then)) for head in heads)
    return timetable_changes.version_of(again) == note.version


def _register_changes(railroad: str, note: PageVersion, now: datetime) -> str:
    head, then = find_head(railroad), datetime.fromisoformat(note.at)
    register = RegisterChanges(head, note.bulletin)
    if register.is_quiet(note.serial, min(then, now), now):
        return ""
    events, rewound = register.events(note.serial, then, now), note.serial > head.serial
    context = {"events": events[:MOST_EVENTS], "earlier": events[MOST_EVENTS:], "rewound": rewound}
    return _render(head, context) if events or rewound else ""


def _render(head: LedgerHead, context: dict[str, Any]) -> str:
    frame = {"railroad": head.railroad, "zone": head.railroad.zone, "carry": "", "references": None}
    return render_to_string("offline/news.html", frame | context)
