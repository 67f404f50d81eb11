"""The desk's first page, with what waits for this person, and the list of open lines."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from instructions.domain.entry.entries import Record
from instructions.ledger import rights
from instructions.ledger.accounts.roll_call import outstanding
from instructions.ledger.reading import records
from instructions.ledger.reading.open_lines import OpenLine, open_lines
from instructions.ledger.rights import Role
from instructions.ledger.writing.approvals import approval_holds
from instructions.ledger.writing.review import NO_EASINGS, review
from instructions.models import Bulletin, Entry, Scope

from . import lookups
from .accounts.approval_setting import requests_to_turn_off
from .site import current_user, holds_anywhere, site
from .workflow.voids import void_requests

SOON = timedelta(days=7)
_PANEL_ROWS = 10
_PAGE = 50


@dataclass(frozen=True)
class LineShown:
    record: Record
    scope: Scope
    voidable: bool


@site.page("", name="index", menu="Home", more=False)
def home(request: HttpRequest) -> HttpResponse:
    now, user = timezone.now(), request.user
    drafts = lookups.bulletins(request).filter(publication=None).select_related("railroad")
    asked = lookups.bulletins(request, Role.SUPERINTENDENT).filter(
        Q(approval_asked_at__isnull=False) | Q(approved_at__isnull=False), publication=None
    )
    mine = Q(authors__contains=[user.pk])
    # What his system sends is still his to publish, unless it needs a second person.
    second = Q(railroad__needs_approval=True) & ~Q(easings_digest=NO_EASINGS)
    asked = asked.exclude(Q(drafted_by=user) | Q(edited_by=user) | (mine & second))
    voids, switches = void_requests(request), requests_to_turn_off(request)
    lines = _open_lines(request, now)
    slow = [line for line in lines if line.slow_order]
    ending = sorted(
        (e for e in lines if e.ends and e.ends <= now + SOON), key=lambda e: e.ends or now
    )
    starting = [line for line in lines if now < line.starts <= now + SOON]
    taking_effect, expiring = (_panel(_soon(request, f, now)) for f in ("effective", "expires"))
    own = _panel(drafts.filter(mine).order_by("-edited_at"))
    waiting = _panel(asked.select_related("railroad", "edited_by").order_by("approval_asked_at"))
    context = {
        "title": "Desk",
        "now": now,
        "superintends": holds_anywhere(request, Role.SUPERINTENDENT),
        "has_subdivisions": lookups.scopes(request).filter(kind="subdivision").exists(),
        "has_railroads": rights.railroads(user, Role.EDITOR).exists(),
        "drafts": own,
        "asked": waiting,
        "lapsed": [draft for draft in {*own, *waiting} if _has_lapsed(draft, now)],
        "void_requests": _panel(voids.exclude(mine)),
        "my_void_requests": voids.filter(mine)[:_PANEL_ROWS],
        "switches": [each for each in switches if each.by != user],
        "my_switches": [each for each in switches if each.by == user],
        "taking_effect": taking_effect,
        "expiring": expiring,
        "more_starting": _left_out(taking_effect.paginator.count, len(starting)),
        "more_ending": _left_out(expiring.paginator.count, len(ending)),
        "systems": lookups.scopes(request).filter(kind="railroad").order_by("railroad__name"),
        "lines_starting": _shown(request, starting[:_PANEL_ROWS], now),
        "lines_ending": _shown(request, ending[:_PANEL_ROWS], now),
        "slow_orders": _shown(request, slow[:_PANEL_ROWS], now),
        "slow_order_count": len(slow),
        "line_count": len(lines),
        "tallies": outstanding(current_user(request), now),
    }
    return site.render(request, "admin/desk/home.html", context)


@site.page("track-bulletins/", name="open-lines", menu="Open track bulletin lines")
def list_open_lines(request: HttpRequest) -> HttpResponse:
    now = timezone.now()
    lines = _open_lines(request, now)
    if request.GET.get("place"):
        wanted = lookups.scope(request, request.GET["place"]).pk
        lines = [line for line in lines if line.scope_id == wanted]
    page = lookups.page(request, lines, _PAGE)
    context = {
        "title": "Open track bulletin lines",
        "now": now,
        "page": page,
        "lines": _shown(request, list(page), now),
        "places": lookups.scopes(request).filter(kind="subdivision").order_by("name"),
    }
    return site.render(request, "admin/desk/open_lines.html", context)


def _has_lapsed(draft: Bulletin, now: datetime) -> bool:
    """Tell whether an approval no longer holds. An edition takes too long to review here."""
    if draft.approved_at is None or draft.kind == "timetable" or not draft.railroad.needs_approval:
        return False
    checked = review(draft, now)
    return bool(checked.eased) and not approval_holds(draft, checked)


def _panel(found: QuerySet[Any]) -> Page[Any]:
    return Paginator(found, _PANEL_ROWS).page(1)


def _left_out(*counts: int) -> int:
    return sum(max(count - _PANEL_ROWS, 0) for count in counts)


def _soon(request: HttpRequest, field: str, now: datetime) -> QuerySet[Bulletin]:
    """List the bulletins whose `field` falls within `SOON`. Track bulletins are listed by line."""
    span = {f"{field}__gt": now, f"{field}__lte": now + SOON}
    found = lookups.bulletins(request).filter(~lookups.IS_VOID, publication__isnull=False, **span)
    kinds = ("timetable", "general_order", "notice")
    return found.filter(kind__in=kinds).select_related("railroad").order_by(field)


def _open_lines(request: HttpRequest, now: datetime) -> list[OpenLine]:
    """List the open track bulletin lines in this person's divisions, oldest first."""
    mine = set(lookups.scopes(request).values_list("pk", flat=True))
    railroads = rights.railroads(request.user, Role.EDITOR).select_related("latest")
    found = (line for railroad in railroads for line in open_lines(railroad, now))
    return sorted((line for line in found if line.scope_id in mine), key=lambda e: (e.starts, e.id))


def _shown(request: HttpRequest, lines: list[OpenLine], now: datetime) -> list[LineShown]:
    if not lines:
        return []
    read = {r.id: r for r in records.read(Entry.objects.filter(pk__in=[e.id for e in lines]), now)}
    ids = {line.scope_id for line in lines}
    scopes = lookups.scopes(request).in_bulk(ids)
    superintended = lookups.scopes(request, Role.SUPERINTENDENT).in_bulk(ids)
    return [LineShown(read[e.id], scopes[e.scope_id], e.scope_id in superintended) for e in lines]
