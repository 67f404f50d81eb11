"""Decides which words may be typing errors, and what may have been meant by them."""

from collections.abc import Collection
from itertools import pairwise

from .english import is_obscure, times_heard
from .index_terms import plain_words
from .query import one_typo_variants
from .synonyms import other_wordings

_KEYS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
# One of these letters is typed for another: they sound alike, or their keys touch.
_CONFUSED = (
    *("aeiouy", "ckq", "csz", "gj", "dt", "fv"),
    *(a + b for row in _KEYS for a, b in pairwise(row)),
    *(
        key + above
        for upper, lower in pairwise(_KEYS)
        for n, key in enumerate(lower)
        for above in upper[n : n + 2]
    ),
)
_SHORTEST_OFFERED = 5


def is_misspelled(word: str) -> bool:
    """Whether a word is neither English nor one of the trade's short forms."""
    return word.isalpha() and not times_heard(word) and not any(other_wordings((word,)))


def likely_meanings(word: str) -> list[str]:
    """List the spellings that a slip of the finger or of the ear would turn into this word."""
    return [each for each in dict.fromkeys(one_typo_variants(word)) if _is_likely(word, each)]


def _is_likely(typed: str, meant: str) -> bool:
    if len(meant) > len(typed):
        return True
    changed = [(a, b) for a, b in zip(typed, meant, strict=False) if a != b]
    if len(meant) == len(typed) and len(changed) != 1:
        return bool(changed)
    # Four letters are often initials, and are a wrong letter away from too many words.
    if len(typed) <= 4:
        return False
    return len(meant) < len(typed) or any({*changed[0]} <= {*group} for group in _CONFUSED)


def other_spellings(word: str) -> list[str]:
    """List the usual spelling of a word that dictionaries also allow, such as `detecter`."""
    return [word[:-2] + "or"] if word.endswith("er") and is_obscure(word) else []


def station_like(word: str, stations: Collection[str]) -> str:
    """Return the station whose name is one typo from a word, or starts with it, if there is one."""
    if len(word) < _SHORTEST_OFFERED:
        return ""
    near = set(one_typo_variants(word))
    names = (" ".join(plain_words(station)) for station in sorted(stations, key=len))
    return next((name for name in names if name in near or name.startswith(word)), "")
