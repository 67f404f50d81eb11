"""The schema as a document, and as a page to browse. Both are served from here, with no CDN."""

from functools import cache

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiYamlRenderer
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from ..base import ApiView
from ..parameters import Parameter
from ..responses import EncodedResponse


@cache
def _schema(*, yaml: bool) -> EncodedResponse:
    schema = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    if yaml:
        return EncodedResponse(OpenApiYamlRenderer().render(schema), "application/yaml")  # type: ignore[no-untyped-call]
    return EncodedResponse.of(schema)


class SchemaView(ApiView):
    authentication_classes = ()
    parameters = (Parameter("format", "Default: json.", choices=("json", "yaml")),)

    @extend_schema(exclude=True)
    def get(self, request: Request) -> HttpResponse:
        return self.answer(_schema(yaml=self.query.get("format") == "yaml"))


@require_safe
def browse(request: HttpRequest) -> HttpResponse:
    return render(request, "api/reference.html")
