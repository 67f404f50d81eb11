"""Parses what somebody typed into the search box."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from string import ascii_lowercase
from typing import NamedTuple

from ..entry.mileposts import Milepost, PlaceError
from ..text.rule_numbers import family, plain_number
from .index_terms import label, mile_label, plain_words, title_label
from .partial import PartialQuery
from .synonyms import Phrase, other_wordings

MOST_WORDS = 40
_NUMBER = (
    r"(?:[a-z]{1,3}[- ]?)?\d+(?:[.-]\d+)*(?:\s?-?\s?[a-z]\b)?(?:\s?\(\s?\w{1,2}\s?\)?){0,2}(?!\w)"
)
_NUMBERED = re.compile(
    rf"(?:\b(?P<kind>rule|item|station)s?\s*(?:no\b\.?|#)?\s*(?P<number>{_NUMBER}|[a-z]\b))"
)
_MILEPOST = re.compile(
    r"\b(?:m\.?\s?p\.?|mile\s?post|mile)\s*((?:[a-z]{1,4} ?)?-?\d[\d.+]*(?<![.+])[a-z]{0,2})\b"
)
# Words of a spoken question that say nothing of its subject. Postgres drops "the" and its like.
_FILLER_WORDS = frozenset(
    {"find", "get", "go", "got", "many", "mean", "much", "must", "near", "need", "please", "say"}
    | {"show", "sub", "subdivision", "tell"}
    | {"arent", "cant", "didnt", "doesnt", "dont", "im", "isnt", "whats", "wheres", "wont"}
    | {"could", "may", "shall", "supposed", "would"}
)
# "Won't" is not "won".
_CONTRACTION = re.compile(r"\b[a-z]+n['’]t\b|(?<=[a-z])['’](?:d|ll|m|re|ve)\b")
_OF_ANY_MILEPOST = frozenset({"fast", "limit", "max", "restriction", "restrictions", "speed"})

Stems = Mapping[str, str]  # a word that Postgres passes over has none


@dataclass(frozen=True, slots=True)
class SearchQuery:
    """A parsed search. An entry matches by `words`, or by `labels` together with `beside`."""

    words: tuple[str, ...] = ()
    labels: Mapping[str, float] = field(default_factory=dict)  # each with what a match is worth
    beside: tuple[str, ...] = ()
    milepost: Milepost | None = None
    number: str = ""
    enough: PartialQuery | None = None  # if only some of `words` are needed

    def spellings(self) -> set[str]:
        """List every word of the query whose stem is needed."""
        return {word for phrase in self.phrases() for word in phrase}

    @property
    def asks_for_temporary(self) -> bool:
        return "temporary" in self.spellings()

    def phrases(self) -> set[Phrase]:
        """Return every word and phrase that it asks for, synonyms included."""
        return {phrase for words in (self.words, self.beside) for _, phrase in _wordings(words)}


def read_question(typed: str) -> SearchQuery:
    text = re.sub(r"^r[. ]+(?=\d)", "rule ", " ".join(typed.casefold().split())[:200])
    words = _subject(text)
    title = {title_label(text): 6.0} if words else {}
    if (found := _MILEPOST.search(text)) and (mp := _milepost(found[1])):
        rest = tuple(w for w in _subject(text.replace(found[0], " ")) if w not in _OF_ANY_MILEPOST)
        figure = tuple(plain_words(mp.figure))
        return SearchQuery((*figure, *rest), {mile_label(mp): 12}, rest, mp)
    if found := _NUMBERED.search(text):
        number, rest = plain_number(found["number"]), _subject(text.replace(found[0], " "))
        labels = _number_labels(number, found["kind"]) | title
        return SearchQuery(words if found["kind"] == "station" else (), labels, rest, number=number)
    number = plain_number(text)
    if not number:
        return SearchQuery()
    if not re.fullmatch(_NUMBER, text):
        return SearchQuery(words, title | {label("rule", number): 6, label("number", number): 6})
    labels, mp = _number_labels(number, "") | title, _milepost(text)
    if mp:
        labels[mile_label(mp)] = 9 if "." in text or "+" in text else 4
    # As words, "10-I" would find every 10 mph.
    lettered = any(len(word) == 1 and word.isalpha() for word in words)
    return SearchQuery(() if lettered else words, labels, milepost=mp, number=number)


def _subject(text: str) -> tuple[str, ...]:
    words = plain_words(_CONTRACTION.sub(" ", text))
    return tuple([word for word in words if word not in _FILLER_WORDS] or words)[:MOST_WORDS]


def _milepost(written: str) -> Milepost | None:
    with suppress(PlaceError):
        return Milepost.parse(written)
    return None


def _number_labels(number: str, kind: str) -> dict[str, float]:
    if kind in ("item", "station"):
        return {label("number", number): 12, label("cites-item", number): 3}
    labels: dict[str, float] = {label("rule", number): 12, label("cites-rule", number): 3}
    labels[label("number", number)] = 7 if kind else 12
    # Whoever asks for 104 may want 104(d), and whoever asks for 104(d) may want 104.
    labels[label("family" if family(number) == number else "rule", family(number))] = 5
    return labels


def _wordings(words: Phrase) -> Iterator[tuple[range, Phrase]]:
    """Yield each wording with the word positions that it covers: "hot box" is also "hotbox"."""
    for n, word in enumerate(words):
        yield range(n, n + 1), (word,)
        if n:
            yield range(n - 1, n + 1), (words[n - 1] + word,)
        for cut in range(2, len(word) - 2) if word.isalpha() and len(word) <= 16 else ():
            yield range(n, n + 1), (word[:cut], word[cut:])
    yield from other_wordings(words)


def word_terms(words: Phrase, stems: Stems) -> dict[str, str]:
    """Map each word to a Postgres `tsquery` for all its wordings. Stems hold no quotes."""
    ways: dict[str, list[str]] = {word: [] for word in words if word in stems}
    for places, phrase in _wordings(words):
        if stems.keys() >= set(phrase):
            for word in ways.keys() & {words[n] for n in places}:
                ways[word].append(" <-> ".join(f"'{stems[each]}'" for each in phrase))
    return {word: f"({' | '.join(way)})" for word, way in ways.items()}


def mistakes_synonym(words: Phrase, stems: Stems, text: str) -> bool:
    """Tell whether a text answers a word only by another word that has a synonym's stem.

    "Explosives" stands for "hazmat". Postgres gives "explosions" the same stem, and it does not.
    """
    held = set(plain_words(text))
    for n in range(len(words)):
        ways = {w for places, phrase in other_wordings(words) if n in places for w in phrase}
        ways = {*ways, words[n]} & stems.keys()
        loose = {w for w in ways - {words[n]} if not stems[w].startswith(_uninflected(w))}
        alike = {w for w in held if w.startswith(tuple(stems[way] for way in ways))}
        sound = (*map(_uninflected, loose), *(stems[way] for way in ways - loose))
        if loose and alike and not any(w.startswith(sound) or w in stems.values() for w in alike):
            return True
    return False


def _uninflected(word: str) -> str:
    """Drop an ending that leaves the meaning as it is, and what may change before one."""
    return re.sub(r"(?:(.)\1)?(?:ing|ed|e?s|e|y)$", r"\1", word)


class QueryTerms(NamedTuple):
    """A question's words, as `tsquery` texts."""

    every: str
    any: str
    phrase: str
    but_one: str  # all the words but any one


