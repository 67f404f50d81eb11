"""Searches the index, and keeps the best matches that the ledger shows to be in force."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from instructions.domain.entry.contents import Content, Run
from instructions.domain.entry.entries import SYSTEM, Entry, ScopeName, Source
from instructions.domain.search.index_terms import index_entry, label, plain_words, title_label
from instructions.domain.search.partial import PartialQuery
from instructions.domain.search.query import (
    SearchQuery,
    mistakes_synonym,
    read_question,
    word_terms,
)
from instructions.domain.search.synonyms import other_wordings
from instructions.domain.text.rule_numbers import plain_number

from ..indexing.queries import (
    MOST_RANKED,
    Candidate,
    SearchScope,
    bulletins_to_come,
    entries_in_force,
    ranked,
    slow_orders,
    stems,
    terms_held,
)
from ..reading import register
from ..rules.rulebooks import Library
from ..rules.signals import books_used
from .fallbacks import QueryAttempt, other_searches, readings
from .hits import Hit, SearchMatch, hits

PAGE_SIZE = 20
# Having all the words counts for this much beside the index's own score, and as much in a title.
_WORTH_OF_WORDS = 6
# Whoever asks for slow orders is shown them before any title or rule that mentions them.
_WORTH_OF_SLOW_ORDER = 11


@dataclass(frozen=True, slots=True)
class Results:
    hits: list[Hit]
    following: int | None  # where the next page starts
    read_as: str = ""  # the words searched for, if their spelling was corrected
    partial: bool = False  # nothing has every word, so these lack some
    capped: bool = False  # there are more matches than were ranked
    suggestions: tuple[str, ...] = ()  # other searches to try, if this one found little

    @property
    def missing(self) -> tuple[str, ...]:
        """The words asked for that none of these hits has."""
        first = self.hits[0].missing if self.hits else ()
        return tuple(word for word in first if all(word in hit.missing for hit in self.hits))


class _Source(NamedTuple):
    library: Library
    reach: SearchScope
    where: ScopeName = SYSTEM


class _Proposed(NamedTuple):
    candidate: Candidate
    source: _Source


def search(
    libraries: Sequence[Library],
    typed: str,
    *,
    where: ScopeName = SYSTEM,
    start: int = 0,
    limit: int = PAGE_SIZE,
) -> Results:
    """Return a page of hits from these railroads and their adopted books. Check rights first."""
    sources = _sources(libraries, where)
    reaches, question = [each.reach for each in sources], read_question(typed)
    for reading in readings(reaches, question):
        question, proposed = reading.question, _proposed(sources, reading)
        found = list(islice(_in_force(proposed, start, question, limit + 5), limit + 1))
        if found or (start and next(_in_force(proposed, 0, question, limit), None)):
            following = found[limit][0] if len(found) > limit else None
            shown = hits([each for _, each in found[:limit]], question, where)
            capped = len(proposed) >= MOST_RANKED
            if not reading.partial:
                return Results(shown, following, reading.read_as, capped=capped)
            shown = _with_missing(shown, question)
            others = _suggestions(reaches, question, found=True)
            return Results(shown, following, reading.read_as, True, capped, others)
    return Results([], None, suggestions=_suggestions(reaches, question, found=False))


def upcoming_bulletins(libraries: Sequence[Library], typed: str) -> list[SearchMatch]:
    """Find the bulletins that a search names by number or title, and that are not yet in effect."""
    typed = typed[:200]
    number = plain_number(typed) if len(typed.split()) == 1 else ""  # "rule 2" names no bulletin
    labels = [title_label(typed)] if plain_words(typed) else []
    labels += [label("number", number)] if number else []
    found = []
    for library in libraries if labels else ():
        reach = library.reach
        if ids := bulletins_to_come(reach, labels):
            rows = register.bulletins(reach.head, library.moment).filter(pk__in=ids)
            pending = (each for each in rows if register.status(each, reach.at) == "pending")
            found += [
                SearchMatch(library, reach.head.railroad, b.source(reach.at)) for b in pending
            ]
    return found


def _suggestions(
    reaches: Sequence[SearchScope], question: SearchQuery, *, found: bool
) -> tuple[str, ...]:
    if question.number or question.milepost or not question.words:
        return ()
    return other_searches(reaches, question.words, found=found)


def _with_missing(shown: list[Hit], question: SearchQuery) -> list[Hit]:
    words = question.beside if question.labels else question.words
    terms = word_terms(words, stems(question.spellings()))
    keys = [
        (hit.found.entry.id if hit.found.entry else None, hit.found.bulletin.id) for hit in shown
    ]
    held = terms_held(keys, terms.values())
    return [
        replace(
            hit, missing=tuple(w for w, term in terms.items() if term not in held[key].anywhere)
        )
        for hit, key in zip(shown, keys, strict=True)
    ]


def _sources(libraries: Sequence[Library], where: ScopeName) -> list[_Source]:
    sources, whole = [], {library.head.railroad.slug for library in libraries}
    for library in libraries:
        reach, names = library.reach, books_used(library, where)
        if where != SYSTEM:
            stamps = list(library.head_of(where).stamps)
            own = (library.book(name).head for name in names if "/" not in name)
            stamps += [stamp for head in own if head for stamp in head.stamps]
            reach = replace(reach, scopes=tuple(stamp.scope_id for stamp in stamps))
        sources.append(_Source(library, reach, where))
        sources += [
            _Source(library, SearchScope.of(book.head, library.moment))
            for book in (library.book(name) for name in names if "/" in name)
            if book.head and book.owner not in whole
        ]
    return sources


def _proposed(sources: list[_Source], reading: QueryAttempt) -> list[_Proposed]:
    proposed = [
        _Proposed(candidate, source)
        for source in sources
        for candidate in _candidates(source.reach, reading)
    ]
    if reading.question.enough and proposed:
        proposed = list(_with_enough(proposed, reading.question.enough))
    return sorted(proposed, key=lambda each: -each.candidate.score)


def _candidates(reach: SearchScope, reading: QueryAttempt) -> list[Candidate]:
    found = ranked(reach, reading.terms, reading.question.labels, reading.beside)
    if reading.partial or not reading.question.asks_for_temporary:
        return found
    slow = slow_orders(reach, reading.terms, _WORTH_OF_SLOW_ORDER)
    listed = {each.entry_id for each in slow}
    return slow + [each for each in found if each.entry_id not in listed]


def _with_enough(proposed: list[_Proposed], enough: PartialQuery) -> Iterator[_Proposed]:
    """Keep the candidates that have enough of the words, and score them by how much they have."""
    keys = [(each.candidate.entry_id, each.candidate.bulletin_id) for each in proposed]
    held = terms_held(keys, [*enough.occurring, *enough.pairs])
    for (candidate, source), key in zip(proposed, keys, strict=True):
        if enough.accepts(held[key]):
            score = candidate.score + _WORTH_OF_WORDS * sum(map(enough.share, held[key]))
            yield _Proposed(candidate._replace(score=score), source)


def _in_force(
    proposed: list[_Proposed], start: int, question: SearchQuery, batch: int
) -> Iterator[tuple[int, SearchMatch]]:
    """Yield each match in force with its index in `proposed`, checking a batch at a time."""
    has_synonyms = proposed and any(other_wordings(question.words))
    known = stems(question.spellings()) if has_synonyms else {}
    while chosen := proposed[start : start + batch]:
        entries: dict[int | None, Entry[Content]] = {}
        bulletins: dict[int, Source] = {}
        for source in {id(each.source): each.source for each in chosen}.values():
            own = [each.candidate for each in chosen if each.source is source]
            ids = [each.entry_id for each in own if each.entry_id]
            entries |= {entry.id: entry for entry in entries_in_force(source.reach, ids)}
            bulletins |= _standing_bulletins(source, [c.bulletin_id for c in own if not c.entry_id])
        for place, (candidate, (library, reach, _)) in enumerate(chosen, start):
            entry, owner = entries.get(candidate.entry_id), reach.head.railroad
            if entry and known and mistakes_synonym(question.words, known, _indexed_text(entry)):
                continue
            if entry and not _misses_milepost(entry, candidate, question):
                yield place, SearchMatch(library, owner, entry.bulletin, entry)
            elif candidate.entry_id is None and candidate.bulletin_id in bulletins:
                yield place, SearchMatch(library, owner, bulletins[candidate.bulletin_id])
        start, batch = start + batch, batch * 2


def _indexed_text(entry: Entry[Content]) -> str:
    indexed = index_entry(entry.content, entry.scope.kind)
    return f"{indexed.title} {indexed.body} {entry.scope.slug}"


def _standing_bulletins(source: _Source, ids: list[int]) -> dict[int, Source]:
    if not ids:
        return {}
    library, reach, where = source
    head = reach.head if where == SYSTEM else library.head_of(where)
    rows = register.bulletins(head, library.moment).filter(pk__in=ids)
    return {b.pk: b.source(reach.at) for b in rows if register.status(b, reach.at) == "in_force"}


def _misses_milepost(entry: Entry[Content], candidate: Candidate, question: SearchQuery) -> bool:
    """Whether a run lacks the milepost searched for. Its labels are too coarse to tell."""
    run, mp = entry.content, question.milepost
    if not (mp and isinstance(run, Run)):
        return False
    low, high = sorted((run.from_mp.units, run.to_mp.units))
    return not (candidate.labels and low <= mp.units <= high)
