from django.urls import URLPattern, URLResolver, include, path

from instructions.admin import site

urlpatterns: list[URLPattern | URLResolver] = [
    path("admin/", site.urls),
    path("api/", include("instructions.api.urls")),
    path("", include("instructions.views.accounts")),
    path("", include("instructions.views.my")),
    path("", include("instructions.views.rule_urls")),
    path("", include("instructions.views.printing")),
    path("", include("instructions.views.offline")),
    # Last: its addresses end in slugs, which match any word.
    path("", include("instructions.views.urls")),
]
