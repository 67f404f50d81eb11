"""The OpenAPI schema: what each view declares, and what all of them have in common."""

from functools import partial
from http import HTTPStatus
from typing import Any, Literal

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiExample, OpenApiParameter

from ..parameters import Parameter
from ..problems import MEDIA_TYPE
from .components import COMPONENTS, PROBLEM, STRING, Schema

_PROBLEMS = {
    400: "A parameter, a header or the body is wrong. `errors` names it.",
    401: "The token is missing, unknown, expired or revoked.",
    403: "The token, or its holder's role, does not allow this.",
    404: "There is no such thing that you may read, or no timetable is in effect at that moment.",
    409: "The record stands in the way. `errors` says how.",
    410: "The record no longer holds this cursor. Read the feed again from its start.",
    412: "The draft has changed since you read it.",
    413: "The body is too large.",
    415: "The body is neither JSON nor YAML.",
    422: "This `Idempotency-Key` was used for a different request.",
    428: "`If-Match` is needed.",
    429: "Too many requests. Wait for `Retry-After` seconds.",
    503: "The database cannot be reached. That never means that there are no restrictions.",
}
_ALWAYS = (400, 401, 404, 429, 503)
_BY_METHOD = {
    "GET": (),
    "POST": (403, 409, 412, 413, 415, 422),
    "PUT": (403, 409, 412, 413, 415, 422, 428),
    "DELETE": (403, 409, 412, 428),
}
_SUCCESSES = {
    "200": "The answer.",
    "201": "Made. `Location` is its address.",
    "202": "Asked for, and not yet done.",
    "204": "Done.",
}
_path = partial(Parameter, required=True)
_IN_PATH = (
    _path("railroad", "The railroad's slug.", example="demo"),
    _path("subdivision", "The subdivision's slug.", example="hill"),
    _path("bulletin", "The bulletin's `id`, which is not its number.", type="integer", example=7),
    _path("line", "The line's `id`, from its bulletin or the feed.", type="integer", example=31),
    _path("number", "The rule's number.", example="104(d)"),
    _path("term", "The term, with hyphens for spaces.", example="restricted-speed"),
)
_TAGS = {"": "railroads", "drafts": "bulletins"} | dict.fromkeys(
    ("rulebooks", "search", "signals", "terms"), "rules"
)
_HEADERS = {
    "If-None-Match": (("GET",), "The ETag that you hold. If it is still right, the answer is 304."),
    "If-Match": (("POST", "PUT", "DELETE"), "The draft's ETag: act only if nobody has edited it."),
    "Idempotency-Key": (("POST", "PUT"), "Your own name for this request, to retry it safely."),
}


class ViewSchema(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        declared = getattr(self.view, "parameters", ()) if self.method == "GET" else ()
        on_a_draft = "{bulletin}" in self.path and "/void/" not in self.path
        return [
            *(_parameter(each, "path") for each in _IN_PATH if f"{{{each.name}}}" in self.path),
            *(_parameter(each, "query") for each in declared),
            *(
                OpenApiParameter(name, STRING, "header", description=words)
                for name, (methods, words) in _HEADERS.items()
                if self.method in methods and (name != "If-Match" or on_a_draft)
            ),
        ]

    def get_auth(self) -> list[Any]:
        guarded = self.method != "GET" or HTTPStatus.FORBIDDEN in getattr(self.view, "statuses", ())
        return [{"token": []}] if guarded else [{"token": []}, {}]

    def get_tags(self) -> list[str]:
        """Tag the operation by the first word of its path after the railroad."""
        section = self.path.partition("{railroad}/")[2].partition("/")[0]
        return [_TAGS.get(section, section)]

    def get_summary(self) -> str:
        return self.get_operation_id().replace("_", " ").capitalize()

    def get_operation(self, *args: Any, **kwargs: Any) -> Schema | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            responses = operation["responses"]
            for status in responses.keys() & _SUCCESSES:
                responses[status]["description"] = _SUCCESSES[status]
            if self.method == "GET":
                responses["304"] = {"description": "What you hold is still right."}
            statuses = {*_ALWAYS, *_BY_METHOD[self.method], *getattr(self.view, "statuses", ())}
            for code in sorted(statuses):
                responses[f"{code:d}"] = {"$ref": f"#/components/responses/Problem{code:d}"}
        return operation


def _parameter(given: Parameter, place: Literal["path", "query"]) -> OpenApiParameter:
    examples = [] if given.example is None else [OpenApiExample("Example", given.example)]
    return OpenApiParameter(
        given.name, given.schema, place, given.required, given.description, examples=examples
    )


def add_components(result: Schema, **_: object) -> Schema:
    content = {MEDIA_TYPE: {"schema": PROBLEM}}
    result["components"] |= {
        "schemas": dict(sorted(COMPONENTS.items())),
        "responses": {
            f"Problem{status}": {"description": words, "content": content}
            for status, words in _PROBLEMS.items()
        },
        "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
    }
    return result
