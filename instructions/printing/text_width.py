"""Estimates how wide words are, and lets one that is too wide break.

Typst lets a word run past its column rather than break it. So widths are judged here, on the
generous side, in ems of the text around them.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, groupby, pairwise

from .blocks import Span, Style
from .glyphs import printable

BREAK = "\N{ZERO WIDTH SPACE}"  # document.typ lets a line end here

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
_UNKNOWN, _WIDE = 1.1, 1.8
# Double letters, and the signs and arrows of mathematics.
_WIDE_LETTER = re.compile("[\u01c4-\u01f3\u0460-\u047f\u1f80-\u1faf\u2031\u2100-\u2bff]")
# These follow `styles` in document.typ, on a pocket page: there no style is smaller than the text.
_SCALES: dict[Style, float] = {"bold": 1.1, "stop": 1.1, "figure": 1.45, "tag": 1.3}
# A few letters are wider than judged. In ordinary words the others make up for it.
_ORDINARY_WORD, _MARGIN = 18, 1.16
_MONOSPACED = 0.61
_GAPS = re.compile(r"([ \t\n]+)")
# Not every space can end a line: by Unicode's rules none does in ". . ." or "( ( (".
_SURE_GAPS = re.compile(
    r"\n|(?<=[A-Za-z0-9.,;:)]) ++(?=[(\[“\"&$#*+<>=|_–—-])"
    r"|(?<![ (\[{¡¿«\u2018-\u201f\u2039-\u2bff]) ++(?=[0-9A-Za-z\xc0-\u024f\u0391-\u04ff])"
)
# A long word breaks after its commas and the like, and only then between letters.
_JOINTS = re.compile(r"[,;/&_ ](?=[^\W_])|[\] ](?=\[)")
_LONG_PIECE, _SHORT_PIECE = 9.0, 3.0


def _letter_width(letter: str) -> float:
    return _WIDTHS.get(letter) or (_WIDE if _WIDE_LETTER.match(letter) else _UNKNOWN)


@lru_cache(maxsize=20_000)
def _word_width(word: str, styles: tuple[Style, ...]) -> float:
    mono = "code" in styles
    width = sum(_MONOSPACED if mono and c.isascii() else _letter_width(c) for c in word)
    for style in styles:
        width *= _SCALES.get(style, 1)
    return width


def _width(word: str, styles: tuple[Style, ...]) -> float:
    """Estimate a word's width. Only short words are cached, so that the cache stays small."""
    return (_word_width if len(word) < 40 else _word_width.__wrapped__)(word, styles)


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
            width = _width(text.replace(BREAK, ""), each.styles)
            if "\n" in text:
                lines, filled = lines + text.count("\n"), 0
            elif number % 2 or filled + width <= room + 0.01:
                filled += width
            else:
                lines, filled = lines + 1 + 2 * (width // room), width % room
    return lines


def joined(spans: Sequence[Span]) -> list[Span]:
    """Join adjacent spans of the same style."""
    return [
        Span("".join(each.text for each in alike), styles)
        for styles, alike in groupby(spans, lambda each: each.styles)
    ]


def fitted(spans: Sequence[Span], room: float) -> list[Span]:
    """Join like spans, make them printable, and put a `BREAK` in any word wider than `room`."""
    pieces = [Span(printable(each.text), each.styles) for each in joined(spans)]
    breaks = set(_breaks(pieces, room + 0.01))
    if not breaks:
        return pieces
    starts = accumulate((len(each.text) for each in pieces), initial=0)
    return [
        Span("".join(BREAK * (n in breaks) + c for n, c in enumerate(s.text, start)), s.styles)
        for s, start in zip(pieces, starts, strict=False)
    ]


def _breaks(spans: Sequence[Span], room: float) -> Iterator[int]:
    """Yield the places in the spans' joined text where a line must be able to end."""
    text = "".join(each.text for each in spans)
    # Most text is let through without measuring each letter.
    styles = {each.styles for each in spans}
    words = _SURE_GAPS.split(text)
    if all(_fits(_width(word, each), len(word), room) for each in styles for word in words):
        return
    edges = list(accumulate((_width(c, s.styles) for s in spans for c in s.text), initial=0.0))
    gaps = [0, *(edge for gap in _SURE_GAPS.finditer(text) for edge in gap.span()), len(text)]
    for start, end in zip(gaps[::2], gaps[1::2], strict=True):
        if _fits(edges[end] - edges[start], end - start, room):
            continue
        joints = [joint.end() for joint in _JOINTS.finditer(text, start, end)]
        yield from joints
        for first, last in pairwise([start, *joints, end]):
            if edges[last] - edges[first] > min(room / _MARGIN, _LONG_PIECE):
                yield from _cuts(edges, first, last, min(room / _MARGIN, _SHORT_PIECE))


def _fits(width: float, letters: int, room: float) -> bool:
    return width * (_MARGIN if letters > _ORDINARY_WORD else 1) <= room


def _cuts(edges: Sequence[float], first: int, last: int, width: float) -> Iterator[int]:
    """Cut the letters from `first` to `last` into pieces no wider than `width`."""
    for n in range(first + 1, last):
        if edges[n + 1] - edges[first] > width:
            yield (first := n)


def fitted_text(text: str, room: float) -> str:
    """Fit a heading's text to `room`, measuring it as bold."""
    return "".join(each.text for each in fitted([Span(text, ("bold",))], room))
