"""A route laid out end to end: how each part is measured, and what to call any point on it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, groupby
from typing import NamedTuple

from ..entry.contents import Feature, Located, Restriction, Territory
from ..entry.mileposts import MILE, Milepost, miles
from ..memo import remember
from ..routing.network import Node
from ..speeds.reaches import Leg
from ..timetables.extents import Extent, among_stations
from ..timetables.lines import FAR, Line, Stop
from ..timetables.timetable import Timetable

# Track beyond a line's last milepost has no known length. It is given a token one, under an
# inch, so that what applies out there is still found.
BEYOND = 16
_NEAR = 3 * MILE


class Place(NamedTuple):
    mp: str  # blank where none is known
    words: str  # "2.1 miles south of Alder"

    @property
    def briefly(self) -> str:
        return f"at MP {self.mp}" if self.mp else self.words

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.mp and f"MP {self.mp}", self.words)))


@dataclass(frozen=True, eq=False)
class CoursePart:
    """A leg, with the stops that it passes in travel order and its distance from the origin."""

    leg: Leg
    numbers: range
    offset: int = 0

    @classmethod
    def between(cls, timetable: Timetable, line: Line, first: int, last: int) -> "CoursePart":
        """Lay out a leg between two stops. One with no milepost is put as far out as it can be."""
        forward = last > first
        numbers = range(first, last + 1) if forward else range(first, last - 1, -1)
        low, high = line.stops[min(first, last)], line.stops[max(first, last)]
        placed = low.position is not None and high.position is not None
        if not (line.runs and (placed or mostly_by_milepost(timetable, line))):
            return cls(
                Leg(timetable, line, first * MILE, last * MILE, forward, True, numbers), numbers
            )
        start = max(low.bounds.low, -BEYOND)
        end = max(start, min(high.bounds.high, line.length + BEYOND))
        ends = (start, end) if forward else (end, start)
        return cls(Leg(timetable, line, *ends, forward, stops=numbers), numbers)

    @classmethod
    def whole(
        cls, timetable: Timetable, line: Line, *, forward: bool, by_station: bool
    ) -> "CoursePart":
        length = max(len(line.stops) - 1, 0) * MILE if by_station else line.length
        ends = (0, length) if forward else (length, 0)
        numbers = range(len(line.stops))[:: 1 if forward else -1]
        return cls(Leg(timetable, line, *ends, forward, by_station), numbers)

    @classmethod
    def beside_route(cls, leg: Leg) -> "CoursePart":
        """Make a part for track that has no place along the route. It ends before the origin."""
        return cls(leg, range(0), -leg.length - 1)

    @property
    def end(self) -> int:
        return self.offset + self.leg.length

    @property
    def on_route(self) -> bool:
        return self.offset >= 0

    @property
    def stops(self) -> list[Stop]:
        return [self.leg.line.stops[number] for number in self.numbers]

    @property
    def measured(self) -> bool:
        """Whether its length is a distance."""
        leg = self.leg
        return not leg.by_station and all(0 <= at <= leg.line.length for at in (leg.start, leg.end))

    def run(self, position: int) -> int:
        """Give the distance from the origin to the point of this part nearest a position."""
        leg = self.leg
        run = position - leg.start if leg.forward else leg.start - position
        return self.offset + min(max(run, 0), leg.length)

    @cached_property
    def stop_runs(self) -> dict[int, int]:
        """Where to list each stop. Those without a milepost share out the room that they have."""
        if self.leg.by_station:
            return {number: self.run(number * MILE) for number in self.numbers}
        runs: list[int] = []
        for bounds, group in groupby(self.stops, key=lambda stop: stop.bounds):
            low, high = sorted(map(self.run, bounds))
            count = len(list(group))
            runs += [low + (high - low) * (n + 1) // (count + 1) for n in range(count)]
        if runs and self.stops[0].position is None and self._starts_at(self.stops[0]):
            runs[0] = self.offset
        if runs and self.stops[-1].position is None and self._ends_at(self.stops[-1]):
            runs[-1] = self.end
        return dict(zip(self.numbers, accumulate(runs, max), strict=True))

    def _starts_at(self, stop: Stop) -> bool:
        return self.offset in map(self.run, stop.bounds)

    def _ends_at(self, stop: Stop) -> bool:
        return self.end in map(self.run, stop.bounds)

    def touches(self, extent: Extent) -> bool:
        start, end = self.leg.run_to(extent.possible)
        return start <= self.leg.length and end >= 0

    def passes_by(self, content: Located) -> bool:
        """Tell whether an entry's limits are all stations before this part, or all after it."""
        line, ends = self.leg.line, content.limits
        numbers = [line.stop_number(end) if isinstance(end, str) else None for end in ends]
        known = [number for number in numbers if number is not None]
        if not known or len(known) < len(ends) or not self.numbers:
            return False
        return max(known) < min(self.numbers) or min(known) > max(self.numbers)

    def span(self, content: Located, extent: Extent) -> tuple[int, int]:
        """Find where to list an entry's two ends. One that is a station goes beside it."""
        low, high = sorted(map(self.run, extent.possible))
        if self.leg.by_station or not (extent.doubt and located(extent) and self.numbers):
            return low, high
        runs = [self._run_of(end) for end in content.limits]
        return min(runs), max(runs)

    def _run_of(self, end: Milepost | str) -> int:
        line = self.leg.line
        if isinstance(end, Milepost):
            return self.run(line.position(end))
        number = line.stop_number(end)
        if number is None:
            return self.run(line.position_beyond(end) or 0)
        if number in self.stop_runs:
            return self.stop_runs[number]
        return self.end if (number > self.numbers[0]) == self.leg.forward else self.offset

    def place(self, run: int, *, ahead: bool) -> Place:
        """Name a point. At an equation, take the milepost on the side `ahead`, or behind."""
        if (run, ahead) not in self._named:
            self._named[run, ahead] = self._place(run, ahead)
        return self._named[run, ahead]

    @cached_property
    def _named(self) -> dict[tuple[int, bool], Place]:
        return {}

    def _place(self, run: int, ahead: bool) -> Place:
        line, position = self.leg.line, self.leg.position(run - self.offset)
        if self.leg.by_station:
            return stop_place(line.stops[position // MILE]) if line.stops else Place("", "")
        if not 0 <= position <= line.length:
            last = line.milepost(min(max(position, 0), line.length))
            return Place("", f"{line.direction(position > 0)} of MP {last}")
        find = bisect_right if ahead == self.leg.forward else bisect_left
        laid = line.runs[min(find(line.runs, position, key=lambda r: r.end), len(line.runs) - 1)]
        written = {laid.start: laid.first, laid.end: laid.last}
        return Place(str(written.get(position) or laid.milepost(position)), near(line, position))


@dataclass(frozen=True, eq=False)
class Course:
    parts: tuple[CoursePart, ...]
    named: tuple[Node, ...] = ()  # the stations that its two ends were asked for by

    @classmethod
    def of(cls, parts: Iterable[CoursePart], named: Iterable[Node] = ()) -> "Course":
        laid: list[CoursePart] = []
        for part in parts:
            laid.append(replace(part, offset=laid[-1].end if laid else 0))
        return cls(tuple(laid), tuple(named))

    @property
    def legs(self) -> list[Leg]:
        return [part.leg for part in self.parts]

    @property
    def timetables(self) -> list[Timetable]:
        return list(dict.fromkeys(part.leg.timetable for part in self.parts))

    def part_at(self, run: int, *, ahead: bool) -> CoursePart:
        find = bisect_right if ahead else bisect_left
        return self.parts[min(find(self.parts, run, key=lambda p: p.end), len(self.parts) - 1)]

    def part_of(self, leg: Leg) -> CoursePart:
        """Find the part of a leg, which may be on another line."""
        own = (part for part in self.parts if part.leg is leg)
        return next(own, None) or CoursePart.beside_route(leg)

    def place(self, run: int, *, ahead: bool) -> Place:
        return self.part_at(run, ahead=ahead).place(run, ahead=ahead)

    def label(self, run: int, *, ahead: bool) -> str:
        """Label a point with its milepost, or in station order with its station."""
        part = self.part_at(run, ahead=ahead)
        place = part.place(run, ahead=ahead)
        return place.words.removeprefix("at ") if part.leg.by_station else place.mp or place.words

    def miles(self, run: int) -> float | None:
        """Give the miles run, as long as every part so far has mileposts."""
        behind = (part for part in self.parts if part.offset < run or not part.offset)
        return None if any(part.leg.by_station for part in behind) else miles(run)

    @property
    def length_miles(self) -> float | None:
        return miles(self.parts[-1].end) if all(part.measured for part in self.parts) else None

    def notes(self) -> Iterator[str]:
        """Yield what had to be assumed to lay it out."""
        for part in self.parts:
            if part.leg.by_station:
                yield f"{part.leg.title} is listed in station order: its stations lack mileposts."
                continue
            for run, stop in ((part.offset, part.stops[0]), (part.end, part.stops[-1])):
                if stop.position is None:
                    place = part.place(run, ahead=run == part.offset)
                    taken = f"at MP {place.mp}, the farthest it can be" if place.mp else place.words
                    yield f"{part.leg.title}: {stop.name} has no milepost, so it is shown {taken}."


def located(extent: Extent) -> bool:
    """Tell whether anything at all is known of where on the line an entry is."""
    return extent.possible != (-FAR, FAR)


def mostly_by_milepost(timetable: Timetable, line: Line) -> bool:
    def count() -> bool:
        shapes: tuple[type[Located], ...] = (Restriction, Territory, Feature)
        entries = (entry for shape in shapes for entry, _ in timetable.placed(shape, line))
        ends = [isinstance(end, Milepost) for entry in entries for end in entry.content.limits]
        return 2 * sum(ends) > len(ends)

    return remember(timetable.memo, ("mostly by milepost", line.slug), count)


def stop_place(stop: Stop) -> Place:
    return Place("" if stop.position is None else str(stop.entry.content.mp), f"at {stop.name}")


def near(line: Line, position: int) -> str:
    """Give the distance from the nearest station, or if that has no milepost, what is certain."""
    if line.all_placed:
        return line.describe(position)
    low, high = among_stations(line, position)
    first, last = max(low // MILE, 0), min(high // MILE, len(line.stops) - 1)
    around = line.stops[first : last + 1]
    distances = [abs(stop.position - position) for stop in around if stop.position is not None]
    if len(distances) == len(around) or min(distances, default=FAR) <= _NEAR:
        return line.describe(position)
    for stop in around:
        if position - _NEAR <= stop.bounds.low <= position <= stop.bounds.high <= position + _NEAR:
            return f"near {stop.name}"
    if low == -FAR or high == FAR:
        if (low, high) == (-FAR, FAR):
            return ""
        return f"{line.direction(high == FAR)} of {around[0 if high == FAR else -1].name}"
    return f"between {around[0].name} and {around[-1].name}"
