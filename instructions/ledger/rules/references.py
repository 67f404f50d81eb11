"""What a reference to a rule or an item means, and what refers to one."""

from collections.abc import Iterator
from itertools import chain

from instructions.domain.entry.contents import Content, Rule
from instructions.domain.entry.entries import SYSTEM, Entry, ScopeName
from instructions.domain.rules.governing_book import is_called
from instructions.domain.search.index_terms import label, plain_words
from instructions.domain.text.rule_numbers import plain_number
from instructions.domain.text.rule_references import references

from ..indexing.queries import SearchScope, labelled
from .layers import Layers, numbers_of, only_rules, shown_on
from .rulebooks import Book, Library


def citing_rule(
    library: Library, book: Book, number: str, where: ScopeName = SYSTEM
) -> Iterator[Entry[Content]]:
    """The entries whose text refers to this book's rule, and not to another's of that number."""
    cites = label("cites-rule", number)
    if book.adopted and book.head:
        for entry in labelled(SearchScope.of(book.head, library.moment), [cites]):
            if any(
                not of or book.name in library.called(of) for of in _cited(entry, "rule", number)
            ):
                yield entry
    citing = library.gather(cites)
    in_books = [entry for entry in citing if entry.scope.kind == "rulebook"]
    for entry in dict.fromkeys([*in_books, *shown_on(library, where, citing)]):
        meant = (
            library.called(of) if of else library.meant_by(entry.scope, entry.content)
            for of in _cited(entry, "rule", number)
        )
        if any(book.name in names for names in meant):
            yield entry


def _cited(entry: Entry[Content], kind: str, number: str) -> set[str]:
    """Return the book or subdivision that each reference to a number names, or "" for none."""
    found = references(getattr(entry.content, "text", ""))
    return {each.of for each in found if (each.kind, plain_number(each.number)) == (kind, number)}


def items(library: Library, number: str) -> list[Entry[Rule]]:
    """The instructions of any scope that have this number."""
    found = only_rules(library.gather(label("number", number)))
    return [entry for entry in found if entry.content.type == "instruction"]


def items_called(library: Library, number: str, of: str, near: ScopeName) -> list[Entry[Rule]]:
    """Find the instructions that "Item `number` of `of`" means in a text of the scope `near`."""
    found = items(library, number)
    above = [stamp.scope for stamp in library.head_of(near).stamps]
    if not of:
        nearest = next((s for s in above if any(entry.scope == s for entry in found)), None)
        return [entry for entry in found if entry.scope == nearest]
    words = set(plain_words(of)) - {"special", "instructions"}
    if words <= {"system"} or words == {"all", "subdivisions"}:
        wide = [entry for entry in found if entry.scope == SYSTEM]
        shared = [e for e in found if e.scope in above and e.scope.kind == "division"]
        return wide or (shared if "all" in words else [])
    if words == {"division"}:
        return [e for e in found if e.scope in above and e.scope.kind == "division"]
    names = {
        scope: [
            f"{name} {scope.kind}" for name in (each.name, each.slug, each.facts.number) if name
        ]
        for scope in {entry.scope for entry in found}
        if (each := library.listings.get(scope))
    }
    called = [scope for scope in names if is_called(of, names[scope])]
    # "First Subdivision" is not the Twenty-First.
    exact = [s for s in called if any(is_called(name, [f"{of} {s.kind}"]) for name in names[s])]
    return [entry for entry in found if entry.scope in (exact or called)]


def citing_item(library: Library, item: Entry[Rule]) -> Iterator[Entry[Content]]:
    number = plain_number(item.content.number)
    for entry in library.gather(label("cites-item", number)):
        for of in _cited(entry, "item", number):
            # A bare "Item 3" elsewhere is that subdivision's own, or one above it.
            if not of and item.scope.kind == "subdivision" and entry.scope != item.scope:
                continue
            if any(each.id == item.id for each in items_called(library, number, of, entry.scope)):
                yield entry
                break


def as_written(library: Library, found: list[Layers], number: str) -> str | None:
    """Return a plain number as the railroad writes it, if it ever does: 104(H) for 104h."""
    stated = (numbers_of(entry)[number] for each in found for entry in (*each.text, *each.changes))
    citing = library.gather(label("cites-rule", number))
    cited = (each.number for e in citing for each in references(getattr(e.content, "text", "")))
    numbered = (entry.content.number for entry in items(library, number))
    spellings = chain(stated, cited, numbered)
    return next((each for each in spellings if plain_number(each) == number), None)
