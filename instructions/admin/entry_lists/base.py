"""What the lists of entries share: the rows in force, their place and source, and the links."""

import re
from datetime import datetime
from typing import Any, ClassVar, NamedTuple

from django.contrib import admin
from django.contrib.admin.views.main import ChangeList
from django.db.models import DecimalField, ExpressionWrapper, Func, QuerySet, TextField, Value
from django.db.models.expressions import Expression, RawSQL
from django.db.models.fields import BooleanField
from django.db.models.functions import Cast, Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils import timezone
from django.utils.html import format_html

from instructions.domain.entry.contents import Facts
from instructions.domain.entry.entries import Record
from instructions.domain.entry.times import stamp
from instructions.domain.text.description import Description, describe
from instructions.ledger.reading import across_scopes, records
from instructions.ledger.rights import Role
from instructions.models import Entry

from .. import lookups
from ..role_admin import RoleAdmin
from .filters import TEMPORARY

TEMPORARY_FIRST = ExpressionWrapper(TEMPORARY, BooleanField()).desc()
BY_PLACE = ("entry__scope__railroad__name", "entry__scope__name")
# People type these beside a figure, but no column holds them.
_UNITS = re.compile(r"(?i)(?<!\S)(?:mp|m\.p\.|milepost)\s*(?=\d)|(?<=\d)\s*mph(?!\S)")


def milepost_order(label: Expression) -> Expression:
    """Turn a milepost's label into miles to sort by, so that 9.5 comes before 10+2640."""

    def figure(pattern: str) -> Cast:
        digits = Func(label, Value(pattern), function="substring", output_field=TextField())
        return Cast(digits, DecimalField(max_digits=15, decimal_places=6))

    return (
        figure(r"-?\d+(?:\.\d+)?")
        + Coalesce(figure(r"\+(\d+)"), 0, output_field=DecimalField()) / 5280
    )


class ListedEntry(NamedTuple):
    """A row of a list as the ledger reads it, and in words."""

    record: Record
    words: Description
    facts: Facts  # of its scope


def listed(row: Any) -> ListedEntry:
    """Return what was read for a row of the page being shown."""
    found: ListedEntry = row.listed
    return found


def _instant(request: HttpRequest) -> datetime:
    """Return the moment that this request's list shows. The clock is read once."""
    if "listed_at" not in vars(request):
        at = across_scopes.present_instant(lookups.scopes(request), timezone.now())
        vars(request)["listed_at"] = at
    found: datetime = vars(request)["listed_at"]
    return found


class _EntryChangeList(ChangeList):
    """Reads the page's entries, and the names that they use, in a fixed number of queries."""

    def get_results(self, request: HttpRequest) -> None:
        super().get_results(request)
        at, rows = _instant(request), list(self.result_list)
        entries = Entry.objects.filter(pk__in=[row.pk for row in rows])
        read = {record.id: record for record in records.read(entries, at)}
        facts = across_scopes.facts_in_force({row.entry.scope for row in rows}, at)
        for row in rows:
            record = read[row.pk]
            assert record.content is not None
            names = facts[row.entry.scope_id]
            row.listed = ListedEntry(record, describe(record.content, names), names)
        zones = {row.entry.scope.railroad.zone for row in rows}
        self.shown_at = sorted({stamp(at, zone) for zone in zones})


class EntryListAdmin(RoleAdmin[Any]):
    """Lists the entries of one kind that are in force. Each row leads to the desk's Change page.

    Django's own add, save and delete are not served, because only the ledger writes entries.
    """

    role = Role.EDITOR
    read_only = True
    railroad_field = "entry__scope__railroad"
    change_list_template = "admin/desk/entry_list.html"
    list_select_related = ("entry__scope__railroad",)
    actions = None
    empty_value_display = ""
    kind: ClassVar[str]
    search_label: ClassVar[str]  # Django's own label is only an icon

    def get_urls(self) -> list[URLPattern]:
        served = ("_changelist", "_change")
        return [url for url in super().get_urls() if (url.name or "").endswith(served)]

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> type[ChangeList]:
        return _EntryChangeList

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        # Resolved once, so that the count and the page agree whatever is published between them.
        ids = across_scopes.ids_in_force(lookups.scopes(request), self.kind, _instant(request))
        as_array = "{" + ",".join(map(str, ids)) + "}"
        in_force = RawSQL("SELECT unnest(%s::bigint[])", [as_array])
        return super().get_queryset(request).filter(pk__in=in_force)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        return super().get_search_results(request, queryset, _UNITS.sub("", search_term))

    def change_view(
        self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        entry = lookups.published_entry(request, object_id)
        may_void = lookups.scopes(request, Role.SUPERINTENDENT).filter(pk=entry.scope_id)
        # A track bulletin's line is voided, never changed, and an editor may only look at it.
        if entry.bulletin.kind == "track_bulletin" and not may_void.exists():
            return redirect(lookups.address("open-lines", place=entry.scope_id))
        return redirect("admin:change-entry", entry.pk)

    @admin.display(description="Issued for", ordering="entry__scope__name")
    def issued_for(self, row: Any) -> str:
        scope = row.entry.scope
        page = lookups.address("place", scope.pk)
        return format_html('<a href="{}">{}</a><small>{}</small>', page, scope, scope.railroad)

    @admin.display(description="Bulletin", ordering="entry__in_force_from")
    def source(self, row: Any) -> str:
        record, zone = listed(row).record, row.entry.scope.railroad.zone
        if not (record.entry and record.entry.temporary):
            return record.bulletin.label
        return format_html(
            '<span class="tag temporary">Temporary</span> {}<small>Until {}</small>',
            record.bulletin.label,
            stamp(record.ends, zone) if record.ends else "voided",
        )
