"""Signals and signs: each book's, then the railroad's own and those of single places."""

from collections.abc import Sequence

from instructions.domain.entry.contents import Head, Rule
from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.search.index_terms import SIGNAL
from instructions.domain.text.signal_aspects import shows

from .layers import Layers, book_text, shown_on, touching
from .rulebooks import UNNAMED, Library


def signals(library: Library, name: str | None = None, where: ScopeName = SYSTEM) -> list[Layers]:
    """Return the signals of the named book, or of each book that has any and is used `where`."""
    own = shown_on(library, where, library.gather(SIGNAL))
    found = []
    for book in map(library.book, [name] if name else books_used(library, where)):
        held = [entry for entry in book_text(library, book) if is_signal(entry.content)]
        found.append(Layers(book, held, touching(library, book, own)))
    return list(filter(None, found))


def books_used(library: Library, where: ScopeName) -> list[str]:
    if where == SYSTEM:
        return library.names if library.default else [UNNAMED, *library.names]
    named = (library.named_by(entry.content) for entry in library.timetable(where).entries)
    return list(dict.fromkeys([library.home(where), *filter(None, named)]))


def is_signal(rule: Rule) -> bool:
    return rule.type in ("signal", "sign") or bool(rule.aspects)


def showing(books: list[Layers], lamps: Sequence[Head], dwarf: bool | None = None) -> list[Layers]:
    """The signals that can look like this. One with no aspect on record is never among them."""

    def fits(rule: Rule) -> bool:
        return any(shows(each, lamps) and dwarf in (None, each.dwarf) for each in rule.aspects)

    found = (
        Layers(
            each.book,
            [entry for entry in each.text if fits(entry.content)],
            [entry for entry in each.changes if fits(entry.content)],
        )
        for each in books
    )
    return list(filter(None, found))


def undrawn(books: list[Layers]) -> int:
    """How many signals the lamps cannot find, because their aspects are not on record."""
    rules = (entry.content for each in books for entry in (*each.text, *each.changes))
    return sum(rule.type == "signal" and not rule.aspects for rule in rules)
