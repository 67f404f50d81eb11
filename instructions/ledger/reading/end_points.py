"""The end points of a railroad's subdivisions, for lists of them."""

from collections import defaultdict
from collections.abc import Iterator

from instructions.domain.entry.entries import Record, ScopeName
from instructions.domain.entry.times import Moment
from instructions.domain.timetables.sections import end_points
from instructions.domain.timetables.timetable import Timetable

from ..cache import TimedLRUCache
from . import records
from .directory import DirectoryEntry, subdivisions
from .heads import LedgerHead
from .temporary_bulletins import find_temporary

_present: TimedLRUCache[str] = TimedLRUCache(20_000)  # subdivisions


def subdivision_ends(head: LedgerHead, moment: Moment) -> dict[ScopeName, str]:
    """Give each subdivision's "Alder to Summit". A publication re-reads only those it touched."""
    listings, at = subdivisions(head, moment), head.at(moment)
    ends, missing = {}, []
    for each in listings:
        if moment.live and (kept := _present.get((each.id, each.latest), at)) is not None:
            ends[each.scope] = kept
        else:
            missing.append(each)
    for each, words in _read(head, moment, missing) if missing else ():
        ends[each.scope] = words
        if moment.live:
            _present.put(
                (each.id, each.latest), words, at, find_temporary(head, moment).valid_until
            )
    return ends


def _read(
    head: LedgerHead, moment: Moment, listings: list[DirectoryEntry]
) -> Iterator[tuple[DirectoryEntry, str]]:
    rows = records.published(head.known(moment)).filter(
        scope_id__in=[each.id for each in listings], kind__in=("run", "station")
    )
    by_scope: dict[ScopeName, list[Record]] = defaultdict(list)
    for record in records.read_winners(rows, head.at(moment)):
        by_scope[record.scope].append(record)
    for each in listings:
        bare = Timetable(
            railroad=head.railroad.slug,
            scope=each.scope,
            railroad_zone=head.railroad.zone,
            entries=tuple(filter(None, (record.entry for record in by_scope[each.scope]))),
        )
        yield each, end_points(bare)