def terms(words: Phrase, stems: Stems) -> QueryTerms:
    each = list(word_terms(words, stems).values())
    fewer = (" & ".join(each[:n] + each[n + 1 :]) for n in range(len(each)))
    return QueryTerms(
        every=" & ".join(each),
        any=" | ".join(each),
        phrase=" <-> ".join(each),
        but_one=" | ".join(fewer) if len(each) > 2 else "",
    )


def one_typo_variants(word: str) -> list[str]:
    """List the spellings one typo away. A short word gets none: too many words are that near."""
    if not (4 <= len(word) <= 16 and word.isalpha()):
        return []
    cuts = [(word[:n], word[n:]) for n in range(1, len(word) + 1)]
    return [
        *(a + b[1::-1] + b[2:] for a, b in cuts),
        *(a + letter + b for a, b in cuts for letter in ascii_lowercase),
        *(a + letter + b[1:] for a, b in cuts for letter in ("", *ascii_lowercase)),
    ]


def respelt(words: Phrase, unknown: Collection[str], stations: Collection[str]) -> Phrase:
    """Replace each unknown word that is close to a station's name, or starts it, by that name."""
    names = [plain_words(station) for station in stations]
    known = {word: [word] for name in names for word in name} | {"".join(n): n for n in names}

    def likeness(typed: str, name: str) -> float:
        return max(SequenceMatcher(None, typed, name).ratio(), 0.75 * name.startswith(typed))

    def nearest(typed: str) -> list[str]:
        score, name = max(((likeness(typed, name), name) for name in known), default=(0, ""))
        return known[name] if score >= 0.75 and len(typed) > 3 and typed.isalpha() else [typed]

    whole = nearest("".join(words))
    if len(whole) >= len(words) > 1 and all(w in unknown or w in whole for w in words):
        return tuple(whole)
    return tuple(w for typed in words for w in (nearest(typed) if typed in unknown else [typed]))
