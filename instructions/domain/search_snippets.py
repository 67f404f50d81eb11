"""Marking what was asked for in what was found."""

import re
from collections.abc import Iterator
from html import escape
from itertools import pairwise
from typing import NamedTuple

from .references import references
from .rule_numbers import plain_number
from .search_questions import Question, Stems, halves
from .search_words import WORD, plain_words


class Piece(NamedTuple):
    text: str
    marked: bool


def readable(markdown: str) -> str:
    """Markdown as one line, without its stars and table rules."""
    text = re.sub(r"(?m)^[ \t]*(?:[-|: ]{5,}$|[-*] |#+ )|\*\*|`", "", markdown)
    return re.sub(r"(?:\| ?)+", "· ", " ".join(text.split())).strip("· ")


def marks(text: str, question: Question, stems: Stems) -> list[tuple[int, int]]:
    """Where a text has what was asked for. `stems` covers the words of both."""
    asked = [*question.words, *question.beside, *(a + b for a, b in pairwise(question.words))]
    wanted = {stems[word] for word in asked if word in stems}
    spans = [
        (r.start, r.end) for r in references(text) if plain_number(r.number) == question.number
    ]
    words = [(found.span(), "".join(plain_words(found[0]))) for found in WORD.finditer(text)]
    spans += [span for span, word in words if stems.get(word) in wanted]
    split = {(stems.get(a), stems.get(b)) for word in question.words for a, b in halves(word)}
    for ((start, _), a), ((_, end), b) in pairwise(words):
        if a in stems and b in stems and (stems[a], stems[b]) in split:
            spans.append((start, end))
    return list(_merged(text, sorted(spans)))


def _merged(text: str, spans: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    while spans:
        start, end = spans.pop(0)
        while spans and not text[end : spans[0][0]].strip():
            end = max(end, spans.pop(0)[1])
        yield start, end


def snippet(text: str, spans: list[tuple[int, int]], length: int = 220) -> tuple[Piece, ...]:
    """The stretch of a text that has the most of its marks, cut between words."""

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
    """All is escaped but the marks."""
    escaped = ((escape(text, quote=False), marked) for text, marked in pieces)
    return "".join(f"<mark>{text}</mark>" if marked else text for text, marked in escaped)
