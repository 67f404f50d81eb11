"""Defines entries as the ledger returns them: content, and the bulletin that it came from."""

from dataclasses import dataclass
from datetime import datetime
from typing import Generic, Literal, TypeVar

from .contents import Content

BulletinKind = Literal["timetable", "general_order", "track_bulletin", "notice"]
ScopeKind = Literal["railroad", "division", "subdivision", "rulebook"]

BULLETIN_KINDS: dict[str, str] = {
    "timetable": "Timetable",
    "general_order": "General Order",
    "track_bulletin": "Track Bulletin",
    "notice": "Notice",
}


def bulletin_label(kind: str, number: str, form: str = "") -> str:
    name = BULLETIN_KINDS[kind]
    label = f"{name} No. {number}" if number else f"Draft {name.lower()}"
    return f"{label} (Form {form})" if form else label


@dataclass(frozen=True, slots=True)
class ScopeName:
    """Names a railroad, division, subdivision or rulebook. The railroad's scope has no slug."""

    kind: str
    slug: str = ""

    def __str__(self) -> str:
        return f"{self.kind} {self.slug}".strip()


SYSTEM = ScopeName("railroad")


def anchor(scope: ScopeName, key: str) -> str:
    """Return an entry's HTML id, which is the same on every page and in every version."""
    prefix = {"railroad": "system", "division": "division"}.get(scope.kind, "entry")
    return f"{prefix}-{key}"


@dataclass(frozen=True, kw_only=True, slots=True)
class Source:
    """The heading of a bulletin: who said so, and from when."""

    id: int
    kind: str
    number: str
    effective: datetime
    form: str = ""
    title: str = ""
    text: str = ""
    expires: datetime | None = None
    published_at: datetime | None = None  # None while it is a draft
    example: bool = False

    @property
    def label(self) -> str:
        return bulletin_label(self.kind, self.number, self.form)

    @property
    def temporary(self) -> bool:
        return self.expires is not None or self.kind == "track_bulletin"


C_co = TypeVar("C_co", bound=Content, covariant=True)


@dataclass(frozen=True, kw_only=True, slots=True, eq=False)
class Entry(Generic[C_co]):
    id: int
    key: str
    scope: ScopeName
    content: C_co
    bulletin: Source
    starts: datetime
    ends: datetime | None = None

    @property
    def temporary(self) -> bool:
        return self.ends is not None or self.bulletin.kind == "track_bulletin"

    @property
    def identity(self) -> tuple[ScopeName, str]:
        """The scope and key, which stay the same from one version of an entry to the next."""
        return self.scope, self.key


@dataclass(frozen=True, kw_only=True, slots=True)
class Record:
    """A line of a bulletin, in force or not: it sets a key, or with no content cancels it."""

    id: int
    key: str
    kind: str
    scope: ScopeName
    content: Content | None
    bulletin: Source
    starts: datetime
    ends: datetime | None
    voided_at: datetime | None = None
    carried: bool = False  # added at publication, to keep a lowering past a pending bulletin

    @property
    def identity(self) -> tuple[ScopeName, str]:
        return self.scope, self.key

    @property
    def entry(self) -> Entry[Content] | None:
        if self.content is None:
            return None
        return Entry(
            id=self.id,
            key=self.key,
            scope=self.scope,
            content=self.content,
            bulletin=self.bulletin,
            starts=self.starts,
            ends=self.ends,
        )
