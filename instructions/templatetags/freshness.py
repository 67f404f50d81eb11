"""What a page tells its scripts: which moment it shows, until when, and where to ask."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

from django import template
from django.template import Context

from instructions.domain.entry.entries import SYSTEM
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.reading import in_force
from instructions.models import Bulletin
from instructions.views.crew_page import CrewRequest
from instructions.views.freshness import PageVersion
from instructions.views.links import address
from instructions.views.saving.tour import trip_query
from instructions.views.trip.form import as_typed

register = template.Library()

# A trip that left this long ago may still be under way. Any earlier moment is history.
_STILL_RUNNING = timedelta(days=1)
_SAVE = "Save for offline"


@register.inclusion_tag("offline/freshness.html", takes_context=True)
def freshness(context: Context) -> dict[str, Any]:
    """Tell scripts how to check that the page is current. `watched` can name its timetables."""
    visit: CrewRequest | None = context.get("visit")
    if posts := context.get("posts"):
        return _of_my_page(posts)
    if visit is None or context.get("is_error"):  # an error page shows nothing to keep true
        return {}
    moment, shown = visit.moment, {"at": visit.at, "zone": context["zone"]}
    if moment.known_at or visit.at < moment.now - _STILL_RUNNING:
        return shown
    if timetables := _timetables(context, visit):
        note = PageVersion.of(visit.head, visit.at, timetables, fixed=not moment.live)
        shown |= _until(timetables)
    else:
        bulletin = context.get("bulletin")
        pk = bulletin.pk if isinstance(bulletin, Bulletin) else None
        note = PageVersion(visit.head.serial, min(visit.at, moment.now).isoformat(), bulletin=pk)
    return shown | {"watches": [note.address(visit.railroad.slug)]}


def _timetables(context: Context, visit: CrewRequest) -> list[Timetable]:
    if watched := context.get("watched"):
        return list(watched)
    # A rulebook's page, like a search, draws on the whole railroad.
    scope, shown = visit.head.scope, context.get("timetable")
    if scope.kind in ("subdivision", "division") or (shown and shown.scope == SYSTEM):
        own = vars(visit).get("timetable")
        return [own or in_force.timetable_or_empty(visit.head, visit.moment)]
    return []


def _of_my_page(posts: list[dict[str, Any]]) -> dict[str, Any]:
    works = [(post["work"], post["at"]) for post in posts]
    notes = [(work, PageVersion.of(work.head, at, work.timetables.values())) for work, at in works]
    return {
        "at": posts[0]["at"],
        "zone": posts[0]["railroad"].zone,
        "watches": [note.address(work.head.railroad.slug) for work, note in notes],
        **_until(each for work, _ in works for each in work.timetables.values()),
    }


def _until(timetables: Iterable[Timetable]) -> dict[str, Any]:
    until = min(filter(None, (each.valid_until for each in timetables)), default=None)
    return {"knows_until": True, "until": until}


@register.inclusion_tag("offline/save.html", takes_context=True)
def save_button(
    context: Context, timetables: Iterable[Timetable] | Timetable, label: str = _SAVE
) -> dict[str, Any]:
    """Show a button that saves the page with these subdivisions, or on a trip sheet the tour."""
    listed = [timetables] if isinstance(timetables, Timetable) else timetables
    slugs = dict.fromkeys(each.slug for each in listed if each.scope.kind == "subdivision")
    railroad = context["railroad"].slug
    asked: dict[str, object] = {"subdivision": list(slugs)}
    visit: CrewRequest | None = context.get("visit")
    if visit and visit.request.path == address("trip", railroad=railroad):
        asked["trip"] = trip_query(as_typed(visit.request.GET) | {"at": ""} | visit.carried)
        label = "Save the tour" if label == _SAVE else label
    query = urlencode(asked, doseq=True)
    plan = f"{address('offline-plan', railroad=railroad)}?{query}" if slugs else ""
    return {"plan": plan, "label": label, "railroad": railroad, "personal": "posts" in context}
