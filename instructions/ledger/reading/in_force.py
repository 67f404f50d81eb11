"""What is in force at a moment. Pages, PDFs, search, exports and the API all start here."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import blake2s
from typing import NamedTuple

from django.db.models import F, OuterRef, Q, QuerySet, Subquery

from instructions.domain.entry.contents import Content
from instructions.domain.entry.entries import Entry, Record, Source
from instructions.domain.entry.times import Moment, stamp
from instructions.domain.memo import remember
from instructions.domain.timetables.timetable import Timetable
from instructions.models import Bulletin, Publication
from instructions.models import Entry as EntryRow

from ..cache import TimedLRUCache
from . import records
from .heads import LedgerHead, NotFoundError, ScopeVersion
from .superseded import superseded

# A trip sheet looks this far beyond the departure.
LOOK_AHEAD = timedelta(hours=12)


@dataclass(frozen=True, slots=True)
class _State:
    """One scope's share of a timetable."""

    entries: tuple[Entry[Content], ...]
    bulletins: tuple[Source, ...]
    valid_until: datetime | None
    superseded: tuple[Entry[Content], ...] = ()
    cancels: tuple[Record, ...] = ()


# Capacities are counted in entries.
_states: TimedLRUCache[_State] = TimedLRUCache(10_000)
# One for each scope. Other moments are kept apart, and cannot push out what every crew asks for.
_present: TimedLRUCache[tuple[Hashable, Timetable]] = TimedLRUCache(110_000)
_other_moments: TimedLRUCache[Timetable] = TimedLRUCache(4_000)


def timetable(head: LedgerHead, moment: Moment) -> Timetable:
    """Return a scope's timetable at a moment, or raise NotFoundError if it has none then."""
    found = timetable_or_empty(head, moment)
    if head.scope.kind != "railroad" and found.facts_entry is None:
        if not head.stamps or head.stamps[0].publication is None:
            raise NotFoundError(f"{head.railroad.name} has no {head.scope}.")
        raise not_in_effect(head, moment)
    return found


def not_in_effect(head: LedgerHead, moment: Moment) -> NotFoundError:
    zone = head.railroad.zone
    known = f", as known at {stamp(moment.known_at, zone)}" if moment.known_at else ""
    return NotFoundError(f"No timetable is in effect here at {stamp(moment.at, zone)}{known}.")


def timetable_or_empty(head: LedgerHead, moment: Moment) -> Timetable:
    """Return a scope's timetable at a moment, even if it is empty, as before its first draft."""
    at, known = head.at(moment), head.known(moment)
    place, stamps = (head.railroad.pk, head.scope), tuple(_key(s, known) for s in head.stamps)
    if (kept := _present.get(place, at)) and kept[0] == stamps:
        return kept[1]
    if found := _other_moments.get((place, stamps, at), at):
        return found
    found = _compose(head, known, [_shared_state(head, each, at, known) for each in head.stamps])
    upkeep = at, found.valid_until, len(found.entries) + len(found.superseded) + 1
    # The review of a bulletin that takes effect at once asks for the present by its time.
    if moment.live or (at == moment.now and known == head.serial):
        _present.put(place, (stamps, found), *upkeep)
    else:
        _other_moments.put((place, stamps, at), found, *upkeep)
    return found


def _key(each: ScopeVersion, known: int) -> tuple[object, ...]:
    return each.scope_id, each.publication, min(each.serial, known)


def _shared_state(head: LedgerHead, each: ScopeVersion, at: datetime, known: int) -> _State:
    """Read a scope's state. A division's or railroad's is cached for all its subdivisions."""
    if each.scope == head.scope:
        return _state(each, at, known)
    state = _states.get(_key(each, known), at)
    if state is None:
        state = _state(each, at, known)
        size = len(state.entries) + len(state.superseded) + 1
        _states.put(_key(each, known), state, at, state.valid_until, size)
    return state


def _compose(head: LedgerHead, known: int, states: list[_State]) -> Timetable:
    valid_until = _earliest(state.valid_until for state in states)
    bulletins = {source.id: source for state in states for source in state.bulletins}
    identity = repr(([_key(each, known) for each in head.stamps], valid_until))
    return Timetable(
        railroad=head.railroad.slug,
        scope=head.scope,
        railroad_zone=head.railroad.zone,
        entries=tuple(entry for state in states for entry in state.entries),
        bulletins=tuple(
            sorted(bulletins.values(), key=lambda b: (b.effective, b.published_at, b.id))
        ),
        superseded=tuple(entry for state in states for entry in state.superseded),
        cancels=tuple(record for state in states for record in state.cancels),
        valid_until=valid_until,
        version=blake2s(identity.encode(), digest_size=12).hexdigest(),
    )


def _earliest(times: Iterable[datetime | None]) -> datetime | None:
    return min(filter(None, times), default=None)


