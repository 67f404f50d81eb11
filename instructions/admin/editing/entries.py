"""Adding, changing and removing one entry. The result goes into a draft."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.safestring import mark_safe

from instructions.domain.entry.contents import FACTS_KEY, Content, Located, Rule
from instructions.domain.entry.entries import Record
from instructions.domain.proposals import Proposal
from instructions.domain.text.description import describe
from instructions.domain.text.signal_aspects import aspect_svg
from instructions.ledger.reading import in_force, records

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
    return _open_current(request, entry, "change")


@site.page("entries/<int:entry>/remove/", name="remove-entry")
def remove_entry(request: HttpRequest, entry: int) -> HttpResponse:
    return _open_current(request, entry, "remove")


def _open_current(request: HttpRequest, pk: int, action: str) -> HttpResponse:
    """Redirect from any version of an entry to the page that acts on the version in force."""
    entry = lookups.published_entry(request, pk)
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
    cancel = Proposal(scope=page.editor.head.scope, content=None, key=key)
    if page.submitted and (saved := page.save([cancel], {})):
        return saved
    said = record and record.content and describe(record.content, page.editor.timetable)
    title = f"Remove: {said.heading}" if said else "Remove"
    return page.render("remove.html", {"title": title, "record": record})


def _layout(editor: ScopeEditor, kind: str) -> FormLayout:
    if kind not in editor.kinds:
        raise Http404("That kind of entry does not belong here.")
    return LAYOUTS[kind]


def _find(page: ChangePage, kind: str, key: str) -> Record | None:
    """Find the entry to edit. Return None if it is new, or has left the draft since it opened."""
    editor = page.editor
    record = editor.current.get(key)
    if record and record.kind == kind:
        return record
    moved = editor.draft and (
        editor.draft.revision != editor.seen.revision or not editor.draft.is_draft
    )
    if not key or moved or (kind, key) == ("facts", FACTS_KEY):
        return None
    raise Http404("This entry is not in force: it has been removed, or has not yet begun.")


def _edit(page: ChangePage, kind: str, key: str) -> HttpResponse:
    if closed := page.closed():
        return closed
    editor, layout = page.editor, _layout(page.editor, kind)
    record = _find(page, kind, key)
    original = record.content if record else None
    named = (
        {"name": editor.scope.name} if kind == "facts" and editor.scope.slug and not record else {}
    )
    form = EntryForm(
        page.posted, layout=layout, around=editor.around, original=original, initial=named
    )
    hours = EntryHoursForm(page.posted, initial=editor.hours(key))
    hours.keep_time_in(editor.timetable.zone)
    if page.submitted and all([form.is_valid(), hours.is_valid()]):
        same = form.content == original and not hours.has_changed() and key not in editor.stale
        proposal = Proposal(
            scope=editor.head.scope,
            content=form.content,
            key=key,
            place="form",
            **hours.cleaned_data,
        )
        if saved := page.save([] if same else [proposal], {"form": form}):
            return saved
    if page.previewing:
        form.is_valid()
    said = original and describe(original, editor.timetable)
    title = f"Change: {said.heading}" if said else f"Add a {layout.noun}"
    context = {"title": title, "form": form, "hours": hours, "record": record}
    context |= _read_back(editor, form.content)
    if page.request.POST.get("preview") == "live":
        return page.render("read_back.html", context)
    return page.render("entry.html", context | _other_changes(editor, key))


def _read_back(editor: ScopeEditor, content: Content | None) -> dict[str, Any]:
    aspects = content.aspects if isinstance(content, Rule) else ()
    placed = content if isinstance(content, Located) and content.limits else None
    return {
        "content": content,
        "drawings": [mark_safe(aspect_svg(each)) for each in aspects],  # noqa: S308 - it escapes
        "declared": editor.timetable,
        "readback": placed and read_back_limits(editor.published, placed, editor.at),
    }


def _other_changes(editor: ScopeEditor, key: str) -> dict[str, Any]:
    """Gather what others have published about this entry, so that it is not undone by accident."""
    later = in_force.still_to_come([editor.scope.pk], editor.at, editor.seen.serial).filter(key=key)
    return {
        "stale": editor.stale.get(key),
        "standing": editor.standing.get(key),
        "pending": records.read(later, editor.now) if key else [],
    }
