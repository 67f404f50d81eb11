"""Signals and signs, and finding a signal by the lamps that it shows."""

from django.core.exceptions import BadRequest
from django.http import HttpResponse

from instructions.domain.entry.contents import Aspect
from instructions.domain.entry.entries import ScopeName
from instructions.domain.search.index_terms import AMENDMENT
from instructions.domain.text.signal_aspects import COLOURS, aspect_words, read_lamps
from instructions.ledger.rules import layers
from instructions.ledger.rules import signals as rule_signals
from instructions.ledger.rules.layers import Layers
from instructions.ledger.rules.rulebooks import Library

from ..crew_page import CrewRequest, crew_page
from .pages import asked_scope, narrowed

_PLACES = ("Top lamp", "Second lamp", "Third lamp", "Fourth lamp")
_MOUNTINGS = {"": None, "high": False, "dwarf": True}


@crew_page
def signals(crew: CrewRequest) -> HttpResponse:
    library, given = Library.open(crew.head, crew.moment), crew.request.GET
    where = asked_scope(crew, library)
    books = rule_signals.signals(library, given.get("book"), where)
    picked, mounting = [each for each in given.getlist("lamp") if each], given.get("mounting", "")
    try:
        lamps = read_lamps(picked)
    except ValueError as error:
        raise BadRequest(f"lamp: {error}") from None
    if mounting not in _MOUNTINGS:
        raise BadRequest("mounting: use high or dwarf")
    shown = rule_signals.showing(books, lamps, _MOUNTINGS[mounting]) if lamps else books
    context = {
        "sections": [(each, _amended(library, each, where)) for each in shown],
        "books": [each.book for each in rule_signals.signals(library, None, where)],
        "book": library.book(given["book"]) if given.get("book") else None,
        "seen": aspect_words(Aspect(heads=lamps, dwarf=mounting == "dwarf")) if lamps else "",
        "undrawn": rule_signals.undrawn(books),
        **narrowed(library, where),
        "mounting": mounting,
        **_picker(books, picked),
    }
    return crew.render("rules/signals.html", context)


def _amended(library: Library, signals: Layers, where: ScopeName) -> list[tuple[object, object]]:
    """Pair each of a book's signals with the railroad's amendments to its rule."""
    if not signals.text:
        return []
    amendments = layers.shown_on(library, where, library.gather(AMENDMENT))
    changes = layers.touching(library, signals.book, amendments)
    numbers = layers.numbers_of
    return [
        (entry, [each for each in changes if numbers(each).keys() & numbers(entry).keys()])
        for entry in signals.text
    ]


def _picker(books: list[Layers], picked: list[str]) -> dict[str, object]:
    """Build the lamp picker. It offers every color, so that nobody settles for a near one."""
    aspects = [a for each in books for e in (*each.text, *each.changes) for a in e.content.aspects]
    count = max([3, len(picked), *(len(aspect.heads) for aspect in aspects)])
    pickers = list(zip(_PLACES[:count], [*picked, *[""] * count], strict=False))
    return {
        "pickers": pickers if aspects else [],
        "colours": [*COLOURS, *(f"flashing {each}" for each in COLOURS if each != "dark")],
    }
