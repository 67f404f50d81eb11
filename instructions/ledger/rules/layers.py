"""A rule, a term or an item in layers: the book's text, then what the railroad says of it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from instructions.domain.entry.contents import Content, Rule
from instructions.domain.entry.entries import SYSTEM, Entry, ScopeName
from instructions.domain.search import index_terms
from instructions.domain.text.rule_numbers import family, rule_numbers
from instructions.domain.timetables.timetable import natural

from .rulebooks import UNNAMED, Book, Library

_WIDEST_FIRST = ("rulebook", "railroad", "division", "subdivision")


@dataclass(frozen=True, slots=True)
class Layers:
    book: Book
    text: list[Entry[Rule]]  # the book's own, where we hold it
    changes: list[Entry[Rule]]  # the railroad's, then divisions', then subdivisions'

    def __bool__(self) -> bool:
        return bool(self.text or self.changes)


def only_rules(entries: Iterable[Entry[Content]]) -> list[Entry[Rule]]:
    found: list[Any] = [entry for entry in entries if isinstance(entry.content, Rule)]
    return found


def sets_aside(change: Entry[Rule], where: ScopeName) -> bool:
    """Whether an amendment replaces or deletes the book's whole rule, for a reader of `where`."""
    rule = change.content
    whole = rule.action in ("replaces", "deletes") and not rule.part
    local = rule.limits or rule.place or rule.line or rule.direction or rule.track
    return whole and not local and (where != SYSTEM or change.scope == SYSTEM)


def shown_on(
    library: Library, where: ScopeName, entries: Iterable[Entry[Content]]
) -> list[Entry[Content]]:
    """Filter entries to those that a subdivision shows. For the system, keep them all."""
    if where == SYSTEM:
        return list(entries)
    scopes = {stamp.scope for stamp in library.head_of(where).stamps}
    return [entry for entry in entries if entry.scope in scopes]


def touching(library: Library, book: Book, entries: Iterable[Entry[Content]]) -> list[Entry[Rule]]:
    """Filter entries to the railroad's rules about this book, widest scope first."""
    names = {book.name, UNNAMED} if library.scopes_under(book.name) else {book.name}
    found = [
        entry
        for entry in only_rules(entries)
        if entry.scope != ScopeName("rulebook", book.name)
        and names.intersection(library.meant_by(entry.scope, entry.content))
    ]
    return sorted(found, key=lambda entry: _WIDEST_FIRST.index(entry.scope.kind))


def numbers_of(entry: Entry[Rule]) -> dict[str, str]:
    return rule_numbers(entry.content, entry.scope.kind)


def book_text(library: Library, book: Book) -> list[Entry[Rule]]:
    """List a book's rules by number, leaving out any amendments that it makes to another book."""
    own = ("", book.name, book.name.rpartition("/")[2])
    rules = [e for e in only_rules(library.text_of(book)) if library.named_by(e.content) in own]
    return sorted(
        rules, key=lambda entry: (natural(entry.content.number), bool(entry.content.amends))
    )


def rule_layers(library: Library, book: Book, number: str, where: ScopeName = SYSTEM) -> Layers:
    """Return a rule's text and its amendments that apply to `where`, given its plain number."""
    text = [entry for entry in book_text(library, book) if number in numbers_of(entry)]
    numbered = shown_on(library, where, library.gather(index_terms.label("rule", number)))
    return Layers(book, text, touching(library, book, numbered))


def term_layers(library: Library, book: Book, term: str, where: ScopeName = SYSTEM) -> Layers:
    def defines(entry: Entry[Rule]) -> bool:
        rule = entry.content
        return rule.type == "definition" and index_terms.title_label(
            rule.title
        ) == index_terms.title_label(term)

    own = touching(library, book, shown_on(library, where, library.gather(index_terms.DEFINITION)))
    return Layers(book, list(filter(defines, book_text(library, book))), list(filter(defines, own)))


def contents(library: Library, book: Book) -> dict[str, Layers]:
    """Map each rule held or amended to its layers, by number as first written, naturally sorted."""
    found: dict[str, Layers] = {}
    written: dict[str, str] = {}
    changes = touching(library, book, library.gather(index_terms.AMENDMENT))
    for part, entries in (("text", book_text(library, book)), ("changes", changes)):
        for entry in entries:
            for plain, number in numbers_of(entry).items():
                layers = found.setdefault(written.setdefault(plain, number), Layers(book, [], []))
                getattr(layers, part).append(entry)
    return dict(sorted(found.items(), key=lambda pair: natural(pair[0])))


def glossary(library: Library, book: Book, where: ScopeName = SYSTEM) -> list[Entry[Rule]]:
    own = touching(library, book, shown_on(library, where, library.gather(index_terms.DEFINITION)))
    held = [entry for entry in book_text(library, book) if entry.content.type == "definition"]
    return sorted([*held, *own], key=lambda entry: index_terms.plain_words(entry.content.title))


def relatives(library: Library, book: Book, number: str) -> list[str]:
    """List the numbers of the other rules in a family, as written: 104 and 104(a) for 104(d)."""
    changes = touching(library, book, library.gather(index_terms.label("family", family(number))))
    written = {
        plain: each
        for entry in (*changes, *book_text(library, book))
        for plain, each in numbers_of(entry).items()
        if family(plain) == family(number) and plain != number
    }
    return sorted(written.values(), key=natural)


def printed_under(library: Library, entry: Entry[Rule]) -> list[Entry[Content]]:
    """The speeds, detectors and paragraphs that are part of an instruction."""
    if not entry.content.number or entry.scope.kind == "rulebook":
        return []
    timetable = library.timetable(entry.scope)
    return [
        each
        for each in timetable.entries
        if (each.scope, each.content.under) == (entry.scope, entry.content.number)
        and each.id != entry.id
    ]
