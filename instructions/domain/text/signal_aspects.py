"""Draws signal aspects and puts them in words. Drawings need no stylesheet, so they print too."""

from collections.abc import Sequence
from html import escape
from typing import get_args

from ..entry.contents import Aspect, Colour, Head

_LENSES = {
    "red": "#ff3b30",
    "yellow": "#ffd60a",
    "green": "#30d158",
    "lunar": "#cfe3ff",
    "white": "#ffffff",
    "blue": "#4da3ff",
    "purple": "#cf86ff",
    "dark": "#3a3a3a",
}
COLOURS = tuple(_LENSES)

_WIDTH, _MIDDLE, _PITCH = 56, 28, 44
_STEEL = "#777777"  # shows on a white page and on a black one
_RAYS = ((-1, -1), (1, -1), (-1, 1), (1, 1))


def head_words(head: Head) -> str:
    return f"flashing {head.colour}" if head.flashing else head.colour


def aspect_words(aspect: Aspect) -> str:
    """Describe an aspect: "Red over flashing yellow, dwarf, with a number plate"."""
    parts = [" over ".join(map(head_words, aspect.heads)).capitalize()]
    if aspect.dwarf:
        parts.append("dwarf")
    if aspect.plate:
        numbered = aspect.plate.casefold() == "number"
        parts.append("with a number plate" if numbered else f"with plate “{aspect.plate}”")
    return ", ".join(parts)


def read_lamps(written: Sequence[str]) -> tuple[Head, ...]:
    """Parse lamps from words such as "red" and "flashing yellow", top first."""
    heads = (Head(colour=c, flashing=f) for c in get_args(Colour) for f in (False, True))
    known = {head_words(head): head for head in heads}
    if len(written) > 4:
        raise ValueError("a signal has at most four lamps")
    for words in written:
        if words not in known:
            choices = ", ".join(COLOURS)
            raise ValueError(
                f"{words[:40]!r} is not a lamp: use {choices}, or flashing and one of them"
            )
    return tuple(known[words] for words in written)


def shows(aspect: Aspect, lamps: Sequence[Head]) -> bool:
    """Whether somebody who sees these lamps, top first, could be looking at this aspect.

    A dark head cannot be seen at night, so it counts only if the reader names one.
    """
    if any(lamp.colour == "dark" for lamp in lamps):
        return tuple(lamps) == aspect.heads
    return list(lamps) == [head for head in aspect.heads if head.colour != "dark"]


def aspect_svg(aspect: Aspect) -> str:
    """Draw an aspect as SVG. Each lamp has its initial, for gray print and color-blind readers."""
    below_heads = 4 + _PITCH * len(aspect.heads)
    below_plate = below_heads + (22 if aspect.plate else 0)
    ground = below_plate + (2 if aspect.dwarf else 34)
    words = escape("".join(filter(str.isprintable, aspect_words(aspect))))
    shapes = [
        f'<path d="M{_MIDDLE} 24V{ground}M10 {ground}h36" stroke="{_STEEL}" stroke-width="4"/>',
        *(_head(head, 24 + _PITCH * n) for n, head in enumerate(aspect.heads)),
        _plate(aspect.plate, below_heads) if aspect.plate else "",
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="aspect" width="{_WIDTH}" '
        f'height="{ground + 3}" viewBox="0 0 {_WIDTH} {ground + 3}" role="img" '
        f'aria-label="{words}" font-family="sans-serif" font-weight="bold" text-anchor="middle">'
        f"<title>{words}</title>{''.join(shapes)}</svg>"
    )


def _head(head: Head, y: int) -> str:
    lens = _LENSES[head.colour]
    shapes = [
        f'<circle cx="{_MIDDLE}" cy="{y}" r="20" fill="#111111" stroke="{_STEEL}"/>',
        f'<circle class="lamp" cx="{_MIDDLE}" cy="{y}" r="12" fill="{lens}"/>',
    ]
    if head.colour != "dark":
        initial = head.colour[0].upper()
        shapes.append(
            f'<text x="{_MIDDLE}" y="{y + 5}" font-size="14" fill="#000000">{initial}</text>'
        )
    if head.flashing:
        rays = "".join(
            f"M{_MIDDLE + 10 * dx} {y + 10 * dy}l{10 * dx} {10 * dy}" for dx, dy in _RAYS
        )
        shapes.append(f'<path d="{rays}" stroke="{_STEEL}" stroke-width="5"/>')
        shapes.append(f'<path d="{rays}" stroke="{lens}" stroke-width="3"/>')
    return "".join(shapes)


def _plate(plate: str, y: int) -> str:
    legend = (
        "No." if plate.casefold() == "number" else plate if len(plate) <= 5 else plate[:4] + "…"
    )
    return (
        f'<rect x="4" y="{y}" width="48" height="18" rx="2" fill="#ffffff" stroke="{_STEEL}"/>'
        f'<text x="{_MIDDLE}" y="{y + 13}" font-size="12" fill="#000000">'
        f"{escape(''.join(filter(str.isprintable, legend)))}</text>"
    )
