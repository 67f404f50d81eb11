"""A railroad's track bulletin lines that are neither expired nor voided.

Nothing in a row says that it has been voided, so finding them reads all of history. Each worker
does that once, and afterwards reads only the publications since.
"""

from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from django.db.models import Exists, OuterRef, Q

from instructions.models import Entry, Publication, Railroad

from ..cache import TimedLRUCache
from . import records


class OpenLine(NamedTuple):
    id: int
    bulletin_id: int
    scope_id: int
    starts: datetime
    ends: datetime | None
    form: str

    @property
    def slow_order(self) -> bool:
        return self.form == "A"


class _Known(NamedTuple):
    publication: UUID
    serial: int
    lines: list[OpenLine]


_known: TimedLRUCache[_Known] = TimedLRUCache(200_000)


def open_lines(railroad: Railroad, now: datetime) -> list[OpenLine]:
    """List the lines not expired or voided as of `railroad.latest`, even those not yet begun."""
    latest = railroad.latest
    if latest is None:
        return []
    known = _known.get(railroad.pk, now)
    if known is None or known.publication != latest.pk:
        # After a restore, what was known may belong to another history.
        earlier = railroad.publications.filter(serial__lt=latest.serial)
        base = known if known and earlier.filter(pk=known.publication).exists() else None
        lines = _published_since(latest, base.serial if base else 0, now)
        lines += _not_voided_since(base, latest) if base else []
        known = _Known(latest.pk, latest.serial, [each for each in lines if _unexpired(each, now)])
        _known.put(railroad.pk, known, now, None, len(known.lines) + 1)
    return [line for line in known.lines if _unexpired(line, now)]


def _unexpired(line: OpenLine, now: datetime) -> bool:
    return line.ends is None or line.ends > now


def _published_since(latest: Publication, serial: int, now: datetime) -> list[OpenLine]:
    rows = Entry.objects.filter(
        Q(in_force_until=None) | Q(in_force_until__gt=now),
        ~Exists(records.voids(latest.serial).filter(entry=OuterRef("pk"))),
        ~Exists(records.whole_void(latest.serial, "bulletin")),
        bulletin__kind="track_bulletin",
        bulletin__publication__railroad=latest.railroad_id,
        bulletin__publication__serial__range=(serial + 1, latest.serial),
    )
    columns = ("id", "bulletin", "scope", "in_force_from", "in_force_until", "bulletin__form")
    return [OpenLine._make(row) for row in rows.values_list(*columns)]


def _not_voided_since(known: _Known, latest: Publication) -> list[OpenLine]:
    since = records.voids(latest.serial).filter(
        railroad=latest.railroad_id, serial__gt=known.serial
    )
    voided = set(since.values_list("bulletin", "entry"))
    return [
        line
        for line in known.lines
        if voided.isdisjoint({(line.bulletin_id, None), (line.bulletin_id, line.id)})
    ]
