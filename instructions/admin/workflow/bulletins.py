"""The list of bulletins, a published bulletin's page, and the record of who did what."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from instructions.domain.entry.times import Moment, stamp
from instructions.ledger.reading import register
from instructions.ledger.reading.heads import find_head
from instructions.ledger.rights import Role
from instructions.models import Bulletin, Publication
from instructions.models.people import person_name

from .. import lookups
from ..role_admin import RailroadFilter, RoleAdmin
from ..site import site
from .drafts import draft_page
from .record import with_verbs


class StateFilter(admin.SimpleListFilter):
    title = "state"
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("draft", "Drafts"), ("waiting", "Awaiting approval"), ("published", "Published")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        tests: dict[str | None, dict[str, Any]] = {
            "draft": {"publication": None},
            "waiting": {"publication": None, "approval_asked_at__isnull": False},
            "published": {"publication__isnull": False},
        }
        return queryset.filter(**tests.get(self.value(), {}))


@admin.register(Bulletin, site=site)
class BulletinAdmin(RoleAdmin[Bulletin]):
    """Lists bulletins. Its other pages are replaced by the desk's: only the ledger writes."""

    role = Role.EDITOR
    read_only = True
    change_list_template = "admin/desk/workflow/bulletin_list.html"
    list_display = ("name", "state", "takes_effect", "railroad", "author")
    list_filter = (StateFilter, "kind", RailroadFilter)
    list_select_related = ("railroad", "drafted_by")
    search_fields = ("=number", "title")
    ordering = ("-pk",)
    sortable_by = ()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Bulletin]:
        return lookups.bulletins(request).annotate(is_void=lookups.IS_VOID)

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect("admin:new-draft", "general_order")

    def change_view(
        self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        bulletin = lookups.bulletin(request, object_id)
        return (draft_page if bulletin.is_draft else _published_page)(request, bulletin)

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        bulletin = lookups.bulletin(request, object_id)
        return redirect(f"{lookups.bulletin_address(bulletin.pk)}#record")

    @admin.display(description="Bulletin")
    def name(self, bulletin: Bulletin) -> str:
        return str(bulletin)

    def state(self, bulletin: Bulletin) -> str:
        if not bulletin.is_draft:
            return "Void" if vars(bulletin)["is_void"] else "Published"
        waiting = "Awaiting approval" if bulletin.approval_asked_at else "Draft"
        return "Approved" if bulletin.approved_at else waiting

    def takes_effect(self, bulletin: Bulletin) -> str:
        at = bulletin.effective
        return stamp(at, bulletin.railroad.zone) if at else "When published"

    @admin.display(description="Drafted by")
    def author(self, bulletin: Bulletin) -> str:
        return person_name(bulletin.drafted_by)


def _published_page(request: HttpRequest, bulletin: Bulletin) -> HttpResponse:
    moment, head = Moment(timezone.now()), find_head(bulletin.railroad.slug)
    now, listed = head.at(moment), register.bulletins(head, moment).get(pk=bulletin.pk)
    ids = bulletin.entries.order_by("id").values_list("pk", flat=True)
    page, carried = lookups.page(request, ids, 100), ids.exclude(carried_past=None)
    status, zone = register.status(listed, now), lookups.zone_of(bulletin)
    scopes = {scope.scope_name: scope for scope in listed.scopes.all()}
    may_void = status in ("pending", "in_force") and lookups.superintends(request, bulletin)
    lines = [
        {
            "item": item,
            "scope": scopes[line.scope],
            "voidable": may_void
            and (line.ends > now if line.ends else bulletin.kind == "track_bulletin")
            and not line.voided_at,
        }
        for item in register.items(bulletin, head, moment, only=list(page))
        for line in [item.record]
    ]
    context = {
        "title": str(bulletin),
        "bulletin": bulletin,
        "zone": zone,
        "status": status.replace("_", " "),
        "may_void": may_void,
        "scopes": scopes.values(),
        "page": page,
        "lines": lines,
        "acts": _acts(bulletin, register.voids_of(listed), now),
        "carried": register.carried_notes(
            register.items(bulletin, head, moment, only=list(carried)), zone
        ),
        "requests": bulletin.void_requests.select_related("asked_by"),
    }
    return site.render(request, "admin/desk/workflow/bulletin.html", context)


def _acts(
    bulletin: Bulletin, voids: list[Publication], now: datetime
) -> Iterator[tuple[datetime | None, str, str, str]]:
    """Yield each step in a bulletin's history as its time, action, person and reason."""
    publication = bulletin.publication
    assert publication is not None
    yield bulletin.drafted_at, "Drafted", person_name(bulletin.drafted_by), ""
    if bulletin.edited_by_id != bulletin.drafted_by_id:
        yield bulletin.edited_at, "Last edited", person_name(bulletin.edited_by), ""
    if bulletin.approved_by:
        yield bulletin.approved_at, "Approved", person_name(bulletin.approved_by), ""
    yield publication.at, "Published", person_name(publication.by), bulletin.reason
    for void, what in with_verbs(voids, now):
        second = f", approved by {person_name(void.approved_by)}" if void.approved_by else ""
        yield void.at, what, person_name(void.by) + second, void.reason
