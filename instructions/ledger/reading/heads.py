"""Reads a head: a railroad and each scope's last publication. It is a cached read's only query."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID

from django.db import connection

from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.entry.times import CLOCK_SKEW, Moment
from instructions.models import Publication, Railroad

from .. import prepared_sql


class NotFoundError(LookupError):
    """There is no such railroad or scope, or nothing of it is in effect at that moment."""


class ScopeVersion(NamedTuple):
    scope_id: int
    scope: ScopeName
    publication: UUID | None
    serial: int
    published_at: datetime | None


@dataclass(frozen=True, slots=True)
class LedgerHead:
    """The latest publications of one scope and of those above it, which key every cache."""

    railroad: Railroad
    serial: int  # the railroad's last
    scope: ScopeName
    stamps: tuple[ScopeVersion, ...]  # of the scope and those above it, nearest first

    @property
    def division(self) -> str | None:
        return next((s.scope.slug for s in self.stamps if s.scope.kind == "division"), None)

    def at(self, moment: Moment) -> datetime:
        """Return the instant to read. "Now" is never before a publication from a faster clock."""
        if moment.asked:
            return moment.asked
        times = (stamp.published_at for stamp in self.stamps if stamp.published_at)
        return max([moment.now, *(at for at in times if at - moment.now <= CLOCK_SKEW)])

    def known(self, moment: Moment) -> int:
        """The serial of the last publication that a reader at `moment` knows."""
        if moment.known_at is None:
            return self.serial
        known = Publication.objects.filter(railroad=self.railroad, at__lte=moment.known_at)
        serial = known.order_by("-at", "-serial").values_list("serial", flat=True).first()
        return min(serial or 0, self.serial)


_COLUMNS = [field.attname for field in Railroad._meta.concrete_fields]
_QUERY = f"""
    SELECT {", ".join(f"railroad.{column}" for column in _COLUMNS)}, last.serial,
           scope.id, scope.kind, scope.slug, latest.id, latest.serial, latest.at
    FROM instructions_railroad railroad
    LEFT JOIN instructions_publication last ON last.id = railroad.latest_id
    LEFT JOIN instructions_scope own
        ON own.railroad_id = railroad.id AND own.kind = %s AND own.slug = %s
    LEFT JOIN instructions_scope system
        ON system.railroad_id = railroad.id AND system.kind = 'railroad' AND system.slug = ''
        AND own.kind <> 'rulebook'
    LEFT JOIN instructions_scope scope ON scope.id IN (own.id, own.division_id, system.id)
    LEFT JOIN instructions_publication latest ON latest.id = scope.latest_id
    WHERE railroad.slug = %s
"""  # noqa: S608 - only column names are put in
_WIDTH = len(_COLUMNS) + 7
_NEAREST_FIRST = ("rulebook", "subdivision", "division", "railroad")


def find_head(railroad: str, scope: ScopeName = SYSTEM) -> LedgerHead:
    """Read a scope's head. An unknown scope gives no stamps, so rights can be checked first."""
    rows = prepared_sql.rows(_QUERY, _arguments(railroad, scope))
    if not rows:
        raise NotFoundError(f"There is no railroad {railroad!r}.")
    return _from_rows(rows, scope)


def find_head_beside(
    query: str, values: Sequence[object], railroad: str, scope: ScopeName
) -> tuple[tuple[Any, ...] | None, LedgerHead | None]:
    """Read the one row of `query`, such as who is asking, and a head, in a single round trip.

    With no such row there is no head either.
    """
    both = f"SELECT * FROM ({query}) asked LEFT JOIN ({_QUERY}) head ON true"  # noqa: S608
    rows = prepared_sql.rows(both, [*values, *_arguments(railroad, scope)])
    if not rows:
        return None, None
    own = [row[-_WIDTH:] for row in rows]
    return rows[0][:-_WIDTH], _from_rows(own, scope) if own[0][0] else None


def _arguments(railroad: str, scope: ScopeName) -> list[str | None]:
    """Return the arguments of `_QUERY`. A name with a NUL, which Postgres refuses, becomes NULL."""
    return [None if "\x00" in name else name for name in (scope.kind, scope.slug, railroad)]


def _from_rows(rows: Sequence[tuple[Any, ...]], scope: ScopeName) -> LedgerHead:
    width = len(_COLUMNS)
    stamps = [
        ScopeVersion(scope_id, ScopeName(kind, slug), publication, serial or 0, at)
        for scope_id, kind, slug, publication, serial, at in (row[width + 1 :] for row in rows)
        if scope_id
    ]
    stamps.sort(key=lambda stamp: _NEAREST_FIRST.index(stamp.scope.kind))
    owner = Railroad.from_db(connection.alias, _COLUMNS, rows[0][:width])
    return LedgerHead(owner, rows[0][width] or 0, scope, tuple(stamps))


def subdivision_head(railroad: str, subdivision: str) -> LedgerHead:
    return find_head(railroad, ScopeName("subdivision", subdivision))


_HEADS = f"""
    SELECT {", ".join(f"railroad.{column}" for column in _COLUMNS)}, last.serial, scope.division_id,
           scope.id, scope.kind, scope.slug, latest.id, latest.serial, latest.at
    FROM instructions_railroad railroad
    LEFT JOIN instructions_publication last ON last.id = railroad.latest_id
    LEFT JOIN instructions_scope scope
        ON scope.railroad_id = railroad.id AND (scope.kind <> 'subdivision' OR scope.slug = ANY(%s))
    LEFT JOIN instructions_publication latest ON latest.id = scope.latest_id
    WHERE railroad.slug = %s
    ORDER BY scope.id
"""  # noqa: S608 - only column names are put in


def find_heads(railroad: str, subdivisions: Iterable[str]) -> dict[ScopeName, LedgerHead]:
    """Read the heads of these subdivisions, the railroad, its divisions and rulebooks at once."""
    with connection.cursor() as cursor:
        cursor.execute(_HEADS, [list(subdivisions), railroad])
        rows = cursor.fetchall()
    if not rows:
        raise NotFoundError(f"There is no railroad {railroad!r}.")
    width = len(_COLUMNS)
    owner, last = Railroad.from_db(connection.alias, _COLUMNS, rows[0][:width]), rows[0][width] or 0
    stamps, divisions = {}, {}
    for division, pk, kind, slug, publication, serial, at in (row[width + 1 :] for row in rows):
        if pk:
            stamps[pk] = ScopeVersion(pk, ScopeName(kind, slug), publication, serial or 0, at)
            divisions[pk] = division
    system = [pk for pk, stamp in stamps.items() if stamp.scope == SYSTEM]
    heads = {SYSTEM: LedgerHead(owner, last, SYSTEM, ())}
    for pk, own in stamps.items():
        above = [] if own.scope.kind in ("railroad", "rulebook") else [divisions[pk], *system]
        chain = tuple(stamps[each] for each in (pk, *above) if each)
        heads[own.scope] = LedgerHead(owner, last, own.scope, chain)
    return heads
