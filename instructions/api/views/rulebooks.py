"""Rulebooks, a rule or a term in its layers, and signals."""

from collections.abc import Iterable

from django.http import HttpResponse
from django.utils.functional import cached_property
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from instructions.domain.entry.contents import Content, Feature, Rule
from instructions.domain.entry.entries import SYSTEM, Entry, ScopeName
from instructions.domain.entry.mileposts import Milepost
from instructions.domain.text.rule_numbers import plain_number
from instructions.domain.text.signal_aspects import aspect_svg, aspect_words, read_lamps
from instructions.exchange.serializers.entries import Json, entry_json
from instructions.ledger.reading.heads import NotFoundError
from instructions.ledger.rules import layers as rule_layers
from instructions.ledger.rules import references, signals
from instructions.ledger.rules.rulebooks import Book, Library

from ..base import RailroadView
from ..openapi import components as c
from ..pagination import PAGING
from ..parameters import MOMENT, Parameter
from ..problems import blame_parameter, invalid_field

SUBDIVISION = Parameter("subdivision", "Only what applies on the subdivision with this slug.")
_BOOK = Parameter("book", "A rulebook's `name`. Default: the one that governs.")
_PLACE = (
    Parameter("mp", "With `subdivision`: use the book that governs at this milepost."),
    Parameter("station", "With `subdivision`: use the book that governs at this station."),
    Parameter("line", "With `subdivision`: use the book that governs on this line."),
)

_SCOPE = {"scope_slug": c.described(c.STRING, "Of its subdivision, division or rulebook.")}
_RULE = c.component("PlacedRule", c.extended(c.RULE, **_SCOPE), "A rule, and whose it is.")
_ANY = {"anyOf": [c.extended(entry, **_SCOPE) for entry in c.ENTRIES.values()]}
_ENTRY = c.component("PlacedEntry", _ANY, "An entry, and whose it is.")
_BOOK_NAME = c.nullable(c.STRING, "Null where no bulletin has named the book.")
_RULEBOOK = c.component(
    "Rulebook",
    c.record(
        name=c.described(c.STRING, "`slug`, or `railroad/slug` if it is adopted."),
        title=c.STRING,
        governs=c.described(c.BOOLEAN, "Whether it is the railroad's book, foreign track aside."),
        readable=c.described(c.BOOLEAN, "False if its railroad is no longer public."),
    ),
    example={"name": "code", "title": "Operating Rules", "governs": True, "readable": True},
)
_LAYERS = c.record(
    book=_BOOK_NAME,
    text=c.array(_RULE, "The book's own. Empty if it is not held."),
    changes=c.array(_RULE, "The railroad's, then divisions', then subdivisions'."),
    under=c.array(_ENTRY, "What is printed under those."),
    referred_to_by=c.array(_ENTRY),
)
_IN_BOOKS = c.component(
    "Layers",
    c.record(books=c.array(_LAYERS, "More than one on the edge of foreign track.")),
    example={
        "books": [{"book": "code", "text": [], "changes": [], "under": [], "referred_to_by": []}]
    },
)
_DRAWING = c.record(words=c.STRING, svg=c.STRING)
_SIGNAL = c.component(
    "Signal", c.extended(_RULE, book=_BOOK_NAME, drawings=c.array(_DRAWING, "One an aspect."))
)


class LibraryView(RailroadView):
    @cached_property
    def library(self) -> Library:
        return Library.open(self.ledger, self.moment)

    @cached_property
    def where(self) -> ScopeName:
        if "subdivision" not in self.query:
            return SYSTEM
        return self.library.timetable(ScopeName("subdivision", self.query["subdivision"])).scope

    def books(self) -> list[Book]:
        place = [each.name for each in _PLACE if each.name in self.query]
        if place and (self.where == SYSTEM or "book" in self.query):
            raise invalid_field(place[0], "this goes with subdivision, and not with book")
        names = self.library.meant_by(self.where, self._place()) if place else ()
        asked = names or [self.query.get("book", self.library.home(self.where))]
        return list(map(self.library.book, asked))

    def _place(self) -> Feature:
        timetable, station, mp = self.library.timetable(self.where), self.query.get("station"), None
        with blame_parameter("line"):
            line = timetable.line(self.query.get("line"))
        if "mp" in self.query:
            with blame_parameter("mp"):
                timetable.position(line, mp := Milepost.parse(self.query["mp"]))
        if station and (mp or line.stop_number(station) is None):
            raise invalid_field("station", f"give either mp, or a station that is on {line.title}")
        return Feature(type="other", line=line.slug, mp=mp, station=station or "")

    def placed(self, entry: Entry[Content]) -> Json:
        return entry_json(entry, self.ledger.railroad.zone) | {"scope_slug": entry.scope.slug}

    def layers(self, found: rule_layers.Layers, citing: Iterable[Entry[Content]] = ()) -> Json:
        # What every subdivision prints under a rule could be most of the timetable.
        narrow = (e for e in found.changes if self.where != SYSTEM or e.scope.kind != "subdivision")
        under = (
            each for entry in narrow for each in rule_layers.printed_under(self.library, entry)
        )
        lists = {"text": found.text, "changes": found.changes, "under": under}
        return {"book": found.book.name or None} | {
            name: list(map(self.placed, entries))
            for name, entries in {**lists, "referred_to_by": citing}.items()
        }


