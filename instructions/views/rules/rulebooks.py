"""A railroad's rulebooks, and the contents of one."""

from typing import Any

from django.http import Http404, HttpResponse

from instructions.domain.entry.entries import SYSTEM
from instructions.domain.text.rule_numbers import plain_number
from instructions.ledger.reading import in_force
from instructions.ledger.rules import layers as rule_layers
from instructions.ledger.rules import signals
from instructions.ledger.rules.rulebooks import UNNAMED, Book, Library

from ..crew_page import CrewRequest, crew_page

_MOST_LISTED = 8  # amendments under one number; its own page has them all


@crew_page
def rules(crew: CrewRequest) -> HttpResponse:
    library = Library.open(crew.head, crew.moment)
    books = [{"book": library.book(name), **_governs(library, name)} for name in library.names]
    unnamed = {} if library.default else _contents(library, library.book(UNNAMED))
    return crew.render("rules/rulebooks.html", {"library": library, "books": books, **unnamed})


@crew_page
def rulebook(crew: CrewRequest) -> HttpResponse:
    return _book_page(crew, crew.timetable.slug)


@crew_page
def adopted_rulebook(crew: CrewRequest, owner: str, book: str) -> HttpResponse:
    return _book_page(crew, f"{owner}/{book}")


def _book_page(crew: CrewRequest, name: str) -> HttpResponse:
    library = Library.open(crew.head, crew.moment)
    book = library.book(name)
    if book.head is None:
        raise Http404(f"The rulebook {name} is not available here: ask its railroad for a copy.")
    timetable = in_force.timetable(book.head, crew.moment)
    context = {
        "library": library,
        "timetable": timetable,
        "has_signals": bool(signals.signals(library, book.name)),
        **_governs(library, book.name),
        **_contents(library, book),
    }
    return crew.render("rules/rulebook.html", context)


def _governs(library: Library, name: str) -> dict[str, Any]:
    scopes = library.scopes_under(name)
    governs = ["This railroad" if each == SYSTEM else library.name_of(each) for each in scopes]
    return {"governs": governs, "territories": library.territories_of(name)}


def _contents(library: Library, book: Book) -> dict[str, Any]:
    contents, glossary = rule_layers.contents(library, book), rule_layers.glossary(library, book)
    printed: set[int] = set()
    numbered = []
    for number, layers in contents.items():
        # An entry that stands under two numbers is printed under the first.
        text = [entry for entry in layers.text if entry.id not in printed]
        printed.update(entry.id for entry in text)
        numbered.append(
            {
                "number": number,
                "plain": plain_number(number),
                "text": text,
                "changes": layers.changes[:_MOST_LISTED],
                "more": len(layers.changes[_MOST_LISTED:]),
                "set_aside": any(rule_layers.sets_aside(e, SYSTEM) for e in layers.changes),
            }
        )
    printed.update(entry.id for entry in glossary)
    return {
        "book": book,
        "numbered": numbered,
        "glossary": glossary,
        "unnumbered": [e for e in rule_layers.book_text(library, book) if e.id not in printed],
    }
