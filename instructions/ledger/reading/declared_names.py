"""The names of equipment and lines in a scope, for describing an entry outside its timetable."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from zoneinfo import ZoneInfo

from django.utils import timezone

from instructions.domain.entry.contents import LineName
from instructions.domain.entry.entries import ScopeName
from instructions.domain.entry.times import Moment
from instructions.domain.timetables.timetable import Timetable

from .heads import find_head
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
