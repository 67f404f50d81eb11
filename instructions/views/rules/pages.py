"""Shows one rule, term or item: the book's text, then the railroad's amendments."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import BadRequest
from django.http import Http404, HttpResponse

from instructions.domain.entry.contents import Rule
from instructions.domain.entry.entries import SYSTEM, Entry, ScopeName
from instructions.domain.text.rule_numbers import plain_number
from instructions.ledger.rules import layers as rule_layers
from instructions.ledger.rules import references
from instructions.ledger.rules.layers import Layers
from instructions.ledger.rules.rulebooks import Book, Library
from instructions.ledger.rules.signals import books_used

from ..crew_page import CrewRequest, crew_page

# Beyond so many subdivisions, a page lists them instead of printing what each says.
_MOST_PRINTED = 20
_MOST_CITING = 200


def asked_scope(
    visit: CrewRequest, library: Library, kinds: Iterable[str] = ("subdivision",)
) -> ScopeName:
    """The scope that the address narrows the page to. One that is not in effect is a 404."""
    for kind in kinds:
        if slug := visit.request.GET.get(kind):
            return library.timetable(ScopeName(kind, slug)).scope
    return SYSTEM


def _asked_books(crew: CrewRequest, library: Library, where: ScopeName) -> list[Book]:
    """Return the books meant by `book`, else by `of`, else by the entry `in`, else by the place."""
    given = crew.request.GET
    if name := given.get("book"):
        return [library.book(name)]
    if written := given.get("of"):
        return list(map(library.book, library.called(written[:200])))
    names: Iterable[str] = [library.home(where)]
    if entry_id := given.get("in"):
        if not (entry_id.isascii() and entry_id.isdigit() and len(entry_id) < 18):
            raise BadRequest("in: this must be the id of an entry")
        line = library.line(int(entry_id))
        # What a division says to all its subdivisions is read by the book of the one asked about.
        shared = line.scope.kind in ("railroad", "division") and where != SYSTEM
        if line.content:
            scope = where if shared and not getattr(line.content, "amends", ()) else line.scope
            names = library.meant_by(scope, line.content)
    return list(map(library.book, names))


def _section(library: Library, layers: Layers, where: ScopeName) -> dict[str, Any]:
    local = {entry.scope for entry in layers.changes if entry.scope.kind == "subdivision"}
    listed = local if len(local) > _MOST_PRINTED else set()
    printed = [entry for entry in layers.changes if entry.scope not in listed]
    territories = library.territories_of(layers.book.name)
    return {
        "book": layers.book,
        "text": layers.text,
        "changes": [(entry, rule_layers.printed_under(library, entry)) for entry in printed],
        "listed": list({e.scope: e for e in layers.changes if e.scope in listed}.values()),
        "set_aside": next((e for e in layers.changes if rule_layers.sets_aside(e, where)), None),
        "territories": rule_layers.shown_on(library, where, territories),
    }


def narrowed(library: Library, where: ScopeName) -> dict[str, Any]:
    """Return the context that every rules page needs to name scopes and say what it covers."""
    subdivision = where.slug if where.kind == "subdivision" else ""
    return {"library": library, "where": where, "subdivision": subdivision}


def _other_books(library: Library, books: list[Book], where: ScopeName) -> list[Book]:
    asked = {book.name for book in books}
    return [library.book(name) for name in books_used(library, where) if name not in asked]


def _rule_section(
    library: Library, layers: Layers, number: str, where: ScopeName
) -> dict[str, Any]:
    book = layers.book
    citing = list(references.citing_rule(library, book, number, where))
    # An instruction may bear a rule's number without saying that it amends it.
    numbered = rule_layers.shown_on(library, where, references.items(library, number))
    same_number = [e for e in rule_layers.touching(library, book, numbered) if not e.content.amends]
    return _section(library, layers, where) | {
        "citing": citing[:_MOST_CITING],
        "more_citing": len(citing[_MOST_CITING:]),
        "adopted": {entry.id for entry in library.text_of(book) if book.adopted},
        "relatives": rule_layers.relatives(library, book, number),
        "namesakes": same_number if len(same_number) <= _MOST_PRINTED else [],
    }


@crew_page
def rule(crew: CrewRequest, number: str) -> HttpResponse:
    library, plain = Library.open(crew.head, crew.moment), plain_number(number[:60])
    where = asked_scope(crew, library)
    books = _asked_books(crew, library, where)
    found = [rule_layers.rule_layers(library, book, plain, where) for book in books]
    others = _other_books(library, books, SYSTEM)
    others = [book for book in others if rule_layers.rule_layers(library, book, plain)]
    written = references.as_written(library, found, plain)
    # A reference always leads somewhere, if only to hear that we do not hold what it names.
    if not (written or others or crew.request.GET.keys() & {"in", "of", "book", "subdivision"}):
        raise Http404(f"Rule {number[:60]} is not on file.")
    context = {
        "number": written or plain.upper(),
        "sections": [_rule_section(library, layers, plain, where) for layers in found],
        "others": others,
    }
    return crew.render("rules/rule.html", context | narrowed(library, where))


@crew_page
def term(crew: CrewRequest, term: str) -> HttpResponse:
    library, words = Library.open(crew.head, crew.moment), term[:300].replace("-", " ")
    where = asked_scope(crew, library)
    books = _asked_books(crew, library, where)
    found = [rule_layers.term_layers(library, book, words, where) for book in books]
    others = [
        book
        for book in _other_books(library, books, where)
        if rule_layers.term_layers(library, book, words, where)
    ]
    entries = [entry for layers in found for entry in (*layers.text, *layers.changes)]
    context = {
        "term": entries[0].content.title if entries else words,
        "sections": [_section(library, layers, where) for layers in found],
        "others": [_section(library, Layers(book, [], []), where) for book in others],
        **narrowed(library, where),
    }
    return crew.render("rules/term.html", context)


@crew_page
def item(crew: CrewRequest, number: str) -> HttpResponse:
    library, plain = Library.open(crew.head, crew.moment), plain_number(number[:60])
    near = asked_scope(crew, library, ("subdivision", "division", "rulebook"))
    of = crew.request.GET.get("of", "")[:200]
    found: list[Entry[Rule]] = references.items_called(library, plain, of, near)
    shown = [
        (entry, rule_layers.printed_under(library, entry), citing)
        for entry in found[:_MOST_PRINTED]
        for citing in [list(references.citing_item(library, entry))]
    ]
    number = found[0].content.number if found else plain.upper()
    context = {"number": number, "of": of, "shown": shown, **narrowed(library, near)}
    return crew.render("rules/item.html", context)
