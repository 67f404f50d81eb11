"""Admin pages for railroads and their scopes. What crews read of them is changed by bulletin."""

from typing import Any, ClassVar

from django.contrib import admin, messages
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.html import format_html

from instructions.domain.proposals import Proposal, ProposedHeading
from instructions.ledger import rights
from instructions.ledger.accounts import access_log
from instructions.ledger.rights import Role
from instructions.ledger.writing import drafting
from instructions.ledger.writing.scopes import system_scope
from instructions.models import Bulletin, Division, Railroad, Rulebook, Scope, Subdivision

from . import lookups
from .forms.railroads import NewSubdivisionForm, RailroadForm, ScopeForm
from .role_admin import RailroadFilter, RoleAdmin
from .site import current_user, holds_anywhere, site


@admin.register(Railroad, site=site)
class RailroadAdmin(RoleAdmin[Railroad]):
    railroad_field = "pk"
    whole_railroad = True
    form = RailroadForm
    fields = ("name", "slug", "time_zone", "public", "needs_approval", "notice")
    list_display = ("name", "time_zone", "public", "needs_approval")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.is_superuser

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        return ("slug", "time_zone") if obj and obj.latest_id else ()

    def save_model(self, request: HttpRequest, obj: Railroad, form: Any, change: bool) -> None:
        wanted, obj.needs_approval = obj.needs_approval, False
        # Saving every column could put back a `latest` that a publication has just moved on.
        obj.save(update_fields=form.fields.keys() - {"needs_approval"} if change else None)
        system_scope(obj)
        if "needs_approval" in form.changed_data and not access_log.set_needs_approval(
            obj, wanted=wanted, by=current_user(request), now=timezone.now()
        ):
            waits = "Needs approval stays on until a second superintendent agrees to turn it off."
            messages.warning(request, waits)

    def response_add(self, request: HttpRequest, obj: Railroad, *args: Any) -> HttpResponse:
        messages.success(request, f"{obj} is made. Next, its divisions and subdivisions.")
        return redirect("admin:index")


class ScopeAdmin(RoleAdmin[Scope]):
    """Lists divisions, subdivisions or rulebooks for editors. Superintendents add and change."""

    role = Role.EDITOR
    form = ScopeForm
    fields: ClassVar[tuple[str, ...]] = ("railroad", "name", "slug")
    list_display: tuple[str, ...] = ("contents", "railroad", "published", "settings")
    list_display_links = None
    list_filter = (RailroadFilter,)
    list_select_related = ("railroad", "division")
    search_fields = ("name",)
    ordering = ("railroad__name", "name")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Scope]:
        return super().get_queryset(request).filter(pk__in=rights.scopes(request.user, self.role))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return holds_anywhere(request, Role.SUPERINTENDENT)

    def has_change_permission(self, request: HttpRequest, obj: Scope | None = None) -> bool:
        if obj is None:
            return holds_anywhere(request, Role.SUPERINTENDENT)
        return lookups.scopes(request, Role.SUPERINTENDENT).filter(pk=obj.pk).exists()

    def has_delete_permission(self, request: HttpRequest, obj: Scope | None = None) -> bool:
        """Allow deleting only a scope that has no bulletins, subdivisions or people."""
        if obj is None or obj.bulletins.exists() or obj.subdivisions.exists():
            return False
        return not obj.officers.exists() and self.has_change_permission(request, obj)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        return [str(scope) for scope in objs], {}, set(), []

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        if obj is None:
            return ()
        return ("railroad", "slug", "division") if obj.latest_id else ("railroad",)

    def _choices(self, model: type[Model], request: HttpRequest) -> dict[str, Any]:
        if model is Railroad:
            return {"queryset": rights.railroads(request.user, Role.SUPERINTENDENT)}
        return {"queryset": lookups.scopes(request, Role.SUPERINTENDENT).order_by("name")}

    def save_model(self, request: HttpRequest, obj: Scope, form: Any, change: bool) -> None:
        obj.save(update_fields=list(form.fields) if change else None)
        if not change:
            draft = self._first_bulletin(request, obj)
            proposals = [Proposal(scope=obj.scope_name, content=c) for c in form.groundwork()]
            drafting.put_entries(draft, proposals, by=current_user(request), now=timezone.now())

    def _first_bulletin(self, request: HttpRequest, scope: Scope) -> Bulletin:
        """Start a new scope's draft, or return the railroad's first timetable if still a draft."""
        railroad, by = scope.railroad, current_user(request)
        drafts = lookups.bulletins(request).filter(railroad=railroad, kind="timetable")
        if railroad.latest_id is None and (first := drafts.filter(drafted_by=by).last()):
            return first
        by_order = scope.kind == "division" and railroad.latest_id
        heading = ProposedHeading(kind="general_order" if by_order else "timetable")
        return drafting.start_draft(railroad, heading, [scope], by=by, now=timezone.now())

    def response_add(self, request: HttpRequest, obj: Scope, *args: Any) -> HttpResponse:
        begun = f"{obj} is begun, in a draft. Crews see it once that is published."
        messages.success(request, begun)
        if "_addanother" in request.POST:
            return redirect(request.path)
        return redirect(lookups.address("place", obj.pk, draft=obj.bulletins.get().pk))

    @admin.display(description="Name", ordering="name")
    def contents(self, scope: Scope) -> str:
        return format_html('<a href="{}">{}</a>', lookups.address("place", scope.pk), scope.name)

    def published(self, scope: Scope) -> str:
        return "Yes" if scope.latest_id else "Not yet"

    def settings(self, scope: Scope) -> str:
        page = lookups.address(f"instructions_{scope.kind}_change", scope.pk)
        return format_html('<a href="{}">Settings</a>', page)


site.register([Division, Rulebook], ScopeAdmin)


@admin.register(Subdivision, site=site)
class SubdivisionAdmin(ScopeAdmin):
    fields = ("railroad", "division", "name", "slug")
    list_display = ("contents", "division", "railroad", "published", "settings")

    def get_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        return self.fields if obj else (*self.fields, "directions", "first", "last")

    def get_form(self, request: HttpRequest, obj: Any = None, *args: Any, **options: Any) -> Any:
        options["form"] = ScopeForm if obj else NewSubdivisionForm
        return super().get_form(request, obj, *args, **options)
