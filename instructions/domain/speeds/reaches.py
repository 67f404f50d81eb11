"""The legs of a route, and how far along it a restriction holds a train, or may."""

from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from ..entry.conditions import Train
from ..entry.contents import Restriction
from ..entry.entries import Entry
from ..entry.mileposts import FOOT, MILE
from ..timetables.lines import Line, Stretch
from ..timetables.timetable import Timetable

# With no length given, a train is taken to be no longer than this.
LONGEST_TRAIN = 3 * MILE


@dataclass(frozen=True, slots=True)
class Leg:
    """A run over one line, between two positions on it. See `extents` for `by_station`."""

    timetable: Timetable
    line: Line
    start: int
    end: int
    forward: bool
    by_station: bool = False
    stops: range = range(0)  # the numbers of those that a trip passes, from its first to its last

    @classmethod
    def whole(cls, timetable: Timetable, line: Line, *, forward: bool) -> "Leg":
        """Make a leg from end to end: by milepost if the line has any, else in station order."""
        length = line.length if line.runs else max(len(line.stops) - 1, 0) * MILE
        start, end = (0, length) if forward else (length, 0)
        return cls(timetable, line, start, end, forward, by_station=not line.runs)

    @property
    def length(self) -> int:
        return abs(self.end - self.start)

    @property
    def title(self) -> str:
        """The subdivision's name, and a branch's after it."""
        branch = self.line is not self.timetable.line()
        return f"{self.timetable.name}, {self.line.name}" if branch else self.timetable.name

    @property
    def room_behind(self) -> int:
        """How much of its own line is known to lie behind its start."""
        length = (len(self.line.stops) - 1) * MILE if self.by_station else self.line.length
        return max(self.start if self.forward else length - self.start, 0)

    def run_to(self, stretch: Stretch) -> tuple[int, int]:
        """Measure how far from the start of the leg a stretch begins and ends."""
        if self.forward:
            return stretch.low - self.start, stretch.high - self.start
        return self.start - stretch.high, self.start - stretch.low

    def position(self, run: int) -> int:
        return self.start + run if self.forward else self.start - run

    def between(self, first: int, last: int) -> "Leg":
        """Make a leg that goes the same way, between two distances from this one's start."""
        ends = self.position(first), self.position(last)
        return Leg(self.timetable, self.line, *ends, self.forward, self.by_station)


class Reach(NamedTuple):
    """Where a restriction holds the head end, in distance run along the route."""

    entry: Entry[Restriction]
    leg: Leg
    start: int
    end: int  # where the head end leaves its limits
    clear: int  # where the head end is when the rear has


class Doubt(NamedTuple):
    """A restriction that the figure given does not settle."""

    reach: Reach
    needs: frozenset[str]  # facts about the train that would
    reason: str

    @property
    def entry(self) -> Entry[Restriction]:
        return self.reach.entry

    def matters(self, mph: int | None) -> bool:
        """Tell whether keeping to `mph` might not be enough to obey it."""
        restriction = self.reach.entry.content
        if restriction.beyond_figure or not restriction.speed or mph is None:
            return True
        return restriction.speed < mph


def length_of(train: Train) -> int:
    """Give the train's length as a distance, which is 0 if it is not known."""
    return ceil((train.length_ft or 0) * FOOT)


def rear_of(train: Train, leg: Leg) -> int:
    """Give how far behind the head end the rear may be. In station order, that is one station."""
    length = LONGEST_TRAIN if train.length_ft is None else length_of(train)
    return MILE if leg.by_station and length else length
