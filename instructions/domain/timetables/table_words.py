"""Reads the words, figures and ranges in an instruction's table."""

import re
from decimal import Decimal

from ..entry.conditions import FIGURES, Bound
from ..entry.contents import Restriction

Terms = frozenset[str | Decimal]

_NUMBER = r"(\d+(?:,\d{3})*(?:\.\d+)?)"
_TERM = re.compile(rf"{_NUMBER}(?![^\W_])|[^\W_]+")
_PLAIN_FIGURE = re.compile(rf"{_NUMBER}\s*(?:mph)?", re.IGNORECASE)
_FILLER = re.compile("an?|the|and|or|of|to|at|in|on|for|from|between|is|are|with|mp|its|both")
# Other ways to write a word, and the way in which an entry's description has it.
_SPELLINGS = {
    re.compile(r"\b(?:psgr|psngr|pgr)\b"): "passenger",
    re.compile(r"\b(?:frt|fgt)\b"): "freight",
    re.compile(r"\bm\.p\.h\b|\bmiles (?:per|an) hour\b"): "mph",
    re.compile(r"(?<=th|st)bound\b"): "ward",
}
ANY_OTHER = re.compile(r"(?:any|all|every) others?(?: trains?)?", re.IGNORECASE)
# Each way to write a range, with `#` for a figure, and the edges that its figures are.
_RANGES = {
    r"(?:over|above|more than) #,? (?:(?:and )?up )?to #": ("over", "at_most"),
    r"(?:over|above|more than) #,? (?:but|and) (?:under|below|less than) #": ("over", "under"),
    r"# to (?:under|below|less than) #": ("at_least", "under"),
    r"# ?(?:to|-|\N{EN DASH}) ?#": ("at_least", "at_most"),
    r"(?:over|above|more than) #": ("over",),
    r"(?:under|below|less than) #": ("under",),
    r"#(?: \w+)? (?:or|and) (?:more|over|above)": ("at_least",),
    r"#(?: \w+)? (?:or|and) (?:less|under|below)": ("at_most",),
    r"up to #": ("at_most",),
}


def _decimal(written: str) -> Decimal:
    return Decimal(written.replace(",", ""))


def terms(*texts: object) -> Terms:
    """Split texts into their figures and their words, without plurals."""
    joined = " ".join(str(each) for each in texts if each).casefold()
    for written, word in _SPELLINGS.items():
        joined = written.sub(word, joined)
    return frozenset(
        _decimal(each[1]) if each[1] else re.sub("e?s$|e$", "", each[0]) or each[0]
        for each in _TERM.finditer(joined)
        if not _FILLER.fullmatch(each[0])
    )


def figures_in(found: Terms) -> Terms:
    return frozenset(each for each in found if isinstance(each, Decimal))


SPEED_WORDS = terms("mph speed")
MAXIMUM_WORDS = terms("most maximum max limit top allowed")
CLASSES = terms("freight passenger")
DIRECTIONS = terms("northward southward eastward westward")


def cell_figure(cell: str) -> Decimal | None:
    """Read a cell that holds one figure and nothing else."""
    plain = _PLAIN_FIGURE.fullmatch(cell.strip())
    return _decimal(plain[1]) if plain else None


def cell_range(cell: str) -> tuple[Bound, str] | None:
    """Read the range in a cell, as "Over 110, up to 140", and return the other words with it."""
    for pattern, edges in _RANGES.items():
        if found := re.search(pattern.replace("#", _NUMBER), cell, re.IGNORECASE):
            bound = Bound(**dict(zip(edges, map(_decimal, found.groups()), strict=True)))
            unit = re.search(r"\d (\w+) (?:or|and) ", found[0])
            return bound, f"{cell[: found.start()]} {unit[1] if unit else ''} {cell[found.end() :]}"
    return None


def entry_figure(content: Restriction) -> Decimal | None:
    """Return what a table would give for a restriction: its speed, or the most that it allows."""
    if content.mph:
        return Decimal(content.mph)
    if content.prohibited and len(content.when) == 1 and len(facts := content.when[0].facts) == 1:
        bound = getattr(content.when[0], facts[0])
        if facts[0] in FIGURES and bound.under is None and bound.at_most is None:
            most: Decimal | None = bound.over
            return most
    return None
