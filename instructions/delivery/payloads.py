"""Builds what an event reports, once voids are taken into account, and its webhook's body."""

import json
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.conf import settings
from django.db.models import QuerySet

from instructions.domain.entry.entries import Record
from instructions.domain.text.description import describe
from instructions.ledger.reading import records
from instructions.ledger.reading.declared_names import NamesInForce
from instructions.models import Bulletin, Entry, Event, EventType, Scope

# An edition can have many thousands. A receiver reads them from the API.
MOST_LINES = 100
_EVERY_SERIAL = 2**62


@dataclass(frozen=True, slots=True)
class EventPayload:
    event: Event
    scopes: list[Scope]
    lines: list[Record]  # no more than MOST_LINES
    line_count: int

    @property
    def bulletin(self) -> Bulletin:
        return self.event.publication.bulletin

    @property
    def for_everyone(self) -> bool:
        """Whether it concerns every subdivision: it covers the railroad, or a rulebook."""
        return any(scope.kind in ("railroad", "rulebook") for scope in self.scopes)

    def body(self) -> str:
        event, publication = self.event, self.event.publication
        told = {
            "railroad": self.bulletin.railroad.slug,
            "publication": str(publication.pk),
            "serial": publication.serial,
            "bulletin": self._bulletin(),
            "url": address_of(self.bulletin),
            "scopes": [{"kind": scope.kind, "slug": scope.slug} for scope in self.scopes],
            "lines": [self._line(record) for record in self.lines],
            "line_count": self.line_count,
            "reason": publication.reason,
            "history": event.history,
        }
        return json.dumps({"type": event.type, "timestamp": self._time(event.at), "data": told})

    def _bulletin(self) -> dict[str, Any]:
        """Return the bulletin as the API cites it, with its title."""
        bulletin = self.bulletin
        names = ("id", "kind", "number", "label", "form", "example")
        cited = {name: getattr(bulletin, name) for name in names}
        cited |= {name: self._time(getattr(bulletin, name)) for name in ("effective", "expires")}
        return {name: value for name, value in cited.items() if value} | {"title": bulletin.title}

    def _line(self, record: Record) -> dict[str, Any]:
        names = NamesInForce(self.bulletin.railroad.slug, record.scope)
        return {
            "key": record.key,
            "kind": record.kind,
            "scope": {"kind": record.scope.kind, "slug": record.scope.slug},
            "summary": describe(record.content, names).summary if record.content else "Cancelled",
            "starts": self._time(record.starts),
            "ends": self._time(record.ends),
        }

    def _time(self, moment: datetime | None) -> str | None:
        return moment.astimezone(self.bulletin.railroad.zone).isoformat() if moment else None


def address_of(bulletin: Bulletin) -> str:
    return f"{settings.PUBLIC_URL}/{bulletin.railroad.slug}/bulletins/{bulletin.pk}/"


def news_of(event: Event) -> EventPayload | None:
    """Build the event's payload, or return None if what it reports was voided before the event."""
    publication, bulletin = event.publication, event.publication.bulletin
    if event.type in (EventType.PUBLISHED, EventType.VOIDED):
        whole, lines = publication.entry_id is None, lines_of(bulletin)
        if publication.entry_id:
            lines = lines.filter(pk=publication.entry_id)
    else:
        starting = event.type == EventType.TOOK_EFFECT
        edge = {"in_force_from" if starting else "in_force_until": event.at}
        lines = lines_of(bulletin).filter(records.unless_voided_by(event.at), **edge)
        own = bulletin.effective if starting else bulletin.expires
        whole = own == event.at and _stands_by_itself(bulletin, event.at)
    if not (count := lines.count()) and not whole:
        return None
    scopes = bulletin.scopes.all() if whole else Scope.objects.filter(pk__in=lines.values("scope"))
    told = records.read(lines[:MOST_LINES], event.at)
    return EventPayload(event, list(scopes.order_by("pk")), told, count)


def lines_of(bulletin: Bulletin) -> QuerySet[Entry]:
    return records.published(_EVERY_SERIAL).filter(bulletin=bulletin).order_by("id")


def is_current(bulletin: Bulletin, now: datetime) -> bool:
    """Whether any of it is in force, or still to come."""
    if bulletin.expires and bulletin.expires <= now:
        return False
    return _stands_by_itself(bulletin, now) or records.not_over(lines_of(bulletin), now).exists()


def _stands_by_itself(bulletin: Bulletin, at: datetime) -> bool:
    """Whether a bulletin is unvoided and counts without its lines, unlike a track bulletin."""
    void = records.voids(_EVERY_SERIAL).filter(bulletin=bulletin, entry=None, at__lte=at)
    return bulletin.kind != "track_bulletin" and not void.exists()
