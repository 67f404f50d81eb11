"""The items read from a user's file, and the user's choices."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.validation.findings import Finding

from ..documents.proposals import ParsedDocument
from ..sheets.table_kinds import TableLayout

Progress = Callable[[str], None]


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What a person says about an import. Whatever is left blank is worked out."""

    railroad: str
    subdivision: str = ""
    kind: str = ""  # of bulletin
    effective: str = ""
    time_zone: str = ""  # of a railroad that the import makes
    directions: tuple[str, ...] = ()  # of a new subdivision, as its mileposts rise and fall
    dates: str = ""  # whether the day or the month is first
    read_as: str = ""  # "table" or "document", for plain text
    remove_missing: bool = False
    tables: Mapping[str, str] = field(default_factory=dict)  # kinds, by number or sheet
    columns: Mapping[str, str] = field(default_factory=dict)  # roles, by letter or heading


@dataclass(kw_only=True, slots=True)
class ImportItem:
    """An entry, or a scope's facts, as a bulletin file writes it."""

    kind: str
    fields: dict[str, Any]
    place: Callable[[str], str]  # where in the file one of its fields is
    scope: ScopeName = SYSTEM
    scope_words: str = ""  # in an export: "system", "division north"
    subdivision: str = ""  # as the file names it
    numbered_as: str = ""  # the heading above it, where that name is only a number
    proposed_key: str = ""  # to be used unless the entry has a key already
    columns: frozenset[str] = frozenset()  # the fields that its table could have given
    temporary: bool = False


@dataclass
class ParsedFile:
    items: list[ImportItem] = field(default_factory=list)
    faults: list[Finding] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)
    layouts: list[TableLayout] = field(default_factory=list)  # of a spreadsheet
    document: ParsedDocument | None = None
    kinds: set[str] = field(default_factory=set)  # of entry, that an export lists in full
    bases: set[tuple[str, str]] = field(default_factory=set)  # an export's based_on and as_of
    repeats: int = 0

    def note(self, code: str, message: str, place: str = "") -> None:
        self.tell(Finding(code, message, is_error=False, place=place))

    def fault(self, code: str, message: str, place: str = "") -> None:
        self.tell(Finding(code, message, place=place))

    def tell(self, finding: Finding) -> None:
        (self.faults if finding.is_error else self.notes).append(finding)
