"""Finds "Rule 104(d)", "D&L Rule 290" and "Item 24 of Third Subdivision" in a text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

_NUMBER = (
    r"(?:[A-Z]{1,3}-?)?\d{1,5}(?:\.\d{1,3}){0,4}(?:-?[A-Za-z](?![\w&]))?"
    r"(?: ?\((?:[A-Za-z]|\d{1,2})\)){0,2}(?![\w%]|[.,]\d)"
)
_LETTER = r"(?<!rule )[A-Z](?![\w&'’-]|\.\w)"
_WORD = r"(?P<word>(?i:rule|item)(?P<plural>[sS])?)\s(?:No\.\s?)?"
_FIRST = re.compile(rf"\b{_WORD}(?P<number>{_NUMBER}|{_LETTER})")
_NEXT = re.compile(
    rf"(?:,?\s(?i:and|or|to|through)|,)\s(?P<whole>(?:{_WORD})?(?P<number>{_NUMBER}))"
    r"(?!\s(?i:mph|miles?|feet|ft|cars|tons|minutes)\b)"
)
_NAME = r"(?:[A-Z]\.)+(?:&(?:[A-Z]\.)+)?|[A-Z][\w&'’-]{0,30}"
_AFTER = re.compile(
    r",?\s(?:(?i:of|in|on|from)\s(?i:the)\s|(?i:of)\s)"
    rf"(?P<name>(?:\d{{1,4}}(?:st|nd|rd|th)?\s)?(?:{_NAME})(?:\s(?:(?:of|and|&)\s)?"
    rf"(?!(?i:rule|item)s?\s+\S{{0,4}}\d)(?:{_NAME})){{0,7}}|division|system)"
)
_BEFORE = re.compile(rf"(?:(?<![\w&.])(?:{_NAME}|division(?:['’]s)?|system)\s){{1,5}}$")
# Words that have a capital only because a sentence starts with them.
_OPENERS = """
    a after all also although and apply as at because before both but by check comply concerning
    consult despite do each either except exception follow following for from here however if
    important in instead is it like mind modify neither never no nor not note notwithstanding now
    obey observe of on once only or other otherwise our per read recall refer regarding remember
    replace review revised see since so study that the then there therefore these this though thus
    to under unless unlike until use using when whenever where wherever while with within without
    add amend change delete new always again amends adds changes deletes replaces modifies
    supersedes supplements applies means requires
"""
_NOT_NAMES = frozenset(_OPENERS.split())


@dataclass(frozen=True, slots=True)
class Reference:
    start: int
    end: int
    kind: Literal["rule", "item"]
    number: str
    of: str = ""  # the book, or for an item the subdivision, as the text names it


def references(text: str) -> Iterator[Reference]:
    """Yield a text's references in order. A name before or after a list applies to all of it."""
    position = 0
    while first := _FIRST.search(text, position):
        kind: Literal["rule", "item"] = "rule" if first["word"][0] in "rR" else "item"
        found, position = [(*first.span(), first["number"])], first.end()
        while (following := _NEXT.match(text, position)) and (
            following["word"][0].casefold() == kind[0] if following["word"] else first["plural"]
        ):
            found.append((*following.span("whole"), following["number"]))
            position = following.end()
        name = _name_after(text, position, kind) or _name_before(text, first.start(), kind)
        yield from (Reference(start, end, kind, number, name) for start, end, number in found)


def book_name_before(text: str, position: int) -> str:
    """Return the book named in "the Joint Code's restricted speed", given where the term starts."""
    owned = text[max(position - 3, 0) : position] in ("'s ", "’s ")
    return _name_before(text, position, "rule") if owned else ""


def _name_after(text: str, position: int, kind: str) -> str:
    after = _AFTER.match(text, position)
    if after is None or (kind == "rule" and _is_territory(after["name"])):
        return ""
    # "Rule 93 on the Quarry Branch" names a place, and "Rule 93 in the Operating Code" a book.
    placed = not after[0].lstrip(", ").casefold().startswith("of")
    if placed and not re.search(r"(?i)code|rules|book|sub|division|(?-i:[A-Z]{3})", after["name"]):
        return ""
    return "" if re.match(r"(?i)(rule|item)s?\b", after["name"]) else after["name"]


def _name_before(text: str, position: int, kind: str) -> str:
    before = _BEFORE.search(text, max(position - 160, 0), position)
    words = before[0].split() if before else []
    plain = [n for n, word in enumerate(words) if word.casefold() in _NOT_NAMES]
    name = re.sub(r"['’]s$", "", " ".join(words[plain[-1] + 1 :] if plain else words))
    return "" if kind == "rule" and _is_territory(name) else name


def _is_territory(name: str) -> bool:
    """Whether a name is a territory's and so no book's, as in "the division's Rule 705"."""
    return re.search(r"(?i)\b(sub|subdivision|division|system)\b", name) is not None
