"""Yields ever looser ways to run a search. Each is tried if the one before found nothing."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from instructions.domain.search import query
from instructions.domain.search.index_terms import near_labels
from instructions.domain.search.synonyms import Phrase

from ..indexing.queries import SearchScope, in_titles, labelled, matched, stems

_MOST_STATIONS = 60
_MOST_RESPELT = 2


class QueryAttempt(NamedTuple):
    question: query.SearchQuery
    terms: query.QueryTerms
    beside: str = ""  # the terms that must go with a label
    read_as: str = ""  # the words searched for, if their spelling was corrected
    partial: bool = False  # some of the words are not asked for


def readings(reaches: Sequence[SearchScope], question: query.SearchQuery) -> Iterator[QueryAttempt]:
    if question.milepost:
        yield _at_milepost(reaches, question)
        return
    reading = _reading(question)
    yield reading
    if question.number:
        if reading.beside:
            yield reading._replace(beside="", partial=True)
        return
    unknown = _unknown(reaches, question.words)
    words = _corrected(reaches, question.words, unknown)
    if words != question.words:
        reading = _reading(query.read_question(" ".join(words)))._replace(read_as=" ".join(words))
        yield reading
    if known := tuple(word for word in words if word not in unknown):
        yield from _loosened(query.SearchQuery(known), reading.read_as, known != words)


def _reading(question: query.SearchQuery) -> QueryAttempt:
    known = stems(question.spellings())
    return QueryAttempt(
        question, query.terms(question.words, known), query.terms(question.beside, known).every
    )


def _at_milepost(reaches: Sequence[SearchScope], question: query.SearchQuery) -> QueryAttempt:
    """Search for a milepost, keeping only the other words that name a line that has it."""
    known = stems(question.spellings())
    beside = set(query.word_terms(question.beside, known).values())
    naming = {t for reach in reaches if beside for t in matched(reach, beside, question.labels)}
    asked = query.terms(question.words, known)
    return QueryAttempt(question, asked, " & ".join(sorted(naming)), partial=naming != beside)


def _loosened(question: query.SearchQuery, read_as: str, shortened: bool) -> Iterator[QueryAttempt]:
    """Yield searches for all the words that occur anywhere, then all but one, then any."""
    asked = _reading(question).terms
    for asking in dict.fromkeys([asked.every, asked.but_one, asked.any]):
        if asking and (shortened or asking != asked.every):
            yield QueryAttempt(question, asked._replace(every=asking), "", read_as, partial=True)


def _unknown(reaches: Sequence[SearchScope], words: Phrase) -> set[str]:
    each = query.word_terms(words, stems(query.SearchQuery(words).spellings()))
    held = {term for reach in reaches for term in matched(reach, each.values())}
    return {word for word, term in each.items() if term not in held}


def _corrected(reaches: Sequence[SearchScope], words: Phrase, unknown: Collection[str]) -> Phrase:
    """Correct the unknown words, by the names of stations and then by the words of titles."""
    near = {each for word in (*unknown, "".join(words)) for each in near_labels(word)}
    for labels in ([each for each in near if each.startswith("near")], near) if near else ():
        stations = (e for reach in reaches for e in labelled(reach, labels, _MOST_STATIONS))
        named = query.respelt(words, unknown, {getattr(e.content, "name", "") for e in stations})
        if named != words:
            words = named
            break
    doubtful = [word for word in words if word in unknown and query.one_typo_variants(word)]
    meant = {word: _in_a_title(reaches, word) for word in doubtful[:_MOST_RESPELT]}
    return tuple(meant.get(word, word) for word in words)


def _in_a_title(reaches: Sequence[SearchScope], word: str) -> str:
    near = stems(query.one_typo_variants(word))
    held = {stem for reach in reaches for stem in in_titles(reach, set(near.values()))}
    return next((each for each, stem in near.items() if stem in held), word)
