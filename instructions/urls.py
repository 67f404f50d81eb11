from django.urls import URLPattern, URLResolver, include, path, re_path

from instructions.admin import site
from instructions.domain.proposals import RESERVED_RAILROADS, RESERVED_SUBDIVISIONS
from instructions.views.timetables import timetable_page


def _slug(name: str, reserved: frozenset[str]) -> str:
    return f"(?P<{name}>(?!(?:{'|'.join(sorted(reserved))})/)[-a-zA-Z0-9_]+)"


_SUBDIVISION = (
    f"^{_slug('railroad', RESERVED_RAILROADS)}/{_slug('subdivision', RESERVED_SUBDIVISIONS)}/$"
)

urlpatterns: list[URLPattern | URLResolver] = [
    # Routes are tried in order, so the two that most requests take come first.
    path("api/", include("instructions.api.urls")),
    re_path(_SUBDIVISION, timetable_page, name="subdivision"),
    path("admin/", site.urls),
    path("", include("instructions.views.accounts")),
    path("", include("instructions.views.my_page")),
    path("", include("instructions.views.rules.urls")),
    path("", include("instructions.views.printing")),
    path("", include("instructions.views.offline")),
    # Last: its addresses end in slugs, which match any word.
    path("", include("instructions.views.urls")),
]
