"""Turns pydantic's errors into findings that name a place in the file, in plain words."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from instructions.domain.validation.findings import Finding

_MAPPING = "this must be a mapping of fields"
_MESSAGES = {
    "missing": "this field is needed",
    "dataclass_type": _MAPPING,
    "dict_type": _MAPPING,
    "list_type": "this must be a list",
    "tuple_type": "this must be a list",
    "string_type": "this must be text",
    "int_parsing": "{input} is not a whole number",
    "int_from_float": "{input} is not a whole number",
    "decimal_parsing": "{input} is not a number",
    "bool_parsing": "{input} is neither true nor false",
    "literal_error": "{input} is not one of {expected}",
    "date_from_datetime_parsing": "{input} is not a date: write it like 2027-03-14",
}


def path(place: str, *steps: str | int) -> str:
    for step in steps:
        joint = "" if not place or place.endswith(" ") else "."
        place += f"[{step}]" if isinstance(step, int) else f"{joint}{step}"
    return place


def findings_of(error: ValidationError, place: str, fields: Iterable[str]) -> Iterator[Finding]:
    """Yield a finding for each error. `fields` exist at `place`, and are suggested for typos."""
    for each in error.errors(include_url=False):
        where = path(place, *each["loc"])
        yield Finding("shape", _message(each, list(fields)), field=where, place=where)


def _message(error: ErrorDetails, fields: list[str]) -> str:
    context = error.get("ctx", {})
    if error["type"] in ("unexpected_keyword_argument", "extra_forbidden"):
        close = get_close_matches(str(error["loc"][-1]), fields, n=1)
        hint = f": did you mean {close[0]}?" if close and len(error["loc"]) == 1 else ""
        return f"unknown field{hint}"
    if error["type"] == "value_error":
        return str(context["error"])
    if error["type"] == "string_pattern_mismatch":
        return f"{error['input'][:60]!r} cannot be used here: {_allowed(context['pattern'])}"
    if template := _MESSAGES.get(error["type"]):
        return template.format(input=repr(error["input"])[:60], **context)
    return error["msg"].replace("Input should", "this must", 1)


def _allowed(pattern: str) -> str:
    letters = "letters" if "A-Z" in pattern else "small letters"
    if "0-9" in pattern:
        return f"use only plain {letters}, digits and hyphens"
    return f"write one short word of plain {letters}"
