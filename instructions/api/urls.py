from django.urls import include, path, re_path
from django.views.decorators.csrf import csrf_exempt

from . import base, subdivisions

app_name = "api"

_subdivision = [
    path("", subdivisions.SubdivisionView.as_view(), name="subdivision"),
]

_railroad = [
    path("subdivisions/<slug:subdivision>/", include(_subdivision)),
]

# After changing a route or its description: python manage.py spectacular --file docs/openapi.yaml
urlpatterns = [
    path("v1/railroads/<slug:railroad>/", include(_railroad)),
    re_path("", csrf_exempt(base.no_such_route)),
]
