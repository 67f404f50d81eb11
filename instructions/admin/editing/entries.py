"""Adding, changing and removing one entry. The result goes into a draft."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.safestring import mark_safe

from instructions.domain.entry.contents import FACTS_KEY, Content, Located, Rule
from instructions.domain.entry.entries import Record
from instructions.domain.proposals import Proposal
from instructions.domain.text.signal_aspects import aspect_svg
from instructions.domain.text.wording import heading
from instructions.ledger.reading import in_force, records
from instructions.models import Entry

from .. import lookups
from ..forms.bulletins import EntryHoursForm
from ..forms.entries import EntryForm
from ..forms.layouts import LAYOUTS, FormLayout
from ..site import site
from .change_page import ChangePage
from .limits_readback import read_back_limits
from .scope_editor import ScopeEditor


@site.page("entries/<int:entry>/change/", name="change-entry")
def change_entry(request: HttpRequest, entry: int) -> HttpResponse:
    return _from_crew_page(request, entry, "change")


@site.page("entries/<int:entry>/remove/", name="remove-entry")
def remove_entry(request: HttpRequest, entry: int) -> HttpResponse:
    return _from_crew_page(request, entry, "remove")


def _from_crew_page(request: HttpRequest, pk: int, action: str) -> HttpResponse:
    """A crew page names one version of an entry. It is the version in force that is opened."""
    rows = Entry.objects.filter(scope__in=lookups.scopes(request), serial__isnull=False)
    entry = get_object_or_404(rows.select_related("bulletin"), pk=lookups.number(pk))
    if entry.bulletin.kind == "track_bulletin":
        return redirect("admin:void-line", entry.pk)
    return redirect(f"admin:{action}", entry.scope_id, entry.kind, entry.key)


@site.page("places/<int:scope>/<slug:kind>/add/", name="add")
def add(request: HttpRequest, scope: int, kind: str) -> HttpResponse:
    return _edit(ChangePage(request, scope), kind, FACTS_KEY if kind == "facts" else "")


@site.page("places/<int:scope>/<slug:kind>/<str:key>/change/", name="change")
def change(request: HttpRequest, scope: int, kind: str, key: str) -> HttpResponse:
    return _edit(ChangePage(request, scope), kind, key)


@site.page("places/<int:scope>/<slug:kind>/<str:key>/remove/", name="remove")
def remove(request: HttpRequest, scope: int, kind: str, key: str) -> HttpResponse:
    page = ChangePage(request, scope)
    if closed := page.closed():
        return closed
    record = _find(page, kind, key)
    if key == FACTS_KEY:
        raise Http404("A heading can be changed, but not removed.")
    cancel = Proposal(scope=page.bench.head.scope, content=None, key=key)
    if page.submitted and (onward := page.save([cancel], {})):
        return onward
    title = f"Remove: {heading(record.content)}" if record and record.content else "Remove"
    return page.render("remove.html", {"title": title, "record": record})


def _layout(bench: ScopeEditor, kind: str) -> FormLayout:
    if kind not in bench.kinds:
        raise Http404("That kind of entry does not belong here.")
    return LAYOUTS[kind]


def _find(page: ChangePage, kind: str, key: str) -> Record | None:
    """None only for what is new, or what somebody took out of the draft while this was open."""
    bench = page.bench
    record = bench.current.get(key)
    if record and record.kind == kind:
        return record
    moved = bench.draft and (
        bench.draft.revision != bench.seen.revision or not bench.draft.is_draft
    )
    if not key or moved or (kind, key) == ("facts", FACTS_KEY):
        return None
    raise Http404("This entry is not in force: it has been removed, or has not yet begun.")


def _edit(page: ChangePage, kind: str, key: str) -> HttpResponse:
    if closed := page.closed():
        return closed
    bench, layout = page.bench, _layout(page.bench, kind)
    record = _find(page, kind, key)
    original = record.content if record else None
    named = (
        {"name": bench.scope.name} if kind == "facts" and bench.scope.slug and not record else {}
    )
    form = EntryForm(
        page.posted, layout=layout, around=bench.around, original=original, initial=named
    )
    hours = EntryHoursForm(page.posted, initial=bench.hours(key))
    hours.keep_time_of(bench.scope.railroad)
    if page.submitted and all([form.is_valid(), hours.is_valid()]):
        same = form.content == original and not hours.has_changed() and key not in bench.stale
        proposal = Proposal(
            scope=bench.head.scope,
            content=form.content,
            key=key,
            place="form",
            **hours.cleaned_data,
        )
        if onward := page.save([] if same else [proposal], {"form": form}):
            return onward
    if page.previewing:
        form.is_valid()
    title = f"Change: {heading(original)}" if original else f"Add a {layout.noun}"
    context = {"title": title, "form": form, "hours": hours, "record": record}
    if page.request.POST.get("preview") == "live":
        return page.render("read_back.html", context | _read_back(bench, form.content))
    return page.render("entry.html", context | _read_back(bench, form.content) | _news(bench, key))


def _read_back(bench: ScopeEditor, content: Content | None) -> dict[str, Any]:
    aspects = content.aspects if isinstance(content, Rule) else ()
    placed = content if isinstance(content, Located) and content.limits else None
    return {
        "content": content,
        "drawings": [mark_safe(aspect_svg(each)) for each in aspects],  # noqa: S308 - it escapes
        "declared": bench.timetable,
        "whereabouts": placed and read_back_limits(bench.published, placed, bench.at),
    }


def _news(bench: ScopeEditor, key: str) -> dict[str, Any]:
    """What others have published about this entry, so that it is not undone unseen."""
    later = in_force.still_to_come([bench.scope.pk], bench.at, bench.seen.serial).filter(key=key)
    return {
        "stale": bench.stale.get(key),
        "standing": bench.standing.get(key),
        "pending": records.read(later, bench.now) if key else [],
    }
