"""The admin site. Roles on a railroad open it, never `is_staff` or model permissions."""

from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, TypeVar
from urllib.parse import unquote

from django.contrib import admin
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.template.response import TemplateResponse
from django.urls import URLPattern, URLResolver, path, reverse

from instructions.domain.memo import remember
from instructions.ledger import rights
from instructions.ledger.rights import Role

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


class MenuItem(NamedTuple):
    label: str
    url_name: str
    role: Role
    more: bool  # under "More", so that the first row fits a phone


def current_user(request: HttpRequest) -> User:
    """Return the signed-in person, inside any of the site's views."""
    assert isinstance(request.user, User)
    return request.user


def holds_anywhere(request: HttpRequest, role: Role) -> bool:
    """Tell whether this person holds the role on any railroad. It is queried once a request."""
    user, held = request.user, rights.railroads(request.user, role)
    known = vars(request).setdefault("roles_held", {})
    return user.is_active and (user.is_superuser or remember(known, role, held.exists))


class HighballAdminSite(admin.AdminSite):
    site_header = "Highball"
    site_title = "Highball desk"
    index_title = "Desk"
    enable_nav_sidebar = False
    login_form = AuthenticationForm

    def __init__(self) -> None:
        super().__init__(name="admin")
        self.disable_action("delete_selected")
        self._pages: list[URLPattern] = []
        self._menu: list[MenuItem] = []

    def page(
        self, route: str, *, name: str, role: Role = Role.EDITOR, menu: str = "", more: bool = True
    ) -> Callable[[View], View]:
        """Serve a view at /admin/<route> as `admin:<name>`, to whoever holds the role somewhere.

        The view must still keep to this person's railroads and divisions: see `ledger.rights`.
        """

        def register(view: View) -> View:
            @wraps(view)
            def guarded(request: HttpRequest, **arguments: Any) -> Any:
                if not holds_anywhere(request, role):
                    raise PermissionDenied(f"This needs the role of {role}.")
                return view(request, **arguments)

            self._pages.append(path(route, self.admin_view(guarded), name=name))
            if menu:
                self._menu.append(MenuItem(menu, f"admin:{name}", role, more))
            return view

        return register

    def render(
        self, request: HttpRequest, template: str, context: dict[str, Any], status: int = 200
    ) -> TemplateResponse:
        """Render a template that extends admin/base_site.html. The context needs a `title`."""
        request.current_app = self.name
        context = {**self.each_context(request), **context}
        return TemplateResponse(request, template, context, status=status)

    def get_urls(self) -> list[URLPattern | URLResolver]:
        return [*self._pages, *super().get_urls()]

    def has_permission(self, request: HttpRequest) -> bool:
        return holds_anywhere(request, Role.EDITOR)

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        """Protect a view: send a visitor to the portal's sign-in page, and refuse a crew member."""
        protected = super().admin_view(view, cacheable)

        @wraps(protected)
        def checked(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            if not self.has_permission(request):
                raise PermissionDenied("The desk is for editors and superintendents.")
            if "\x00" in unquote(request.get_full_path()):
                raise BadRequest("An address cannot hold a NUL character.")
            return protected(request, *args, **kwargs)

        return checked

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        context = super().each_context(request)
        items = [item for item in self._menu if holds_anywhere(request, item.role)]
        more = [(item.label, reverse(item.url_name)) for item in items if item.more]
        more += [
            (model["name"], model["admin_url"])
            for app in context["available_apps"]
            for model in app["models"]
            if model["admin_url"]
        ]
        menu = [(item.label, reverse(item.url_name)) for item in items if not item.more]
        bulletins = reverse("admin:instructions_bulletin_changelist")
        menu += [(label, url) for label, url in more if url == bulletins]
        more = [item for item in more if item not in menu]
        return context | {"menu": menu, "more_menu": sorted(more)}


site = HighballAdminSite()
