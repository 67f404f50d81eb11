"""Searches the index, and keeps the best matches that the ledger shows to be in force."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from instructions.domain.entry.contents import Content, Run
from instructions.domain.entry.entries import SYSTEM, Entry, ScopeName, Source
from instructions.domain.search.query import SearchQuery, read_question

from ..indexing.queries import MOST_RANKED, Candidate, SearchScope, entries_in_force, ranked
from ..reading import register
from ..rules.rulebooks import Library
from ..rules.signals import books_used
from .fallbacks import QueryAttempt, readings
from .hits import Hit, SearchMatch, hits

PAGE_SIZE = 20


@dataclass(frozen=True, slots=True)
class Results:
    hits: list[Hit]
    following: int | None  # where the next page starts
    read_as: str = ""  # the words searched for, if their spelling was corrected
    partial: bool = False  # nothing has every word, so these lack some
    capped: bool = False  # there are more matches than were ranked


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
    for reading in readings([each.reach for each in sources], read_question(typed)):
        question, proposed = reading.question, _proposed(sources, reading)
        found = list(islice(_in_force(proposed, start, question, limit + 5), limit + 1))
        if found or (start and next(_in_force(proposed, 0, question, limit), None)):
            following = found[limit][0] if len(found) > limit else None
            shown = hits([each for _, each in found[:limit]], question, where)
            capped = len(proposed) >= MOST_RANKED
            return Results(shown, following, reading.read_as, reading.partial, capped)
    return Results([], None)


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
    labels = reading.question.labels
    proposed = [
        _Proposed(candidate, source)
        for source in sources
        for candidate in ranked(source.reach, reading.terms, labels, reading.beside)
    ]
    return sorted(proposed, key=lambda each: -each.candidate.score)


def _in_force(
    proposed: list[_Proposed], start: int, question: SearchQuery, batch: int
) -> Iterator[tuple[int, SearchMatch]]:
    """Yield each match in force with its index in `proposed`, checking a batch at a time."""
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
            if entry and not _misses_milepost(entry, candidate, question):
                yield place, SearchMatch(library, owner, entry.bulletin, entry)
            elif candidate.entry_id is None and candidate.bulletin_id in bulletins:
                yield place, SearchMatch(library, owner, bulletins[candidate.bulletin_id])
        start, batch = start + batch, batch * 2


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