def _state(each: ScopeVersion, at: datetime, known: int) -> _State:
    serial = min(each.serial, known)
    if not serial:
        return _State((), (), None)
    rows = records.published(serial).filter(scope_id=each.scope_id)
    current = records.read_winners(rows, at)
    entries = sorted(filter(None, (record.entry for record in current)), key=lambda e: e.id)
    headings, heading_edges = _headings(each.scope_id, at, serial)
    edges = [
        *(edge for record in current for edge in (record.ends, record.voided_at)),
        _to_come(rows, at).values_list("in_force_from", flat=True).first(),
        *heading_edges,
    ]
    temporary = (entry.bulletin for entry in entries if entry.temporary)
    earlier = superseded(rows, current, at)
    keys = {entry.key for entry in earlier}
    cancels = tuple(each for each in current if each.content is None and each.key in keys)
    return _State(tuple(entries), (*headings, *temporary), _earliest(edges), earlier, cancels)


def _to_come(rows: QuerySet[EntryRow], at: datetime) -> QuerySet[EntryRow]:
    """Entries that start after `at`, soonest first, less those withdrawn before their time."""
    stands = records.unless_voided_by(F("in_force_from"))
    return rows.filter(stands, in_force_from__gt=at).order_by("in_force_from", "serial", "id")


class _Heading(NamedTuple):
    effective: datetime
    serial: int
    id: int
    kind: str
    expires: datetime | None
    voided_at: datetime | None

    def over_by(self, at: datetime) -> bool:
        """Whether it has expired or been voided by then, or is withdrawn before it takes effect."""
        voided = self.voided_at and self.voided_at <= max(at, self.effective)
        return bool(voided or (self.expires and self.expires <= at))

    def incorporates(self, other: "_Heading") -> bool:
        """Whether this edition has taken that bulletin's permanent changes into itself."""
        permanent = other.kind == "general_order" and other.expires is None
        return permanent and other.effective <= self.effective and other.serial < self.serial


def _not_over(scope_ids: list[int], at: datetime, serial: int) -> list[_Heading]:
    """List the bulletins not yet over, by effective time. Track bulletins count only as lines."""
    whole = records.whole_void(serial)
    own = Publication.objects.filter(pk=OuterRef("publication"))
    # Subqueries, not joins: Postgres must start from the scope, whatever it guesses of the serial.
    rows = (
        Bulletin.objects.filter(coverage__scope_id__in=scope_ids, publication__isnull=False)
        .exclude(kind="track_bulletin")
        .annotate(serial=Subquery(own.values("serial")), voided_at=Subquery(whole.values("at")))
    )
    found = set(map(_Heading._make, rows.values_list(*_Heading._fields)))
    return sorted(each for each in found if each.serial <= serial and not each.over_by(at))


def _headings(
    scope_id: int, at: datetime, serial: int
) -> tuple[list[Source], list[datetime | None]]:
    """Return the edition and other bulletins in force, and the times when that list changes."""
    found = _not_over([scope_id], at, serial)
    begun = [each for each in found if each.effective <= at]
    edition = [each for each in begun if each.kind == "timetable"][-1:]
    standing = edition + [
        each
        for each in begun
        if each.kind != "timetable" and not (edition and edition[0].incorporates(each))
    ]
    edges = [edge for each in standing for edge in (each.expires, each.voided_at)]
    edges += [each.effective for each in found if each.effective > at]
    return list(records.sources([each.id for each in standing], at).values()), edges


@dataclass(frozen=True, slots=True)
class Upcoming:
    """A published bulletin, or some of its lines, waiting for its time."""

    starts: datetime
    bulletin: Source
    records: tuple[Record, ...]


def upcoming(head: LedgerHead, moment: Moment) -> tuple[Upcoming, ...]:
    """What is published but not yet in force, soonest first.

    Seen from the past that could be years of history, so it is what had been published by
    then, and what followed within `LOOK_AHEAD`.
    """
    current = timetable_or_empty(head, moment)
    if (change := current.valid_until) is None:
        return ()
    return remember(current.memo, "upcoming", lambda: _upcoming(head, moment, change))


def _upcoming(head: LedgerHead, moment: Moment, change: datetime) -> tuple[Upcoming, ...]:
    at, known = head.at(moment), head.known(moment)
    scope_ids = [each.scope_id for each in head.stamps]
    by_then, soon = head.known(Moment(moment.now, known_at=change)), change + LOOK_AHEAD
    rows = _to_come(records.published(known).filter(scope_id__in=scope_ids), at)
    lines = records.read(rows.filter(Q(serial__lte=by_then) | Q(in_force_from__lte=soon)), at)
    later = (each for each in _not_over(scope_ids, at, known) if each.effective > at)
    waiting = [each.id for each in later if each.serial <= by_then or each.effective <= soon]
    sources = records.sources(waiting, at).values()
    groups: dict[tuple[datetime, Source], list[Record]] = {(b.effective, b): [] for b in sources}
    for record in lines:
        groups.setdefault((record.starts, record.bulletin), []).append(record)
    found = (Upcoming(starts, source, tuple(group)) for (starts, source), group in groups.items())
    return tuple(sorted(found, key=lambda item: (item.starts, item.bulletin.published_at)))


def still_to_come(scope_ids: list[int], at: datetime, serial: int) -> QuerySet[EntryRow]:
    """Return every entry that starts after `at`, however far off, to check a draft against."""
    return _to_come(records.published(serial).filter(scope_id__in=scope_ids), at)
