"""The names of scopes, and of their equipment and lines, for an entry outside its timetable."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from zoneinfo import ZoneInfo

from django.utils import timezone

from instructions.domain.entry.contents import Facts, LineName
from instructions.domain.entry.entries import ScopeName
from instructions.domain.entry.times import Moment
from instructions.domain.timetables.timetable import Timetable

from . import records
from .heads import LedgerHead, find_head
from .in_force import timetable_or_empty


@dataclass(frozen=True)
class NamesInForce:
    """Reads the scope's present timetable on first use. Most entries never need it."""

    railroad: str
    scope: ScopeName

    @cached_property
    def _timetable(self) -> Timetable:
        head = find_head(self.railroad, self.scope)
        return timetable_or_empty(head, Moment(timezone.now()))

    @property
    def equipment(self) -> Mapping[str, str]:
        return self._timetable.facts.equipment

    @property
    def lines(self) -> Mapping[str, LineName]:
        return self._timetable.facts.lines

    @property
    def zone(self) -> ZoneInfo:
        return self._timetable.zone


def published_names(
    head: LedgerHead, scopes: Collection[ScopeName], at: datetime
) -> dict[ScopeName, str]:
    """Read each scope's name at `at`, or its last published one if it is not in effect then."""
    if not scopes:
        return {}
    facts = records.published(head.serial).filter(
        kind=Facts.kind,
        scope__railroad=head.railroad,
        scope__slug__in=[each.slug for each in scopes],
    )
    versions = (*records.read(facts.order_by("serial"), at), *records.read_winners(facts, at))
    return {
        each.scope: each.content.name
        for each in versions
        if each.scope in scopes and isinstance(each.content, Facts)
    }
