"""A ModelAdmin and a filter that keep to the railroads where a person holds a role."""

from typing import Any, TypeVar

from django.contrib import admin
from django.db.models import Model, QuerySet
from django.forms import CheckboxSelectMultiple, ModelChoiceField, ModelMultipleChoiceField
from django.http import HttpRequest, HttpResponse
from django.utils.text import capfirst

from instructions.domain.memo import remember
from instructions.ledger import rights
from instructions.ledger.rights import Role
from instructions.models import Railroad, Scope

from .site import current_user, holds_anywhere

M = TypeVar("M", bound=Model)


class RoleAdmin(admin.ModelAdmin[M]):
    """Offers rows, and choices of a railroad or a scope, only where the person holds `role`.

    Django fetches every single object through `get_queryset`, so a guessed id finds nothing.
    Filter by railroad with `RailroadFilter`: Django's own lists every railroad.
    """

    role = Role.SUPERINTENDENT
    railroad_field = "railroad"
    whole_railroad = False  # if true, somebody limited to divisions has no access
    read_only = False  # if true, nobody adds or changes a row through Django's forms
    list_per_page = 50
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False

    def railroads(self, request: HttpRequest) -> QuerySet[Railroad]:
        if self.whole_railroad:
            return rights.whole_railroads(request.user, self.role)
        return rights.railroads(request.user, self.role)

    def get_queryset(self, request: HttpRequest) -> QuerySet[M]:
        mine = {f"{self.railroad_field}__in": self.railroads(request)}
        return super().get_queryset(request).filter(**mine)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        title = {"title": capfirst(self.opts.verbose_name_plural)}
        return super().changelist_view(request, title | (extra_context or {}))

    def has_module_permission(self, request: HttpRequest) -> bool:
        # The app's index is shared, so each model speaks for itself below.
        return holds_anywhere(request, Role.EDITOR)

    def has_view_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return self._has_role(request)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return not self.read_only and self._has_role(request)

    def has_change_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return not self.read_only and self._has_role(request)

    def has_delete_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return False

    def _has_role(self, request: HttpRequest) -> bool:
        if not self.whole_railroad or request.user.is_superuser:
            return holds_anywhere(request, self.role)
        held = vars(request).setdefault("whole_railroads_held", {})
        return remember(held, self.role, lambda: self.railroads(request).exists())

    def formfield_for_foreignkey(
        self, db_field: Any, request: HttpRequest, **kwargs: Any
    ) -> "ModelChoiceField[Any] | None":
        return super().formfield_for_foreignkey(
            db_field, request, **self._choices(db_field.related_model, request) | kwargs
        )

    def formfield_for_manytomany(
        self, db_field: Any, request: HttpRequest, **kwargs: Any
    ) -> "ModelMultipleChoiceField[Any] | None":
        ticks = {"widget": CheckboxSelectMultiple({"class": "ticks"})}
        return super().formfield_for_manytomany(
            db_field, request, **ticks | self._choices(db_field.related_model, request) | kwargs
        )

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **more: Any
    ) -> Any:
        form: Any = super().get_form(request, obj, change, **more)
        form.by = current_user(request)  # the class is made afresh for each request
        return form

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        offered = self._choices(Railroad, request)["queryset"][:2]
        only = {"railroad": offered[0].pk} if len(offered) == 1 else {}
        return super().get_changeform_initial_data(request) | only

    def _choices(self, model: type[Model], request: HttpRequest) -> dict[str, Any]:
        if model is Railroad:
            return {"queryset": self.railroads(request)}
        if model is Scope:
            return {"queryset": rights.scopes(request.user, self.role).order_by("name")}
        return {}


class RailroadFilter(admin.SimpleListFilter):
    """Filters a `RoleAdmin`'s list by railroad. It is hidden from somebody who has only one."""

    title = "railroad"
    parameter_name = "railroad"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        self.field = model_admin.railroad_field
        mine = list(model_admin.railroads(request).values_list("slug", "name"))
        return mine if len(mine) > 1 else []

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if (slug := self.value()) is None:
            return queryset
        known = slug in dict(self.lookup_choices)
        return queryset.filter(**{f"{self.field}__slug": slug}) if known else queryset.none()
