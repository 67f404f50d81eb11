"""Finds a railroad's temporary and upcoming bulletins, and the scopes where each applies."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from django.db.models import Q, Subquery

from instructions.domain.entry.times import Moment
from instructions.models import Coverage, Entry

from ..cache import TimedLRUCache
from . import records
from .heads import LedgerHead
from .open_lines import open_lines


@dataclass(frozen=True, slots=True)
class TemporaryBulletins:
    """Maps the ids of temporary and of upcoming bulletins, earliest first, to their scopes' ids."""

    temporary: Mapping[int, set[int]]
    upcoming: Mapping[int, set[int]]
    valid_until: datetime | None


class _Span(NamedTuple):
    bulletin_id: int
    scope_id: int
    starts: datetime
    ends: datetime | None
    voided_at: datetime | None = None


_found: TimedLRUCache[TemporaryBulletins] = TimedLRUCache(20_000)  # spans


def find_temporary(head: LedgerHead, moment: Moment) -> TemporaryBulletins:
    """Find temporary and upcoming bulletins. Upcoming, in the past, means published by then."""
    at, known = head.at(moment), head.known(moment)
    key = (head.railroad.latest_id, known, moment.asked)
    found = _found.get(key, at)
    if found is None:
        by_then = known if at >= moment.now else head.known(Moment(moment.now, known_at=at))
        lines = _present_lines(head, at) if moment.live else _lines(head, at, known, by_then)
        spans = [*lines, *_headings(head, at, known, by_then)]
        found = _grouped(spans, at)
        _found.put(key, found, at, found.valid_until, len(spans) + 1)
    return found


def _present_lines(head: LedgerHead, at: datetime) -> Iterator[_Span]:
    """Yield what `_lines` would for now, without reading history. Each publication reruns it."""
    for line in open_lines(head.railroad, at):
        yield _Span(line.bulletin_id, line.scope_id, line.starts, line.ends)
    own = head.railroad.bulletins.exclude(kind="track_bulletin")
    timed = Entry.objects.filter(Q(starts__gt=at) | Q(ends__gt=at), bulletin__in=own)
    ahead = {
        *own.filter(Q(effective__gt=at) | Q(expires__gt=at)).values_list("pk", flat=True),
        *timed.values_list("bulletin", flat=True),
    }
    yield from _lines(head, at, head.serial, head.serial, bulletin__in=ahead)


def _lines(
    head: LedgerHead, at: datetime, known: int, by_then: int, **only: object
) -> Iterator[_Span]:
    temporary = Q(in_force_until__isnull=False) | Q(bulletin__kind="track_bulletin")
    rows = records.not_over(records.published(known), at).filter(
        (temporary & Q(in_force_from__lte=at)) | Q(in_force_from__gt=at, serial__lte=by_then),
        bulletin__railroad=head.railroad,
        **only,
    )
    columns = ("bulletin_id", "scope_id", "in_force_from", "in_force_until", "voided_at")
    return map(_Span._make, rows.values_list(*columns).distinct())


def _headings(head: LedgerHead, at: datetime, known: int, by_then: int) -> Iterator[_Span]:
    """Yield the bulletins' own spans, since a general order or notice may have no entries."""
    void = records.whole_void(known, "bulletin")
    covered = Coverage.objects.annotate(voided_at=Subquery(void.values("at")))
    rows = covered.exclude(bulletin__kind="track_bulletin").filter(
        records.unless_voided_by(at),
        Q(bulletin__effective__lte=at, bulletin__expires__gt=at)
        | Q(bulletin__effective__gt=at, bulletin__publication__serial__lte=by_then),
        bulletin__railroad=head.railroad,
        bulletin__publication__serial__lte=known,
    )
    columns = ("bulletin_id", "scope_id", "bulletin__effective", "bulletin__expires", "voided_at")
    return (_Span(*row) for row in rows.values_list(*columns))


def _grouped(spans: list[_Span], at: datetime) -> TemporaryBulletins:
    temporary: dict[int, set[int]] = defaultdict(set)
    upcoming: dict[int, set[int]] = defaultdict(set)
    for span in sorted(spans, key=lambda span: (span.starts, span.bulletin_id)):
        (upcoming if span.starts > at else temporary)[span.bulletin_id].add(span.scope_id)
    edges = (edge for span in spans for edge in (span.starts, span.ends, span.voided_at))
    valid_until = min((edge for edge in edges if edge and edge > at), default=None)
    return TemporaryBulletins(dict(temporary), dict(upcoming), valid_until)
