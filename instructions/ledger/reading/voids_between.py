"""Finds what was voided in a timetable between two moments."""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple

from django.db.models import Q

from instructions.domain.entry.entries import Record, Source
from instructions.domain.entry.times import Moment
from instructions.models import Coverage, Publication

from . import records
from .heads import LedgerHead


class VoidedLines(NamedTuple):
    """One void, and the lines of one timetable that it took away."""

    void: Publication
    bulletin: Source
    lines: list[Record]


def voids_between(
    head: LedgerHead, moment: Moment, start: datetime, end: datetime
) -> list[VoidedLines]:
    """List the voids after `start` and up to `end`, in a scope or above it, the latest first."""
    scopes, known = [each.scope_id for each in head.stamps], head.known(moment)
    covering = Coverage.objects.filter(scope__in=scopes).values("bulletin")
    voids = list(
        records.voids(known)
        .filter(Q(entry=None) | Q(entry__scope__in=scopes), bulletin__in=covering)
        .filter(railroad=head.railroad, at__gt=start, at__lte=end)
        .select_related("by", "approved_by")
        .order_by("-serial")
    )
    bulletins = {void.bulletin_id for void in voids}
    rows = records.published(known).filter(scope__in=scopes, bulletin__in=bulletins)
    singly = {void.entry_id for void in voids}
    whole = {void.bulletin_id: void.at for void in voids if void.entry_id is None}
    lines = defaultdict(list)
    for line in records.read(rows.order_by("pk"), end):
        if line.id in singly:
            lines[line.bulletin.id, line.id].append(line)
        elif line.voided_at and line.voided_at == whole.get(line.bulletin.id):
            lines[line.bulletin.id, 0].append(line)
    sources = records.sources(bulletins, end)
    return [
        VoidedLines(void, sources[void.bulletin_id], lines[void.bulletin_id, void.entry_id or 0])
        for void in voids
    ]
