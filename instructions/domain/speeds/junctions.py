"""What happens where a train changes line: whether it diverges, and whether it must reverse."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..entry.contents import Junction
from ..entry.mileposts import MILE
from ..timetables.lines import Line, Stop
from ..timetables.timetable import Timetable
from .reaches import LONGEST_TRAIN, Leg


class LineStop(NamedTuple):
    """A station on one line, by its number among that line's stops."""

    timetable: Timetable
    line: Line
    number: int

    @property
    def stop(self) -> Stop:
        return self.line.stops[self.number]

    def links_to(self, other: "LineStop") -> Iterator[Junction]:
        """Yield the junctions that this station declares to another's line."""
        for link in self.stop.entry.content.junctions:
            there = (link.subdivision or self.timetable.slug, link.line)
            if there == (other.timetable.slug, other.line.slug):
                yield link

    def facing(self, other: "LineStop") -> bool | None:
        """Give the way along this line that leads into the other, if every junction agrees."""
        ways = {self.line.heading(link.faces or "") for link in self.links_to(other)}
        return ways.pop() if len(ways) == 1 else None

    def goes_on(self, *, forward: bool) -> bool | None:
        """Tell whether the line goes on past here. None: too little of it to be sure of a route."""
        if self.number != (len(self.line.stops) - 1 if forward else 0):
            return True
        position = self.stop.position
        room = 0 if position is None else self.line.length - position if forward else position
        return True if room > LONGEST_TRAIN else None if room else False

    def point(self, *, forward: bool) -> Leg:
        """Make a leg of no length here: by milepost if the station has one."""
        position = self.stop.position
        at = self.number * MILE if position is None else position
        return Leg(self.timetable, self.line, at, at, forward, by_station=position is None)


# Gives the stations of other lines that are one place with a station.
Joined = Callable[[LineStop], Sequence[LineStop]]


def no_junctions(_: LineStop) -> Sequence[LineStop]:
    return ()


class ChangeOfLine(NamedTuple):
    """A train's passage through a junction. Where an answer is None, the record does not say."""

    arrival: LineStop
    arriving_forward: bool
    onward: LineStop
    leaving_forward: bool
    lines_here: int

    @property
    def name(self) -> str:
        return self.arrival.stop.name

    @property
    def links(self) -> list[Junction]:
        """The junctions between its two lines. With none, they are joined only through a third."""
        return [*self.arrival.links_to(self.onward), *self.onward.links_to(self.arrival)]

    @property
    def declared_straight(self) -> bool:
        return any(link.straight for link in self.links)

    @property
    def diverges(self) -> bool | None:
        """Whether it goes through a turnout, as it does where either line goes on without it."""
        if self.declared_straight:
            return False
        going_on = {
            self.arrival.goes_on(forward=self.arriving_forward),
            self.onward.goes_on(forward=not self.leaving_forward),
        }
        facings = {self.arrival.facing(self.onward), self.onward.facing(self.arrival)}
        if True in going_on or facings != {None}:
            return True
        return None if None in going_on or self.lines_here > 2 else False

    @property
    def reverses_on_arrival(self) -> bool | None:
        """Whether it must pull past on the line that it came by, and back into the other."""
        return self._reverses(self.arrival, self.onward, toward=self.arriving_forward)

    @property
    def reverses_onward(self) -> bool | None:
        """Whether it comes out on the other line facing away from where it is going."""
        return self._reverses(self.onward, self.arrival, toward=not self.leaving_forward)

    def _reverses(self, here: LineStop, other: LineStop, *, toward: bool) -> bool | None:
        facing = here.facing(other)
        if facing is not None:
            return facing != toward
        goes_on = here.goes_on(forward=toward)
        return None if goes_on or (goes_on is None and not self.declared_straight) else False


def change_of_line(before: Leg, after: Leg, joined: Joined) -> ChangeOfLine | None:
    """Describe the junction between two legs, if they say at which stations they meet."""
    if not (before.stops and after.stops):
        return None
    arrival = LineStop(before.timetable, before.line, before.stops[-1])
    onward = LineStop(after.timetable, after.line, after.stops[0])
    return ChangeOfLine(arrival, before.forward, onward, after.forward, len(joined(arrival)) + 1)
