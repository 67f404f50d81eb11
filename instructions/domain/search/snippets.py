"""Cuts a snippet from a search result, and highlights the words that were searched for."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from html import escape
from typing import NamedTuple

from ..text.markdown import one_line
from ..text.rule_numbers import plain_number
from ..text.rule_references import references
from .index_terms import WORD, plain_words
from .query import SearchQuery, Stems

_LONGEST_CACHED = 10_000


class Piece(NamedTuple):
    text: str
    marked: bool


def readable(markdown: str) -> str:
    """Flatten Markdown to one line, without its stars and table rules."""
    return (_readable if len(markdown) < _LONGEST_CACHED else _readable.__wrapped__)(markdown)


@lru_cache(maxsize=1024)
def _readable(markdown: str) -> str:
    # A table's rule is left over when other words were put before its first row.
    return re.sub(r"(?:\| ?(?::?-{3,}:? ?(?=\|))?)+", "· ", one_line(markdown)).strip("· ")


def marks(text: str, question: SearchQuery, stems: Stems) -> list[tuple[int, int]]:
    """Return the spans of a text that match a search. `stems` covers the words of both."""
    return marker(question, stems)(text)


def marker(question: SearchQuery, stems: Stems) -> Callable[[str], list[tuple[int, int]]]:
    """Prepare `marks` for many texts."""
    wanted = {tuple(map(stems.get, each)) for each in question.phrases() if stems.keys() >= {*each}}
    lengths, firsts = {len(phrase) for phrase in wanted}, {phrase[0] for phrase in wanted}

    def mark(text: str) -> list[tuple[int, int]]:
        cited = references(text) if question.number else ()
        spans = [(r.start, r.end) for r in cited if plain_number(r.number) == question.number]
        words = list(WORD.finditer(text))
        held = tuple(stems.get(_plain(word[0])) for word in words)
        spans += [
            (words[n].start(), words[n + length - 1].end())
            for n, stem in enumerate(held)
            if stem in firsts
            for length in lengths
            if n + length <= len(held) and held[n : n + length] in wanted
        ]
        return list(_merged(text, sorted(spans)))

    return mark


@lru_cache(maxsize=4096)
def _plain(word: str) -> str:
    return "".join(plain_words(word))


def _merged(text: str, spans: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    while spans:
        start, end = spans.pop(0)
        while spans and not text[end : spans[0][0]].strip():
            end = max(end, spans.pop(0)[1])
        yield start, end


def snippet(text: str, spans: list[tuple[int, int]], length: int = 220) -> tuple[Piece, ...]:
    """Cut out the part of a text that has the most different matches, breaking between words."""

    def variety(first: tuple[int, int]) -> int:
        near = (text[a:b].casefold() for a, b in spans if first[0] <= a < first[0] + length - 60)
        return len({word for marked in near for word in marked.split()})

    start = max(spans[:50], key=variety, default=(0, 0))[0]
    start = max(min(start - 50, len(text) - length), 0)
    start = text.rfind(" ", max(start - 20, 0), start) + 1 or start if start > 20 else 0
    end = start + length
    end = len(text) if end >= len(text) else max(text.rfind(" ", start, end), end - 20)
    pieces, position = [Piece("… " if start else "", False)], start
    for a, b in spans:
        if start <= a < end:
            pieces += [Piece(text[position:a], False), Piece(text[a:b], True)]
            position = b
    pieces.append(Piece(text[position:end] + (" …" if end < len(text) else ""), False))
    return tuple(piece for piece in pieces if piece.text)


def snippet_html(pieces: tuple[Piece, ...]) -> str:
    """Render a snippet as escaped HTML, with its matches in `<mark>`."""
    escaped = ((escape(text, quote=False), marked) for text, marked in pieces)
    return "".join(f"<mark>{text}</mark>" if marked else text for text, marked in escaped)
