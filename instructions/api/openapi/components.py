"""Functions that build the schema, and the components that many routes share.

`component("Speed", record(mph=nullable(INTEGER), check=array(RESTRICTION)))` is what a view gives
to `extend_schema(responses={200: ...})`. Entries are described by the classes that validate them.
"""

from http import HTTPStatus
from typing import Any, Literal, get_args

from instructions.domain.entry.contents import KINDS, LISTS, Facts
from instructions.domain.entry.entries import BulletinKind, ScopeKind
from instructions.domain.entry.fields import adapter

from ..problems import Problem, invalid_field
from . import examples

Schema = dict[str, Any]

COMPONENTS: dict[str, Schema] = {}
_REFERENCE = "#/components/schemas/{model}"

STRING: Schema = {"type": "string"}
INTEGER: Schema = {"type": "integer"}
NUMBER: Schema = {"type": "number"}
BOOLEAN: Schema = {"type": "boolean"}
TIME: Schema = {"type": "string", "format": "date-time"}
URL: Schema = {"type": "string", "format": "uri"}


def component(name: str, schema: Schema, description: str = "", example: object = None) -> Schema:
    """Register a schema under a name, and return the reference to it."""
    notes = {"description": description, "examples": example and [example]}
    COMPONENTS[name] = schema | {key: note for key, note in notes.items() if note}
    return {"$ref": _REFERENCE.format(model=name)}


def record(optional: dict[str, Schema] | None = None, /, **required: Schema) -> Schema:
    properties = required | (optional or {})
    shape = {"type": "object", "properties": properties, "additionalProperties": False}
    return shape | ({"required": list(required)} if required else {})


def extended(
    base: Schema, optional: dict[str, Schema] | None = None, /, **required: Schema
) -> Schema:
    """Return a record with more fields than `base`, which may be a reference."""
    if "$ref" in base:
        base = COMPONENTS[base["$ref"].rpartition("/")[2]]
    always = {name: base["properties"][name] for name in base.get("required", ())}
    others = {n: s for n, s in (base["properties"] | (optional or {})).items() if n not in required}
    return record(others, **always | required)


def array(items: Schema, description: str = "") -> Schema:
    return described({"type": "array", "items": items}, description)


def nullable(schema: Schema, description: str = "") -> Schema:
    return described({"anyOf": [schema, {"type": "null"}]}, description)


def choice(*words: str) -> Schema:
    return {"type": "string", "enum": list(words)}


def described(schema: Schema, description: str) -> Schema:
    return schema | ({"description": description} if description else {})


def paged(row: Schema) -> Schema:
    return record(results=array(row), next=nullable(URL, "The next page, if any."))


def request_body(body: Schema) -> dict[str, Any]:
    """Describe a JSON or YAML body, for `extend_schema(request=...)`."""
    return dict.fromkeys(("application/json", "application/yaml"), body)


def derived(shape: type, mode: Literal["validation", "serialization"] = "serialization") -> Schema:
    """The schema of a class that pydantic reads. The classes inside it become components."""
    schema = _untitled(adapter(shape).json_schema(ref_template=_REFERENCE, mode=mode))
    for name, part in schema.pop("$defs", {}).items():
        COMPONENTS.setdefault(name, part)
    return dict(schema)


def _untitled(schema: Any) -> Any:
    """Remove the titles, in which pydantic only repeats each field's name."""
    if isinstance(schema, list):
        return [_untitled(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    titled = isinstance(schema.get("title"), str)
    return {k: _untitled(part) for k, part in schema.items() if not (titled and k == "title")}


BULLETIN_KIND = choice(*get_args(BulletinKind))
SCOPE_KIND = choice(*get_args(ScopeKind))

SOURCE = component(
    "Source",
    record(
        {"form": choice("A", "B", "C"), "expires": TIME, "example": BOOLEAN},
        id=INTEGER,
        kind=BULLETIN_KIND,
        number=STRING,
        label=STRING,
        effective=TIME,
    ),
    "The bulletin that an entry came from.",
)
HEADING = component(
    "Heading",
    extended(SOURCE, title=STRING, text=STRING, published_at=nullable(TIME)),
    "A bulletin in force, without its lines.",
    examples.HEADING,
)


OTHER_TRACK = described(BOOLEAN, "In the answer for a train: it is on a track other than its own.")


def _entry(kind: str, description: str, example: object = None, **always: Schema) -> Schema:
    schema = extended(
        derived(KINDS[kind]),
        {"starts": described(TIME, "If later than its bulletin."), "ends": TIME}
        | ({"other_track": OTHER_TRACK} if kind == "restriction" else {}),
        key=described(STRING, "The same in every version of it, and unique within its scope."),
        scope=SCOPE_KIND,
        temporary=BOOLEAN,
        bulletin=SOURCE,
        **always,
    )
    notes = f"{description} A field at its default is left out."
    return component(kind.title(), schema, notes, example)


FACTS = derived(Facts)
# By `Content.kind`.
ENTRIES = {
    "facts": _entry("facts", "What a scope says about itself."),
    "run": _entry("run", "A stretch of continuous mileposts.", examples.RUN),
    "station": _entry("station", "A station."),
    "restriction": _entry(
        "restriction",
        "A speed, a named speed, a prohibition or work limits.",
        examples.RESTRICTION,
        mph=nullable(INTEGER, "Null where it has no figure, which is never no limit."),
    ),
    "territory": _entry("territory", "How a stretch of track is operated.", examples.TERRITORY),
    "feature": _entry("feature", "Something along the track.", examples.FEATURE),
    "rule": _entry("rule", "A rule or a special instruction, in Markdown.", examples.RULE),
}
RESTRICTION, RULE = ENTRIES["restriction"], ENTRIES["rule"]
ENTRY = component("Entry", {"anyOf": list(ENTRIES.values())})
STOP = component(
    "Stop",
    extended(ENTRIES["station"], mp=nullable(STRING), miles_to_next=nullable(NUMBER)),
    "A station in its place on the line. One with `beyond` is past an end of it, and listed last.",
    examples.STOP,
)
# By the name of a subdivision's list.
LIST_ROWS = {name: ENTRIES[shape.kind] for name, shape in LISTS.items()} | {
    "stations": STOP,
    "bulletins": HEADING,
}

SCOPE = component("Scope", record(kind=SCOPE_KIND, slug=STRING), "What a key belongs to.")
ENTRY_KIND = choice(*KINDS)
_CHANGE = component(
    "Change",
    record(scope=SCOPE, key=STRING, kind=ENTRY_KIND, before=nullable(ENTRY), after=nullable(ENTRY)),
)
CHANGES = component(
    "Changes",
    record(added=array(_CHANGE), changed=array(_CHANGE), removed=array(_CHANGE)),
    example=examples.CHANGES,
)

FINDING = component(
    "Finding",
    record(
        {
            "field": described(STRING, "The parameter, header, or place in the body."),
            "scope": STRING,
            "key": STRING,
            "about": described(STRING, "The entry, in words."),
        },
        code=STRING,
        severity=choice("error", "warning"),
        message=STRING,
    ),
)
_REPEATED = invalid_field("limit", "this is given more than once")
PROBLEM = component(
    "Problem",
    record(
        {"routes": array(record(via=STRING, words=STRING, miles=nullable(NUMBER)))},
        type=STRING,
        title=STRING,
        status=INTEGER,
        detail=STRING,
        errors=array(FINDING),
    ),
    "An error, as RFC 9457 has it.",
    Problem(HTTPStatus.BAD_REQUEST, str(_REPEATED), _REPEATED.findings).body(),
)
