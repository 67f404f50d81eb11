"""Query parameters, declared once: the same declaration checks a request and writes the schema."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from django.http import QueryDict

from instructions.domain.entry.entries import BULLETIN_KINDS
from instructions.domain.validation.findings import Finding, refuse_errors

LONGEST = 1000


@dataclass(frozen=True)
class Parameter:
    """A query parameter. Its value stays text: `choices` and `span` are all that is checked."""

    name: str
    description: str
    required: bool = False
    type: str = "string"  # as the schema calls it
    choices: tuple[str, ...] = ()
    span: range | None = None  # for a whole number
    example: object = None

    @property
    def schema(self) -> dict[str, Any]:
        if self.span:
            return {"type": "integer", "minimum": self.span[0], "maximum": self.span[-1]}
        return {"type": self.type} | ({"enum": list(self.choices)} if self.choices else {})

    def fault(self, values: list[str]) -> str | None:
        value = values[0]
        if len(values) > 1:
            return "this is given more than once"
        if len(value) > LONGEST or "\x00" in value:
            return f"this must be plain text of at most {LONGEST:,} characters"
        if not value.strip():
            return "this is empty: give a value" + ("" if self.required else ", or leave it out")
        if self.choices and value not in self.choices:
            return f"{value[:40]!r} is not one of {', '.join(self.choices)}"
        if self.span and not (re.fullmatch("[0-9]{1,18}", value) and int(value) in self.span):
            return f"this must be a whole number from {self.span[0]:,} to {self.span[-1]:,}"
        return None


_TIME = "ISO 8601; without an offset, the railroad's local time."
AT = Parameter("at", f"Read what was, or will be, in effect at this moment. Default: now. {_TIME}")
KNOWN_AT = Parameter("known_at", f"Leave out whatever was published after this moment. {_TIME}")
MOMENT = (AT, KNOWN_AT)
KIND = Parameter("kind", "Only from bulletins of this kind.", choices=tuple(BULLETIN_KINDS))
SUBDIVISION = Parameter(
    "subdivision", "Only what applies to this subdivision, its division or the whole railroad."
)


def read_query(given: QueryDict, declared: Iterable[Parameter]) -> dict[str, str]:
    """Check the query and return its values. An unknown parameter is refused, never ignored."""
    lists, known = dict(given.lists()), {each.name: each for each in declared}
    faults = [
        (name[:60], known[name].fault(values) if name in known else _unknown(name[:60], known))
        for name, values in lists.items()
    ]
    missing = [name for name, each in known.items() if each.required and name not in lists]
    faults += [(name, "this parameter is needed") for name in missing]
    refuse_errors(Finding("invalid", message, field=name) for name, message in faults if message)
    return {name: values[0] for name, values in lists.items()}


def _unknown(name: str, known: Collection[str]) -> str:
    if close := get_close_matches(name, known, n=1):
        return f"unknown parameter: did you mean {close[0]}?"
    return "unknown parameter: " + (f"use {', '.join(known)}" if known else "this takes none")
