"""A resolved timetable: all that is in force in one place at one moment. It never changes."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from ..entry.conditions import Condition
from ..entry.contents import (
    MAIN_LINE,
    Content,
    Facts,
    Feature,
    Located,
    Restriction,
    Rule,
    Run,
    Station,
    Territory,
)
from ..entry.entries import Entry, Record, ScopeName, Source
from ..entry.mileposts import Milepost, PlaceError, miles
from ..entry.times import zone_names
from ..memo import remember
from ..text.wording import equipment_name
from .extents import Extent, extent_of, lines_of
from .lines import Line

C = TypeVar("C", bound=Content)
L = TypeVar("L", bound=Located)

# Only a draft that fails its checks can lack directions of its own.
_NO_DIRECTIONS = ("forward", "back")


@dataclass(frozen=True, kw_only=True, eq=False)
class Timetable:
    """The entries of one scope and of those above it, nearest scope first."""

    railroad: str
    scope: ScopeName
    railroad_zone: ZoneInfo
    entries: tuple[Entry[Content], ...]
    bulletins: tuple[Source, ...] = ()  # in force, oldest first
    # Earlier versions that an instruction's text may still give, and the lines that canceled any.
    superseded: tuple[Entry[Content], ...] = ()
    cancels: tuple[Record, ...] = ()
    valid_until: datetime | None = None  # the next instant at which it is known to change
    version: str = ""  # differs whenever anything above does
    # Values computed or rendered from this timetable, which are dropped with it. See `remember`.
    memo: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    def of(self, shape: type[C]) -> list[Entry[C]]:
        found: list[Any] = [entry for entry in self.entries if isinstance(entry.content, shape)]
        return found

    def changed(self, records: Iterable[Record]) -> "Timetable":
        """Return a copy with these records' keys set or cancelled, in this order."""
        entries: dict[Any, Entry[Content] | None] = {e.identity: e for e in self.entries}
        superseded, cancels = list(self.superseded), list(self.cancels)
        for record in records:
            if was := entries.get(record.identity):
                superseded.append(was)
            if record.content is None:
                cancels.append(record)
            entries[record.identity] = record.entry
        return replace(
            self,
            entries=tuple(filter(None, entries.values())),
            superseded=tuple(superseded),
            cancels=tuple(cancels),
            version="",
        )

    @cached_property
    def facts_entry(self) -> Entry[Facts] | None:
        return next((entry for entry in self.of(Facts) if entry.scope == self.scope), None)

    @cached_property
    def facts(self) -> Facts:
        """Its own facts, with what it inherits from its division and railroad."""
        merged = self.facts_entry.content if self.facts_entry else Facts()
        for entry in sorted(self.of(Facts), key=lambda entry: entry.scope.kind == "railroad"):
            above = entry.content
            merged = replace(
                merged,
                time_zone=merged.time_zone or above.time_zone,
                rulebook=merged.rulebook or above.rulebook,
                legend=above.legend | merged.legend,
                equipment=above.equipment | merged.equipment,
            )
        return merged

    @property
    def slug(self) -> str:
        return self.scope.slug

    @property
    def name(self) -> str:
        return self.facts.name or self.scope.slug

    @cached_property
    def zone(self) -> ZoneInfo:
        own = self.facts.time_zone
        return ZoneInfo(own) if own and own in zone_names() else self.railroad_zone

    @cached_property
    def lines(self) -> dict[str, Line]:
        """The lines by slug, the main line first."""
        runs, stations = defaultdict(list), defaultdict(list)
        for run in sorted(self.of(Run), key=_listed):
            runs[run.content.line].append(run)
        for station in sorted(self.of(Station), key=_listed):
            stations[station.content.line].append(station)
        slugs = sorted(dict.fromkeys([*runs, *stations]), key=lambda slug: slug != MAIN_LINE)
        return {slug: self._line(slug, runs[slug], stations[slug]) for slug in slugs or [MAIN_LINE]}

    def _line(self, slug: str, runs: list[Entry[Run]], stations: list[Entry[Station]]) -> Line:
        named = self.facts.lines.get(slug)
        plain = "Main line" if slug == MAIN_LINE else f"{slug.replace('-', ' ').title()} line"
        directions = (named and named.directions) or self.facts.directions or _NO_DIRECTIONS
        return Line(slug, named.name if named else plain, directions, runs, stations)

    def line(self, slug: str | None = None) -> Line:
        """The line with this slug or name; by default the main line."""
        if not slug:
            return next(iter(self.lines.values()))
        for line in self.lines.values():
            if slug.casefold() in (line.slug, line.name.casefold()):
                return line
        raise PlaceError(f"{slug!r} is not a line here: use {', '.join(self.lines)}")

    def position(self, line: Line, mp: Milepost) -> int:
        """Return a milepost's position on a line. The error names any other line that has it."""
        try:
            return line.position(mp)
        except PlaceError as error:
            others = [other.slug for other in self.lines.values() if other.find(mp) is not None]
            if not others:
                raise
            raise PlaceError(f"{error}; for a branch, give the line: {', '.join(others)}") from None

    @property
    def length_miles(self) -> float | None:
        line = self.line()
        return miles(line.length) if line.runs else None

    def placed(
        self, shape: type[L], line: Line, *, by_station: bool = False
    ) -> list[tuple[Entry[L], Extent]]:
        """The entries of one kind that are, or may be, on a line, along its first direction."""

        def place() -> list[tuple[Entry[L], Extent]]:
            found = [
                (entry, extent_of(entry.content, line, by_station=by_station))
                for entry in self.of(shape)
                if line in self.lines_of(entry)
            ]
            found.sort(key=lambda pair: (pair[1].possible.low, -pair[1].possible.high, pair[0].id))
            return found

        return remember(self.memo, ("placed", shape, line.slug, by_station), place)

    def lines_of(self, entry: Entry[Located]) -> list[Line]:
        return lines_of(entry.content, self.lines, local=entry.scope.kind == "subdivision")

    def _along_lines(self, shape: type[L]) -> tuple[Entry[L], ...]:
        if self.scope.kind != "subdivision":
            return tuple(self.of(shape))
        on_lines = (entry for line in self.lines.values() for entry, _ in self.placed(shape, line))
        return tuple(dict.fromkeys([*on_lines, *self.of(shape)]))

    @cached_property
    def mileposts(self) -> tuple[Entry[Run], ...]:
        return tuple(run.entry for line in self.lines.values() for run in line.runs)

    @cached_property
    def stations(self) -> tuple[Entry[Station], ...]:
        """Along each line, and then those that lie beyond its ends."""
        stops = (stop.entry for line in self.lines.values() for stop in line.stops)
        return (*stops, *(entry for line in self.lines.values() for entry in line.stations_beyond))

    @cached_property
    def restrictions(self) -> tuple[Entry[Restriction], ...]:
        return self._along_lines(Restriction)

    @cached_property
    def territories(self) -> tuple[Entry[Territory], ...]:
        return self._along_lines(Territory)

    @cached_property
    def features(self) -> tuple[Entry[Feature], ...]:
        return self._along_lines(Feature)

    @cached_property
    def rules(self) -> tuple[Entry[Rule], ...]:
        """The rules in printed order: its own, then its division's, then the railroad's."""
        rank = {"division": 1, "railroad": 2}
        return tuple(
            sorted(self.of(Rule), key=lambda rule: (rank.get(rule.scope.kind, 0), _listed(rule)))
        )

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        contents = (entry.content for entry in self.of(Restriction))
        return tuple(test for content in contents for test in content.when + content.unless)

    @cached_property
    def timed(self) -> bool:
        """Whether some restriction here depends on the hour or the day."""
        return any(test.timed for test in self.conditions)

    @cached_property
    def equipment(self) -> dict[str, str]:
        """Every kind of equipment that is declared or tested here, with its name."""
        tested = [name for c in self.conditions if c.equipment for name in c.equipment.names]
        tested += (name for rule in self.of(Rule) for name in rule.content.equipment)
        return {name: equipment_name(name) for name in tested} | self.facts.equipment


def _listed(entry: Entry[Run | Station | Rule]) -> tuple[bool, Decimal, int]:
    order = entry.content.order
    return order is None, order or Decimal(), entry.id


def natural(number: str) -> tuple[tuple[int, int, str], ...]:
    """A sort key by which 9 comes before 10, and 104 before 104(a)."""
    parts = re.findall(r"(\d{1,18})|([^\W\d_]+)", number.casefold())
    return tuple((0, int(digits), "") if digits else (1, 0, word) for digits, word in parts)
