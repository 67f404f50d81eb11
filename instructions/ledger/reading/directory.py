"""A railroad's subdivisions, divisions and rulebooks, as they were named at a moment."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import OuterRef, Subquery

from instructions.domain.entry.contents import FACTS_KEY, Facts
from instructions.domain.entry.entries import ScopeName
from instructions.domain.entry.times import Moment
from instructions.models import Scope

from ..cache import TimedLRUCache
from . import records
from .heads import LedgerHead
from .in_force import not_in_effect


@dataclass(frozen=True, slots=True)
class DirectoryEntry:
    id: int
    scope: ScopeName
    facts: Facts
    division: str | None
    since: datetime
    latest: object = None  # the id of the scope's latest publication

    @property
    def slug(self) -> str:
        return self.scope.slug

    @property
    def name(self) -> str:
        return self.facts.name


_directories: TimedLRUCache[tuple[DirectoryEntry, ...]] = TimedLRUCache(20_000)  # listings


def directory(head: LedgerHead, moment: Moment) -> list[DirectoryEntry]:
    """List every scope in effect, in the order in which the railroad first listed them."""
    at, known = head.at(moment), head.known(moment)
    key = (head.railroad.pk, head.railroad.latest_id, known, moment.asked)
    listings = _directories.get(key, at)
    if listings is None:
        listings, valid_until = _listings(head, at, known)
        _directories.put(key, listings, at, valid_until, len(listings) + 1)
    if not listings:
        raise not_in_effect(head, moment)
    return list(listings)


def _listings(
    head: LedgerHead, at: datetime, known: int
) -> tuple[tuple[DirectoryEntry, ...], datetime | None]:
    """Read the directory's entries, and the next instant at which they change."""
    scopes = Scope.objects.filter(railroad=head.railroad).exclude(kind="railroad")
    rows = records.published(known).filter(scope__in=scopes, key=FACTS_KEY)
    named = {record.scope: record for record in records.read_winners(rows, at)}
    listings = []
    edges = [edge for record in named.values() for edge in (record.ends, record.voided_at)]
    coming = rows.filter(scope=OuterRef("pk"), in_force_from__gt=at).order_by("in_force_from")
    columns = ("pk", "kind", "slug", "division__slug", "latest", "renamed")
    names = scopes.annotate(renamed=Subquery(coming.values("in_force_from")[:1])).order_by("pk")
    for pk, kind, slug, division, latest, renamed in names.values_list(*columns):
        edges.append(renamed)
        record = named.get(ScopeName(kind, slug))
        if record and isinstance(record.content, Facts):
            listings.append(
                DirectoryEntry(pk, record.scope, record.content, division, record.starts, latest)
            )
    return tuple(listings), min(filter(None, edges), default=None)


def subdivisions(head: LedgerHead, moment: Moment) -> list[DirectoryEntry]:
    return [each for each in directory(head, moment) if each.scope.kind == "subdivision"]
