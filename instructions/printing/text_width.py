"""Estimates how wide words are, and lets one that is too wide break.

Typst lets a word run past its column rather than break it. So widths are judged here, on the
generous side, in ems of the text around them.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from .blocks import Span, Style

BREAK = "\N{ZERO WIDTH SPACE}"

_WIDTHS = {
    letter: width
    for letters, width in {
        " .,:;'!|ijlI": 0.29,
        "()[]/-frt": 0.37,
        "0123456789acesz": 0.47,
        "bdghknopquvxyJS": 0.54,
        "BEFLPRTYZ": 0.61,
        "ACDGHKNOQUVXw": 0.74,
        "mM": 0.85,
        "\N{NO-BREAK SPACE}–’“”": 0.55,
    }.items()
    for letter in letters
}
_UNKNOWN = 1.1
# These follow `styles` in document.typ.
_SCALES: dict[Style, float] = {"bold": 1.1, "stop": 1.1, "figure": 1.45, "small": 0.86, "tag": 1.15}
_MONOSPACED = 0.53
# Controls have no glyph, and the bidirectional ones could turn a figure around.
_UNSEEN = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\xad\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_GAPS = re.compile(r"([ \t\n]+)")


@lru_cache(maxsize=20_000)
def _word_width(word: str, styles: tuple[Style, ...]) -> float:
    mono = "code" in styles
    width = sum(_MONOSPACED if mono and c.isascii() else _WIDTHS.get(c, _UNKNOWN) for c in word)
    for style in styles:
        width *= _SCALES.get(style, 1)
    return width


def _width(word: str, styles: tuple[Style, ...]) -> float:
    """Estimate a word's width. Only short words are cached, so that the cache stays small."""
    return (_word_width if len(word) < 40 else _word_width.__wrapped__)(word, styles)


def _words(spans: Sequence[Span]) -> Iterator[tuple[bool, list[Span]]]:
    """Yield (is a gap, spans) for each gap and word. A word may run through several spans."""
    pieces = (Span(text, s.styles) for s in spans for text in _GAPS.split(s.text) if text)
    for gap, run in groupby(pieces, lambda piece: piece.text[0] in " \t\n"):
        yield gap, list(run)


def extent(spans: Sequence[Span]) -> tuple[float, float]:
    """Return the width of the widest word, and that of the whole text on one line."""
    widest = whole = word = 0.0
    for each in spans:
        for number, text in enumerate(_GAPS.split(each.text)):
            width = _width(text, each.styles)
            word = 0 if number % 2 else word + width
            whole += width
            widest = max(widest, word)
    return widest, whole


def line_count(spans: Sequence[Span], room: float) -> float:
    """How many lines the words take, at most."""
    lines, filled = 1.0, 0.0
    for each in spans:
        for number, text in enumerate(_GAPS.split(each.text)):
            width = _width(text, each.styles)
            if "\n" in text:
                lines, filled = lines + text.count("\n"), 0
            elif number % 2 or filled + width <= room + 0.01:
                filled += width
            else:
                lines, filled = lines + 1 + width // room, width % room
    return lines


def fitted(spans: Sequence[Span], room: float) -> list[Span]:
    """Let any word wider than `room` break anywhere, and join adjacent spans of the same style."""
    pieces = [Span(_UNSEEN.sub("", each.text).replace("\t", " "), each.styles) for each in spans]
    if extent(pieces)[0] > room + 0.01:
        pieces = [piece for gap, run in _words(pieces) for piece in _broken(run, gap, room)]
    return [
        Span("".join(piece.text for piece in alike), styles)
        for styles, alike in groupby(pieces, lambda piece: piece.styles)
    ]


def _broken(word: list[Span], gap: bool, room: float) -> list[Span]:
    if gap or extent(word)[1] <= room + 0.01:
        return word
    return [Span(BREAK.join(piece.text) + BREAK, piece.styles) for piece in word]


def fitted_text(text: str, room: float) -> str:
    """Fit a heading's text to `room`, measuring it as bold."""
    return "".join(each.text for each in fitted([Span(text, ("bold",))], room))
