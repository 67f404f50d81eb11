"""Decides whether a passage that has only some of the words is still about what was asked.

The rarer a word is in everyday speech, the more it says of the subject: "detector went off" is
about detectors, but "cow on the track" is not about track.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import combinations, pairwise
from math import log
from typing import NamedTuple

from .english import times_heard
from .synonyms import Phrase, other_wordings

# Times heard: "go" is about the first, "signal" 50,000, "detector" 4,000 and "tonnage" 300.
_COMMONEST, _RARE, _RAREST = 3_000_000, 5_000, 1_000
_FEW_PASSAGES = 5
_MOST_COMBINED = 6


class Held(NamedTuple):
    """The `tsquery` terms that a passage has."""

    anywhere: frozenset[str]
    in_title: frozenset[str]


@dataclass(frozen=True, slots=True)
class PartialQuery:
    """What a passage needs if none has every word. Its words are given as `tsquery` terms."""

    weights: Mapping[str, float]  # of every word asked
    occurring: tuple[str, ...]  # the words that some passage has, weightiest first
    rare: frozenset[str]  # each is enough alone
    enough_in_title: frozenset[str]  # one of two words, if the trade has synonyms for it: "hurt"
    pairs: tuple[str, ...]  # two words side by side, as they were typed

    @classmethod
    def of(
        cls,
        words: Phrase,
        terms: Mapping[str, str],
        stems: Mapping[str, str],
        passages: Mapping[str, int],
    ) -> "PartialQuery":
        """Build it from each word's term and stem, and the number of passages that have it."""
        heard = {term: _heard(word, stems[word]) for word, term in terms.items()}
        counts = {term: passages[word] for word, term in terms.items() if passages[word]}
        of_the_trade = {term for word, term in terms.items() if _has_synonyms(word)}
        few = {t for t, count in counts.items() if count <= _FEW_PASSAGES and t in of_the_trade}
        return cls(
            weights={t: max(log(_COMMONEST / max(n, _RAREST)), 1) for t, n in heard.items()},
            occurring=tuple(sorted(counts, key=heard.__getitem__)),
            rare=frozenset(term for term in counts if heard[term] <= _RARE),
            enough_in_title=frozenset(few if len(terms) == 2 else ()),
            pairs=tuple(
                f"{terms[a]} <-> {terms[b]}"
                for a, b in pairwise(words)
                if passages.get(a) and passages.get(b)
            ),
        )

    def candidates(self) -> str:
        """Build a `tsquery` for the passages that may have enough."""
        any_two = map(" & ".join, combinations(self.occurring[:_MOST_COMBINED], 2))
        return " | ".join([*sorted(self.rare | self.enough_in_title), *any_two])

    def share(self, terms: Collection[str]) -> float:
        """Return the part of the whole question that these terms make up, by weight."""
        return sum(w for t, w in self.weights.items() if t in terms) / sum(self.weights.values())

    def accepts(self, held: Held) -> bool:
        if held.anywhere & self.rare or held.in_title & {*self.enough_in_title, *self.pairs}:
            return True
        if held.anywhere.intersection(self.pairs):
            return self.share(held.anywhere) > 1 / 2
        several = len(held.anywhere) > 1 and bool(held.in_title)
        return several and self.share(held.anywhere) > 2 / 3


def _has_synonyms(word: str) -> bool:
    return len(word) > 2 and any(other_wordings((word,)))


def _heard(word: str, stem: str) -> int:
    """Count a word as its commonest form, since the index holds "flashed" as "flash"."""
    # So short a word is a piece of a name, as "San" is, unless it is a short form such as "CTC".
    if word.isalpha() and (len(word) > 3 or times_heard(word) > _RARE or _has_synonyms(word)):
        roots = (stem, f"{stem}e") if word.endswith(("ed", "ly")) else ()
        return max(map(times_heard, (word, word.removesuffix("s"), *roots)))
    # A signal's number or an engine's class names one thing. A small or round figure does not.
    return 0 if len(word) > 3 and not word.endswith("00") else _COMMONEST
