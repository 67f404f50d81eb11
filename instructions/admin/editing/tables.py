"""Edits mileposts, stations or speeds as a table. Fields without a column stay as they are."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse

from instructions.domain.entry.contents import Restriction, Station
from instructions.domain.entry.entries import Record
from instructions.domain.proposals import Proposal

from .. import lookups
from ..forms.entries import EntryForm
from ..forms.fields import tick
from ..forms.layouts import LAYOUTS
from ..site import site
from .change_page import ChangePage
from .scope_editor import ScopeEditor

COLUMNS = {
    "run": ("from_mp", "to_mp", "prefix", "suffix", "line", "order"),
    "station": ("name", "mp", "number", "control_point", "siding_ft", "symbols", "line", "order"),
    "restriction": ("start", "end", "mph", "name", "train", "direction", "track", "line"),
}
_PAGE = 40
_BLANK_ROWS = 4
_MOST_NEW_ROWS = 500


@dataclass(frozen=True)
class EditableRow:
    form: EntryForm
    record: Record | None = None
    link: str = ""

    @property
    def also(self) -> bool:
        """Whether it says something that changes the meaning of its columns."""
        content = self.record and self.record.content
        if isinstance(content, Station):
            return bool(content.beyond)
        if not isinstance(content, Restriction):
            return False
        limited = content.when or content.unless or content.head_end_only
        return bool(limited or content.place or content.prohibited or content.beyond_figure)

    @property
    def removed(self) -> bool:
        return self.record is not None and bool(self.form["remove"].data)


@site.page("places/<int:scope>/<slug:kind>/table/", name="table")
def table(request: HttpRequest, scope: int, kind: str) -> HttpResponse:
    page = ChangePage(request, scope)
    editor = page.editor
    if kind not in COLUMNS or editor.scope.kind != "subdivision" or editor.only_adds:
        raise Http404("There is no such table.")
    if closed := page.closed():
        return closed
    ordered = editor.listed(kind)
    listed = lookups.page(request, ordered, _PAGE)
    # A form that comes back has the rows that it went out with, whatever has moved since.
    sent = set(request.POST.getlist("rows"))
    shown = [r for r in ordered if _prefix(r) in sent] if page.posted else listed
    columns = [name for name in COLUMNS[kind] if name != "line" or len(editor.around.lines) > 1]
    options = {"layout": LAYOUTS[kind], "around": editor.around, "columns": columns}
    new = forms.formset_factory(
        EntryForm, extra=_BLANK_ROWS, max_num=_MOST_NEW_ROWS, absolute_max=_MOST_NEW_ROWS + 1
    )(page.posted, prefix="new", form_kwargs=options)
    old = [_row(page, record, options) for record in shown]
    rows = [*old, *map(EditableRow, new)]
    if page.submitted and all([new.is_valid(), *(r.removed or r.form.is_valid() for r in old)]):
        proposals = list(_proposals(editor, rows))
        by_place = {str(row.form.prefix): row.form for row in rows}
        if not any(r.form.errors for r in old if not r.removed) and (
            saved := page.save(proposals, by_place)
        ):
            return saved
    title = f"{LAYOUTS[kind].plural}: {editor.scope.name}"
    context = {"title": title, "rows": rows, "new": new, "page": listed, "kind": kind}
    blank = EditableRow(new.empty_form)
    return page.render("table.html", context | {"blank": blank, "declared": editor.timetable})


def _prefix(record: Record) -> str:
    return f"row-{record.key}"


def _row(page: ChangePage, record: Record, options: dict[str, Any]) -> EditableRow:
    form = EntryForm(page.posted, prefix=_prefix(record), original=record.content, **options)
    form.fields["remove"] = tick("Remove")
    return EditableRow(form, record, page.editor.address("change", record.kind, record.key))


def _proposals(editor: ScopeEditor, rows: list[EditableRow]) -> Iterator[Proposal]:
    for row in rows:
        form, key = row.form, row.record.key if row.record else ""
        content = None if row.removed else form.content
        if content == (row.record and row.record.content):
            continue
        if key in editor.stale:
            form.fault("", "Another bulletin has changed this: open it with More, and look.")
        hours: dict[str, Any] = editor.hours(key) if content else {}
        place = str(form.prefix)
        yield Proposal(scope=editor.head.scope, content=content, key=key, place=place, **hours)
