"""The names of equipment and lines in a scope, for describing an entry outside its timetable."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from django.utils import timezone

from instructions.domain.entry.contents import Facts, LineName
from instructions.domain.entry.entries import ScopeName
from instructions.domain.entry.times import Moment

from .heads import find_head
from .in_force import timetable_or_empty


@dataclass(frozen=True)
class NamesInForce:
    """Reads the scope's present timetable on first use. Most entries never need it."""

    railroad: str
    scope: ScopeName

    @cached_property
    def _facts(self) -> Facts:
        head = find_head(self.railroad, self.scope)
        return timetable_or_empty(head, Moment(timezone.now())).facts

    @property
    def equipment(self) -> Mapping[str, str]:
        return self._facts.equipment

    @property
    def lines(self) -> Mapping[str, LineName]:
        return self._facts.lines
