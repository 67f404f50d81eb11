"""A draft's own pages: starting one, its heading, what it holds, and discarding it."""

from dataclasses import dataclass
from datetime import datetime

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from instructions.domain.entry.contents import Content
from instructions.domain.entry.entries import BULLETIN_KINDS, Record
from instructions.domain.proposals import ProposedHeading
from instructions.domain.validation.findings import Finding, RefusedError
from instructions.ledger.reading import records
from instructions.ledger.writing import drafting
from instructions.ledger.writing.scopes import system_scope
from instructions.models import Bulletin, Entry, Railroad, Scope

from .. import lookups
from ..form_snapshot import FormSnapshot
from ..forms.bulletins import HeadingForm
from ..site import current_user, site

_PAGE = 100


@dataclass(frozen=True)
class DraftLine:
    record: Record
    scope: Scope
    before: Content | None  # as its author saw it
    change: str


@site.page("drafts/new/<slug:kind>/", name="new-draft")
def new_draft(request: HttpRequest, kind: str) -> HttpResponse:
    if kind == "track_bulletin":
        return redirect("admin:track-bulletin")
    if kind not in BULLETIN_KINDS:
        raise Http404("There is no such kind of bulletin.")
    title = "New edition" if kind == "timetable" else f"New {BULLETIN_KINDS[kind].lower()}"
    if (railroad := lookups.railroad(request)) is None:
        return lookups.which_railroad(request, title)
    system_scope(railroad)
    # An edition covers all that is in effect. What it leaves alone, it carries on as it stands.
    in_effect = railroad.scopes.filter(latest__isnull=False).exclude(kind="rulebook")
    covers = in_effect if kind == "timetable" else in_effect.none()
    form = _heading_form(request, railroad, ProposedHeading(kind=kind), covers)
    if form.is_valid():
        by, now = current_user(request), timezone.now()
        draft = drafting.start_draft(railroad, form.heading, form.covered, by=by, now=now)
        return redirect(lookups.bulletin_address(draft.pk))
    context = {"title": title, "form": form, "railroad": railroad, "kind": kind}
    return site.render(request, "admin/desk/workflow/heading.html", context)


def _heading_form(
    request: HttpRequest, railroad: Railroad, heading: ProposedHeading, covers: QuerySet[Scope]
) -> HeadingForm:
    scopes, posted = lookups.scopes(request).filter(railroad=railroad), request.POST or None
    initial = {"covers": list(covers.values_list("pk", flat=True))}
    return HeadingForm(posted, railroad=railroad, heading=heading, scopes=scopes, initial=initial)


@site.page("drafts/<int:pk>/heading/", name="heading")
def change_heading(request: HttpRequest, pk: int) -> HttpResponse:
    draft, now = lookups.bulletin(request, pk), timezone.now()
    if not (draft.is_draft or request.POST):
        return redirect(lookups.bulletin_address(pk))
    snapshot = FormSnapshot(now, revision=draft.revision).or_posted(request)
    form = _heading_form(request, draft.railroad, draft.heading, draft.scopes.all())
    form.keep_time_in(zone := lookups.zone_of(draft))
    refusals: list[Finding] = []
    try:
        if form.is_valid():
            if form.has_changed() or snapshot.revision != draft.revision:
                by, scopes = current_user(request), form.covered
                drafting.set_heading(
                    draft, form.heading, by=by, now=now, revision=snapshot.revision, scopes=scopes
                )
            return redirect(lookups.bulletin_address(pk))
    except RefusedError as refusal:
        refusals = refusal.findings
    context = {"title": f"{draft.label}: title and times", "form": form, "snapshot": snapshot}
    context |= {"railroad": draft.railroad, "zone": zone}
    context |= {"refusals": refusals, "conflict": bool(refusals)}
    return site.render(request, "admin/desk/workflow/heading.html", context)


def draft_page(request: HttpRequest, draft: Bulletin) -> HttpResponse:
    now = timezone.now()
    page = lookups.page(request, draft.entries.order_by("id").values_list("pk", flat=True), _PAGE)
    covered = list(draft.scopes.order_by("pk"))
    context = {
        "title": str(draft),
        "draft": draft,
        "zone": lookups.zone_of(draft),
        "snapshot": FormSnapshot(now, revision=draft.revision),
        "page": page,
        "lines": _lines(draft, list(page), covered, now),
        "covered": [(s, lookups.address("place", s.pk, draft=draft.pk)) for s in covered],
    }
    return site.render(request, "admin/desk/workflow/draft.html", context)


def _lines(draft: Bulletin, ids: list[int], covered: list[Scope], now: datetime) -> list[DraftLine]:
    rows = Entry.objects.filter(pk__in=ids)
    serial = draft.railroad.latest.serial if draft.railroad.latest else 0
    standing = records.replaced_by(rows, serial, max(now, draft.effective or now))
    before = {identity: record.content for identity, record in standing.items()}
    scopes = {scope.scope_name: scope for scope in covered}
    return [
        DraftLine(
            record,
            scope := scopes[record.scope],
            before.get(record.identity),
            lookups.address("change", scope.pk, record.kind, record.key, draft=draft.pk),
        )
        for record in records.read(rows.order_by("id"), now)
    ]


@site.page("drafts/<int:pk>/take-out/", name="take-out")
@require_POST
def take_out(request: HttpRequest, pk: int) -> HttpResponse:
    draft, now = lookups.bulletin(request, pk), timezone.now()
    line = lookups.number(request.POST.get("line"))
    revision = FormSnapshot(now).or_posted(request).revision
    try:
        drafting.drop_entries(draft, [line], by=current_user(request), now=now, revision=revision)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect(lookups.bulletin_address(pk))


@site.page("drafts/<int:pk>/discard/", name="discard")
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    draft = lookups.bulletin(request, pk)
    snapshot = FormSnapshot(timezone.now(), revision=draft.revision).or_posted(request)
    if draft.is_draft and request.method != "POST":
        context = {"title": f"Discard {draft}?", "draft": draft, "snapshot": snapshot}
        return site.render(request, "admin/desk/workflow/discard.html", context)
    try:
        drafting.discard(draft, by=current_user(request), revision=snapshot.revision)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect(lookups.bulletin_address(pk))
    messages.success(request, "The draft is discarded.")
    return redirect("admin:index")
