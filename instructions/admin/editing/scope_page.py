"""All that one subdivision, division or rulebook says, with a way to change each thing."""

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
    bench = page.bench
    sections = [_section(bench, kind, request.GET.get(kind)) for kind in bench.kinds]
    drafts = lookups.bulletins(request).filter(publication=None, scopes=bench.scope)
    drafts = drafts.exclude(kind="track_bulletin").order_by("-edited_at")[:10]
    context = {"title": bench.scope.name, "sections": sections, "drafts": drafts}
    return page.closed() or page.render("place.html", context)


def _section(bench: ScopeEditor, kind: str, number: str | None) -> dict[str, Any]:
    listed = Paginator(bench.listed(kind), _PAGE).get_page(number)
    as_table = kind in COLUMNS and bench.scope.kind == "subdivision" and not bench.only_adds
    return {
        "kind": kind,
        "layout": LAYOUTS[kind],
        "page": listed,
        "rows": [_row(bench, record) for record in listed],
        "add": "" if kind == "facts" and listed else bench.address("add", kind),
        "table": bench.address("table", kind) if as_table else "",
    }


def _row(bench: ScopeEditor, record: Record) -> dict[str, Any]:
    return {
        "record": record,
        "drafted": record.key in bench.own,
        "change": bench.address("change", record.kind, record.key),
        "remove": ""
        if record.kind == "facts"
        else bench.address("remove", record.kind, record.key),
    }
