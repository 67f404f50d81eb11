"""A line of railroad: its mileposts as positions, and its stations in order."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..entry.contents import MAIN_LINE, Run, Station
from ..entry.entries import Entry
from ..entry.mileposts import MILE, Milepost, PlaceError, miles
from ..text.description import describe

FAR = 10**18  # beyond either end of any line
OFF_LINE = FAR // 2  # the position of a station that lies past the end of its line


class Stretch(NamedTuple):
    """Positions along a line, both ends included."""

    low: int
    high: int

    @property
    def leaves_line(self) -> bool:
        """Whether an end of it is at a station that lies past the end of the line."""
        return OFF_LINE in (abs(self.low), abs(self.high))

    def overlaps(self, other: "Stretch") -> bool:
        """Tell whether two stretches share track. Meeting end to end is not sharing it."""
        low, high = max(self.low, other.low), min(self.high, other.high)
        return low < high or (low == high and (self.low == self.high or other.low == other.high))

    def covered_by(self, pieces: Iterable["Stretch"]) -> bool:
        """Whether these pieces together cover all of it, with no gap."""
        reached = self.low
        for low, high in sorted(pieces):
            if low <= reached <= high:
                if high >= self.high:
                    return True
                reached = high
        return False


ANYWHERE = Stretch(-FAR, FAR)


@dataclass(frozen=True, slots=True)
class LaidRun:
    """A run of mileposts, at its position on the line."""

    entry: Entry[Run]
    start: int
    first: Milepost
    last: Milepost

    @property
    def end(self) -> int:
        return self.start + abs(self.last.units - self.first.units)

    def position(self, mp: Milepost) -> int | None:
        low, high = sorted((self.first.units, self.last.units))
        if (mp.prefix, mp.suffix) != (self.first.prefix, self.first.suffix):
            return None
        return self.start + abs(mp.units - self.first.units) if low <= mp.units <= high else None

    def milepost(self, position: int) -> Milepost:
        run = position - self.start
        units = self.first.units + (run if self.last.units > self.first.units else -run)
        return Milepost(units, self.first.prefix, self.first.suffix)


class Equation(NamedTuple):
    position: int
    back: Milepost
    ahead: Milepost
    entry: Entry[Run]  # the run that it leads into

    def __str__(self) -> str:
        return f"MP {self.back} = MP {self.ahead}"


@dataclass(frozen=True, slots=True)
class Stop:
    """A station on its line. Without a milepost, `bounds` is all that we know of where it is."""

    entry: Entry[Station]
    position: int | None
    bounds: Stretch
    miles_to_next: float | None = None

    @property
    def name(self) -> str:
        return self.entry.content.name

    @property
    def remarks(self) -> dict[str, str]:
        """What a station table has no column for, with a printed distance that disagrees."""
        said, printed = describe(self.entry.content), self.entry.content.printed_miles_to_next
        differs = printed is not None and float(printed) != self.miles_to_next
        columns = ("line", "number", "control_point", "siding_ft", "symbols")
        note = {name: said.notes[name] for name in ["printed_miles_to_next"] if differs}
        return {name: words for name, words in said.details.items() if name not in columns} | note


def _stem(direction: str) -> str:
    """Strip a direction's ending, so that west, westward and westbound compare equal."""
    return direction.removesuffix("ward").removesuffix("bound")


