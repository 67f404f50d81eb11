"""Yields ever looser ways to run a search. Each is tried if the one before found nothing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from instructions.domain.search import query
from instructions.domain.search.english import times_heard
from instructions.domain.search.partial import PartialQuery
from instructions.domain.search.synonyms import Phrase

from ..indexing.queries import SearchScope, matched, passage_counts, stems
from .spelling import corrected, offered, usual_phrase

_MOST_OFFERED = 3


class QueryAttempt(NamedTuple):
    question: query.SearchQuery
    terms: query.QueryTerms
    beside: str = ""  # the terms that must go with a label
    read_as: str = ""  # the words searched for, if their spelling was corrected
    partial: bool = False  # some of the words are not asked for


class _Words(NamedTuple):
    typed: Phrase
    stems: query.Stems
    terms: Mapping[str, str]
    passages: Mapping[str, int]  # how many have each word

    @property
    def unknown(self) -> list[str]:
        return [word for word, count in self.passages.items() if not count]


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
    words = _looked_up(reaches, question.words)
    meant = corrected(reaches, words.typed, words.unknown)
    if meant != words.typed:
        reading = _reading(query.read_question(" ".join(meant)))._replace(read_as=" ".join(meant))
        yield reading
        words = _looked_up(reaches, meant)
    yield from _loosened(words, reading.read_as)


def other_searches(reaches: Sequence[SearchScope], typed: Phrase, *, found: bool) -> Phrase:
    """Suggest another spelling or else, if nothing was found, the words that occur."""
    words = _looked_up(reaches, typed)
    meant = offered(reaches, typed, words.unknown)
    if meant == typed and not found:
        meant = usual_phrase(reaches, typed, words.unknown)
    if meant != typed and not {*meant} & {*words.unknown}:
        return (" ".join(meant),)
    if found or len(words.terms) < 2:
        return ()
    occurring = (w for w, count in words.passages.items() if count and w.isalpha() and len(w) > 2)
    return tuple(sorted(occurring, key=times_heard)[:_MOST_OFFERED])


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


def _looked_up(reaches: Sequence[SearchScope], words: Phrase) -> _Words:
    known = stems(query.SearchQuery(words).spellings())
    terms = query.word_terms(words, known)
    counts = passage_counts(reaches, terms.values())
    return _Words(words, known, terms, {word: counts[term] for word, term in terms.items()})


def _loosened(words: _Words, read_as: str) -> Iterator[QueryAttempt]:
    """Yield searches for all the words that occur anywhere, then the rare ones, then enough."""
    if len(words.terms) < 2 or len(words.unknown) == len(words.terms):
        return
    enough = PartialQuery.of(words.typed, words.terms, words.stems, words.passages)
    question = query.SearchQuery(words.typed)
    asked = query.terms(words.typed, words.stems)._replace(phrase=" | ".join(enough.pairs))
    narrow = [enough.occurring] if words.unknown and enough.rare else []
    narrow += [tuple(sorted(enough.rare))] if len(enough.rare) > 1 else []
    for needed in narrow:
        every = " & ".join(needed)
        yield QueryAttempt(question, asked._replace(every=every), "", read_as, partial=True)
    if some := enough.candidates():
        wide = replace(question, enough=enough)
        yield QueryAttempt(wide, asked._replace(every=some), "", read_as, partial=True)
