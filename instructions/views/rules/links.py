"""Links from a text to the rules and terms that it names.

A link says only what the text says and where it stands. The book that this means is worked out
when the link is followed, so a page kept in a timetable's memo can never lead to the wrong one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import urlencode

from instructions.domain.entry.contents import Content, Restriction, Rule, Territory
from instructions.domain.entry.entries import SYSTEM, Entry, Record, ScopeName, anchor
from instructions.domain.rules.defined_terms import items_of, speed_term, term_pattern, terms_of
from instructions.domain.search.index_terms import plain_words
from instructions.domain.text.rule_numbers import (
    is_book_rule,
    plain_number,
    rule_name,
    rule_numbers,
)
from instructions.domain.text.rule_references import book_name_before, references
from instructions.domain.timetables.timetable import Timetable

from .. import links

Sourced = Entry[Content] | Record
_NAMED_SPEEDS = term_pattern()


def with_query(path: str, carry: str, **query: object) -> str:
    given = urlencode({name: value for name, value in query.items() if value}, safe="/")
    return f"{path}?{given}{carry.replace('?', '&')}" if given else path + carry


def book_page(railroad: str, name: str) -> str:
    owner, _, slug = name.rpartition("/")
    if owner:
        return links.address("adopted-rulebook", railroad=railroad, owner=owner, book=slug)
    if slug:
        return links.address("rulebook", railroad=railroad, rulebook=slug)
    return links.address("rules", railroad=railroad)


@dataclass(frozen=True)
class Links:
    """Makes the links in one entry's or bulletin's text. It is a `markdown.References` callable."""

    railroad: str
    carry: str = ""
    timetable: Timetable | None = None  # of the page that shows it
    entry: Sourced | None = None
    owner: str = ""  # the railroad whose book the entry is in, if another

    def __call__(self, words: str) -> Iterator[tuple[int, int, str]]:
        done = 0
        for start, end, address in sorted([*self._references(words), *self._terms(words)]):
            if start >= done:
                yield start, end, address
                done = end

    def _references(self, words: str) -> Iterator[tuple[int, int, str]]:
        for each in references(words):
            if each.kind == "rule":
                yield each.start, each.end, self.rule(each.number, each.of)
            elif not self.owner:
                yield each.start, each.end, self.item(each.number, self._scope, each.of)
        if self.timetable:
            pattern, scopes = items_of(self.timetable)
            for found in pattern.finditer(words):
                yield *found.span(), self.item(found[0], scopes[found[0]])

    def _terms(self, words: str) -> Iterator[tuple[int, int, str]]:
        """Yield a link for the first use of each term, but never inside its own definition."""
        content = self.entry.content if self.entry else None
        defines = isinstance(content, Rule) and content.type == "definition"
        seen = {getattr(content, "title", "").casefold()} if defines else set()
        pattern = terms_of(self.timetable) if self.timetable else _NAMED_SPEEDS
        for found in pattern.finditer(words):
            if found[0].casefold() not in seen:
                seen.add(found[0].casefold())
                yield *found.span(), self.term(found[0], book_name_before(words, found.start()))

    @property
    def _scope(self) -> ScopeName:
        if self.entry:
            return self.entry.scope
        return self.timetable.scope if self.timetable else SYSTEM

    @property
    def _subdivision(self) -> str:
        scopes = (self._scope, self.timetable.scope if self.timetable else SYSTEM)
        return next((scope.slug for scope in scopes if scope.kind == "subdivision"), "")

    def _in_book(self, page: str, of: str = "") -> str:
        query: dict[str, object] = {"of": of}
        if not of and self._scope.kind == "rulebook" and not self._names_a_book():
            query = {"book": f"{self.owner}/{self._scope.slug}".lstrip("/")}
        elif not of and self.entry:
            query = {"in": self.entry.id}
        return with_query(page, self.carry, **query, subdivision=self._subdivision)

    def _names_a_book(self) -> bool:
        return bool(self.entry and not self.owner and getattr(self.entry.content, "rulebook", None))

    def rule(self, number: str, of: str = "") -> str:
        page = links.address("rule", railroad=self.railroad, number=plain_number(number) or "0")
        return self._in_book(page, of)

    def term(self, words: str, of: str = "") -> str:
        term = "-".join(plain_words(words)) or "-"
        return self._in_book(links.address("term", railroad=self.railroad, term=term), of)

    def item(self, number: str, near: ScopeName, of: str = "") -> str:
        page = links.address("item", railroad=self.railroad, number=plain_number(number) or "0")
        return with_query(page, self.carry, of=of, **{near.kind: near.slug})

    def leans_on(self) -> Iterator[tuple[str, str]]:
        """Yield (address, words) for the rules, terms and books that the entry's fields name."""
        content = self.entry.content if self.entry else None
        if isinstance(content, Rule):
            yield from ((self.rule(each), f"All of {rule_name(each)}") for each in content.amends)
        elif isinstance(content, Restriction) and content.named_speed:
            term = speed_term(content.named_speed)
            yield self.term(term), f"What {term} means here"
        elif isinstance(content, Territory) and content.rulebook:
            name = content.rulebook.removeprefix(f"{self.railroad}/")
            yield book_page(self.railroad, name) + self.carry, "The rulebook that governs here"

    def own_page(self) -> str:
        """Return the URL where the entry is best read: its rule's page, or else its timetable."""
        assert self.entry is not None
        rule, scope = self.entry.content, self.entry.scope
        if isinstance(rule, Rule):
            if rule.type == "definition" and rule.title:
                return self.term(rule.title)
            numbers = list(rule_numbers(rule, scope.kind))
            if numbers and (rule.type == "amendment" or is_book_rule(rule, scope.kind)):
                return self.rule(numbers[0])
            if plain_number(rule.number) in numbers:
                return self.rule(rule.number)
        if self.owner:
            page = book_page(self.railroad, f"{self.owner}/{scope.slug}")
            return f"{page}{self.carry}#{anchor(scope, self.entry.key)}"
        return links.entry_page(self.railroad, scope, self.entry.key, self.carry)
