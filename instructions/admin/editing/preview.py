"""The crew's page as a draft would leave it."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from instructions.domain.entry.entries import Source
from instructions.domain.entry.times import Moment
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import find_head
from instructions.ledger.writing import drafting

from .. import lookups
from ..site import site


@site.page("drafts/<int:pk>/preview/<int:scope>/", name="preview")
def preview(request: HttpRequest, pk: int, scope: int) -> HttpResponse:
    draft, now = lookups.bulletin(request, pk), timezone.now()
    place = get_object_or_404(draft.scopes, pk=lookups.number(scope))
    if not draft.is_draft:
        return redirect(lookups.bulletin_address(pk))
    head, source = find_head(draft.railroad.slug, place.scope_name), draft.source(now)
    at = max(source.effective, now)
    before = in_force.timetable_or_empty(head, Moment(now, at))
    above = {stamp.scope for stamp in head.stamps}
    after = before.changed(r for r in drafting.drafted(draft, now) if r.scope in above)
    bulletins = (*(each for each in after.bulletins if _outlives(each, source)), source)
    context = {
        "draft": draft,
        "at": at,
        "place": place,
        "railroad": draft.railroad,
        "zone": after.zone,
        "timetable": replace(after, bulletins=bulletins),
    }
    return render(request, "admin/desk/editing/preview.html", context)


def _outlives(standing: Source, draft: Source) -> bool:
    """An edition takes the place of the one before, and of its permanent general orders."""
    incorporated = standing.kind in ("timetable", "general_order") and standing.expires is None
    return not (draft.kind == "timetable" and incorporated)
