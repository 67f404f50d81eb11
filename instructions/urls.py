from django.urls import URLPattern, URLResolver, path

from instructions.admin import site

urlpatterns: list[URLPattern | URLResolver] = [
    path("admin/", site.urls),
]
