"""The rulebooks that a railroad keeps or adopts, and which of them an entry means."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from instructions.domain.entry.contents import Content, Facts, Located, Territory
from instructions.domain.entry.entries import SYSTEM, Entry, Record, ScopeName
from instructions.domain.entry.times import Moment
from instructions.domain.memo import remember
from instructions.domain.rules.governing_book import books_at, is_called
from instructions.domain.search.index_terms import BOOK
from instructions.domain.text.wording import direction_words, place_words, track_words
from instructions.domain.timetables.table_notices import TableNotice, gives_figures, table_notice
from instructions.domain.timetables.timetable import Timetable

from ..cache import TimedLRUCache
from ..indexing import update
from ..indexing.queries import SearchScope, labelled
from ..reading import in_force, records
from ..reading.directory import DirectoryEntry, directory
from ..reading.heads import LedgerHead, NotFoundError, find_head

# The name of the book that governs where no bulletin has said which that is.
UNNAMED = ""

_gathered: TimedLRUCache[tuple[Entry[Content], ...]] = TimedLRUCache(30_000)


@dataclass(frozen=True, slots=True)
class Book:
    name: str  # as a bulletin file has it: `slug`, or `railroad/slug` for an adopted one
    title: str
    head: LedgerHead | None = None  # None if it cannot be read: unnamed, or no longer public

    @property
    def adopted(self) -> bool:
        return "/" in self.name

    @property
    def owner(self) -> str:
        """The slug of the railroad that it is adopted from."""
        return self.name.rpartition("/")[0]


@dataclass(frozen=True)
class Library:
    """One request's view of a railroad's books. `head` is the whole railroad's."""

    head: LedgerHead
    moment: Moment
    listings: dict[ScopeName, DirectoryEntry]
    _heads: dict[tuple[str, ScopeName], LedgerHead] = field(default_factory=dict, init=False)
    _labelled: dict[str, tuple[Entry[Content], ...]] = field(default_factory=dict, init=False)

    @classmethod
    def open(cls, head: LedgerHead, moment: Moment) -> "Library":
        """Open a railroad's books from any of its heads. Raises if no timetable is in effect."""
        whole = head if head.scope == SYSTEM else find_head(head.railroad.slug)
        return cls(whole, moment, {each.scope: each for each in directory(whole, moment)})

    @cached_property
    def reach(self) -> SearchScope:
        return SearchScope.of(self.head, self.moment)

    def gather(self, label: str) -> tuple[Entry[Content], ...]:
        """The whole railroad's entries with a label, kept until anything on it changes."""
        return remember(self._labelled, label, lambda: self._gather(label))

    def _gather(self, label: str) -> tuple[Entry[Content], ...]:
        railroad, at = self.head.railroad, self.reach.at
        key = (railroad.latest_id, self.reach.known, label, self.moment.asked)
        found = _gathered.get(key, at)
        if found is None:
            found = tuple(labelled(self.reach, [label]))
            if self.reach.known == self.head.serial:
                until = update.next_change(railroad.pk, at)
                _gathered.put(key, found, at, until, len(found) + 1)
        return found

    def head_of(self, scope: ScopeName, railroad: str = "") -> LedgerHead:
        key = (railroad or self.head.railroad.slug, scope)
        return remember(self._heads, key, lambda: find_head(*key))

    def timetable(self, scope: ScopeName) -> Timetable:
        return in_force.timetable(self.head_of(scope), self.moment)

    def notice_on(self, entry: Entry[Any]) -> TableNotice:
        """Compare an instruction's text with its entries. A rulebook has no such entries."""
        if entry.scope.kind == "rulebook" or not gives_figures(entry.content):
            return TableNotice(getattr(entry.content, "text", ""))
        timetable = in_force.timetable_or_empty(self.head_of(entry.scope), self.moment)
        return table_notice(entry, timetable)

    def name_of(self, scope: ScopeName) -> str:
        listing = self.listings.get(scope)
        return listing.name if listing else scope.slug or "All subdivisions"

    def line_name(self, scope: ScopeName, line: str | None) -> str:
        named = self.listings[scope].facts.lines.get(line or "") if scope in self.listings else None
        return named.name if named else ""

    def place_of(self, entry: Entry[Content]) -> str:
        """Say where within its scope an entry applies, or return "" if that is everywhere."""
        content = entry.content
        if not isinstance(content, Located):
            return ""
        placed = content.limits or content.place or content.line
        parts = (
            place_words(content, self.line_name(entry.scope, content.line)) if placed else "",
            direction_words(content.direction or ""),
            track_words(content.track),
        )
        return ", ".join(filter(None, parts))

    def line(self, entry_id: int) -> Record:
        """A published entry of this railroad, in force or not."""
        rows = records.published(self.head.serial).filter(scope__railroad=self.head.railroad)
        for record in records.read(rows.filter(pk=entry_id), self.reach.at):
            return record
        raise NotFoundError(f"{self.head.railroad.name} has no entry {entry_id}.")

    def plain(self, name: str) -> str:
        """Shorten `railroad/slug` to `slug`, if the book is this railroad's own."""
        return name.removeprefix(f"{self.head.railroad.slug}/")

    @cached_property
    def _governing(self) -> dict[ScopeName, str]:
        return {
            entry.scope: self.plain(entry.content.rulebook)
            for entry in self.gather(BOOK)
            if isinstance(entry.content, Facts) and entry.content.rulebook
        }

    @cached_property
    def territories(self) -> list[Entry[Content]]:
        """The territories that name a rulebook of their own."""
        return [each for each in self.gather(BOOK) if isinstance(each.content, Territory)]

    def territories_of(self, name: str) -> list[Entry[Content]]:
        return [each for each in self.territories if self.named_by(each.content) == name]

    def scopes_under(self, name: str) -> list[ScopeName]:
        """Return the scopes that a book governs, not counting foreign track."""
        named = [scope for scope, book in self._governing.items() if book == name]
        return [SYSTEM] if name == self.default else named

    def named_by(self, content: Content) -> str:
        return self.plain(getattr(content, "rulebook", None) or "")

    @cached_property
    def titles(self) -> dict[str, str]:
        """The railroad's own books, by slug."""
        return {e.slug: e.name for e in self.listings.values() if e.scope.kind == "rulebook"}

    @cached_property
    def names(self) -> list[str]:
        """The names of all books kept or adopted, the one that governs the railroad first."""
        named = (self.named_by(entry.content) for entry in self.gather(BOOK))
        return list(dict.fromkeys(filter(None, [self.default, *self.titles, *named])))

    @cached_property
    def default(self) -> str:
        """The book that the system names, or else the only one used off foreign track."""
        foreign = {self.named_by(entry.content) for entry in self.territories}
        at_home = set(self._governing.values()) | (self.titles.keys() - foreign)
        return self._governing.get(SYSTEM) or (at_home.pop() if len(at_home) == 1 else UNNAMED)

    def book(self, name: str) -> Book:
        name = self.plain(name)
        if name == UNNAMED:
            return Book(name, "The operating rules")
        if name not in self.names:
            raise NotFoundError(
                f"{self.head.railroad.name} has no rulebook {name[:60]!r} in effect."
            )
        owner, _, slug = name.rpartition("/")
        with suppress(NotFoundError):
            head = self.head_of(ScopeName("rulebook", slug), owner)
            if head.railroad.public or not owner:
                title = self.titles.get(name) or in_force.timetable(head, self.moment).name
                return Book(name, title, head)
        return Book(name, name)

    def text_of(self, book: Book) -> tuple[Entry[Content], ...]:
        return in_force.timetable_or_empty(book.head, self.moment).rules if book.head else ()

    def home(self, scope: ScopeName) -> str:
        """The book that governs a scope, foreign track aside."""
        governing = self._governing
        return governing.get(scope) or governing.get(self._division(scope)) or self.default

    def _division(self, scope: ScopeName) -> ScopeName:
        listing = self.listings.get(scope)
        return ScopeName("division", (listing and listing.division) or "")

    def meant_by(self, scope: ScopeName, content: Content) -> tuple[str, ...]:
        """The books that a bare "Rule 93" may mean in an entry of this scope."""
        if named := self.named_by(content) or (scope.kind == "rulebook" and scope.slug):
            return (named,)
        nearby = {scope, self._division(scope), SYSTEM}
        if scope.kind != "subdivision" or nearby.isdisjoint(self._with_foreign_track):
            return (self.home(scope),)
        timetable = in_force.timetable_or_empty(self.head_of(scope), self.moment)
        return tuple(map(self.plain, books_at(timetable, content, self.home(scope))))

    @cached_property
    def _with_foreign_track(self) -> set[ScopeName]:
        return {entry.scope for entry in self.territories}

    def called(self, written: str) -> list[str]:
        """The books that a text may mean by "the Operating Code" or "D&L"."""
        by_title = [n for n in self.names if is_called(written, [n, self.book(n).title])]
        railroad = self.head.railroad
        if is_called(written, [railroad.name, railroad.slug]) and len(by_title) != 1:
            return [self.default]
        return by_title or [n for n in self.names if is_called(written, self._owners_of(n))]

    def _owners_of(self, name: str) -> Iterator[str]:
        yield from (getattr(each.content, "owner", "") for each in self.territories_of(name))
        if (book := self.book(name)).adopted and book.head:
            yield book.head.railroad.name
