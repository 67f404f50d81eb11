from django.urls import include, path

from portal import outage

urlpatterns = [
    path("healthz", outage.healthz, name="healthz"),
    path("", include("instructions.urls")),
]

handler500 = outage.server_error
