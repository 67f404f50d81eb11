"""Defines a proposed bulletin, whether it came from the admin, the API, a file or an import."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from uuid import UUID

from .entry.contents import Content
from .entry.entries import ScopeName
from .validation.findings import Finding

# Slugs that the portal's own addresses use.
RESERVED_RAILROADS = frozenset(
    {"accounts", "admin", "api", "healthz", "my", "offline", "search", "static"}
)
RESERVED_SUBDIVISIONS = frozenset(
    {"bulletins", "changes", "divisions", "export", "print", "rulebooks", "rules", "search"}
    | {"signals", "speed-table", "system", "trip", "watch"}
)

# In an export, this ends the key of an entry that returns when a temporary one has ended.
RETURNS = ".returns"


@dataclass(frozen=True, kw_only=True)
class ProposedHeading:
    kind: str
    title: str = ""
    form: str = ""
    number: str = ""  # blank: the next one, at publication
    text: str = ""
    effective: datetime | None = None  # None: at publication
    expires: datetime | None = None
    issued: date | None = None
    supersedes: str = ""
    source_note: str = ""
    example: bool = False

    def faults(self) -> Iterator[tuple[str, str]]:
        if (self.kind == "track_bulletin") != bool(self.form):
            yield "form", "a track bulletin needs a form, A, B or C, and no other kind has one"
        if self.kind == "timetable" and self.expires:
            yield "expires", "an edition does not expire: the next one supersedes it"
        if self.effective and self.expires and self.expires <= self.effective:
            yield "expires", "the expiry must come after the effective time"


@dataclass(frozen=True, kw_only=True)
class Proposal:
    """A proposed line, which sets a key or with no content cancels it. A new entry needs no key."""

    scope: ScopeName
    content: Content | None
    key: str = ""
    starts: datetime | None = None
    ends: datetime | None = None
    form: str = ""  # in an export: it is a line of a track bulletin of this form
    given: frozenset[str] | None = None  # for facts: only these fields change
    place: str = ""  # where in the user's file
    without_offset: tuple[str, ...] = ()  # which of `starts` and `ends` the file wrote so


@dataclass(frozen=True, kw_only=True)
class ProposedScope:
    """A scope that a bulletin covers, with what is needed to make it if it is new."""

    name: str = ""
    division: str = ""
    place: str = ""


@dataclass(frozen=True, kw_only=True)
class ProposedRailroad:
    slug: str
    name: str = ""
    time_zone: str = ""
    public: bool | None = None
    notice: str = ""


@dataclass(frozen=True, kw_only=True)
class ProposedBulletin:
    railroad: ProposedRailroad
    heading: ProposedHeading
    scopes: dict[ScopeName, ProposedScope]
    proposals: list[Proposal]
    only_changes: bool = False  # leave out what is already in force
    based_on: UUID | None = None  # the publication, and
    as_of: datetime | None = None  # the moment, that an export was made from
    faults: list[Finding] = field(default_factory=list)  # found while reading it
    without_offset: tuple[str, ...] = ()  # which of the heading's times the file wrote so
