"""Query parameters, declared once: the same declaration checks a request and writes the schema."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from django.http import QueryDict

from instructions.domain.entry.entries import BULLETIN_KINDS
from instructions.domain.validation.findings import Finding, refuse_errors

LONGEST = 1000


@dataclass(frozen=True)
class Parameter:
    """Values stay text. `choices` and `span` are checked here, and anything finer by the view."""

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
    "subdivision", "Only what speaks to this subdivision, its division or the whole railroad."
)


def read_query(given: QueryDict, declared: Iterable[Parameter]) -> dict[str, str]:
    """A misspelt parameter is refused: ignoring it would answer a question that was not asked."""
    lists = dict(given.lists())
    refuse_errors(
        Finding("invalid", message, field=name)
        for name, message in _faults(lists, {each.name: each for each in declared})
    )
    return {name: values[0] for name, values in lists.items()}


def _faults(
    given: dict[str, list[str]], declared: dict[str, Parameter]
) -> Iterator[tuple[str, str]]:
    for name, values in given.items():
        if name not in declared:
            close = get_close_matches(name[:60], declared, n=1)
            known = f"use {', '.join(declared)}" if declared else "this takes none"
            yield (
                name[:60],
                "unknown parameter: " + (f"did you mean {close[0]}?" if close else known),
            )
        elif fault := declared[name].fault(values):
            yield name, fault
    for name, parameter in declared.items():
        if parameter.required and name not in given:
            yield name, "this parameter is needed"
