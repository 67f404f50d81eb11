"""The floor and plain DRF, served by the same workers, behind the same middleware."""

from functools import cache
from typing import Any

from django.db import connection
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.urls import include, path
from rest_framework import serializers
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from benchmarks.geography import RAILROAD
from instructions.models import DETAILS, Entry, Scope


@cache
def _body(size: int) -> bytes:
    return b"x" * size


def floor(request: HttpRequest, size: int) -> HttpResponse:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    return HttpResponse(_body(size), "application/json")


def _serializer(model: type[Any]) -> Any:
    meta = type("Meta", (), {"model": model, "fields": "__all__"})
    return type(model.__name__, (serializers.ModelSerializer,), {"Meta": meta})


_SERIALIZERS = {kind: _serializer(model) for kind, model in DETAILS.items()}


@cache
def first_entries(slug: str) -> list[int]:
    """The references are spared the history: they get the rows of the first edition, by id."""
    own = Scope.objects.get(railroad__slug=RAILROAD, slug=slug)
    above = Q(pk=own.division_id) | Q(railroad=own.railroad_id, kind="railroad")
    rows = Entry.objects.filter(scope__in=[own, *Scope.objects.filter(above)])
    return list(rows.filter(bulletin__kind="timetable").values_list("pk", flat=True))


class Plain(APIView):
    authentication_classes = permission_classes = throttle_classes = ()
    renderer_classes = (JSONRenderer,)

    def get(self, request: Request, slug: str) -> Response:
        ids = first_entries(slug)
        rows = {kind: model._default_manager.filter(pk__in=ids) for kind, model in DETAILS.items()}
        return Response({kind: _SERIALIZERS[kind](rows[kind], many=True).data for kind in rows})


urlpatterns = [
    path("floor/<int:size>", floor),
    path("plain/<slug:slug>", Plain.as_view()),
    path("", include("portal.urls")),
]
