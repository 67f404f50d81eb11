"""The railroad's network at a moment. A publication re-reads only the subdivisions it touched."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from instructions.domain.entry.entries import Record, ScopeName
from instructions.domain.entry.times import Moment
from instructions.domain.routing.network import (
    LineOutline,
    Network,
    StationBeyond,
    outlines,
    stations_beyond,
)
from instructions.domain.timetables.timetable import Timetable
from instructions.models import Scope

from ..cache import TimedLRUCache
from . import records
from .heads import LedgerHead
from .in_force import not_in_effect

_KINDS = ("facts", "run", "station")
_BEGINNING = datetime.min.replace(tzinfo=UTC)


class _SubdivisionLines(NamedTuple):
    """One subdivision's lines, and the span of time for which they are so."""

    lines: tuple[LineOutline, ...]
    beyond: tuple[StationBeyond, ...]
    since: datetime
    until: datetime | None


# Capacities are counted in stations.
_pieces: TimedLRUCache[_SubdivisionLines] = TimedLRUCache(45_000)
_networks: TimedLRUCache[Network] = TimedLRUCache(60_000)


def network(head: LedgerHead, moment: Moment) -> Network:
    at, known = head.at(moment), head.known(moment)
    key = (head.railroad.pk, head.railroad.latest_id, known)
    # A look into the past is kept apart, so that it does not push out the present.
    found = _networks.get((key, True), at) or _networks.get((key, False), at)
    if found is None:
        pieces = _read(head, at, known, live=moment.live)
        lines = [line for piece in pieces for line in piece.lines]
        if not lines:
            raise not_in_effect(head, moment)
        beyond = tuple(station for piece in pieces for station in piece.beyond)
        found = _built(head, lines, beyond, at, live=moment.live)
        since = max(piece.since for piece in pieces)
        until = min(filter(None, (piece.until for piece in pieces)), default=None)
        _networks.put((key, moment.live), found, since, until, _weight(lines))
    return found


def _built(
    head: LedgerHead,
    lines: list[LineOutline],
    beyond: tuple[StationBeyond, ...],
    at: datetime,
    *,
    live: bool,
) -> Network:
    """Build the network, or reuse the last one if its lines are the same, as they usually are."""
    key = (head.railroad.pk, live)
    last = _networks.get(key, at)
    if last is None or list(last.lines.values()) != lines or last.beyond != beyond:
        last = Network.of(lines, beyond)
        _networks.put(key, last, _BEGINNING, None, _weight(lines))
    return last


def _weight(lines: list[LineOutline] | tuple[LineOutline, ...]) -> int:
    return 1 + sum(len(line.stations) for line in lines)


def _read(head: LedgerHead, at: datetime, known: int, *, live: bool) -> list[_SubdivisionLines]:
    scopes = Scope.objects.filter(railroad=head.railroad, kind="subdivision").exclude(latest=None)
    versions = scopes.order_by("pk").values_list("pk", "latest", "latest__serial")
    keys = {pk: (pk, latest, min(serial, known)) for pk, latest, serial in versions}
    pieces = {
        pk: _pieces.get((key, True), at) or _pieces.get((key, False), at)
        for pk, key in keys.items()
    }
    if missing := [pk for pk, piece in pieces.items() if piece is None]:
        for pk, piece in _read_pieces(head, missing, at, known):
            pieces[pk] = piece
            _pieces.put((keys[pk], live), piece, piece.since, piece.until, _weight(piece.lines))
    return list(filter(None, pieces.values()))


def _read_pieces(
    head: LedgerHead, scope_ids: list[int], at: datetime, known: int
) -> Iterator[tuple[int, _SubdivisionLines]]:
    rows = records.published(known).filter(scope_id__in=scope_ids, kind__in=_KINDS)
    current: dict[ScopeName, list[Record]] = defaultdict(list)
    for record in records.read_winners(rows, at):
        current[record.scope].append(record)
    edges: dict[tuple[int, str], set[datetime]] = defaultdict(set)
    times = ("in_force_from", "in_force_until", "voided_at")
    for pk, slug, *instants in rows.values_list("scope_id", "scope__slug", *times).distinct():
        edges[pk, slug].update(filter(None, instants))
    for (pk, slug), instants in edges.items():
        scope = ScopeName("subdivision", slug)
        bare = Timetable(
            railroad=head.railroad.slug,
            scope=scope,
            railroad_zone=head.railroad.zone,
            entries=tuple(filter(None, (record.entry for record in current[scope]))),
        )
        since = max((edge for edge in instants if edge <= at), default=_BEGINNING)
        until = min((edge for edge in instants if edge > at), default=None)
        lines, beyond = (outlines(bare), stations_beyond(bare)) if bare.facts_entry else ((), ())
        yield pk, _SubdivisionLines(lines, beyond, since, until)
