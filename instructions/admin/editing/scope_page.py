"""The page that lists a subdivision's, division's or rulebook's entries, to be changed."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from instructions.domain.entry.entries import Record

from .. import lookups
from ..forms.layouts import LAYOUTS
from ..site import site
from .change_page import ChangePage
from .scope_editor import ScopeEditor
from .tables import COLUMNS

_PAGE = 200


@site.page("places/<int:scope>/", name="place")
def place(request: HttpRequest, scope: int) -> HttpResponse:
    page = ChangePage(request, scope)
    editor = page.editor
    sections = [_section(editor, kind, request.GET.get(kind)) for kind in editor.kinds]
    drafts = lookups.bulletins(request).filter(publication=None, scopes=editor.scope)
    drafts = drafts.exclude(kind="track_bulletin").order_by("-edited_at")[:10]
    context = {"title": editor.scope.name, "sections": sections, "drafts": drafts}
    return page.closed() or page.render("place.html", context)


def _section(editor: ScopeEditor, kind: str, number: str | None) -> dict[str, Any]:
    listed = Paginator(editor.listed(kind), _PAGE).get_page(number)
    as_table = kind in COLUMNS and editor.scope.kind == "subdivision" and not editor.only_adds
    return {
        "kind": kind,
        "layout": LAYOUTS[kind],
        "page": listed,
        "rows": [_row(editor, record) for record in listed],
        "add": "" if kind == "facts" and listed else editor.address("add", kind),
        "table": editor.address("table", kind) if as_table else "",
    }


def _row(editor: ScopeEditor, record: Record) -> dict[str, Any]:
    kind, key = record.kind, record.key
    return {
        "record": record,
        "drafted": key in editor.own,
        "change": editor.address("change", kind, key),
        "remove": "" if kind == "facts" else editor.address("remove", kind, key),
    }
