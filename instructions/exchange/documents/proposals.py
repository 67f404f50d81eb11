"""The result of reading a document: proposals beside their source lines, and notes."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from instructions.domain.entry.contents import Content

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
    """A typed entry, not yet fitted to mileposts. Unless `exact`, its source stays as text too."""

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
