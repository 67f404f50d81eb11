"""What reading a document gives: proposals beside their source lines, and notes."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Any, Literal

from instructions.domain.entry.contents import LIST_OF_KIND, Content, Facts

from .lines import SourceLine


def slug_of(words: str) -> str:
    plain = unicodedata.normalize("NFKD", words[:300]).encode("ascii", "ignore").decode()
    return "-".join(re.findall(r"[a-z0-9]+", plain.lower()))[:60].rstrip("-")


@dataclass(frozen=True)
class DocumentScope:
    kind: Literal["system", "division", "subdivision", "rulebook"]
    slug: str = ""
    name: str = ""
    division: str = ""  # a subdivision's, by slug


@dataclass(frozen=True)
class ReviewerNote:
    """Something for the reviewer to look at."""

    message: str
    lines: tuple[int, ...] = ()

    def __str__(self) -> str:
        return f"line {self.lines[0]}: {self.message}" if self.lines else self.message


@dataclass(frozen=True)
class ParsedEntry:
    """A typed entry that is not yet laid on a line. Unless `exact`, its source stays as text."""

    content: Content
    lines: tuple[int, ...]
    exact: bool = True


@dataclass(frozen=True)
class DocumentProposal:
    scope: DocumentScope
    key: str
    content: Content
    lines: tuple[int, ...]  # the numbers of its source lines


@dataclass(frozen=True)
class ParsedDocument:
    lines: tuple[SourceLine, ...]
    proposals: tuple[DocumentProposal, ...]
    notes: tuple[ReviewerNote, ...]
    title: str = ""
    effective: str = ""  # the railroad's local time, as a bulletin file writes it

    def source_of(self, proposal: DocumentProposal) -> list[SourceLine]:
        return [self.lines[number - 1] for number in proposal.lines]

    def bulletin(self) -> dict[str, Any]:
        """A bulletin file, less the parts of its heading that the document does not state."""
        scopes: dict[DocumentScope, dict[str, Any]] = {}
        for proposal in self.proposals:
            written, content = scopes.setdefault(proposal.scope, {}), proposal.content
            if isinstance(content, Facts):
                written.update(content.written())
            else:
                entry = {"key": proposal.key, **content.written()}
                written.setdefault(LIST_OF_KIND[content.kind], []).append(entry)
        heading = {"title": self.title, "effective": self.effective}
        bulletin: dict[str, Any] = {name: value for name, value in heading.items() if value}
        for scope, written in scopes.items():
            if scope.kind == "system":
                bulletin["system"] = written
            else:
                division = {"division": scope.division} if scope.division else {}
                named = {"slug": scope.slug, **division, **written}
                bulletin.setdefault(f"{scope.kind}s", []).append(named)
        return bulletin