@dataclass(frozen=True, eq=False)
class Line:
    slug: str
    name: str
    directions: tuple[str, str]
    run_entries: Sequence[Entry[Run]]
    station_entries: Sequence[Entry[Station]]

    @cached_property
    def runs(self) -> tuple[LaidRun, ...]:
        laid: list[LaidRun] = []
        for entry in self.run_entries:
            run = entry.content
            first, last = (
                Milepost(end.units, *run.affixes, end.figure) for end in (run.from_mp, run.to_mp)
            )
            laid.append(LaidRun(entry, laid[-1].end if laid else 0, first, last))
        return tuple(laid)

    @cached_property
    def _run_ends(self) -> list[int]:
        return [run.end for run in self.runs]

    @property
    def length(self) -> int:
        return self._run_ends[-1] if self.runs else 0

    @cached_property
    def equations(self) -> tuple[Equation, ...]:
        return tuple(
            Equation(ahead.start, back.last, ahead.first, ahead.entry)
            for back, ahead in pairwise(self.runs)
            if back.last != ahead.first
        )

    @property
    def title(self) -> str:
        return "the main line" if self.slug == MAIN_LINE else f"the {self.name}"

    def find(self, mp: Milepost) -> int | None:
        for run in self.runs:
            if (position := run.position(mp)) is not None:
                return position
        return None

    def position(self, mp: Milepost) -> int:
        position = self.find(mp)
        if position is None:
            raise PlaceError(self._why_not(mp))
        return position

    def _why_not(self, mp: Milepost) -> str:
        if not self.runs:
            return f"MP {mp} is not on {self.title}, which has no mileposts on record"
        for equation in self.equations:
            low, high = sorted((equation.back.units, equation.ahead.units))
            sides = {(side.prefix, side.suffix) for side in (equation.back, equation.ahead)}
            if low < mp.units < high and (mp.prefix, mp.suffix) in sides:
                return f"MP {mp} does not exist: the equation {equation} skips it"
        ranges = ", ".join(f"{run.first} to {run.last}" for run in self.runs[:12])
        return f"MP {mp} is not on {self.title}, whose mileposts run {ranges}"

    def milepost(self, position: int) -> Milepost:
        """Return the milepost at a position. At an equation, it is that of the earlier run."""
        return self.runs[bisect_left(self._run_ends, position)].milepost(position)

    def heading(self, direction: str) -> bool | None:
        """Return True for the line's first direction, False for its second, None for neither."""
        word = _stem(direction.strip().casefold())
        for forward, name in zip((True, False), self.directions, strict=True):
            if word == _stem(name):
                return forward
        return None

    def forward(self, direction: str) -> bool:
        forward = self.heading(direction)
        if forward is None:
            along, against = self.directions
            raise PlaceError(f"{direction!r} is not a direction here: use {along} or {against}")
        return forward

    def direction(self, forward: bool) -> str:
        return self.directions[0 if forward else 1]

    @cached_property
    def stops(self) -> tuple[Stop, ...]:
        """The stations, along the first direction."""
        stops = sorted(self._bounded_stops(), key=lambda stop: stop.bounds.low)
        following = [*(stop.position for stop in stops[1:]), None]
        return tuple(
            stop
            if stop.position is None or ahead is None
            else Stop(stop.entry, stop.position, stop.bounds, miles(ahead - stop.position))
            for stop, ahead in zip(stops, following, strict=False)
        )

    def _own_stop(self, entry: Entry[Station]) -> Stop:
        station = entry.content
        if station.mp and (position := self.find(station.mp)) is not None:
            return Stop(entry, position, Stretch(position, position))
        ends = sorted(at for mp in station.between or () if (at := self.find(mp)) is not None)
        return Stop(entry, None, Stretch(*ends) if len(ends) == 2 else ANYWHERE)

    def _bounded_stops(self) -> Iterator[Stop]:
        """Yield the stops, bounding each that has no milepost by its neighbors in the list."""
        stops = [self._own_stop(e) for e in self.station_entries if not e.content.beyond]
        if any(stop.entry.content.order is not None for stop in stops):
            # One that was added by its milepost alone says nothing of where the others lie.
            yield from (stop for stop in stops if stop.entry.content.order is None)
            stops = [stop for stop in stops if stop.entry.content.order is not None]
        known = [stop.bounds for stop in stops if stop.bounds != ANYWHERE]
        if len(known) > 1 and all(back > ahead for back, ahead in pairwise(known)):
            stops.reverse()
        highs, low, high = [], -FAR, FAR
        for stop in reversed(stops):
            high = min(high, stop.bounds.high) if stop.position is None else stop.position
            highs.append(high)
        for stop, high in zip(stops, reversed(highs), strict=True):
            low = max(low, stop.bounds.low) if stop.position is None else stop.position
            yield Stop(stop.entry, stop.position, Stretch(low, high)) if low <= high else stop

    @cached_property
    def _stop_numbers(self) -> dict[str, int]:
        numbered = list(enumerate(self.stops))
        by_key = {stop.entry.key.casefold(): number for number, stop in numbered}
        return by_key | {stop.name.casefold(): number for number, stop in numbered}

    def stop_number(self, station: str) -> int | None:
        """The index in `stops` of the station with this name or key."""
        return self._stop_numbers.get(station.strip().casefold())

    @cached_property
    def stations_beyond(self) -> tuple[Entry[Station], ...]:
        """The stations that lie past an end of the line. They are not among its stops."""
        return tuple(entry for entry in self.station_entries if entry.content.beyond)

    def station_beyond(self, station: str) -> Station | None:
        """Find a station of `stations_beyond` by name or key."""
        name = station.strip().casefold()
        for entry in self.stations_beyond:
            if name in (entry.content.name.casefold(), entry.key.casefold()):
                return entry.content
        return None

    def position_beyond(self, station: str) -> int | None:
        """Place a station of `stations_beyond` far past its end of the line, by name or key."""
        found = self.station_beyond(station)
        ends = {True: OFF_LINE, False: -OFF_LINE, None: None}
        return ends[self.heading(found.beyond or "")] if found else None

    def knows(self, station: str) -> bool:
        """Tell whether a station is on the line, or recorded as past one of its ends."""
        return self.stop_number(station) is not None or self.position_beyond(station) is not None

    @cached_property
    def _placed_stops(self) -> list[tuple[int, str]]:
        return [(stop.position, stop.name) for stop in self.stops if stop.position is not None]

    @property
    def all_placed(self) -> bool:
        """Whether every station has a milepost."""
        return len(self._placed_stops) == len(self.stops)

    def describe(self, position: int) -> str:
        """Describe a position by the nearest station's milepost: "2.1 miles south of Alder"."""
        after = bisect_left(self._placed_stops, (position, ""))
        near = self._placed_stops[max(after - 1, 0) : after + 1]
        if not near:
            return ""
        station, name = min(near, key=lambda stop: abs(stop[0] - position))
        distance = f"{abs(position - station) / MILE:.1f}"
        if distance == "0.0":
            return f"at {name}"
        unit = "mile" if distance == "1.0" else "miles"
        return f"{distance} {unit} {self.direction(position > station)} of {name}"
