"""Defines what a check reports, and the exception that carries every error at once."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..entry.contents import Content
from ..entry.entries import Entry, ScopeName
from ..text.wording import heading


@dataclass(frozen=True, slots=True)
class Finding:
    code: str
    message: str
    is_error: bool = True  # else a warning, which a person may confirm
    scope: ScopeName | None = None
    key: str = ""
    field: str = ""  # as named in a bulletin file
    about: str = ""  # the entry in words, for people who never see a key
    place: str = ""  # where in the user's file
    advisory: bool = False  # a warning that a program may publish past without confirming it

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.place or self.about or self.field, self.message)))

    def on(self, entry: Entry[Content], field: str = "") -> "Finding":
        about = heading(entry.content)
        return replace(self, scope=entry.scope, key=entry.key, field=field, about=about)


def warning(code: str, message: str) -> Finding:
    return Finding(code, message, is_error=False)


def advice(code: str, message: str) -> Finding:
    """Make a warning that is shown like any other, but does not stop a program's publication."""
    return Finding(code, message, is_error=False, advisory=True)


class RefusedError(Exception):
    """A write was refused for the reasons in `findings`, and nothing was stored."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = list(findings)
        super().__init__("\n".join(map(str, self.findings)))


def refuse_errors(findings: Iterable[Finding]) -> None:
    if errors := [finding for finding in findings if finding.is_error]:
        raise RefusedError(errors)
