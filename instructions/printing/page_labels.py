"""Words what every printed page carries: the railroad, the moment shown and the last bulletin."""

from collections.abc import Iterable
from datetime import datetime
from zoneinfo import ZoneInfo

from instructions.domain.entry.entries import Source
from instructions.domain.entry.times import Moment, stamp
from instructions.models import Railroad

from .blocks import Imprint


def imprint(
    railroad: Railroad, moment: Moment, at: datetime, zone: ZoneInfo, included: Iterable[Source]
) -> Imprint:
    last = max(included, key=lambda each: (each.published_at or at, each.id), default=None)
    known = f", as known at {stamp(moment.known_at, zone)}" if moment.known_at else ""
    return Imprint(
        railroad=railroad.name,
        notice=railroad.notice,
        shown=stamp(at, zone) + known,
        printed=stamp(moment.now, zone),
        last_bulletin=last.label if last else "none",
        warning="" if moment.live else "NOT THE PRESENT: this copy is for another date or time.",
    )