class RulebooksView(LibraryView):
    parameters = (*PAGING, *MOMENT)

    @extend_schema(operation_id="list_rulebooks", responses={200: c.paged(_RULEBOOK)})
    def get(self, request: Request, **route: str) -> HttpResponse:
        """The books that the railroad keeps or adopts."""
        return self.answer(self.page(self.library.names, self._book))

    def _book(self, name: str) -> Json:
        book, governs = self.library.book(name), name == self.library.default
        return {"name": name, "title": book.title, "governs": governs, "readable": bool(book.head)}


class RulesView(LibraryView):
    parameters = (_BOOK, *PAGING, *MOMENT)

    @extend_schema(operation_id="list_book_rules", responses={200: c.paged(_RULE)})
    def get(self, request: Request, **route: str) -> HttpResponse:
        """A book's rules in the order of their numbers, each before its amendments."""
        (book,) = self.books()
        numbered = rule_layers.contents(self.library, book).values()
        entries = [entry for layers in numbered for entry in (*layers.text, *layers.changes)]
        entries += rule_layers.glossary(self.library, book)
        entries += rule_layers.book_text(self.library, book)
        return self.answer(self.page(list({e.id: e for e in entries}.values()), self.placed))


class RuleView(LibraryView):
    parameters = (_BOOK, SUBDIVISION, *_PLACE, *MOMENT)

    @extend_schema(operation_id="read_rule", responses={200: _IN_BOOKS})
    def get(self, request: Request, **route: str) -> HttpResponse:
        """A rule in layers. `104d` and `104(D)` are one number."""
        number, found = plain_number(route["number"][:60]), []
        for book in self.books():
            layers = rule_layers.rule_layers(self.library, book, number, self.where)
            citing = list(references.citing_rule(self.library, book, number, self.where))
            found.append((layers, citing))
        if not any(layers or citing for layers, citing in found):
            raise NotFoundError(f"Nothing is on record for a Rule {number.upper()} of that book.")
        return self.answer({"books": [self.layers(*each) for each in found]})


class TermView(LibraryView):
    parameters = RuleView.parameters

    @extend_schema(operation_id="read_term", responses={200: _IN_BOOKS})
    def get(self, request: Request, **route: str) -> HttpResponse:
        """What a term, such as `restricted-speed`, means in the book that governs a place."""
        term = route["term"][:300]
        found = [rule_layers.term_layers(self.library, b, term, self.where) for b in self.books()]
        if not any(found):
            raise NotFoundError("That book's definition of this term is not held here.")
        return self.answer({"books": [self.layers(each) for each in found]})


class SignalsView(LibraryView):
    parameters = (
        Parameter("book", "A rulebook's `name`. Default: every book."),
        SUBDIVISION,
        Parameter("lamps", "Only signals that show these, top first.", example="red,yellow"),
        *PAGING,
        *MOMENT,
    )

    @extend_schema(operation_id="list_signals", responses={200: c.paged(_SIGNAL)})
    def get(self, request: Request, **route: str) -> HttpResponse:
        """Signals and signs. A lamp may be `flashing yellow`."""
        books = signals.signals(self.library, self.query.get("book"), self.where)
        if "lamps" in self.query:
            try:
                lamps = read_lamps([each.strip() for each in self.query["lamps"].split(",")])
            except ValueError as error:
                raise invalid_field("lamps", str(error)) from None
            books = signals.showing(books, lamps)
        rows = [(each.book, entry) for each in books for entry in (*each.text, *each.changes)]
        return self.answer(self.page(rows, self._signal))

    def _signal(self, row: tuple[Book, Entry[Rule]]) -> Json:
        book, entry = row
        drawings = [{"words": aspect_words(a), "svg": aspect_svg(a)} for a in entry.content.aspects]
        return self.placed(entry) | {"book": book.name or None, "drawings": drawings}
