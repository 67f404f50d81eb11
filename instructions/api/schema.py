"""The OpenAPI schema: what each view declares, and what all of them have in common."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiExample, OpenApiParameter

from .components import COMPONENTS, PROBLEM, Schema
from .parameters import Parameter
from .problems import MEDIA_TYPE

_PROBLEMS = {
    "400": "A parameter, a header or the body is wrong. `errors` names it.",
    "401": "The token is missing, unknown, expired or revoked.",
    "404": "There is no such thing that you may read, or no timetable is in effect at that moment.",
    "429": "Too many requests. Wait for `Retry-After` seconds.",
    "503": "The database cannot be reached. That never means that there are no restrictions.",
}


class ViewSchema(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        declared = getattr(self.view, "parameters", ()) if self.method == "GET" else ()
        return [_query_parameter(each) for each in declared]

    def get_operation(self, *args: Any, **kwargs: Any) -> Schema | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            for status, description in _PROBLEMS.items():
                content = {MEDIA_TYPE: {"schema": PROBLEM}}
                operation["responses"][status] = {"description": description, "content": content}
        return operation


def _query_parameter(parameter: Parameter) -> OpenApiParameter:
    examples = [] if parameter.example is None else [OpenApiExample("Example", parameter.example)]
    return OpenApiParameter(
        parameter.name,
        parameter.schema,
        required=parameter.required,
        description=parameter.description,
        examples=examples,
    )


def add_components(result: Schema, **_: object) -> Schema:
    result["components"]["schemas"] = dict(sorted(COMPONENTS.items()))
    return result
