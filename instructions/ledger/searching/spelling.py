"""Corrects the typing errors in a search. A real word is never changed, only asked about."""

from collections.abc import Collection, Iterable, Sequence

from instructions.domain.search import query, typos
from instructions.domain.search.english import is_obscure, times_heard
from instructions.domain.search.index_terms import near_labels, plain_words
from instructions.domain.search.synonyms import Phrase
from instructions.domain.text.description import describe

from ..indexing.queries import SearchScope, entries_with, in_titles, labelled, passage_counts, stems

_MOST_STATIONS = 60
_MOST_RESPELT = 3
_MOST_READ = 10
_SHORTEST_UNLISTED = 5


def corrected(reaches: Sequence[SearchScope], words: Phrase, unknown: Collection[str]) -> Phrase:
    """Correct those of the unknown words that are not English.

    A station's name one typo away comes first, then any word of the railroad's that is as near,
    then a station's name that is only similar.
    """
    wrong = [w for w in unknown if typos.is_misspelled(w) or typos.other_spellings(w)]
    wrong = wrong[:_MOST_RESPELT]
    if not wrong:
        return words
    labels = {each for word in (*wrong, "".join(words)) for each in near_labels(word)}
    near = [each for each in labels if each.startswith("near")]
    names = [word for word in wrong if typos.is_misspelled(word)]
    words = query.respelt(words, names, _stations(reaches, near))
    for word in wrong:
        if word in words:
            meant = _word_meant(reaches, word, [w for w in words if w not in unknown])
            words = tuple(meant if each == word else each for each in words)
    if any(word in words for word in names):
        words = query.respelt(words, names, _stations(reaches, labels))
    return words


def offered(reaches: Sequence[SearchScope], words: Phrase, unknown: Collection[str]) -> Phrase:
    """Replace each unknown word by a station's name like it, or a very rare word by a usual one."""
    doubtful = [word for word in unknown if times_heard(word)][:_MOST_RESPELT]
    stations = _stations(reaches, {each for word in doubtful for each in near_labels(word)})
    meant = {
        word: typos.station_like(word, stations)
        or (_commonest(reaches, typos.likely_meanings(word), ()) if is_obscure(word) else "")
        for word in doubtful
    }
    respelled = (part for word in words for part in (meant.get(word) or word).split())
    obscure = [word for word in doubtful if is_obscure(word)]
    return query.respelt(tuple(respelled), obscure, stations)


def usual_phrase(reaches: Sequence[SearchScope], words: Phrase, unknown: Collection[str]) -> Phrase:
    """Find the printed phrase that these words miss by one typo: "restricted sped"."""
    if len(unknown) != 1 or len(words) < 2:
        return words
    (word,) = unknown
    near = filter(times_heard, typos.likely_meanings(word))
    phrases = [tuple(meant if each == word else each for each in words) for meant in near]
    known = stems({each for phrase in phrases for each in phrase})
    terms = {
        " <-> ".join(f"'{known[each]}'" for each in phrase): phrase
        for phrase in phrases
        if known.keys() >= {*phrase}
    }
    printed = (+passage_counts(reaches, terms)).most_common(1)
    return terms[printed[0][0]] if printed else words


def _stations(reaches: Sequence[SearchScope], labels: Collection[str]) -> set[str]:
    found = (e for reach in reaches if labels for e in labelled(reach, labels, _MOST_STATIONS))
    return {getattr(entry.content, "name", "") for entry in found}


def _word_meant(reaches: Sequence[SearchScope], word: str, beside: Sequence[str]) -> str:
    if usual := typos.other_spellings(word):
        return _commonest(reaches, usual, beside) or word
    near = typos.likely_meanings(word)
    if meant := _commonest(reaches, near, beside):
        return meant
    return (_as_printed(reaches, near) if len(word) >= _SHORTEST_UNLISTED else "") or word


def _commonest(reaches: Sequence[SearchScope], near: Iterable[str], beside: Sequence[str]) -> str:
    """Pick the English word that the railroad uses most, above all beside the other words."""
    english = sorted(filter(times_heard, near), key=times_heard, reverse=True)
    if not english:
        return ""
    known = stems(query.SearchQuery(tuple(english), beside=tuple(beside)).spellings())
    others = query.word_terms(tuple(beside), known).values()
    alone = {w: term for word in english for w, term in query.word_terms((word,), known).items()}
    together = {word: " & ".join([term, *others]) for word, term in alone.items()}
    counts = passage_counts(reaches, {*alone.values(), *together.values()})
    used = [word for word in alone if counts[alone[word]]]
    return max(used, key=lambda w: (counts[together[w]], counts[alone[w]]), default="")


def _as_printed(reaches: Sequence[SearchScope], near: Collection[str]) -> str:
    """Pick a word of the trade, such as "trainmaster". The index has only its stem."""
    known = set(stems(near).values())
    for reach in reaches if known else ():
        titled = " | ".join(f"'{stem}':A" for stem in in_titles(reach, known))
        terms = titled or " | ".join(f"'{stem}'" for stem in known)
        for entry in entries_with(reach, terms, _MOST_READ):
            for word in plain_words(describe(entry.content).in_full):
                if forms := [f for f in (word, word.removesuffix("s"), f"{word}s") if f in near]:
                    return forms[0]
    return ""
