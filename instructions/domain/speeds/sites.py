"""The kinds of track that a train occupies, or may: a restriction on none of them cannot hold it.

Each turns a stretch of its line into a reach along the route. Limits include their ends, so a
stretch that only touches a site is on it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from ..entry.contents import Restriction
from ..entry.entries import Entry
from ..entry.mileposts import MILE
from ..timetables.extents import Extent
from ..timetables.lines import FAR, Stretch
from .reaches import Leg, Reach
from .train_facts import TrainFacts
from .vague_junctions import VagueJunctions


class Clearance:
    """Works out where the head end is when the rear has passed a point of the route."""

    def __init__(self, route: Sequence[Leg], facts: TrainFacts) -> None:
        self._facts, self._unmeasured, run = facts, [], 0
        self.vague_junctions = VagueJunctions(route)
        for leg in route:
            self._unmeasured += [(run, run + leg.length)] if leg.by_station else []
            run += leg.length

    def of(self, run: int, *, surely: bool, behind: int = 0) -> int:
        """Give the least that it can be, or the most. In station order the most is one station.

        `behind` is for a point off the route, which is that far back along the train at `run`.
        """
        measured = FAR
        for start, end in self._unmeasured:
            if run < end:
                measured = max(start, run)
                break
        clear = run + max((self._facts.length if surely else self._facts.longest) - behind, 0)
        return clear if clear <= measured else measured if surely else measured + MILE


@dataclass(frozen=True)
class Site:
    """A leg of the route itself."""

    on_route: ClassVar[bool] = True
    states_speed: ClassVar[bool] = True  # what is on it can be the record of the route's speed
    at_junction: ClassVar[bool] = False  # it is wherever the junction at `run` is

    leg: Leg
    home: Leg  # the leg of the route that it is listed with, or on another line its own
    run: int  # how far along the route its leg starts
    track: str
    clearance: Clearance
    sure: bool = True  # that the train is on it
    doubt: str = ""  # why what is on it must be checked
    needs: frozenset[str] = frozenset()  # the facts that would settle that
    second_look: bool = False  # at track that another site covers, measured the other way
    station: int | None = None  # the number of the stop where the head end is, if it is at one

    def nearby(self) -> list[tuple[Entry[Restriction], Extent]]:
        """List the restrictions whose limits may touch this site."""
        leg = self.leg
        low, high = sorted((leg.start, leg.end))
        placed = leg.timetable.placed(Restriction, leg.line, by_station=leg.by_station)
        return [each for each in placed if (at := each[1].possible).low <= high and at.high >= low]

    def shows(self, entry: Entry[Restriction]) -> bool:
        """Tell whether a restriction here is listed even if it does not hold the train."""
        return self.on_route

    def runs(self, forward: bool) -> bool:
        """Tell whether the train moves this way along the line here."""
        return forward == self.leg.forward

    def repeats(self, reach: Reach) -> bool:
        """Tell whether a reach adds nothing, if its restriction governs somewhere on the route."""
        return self.second_look

    def reach(self, entry: Entry[Restriction], stretch: Stretch, *, surely: bool) -> Reach | None:
        """Give where a stretch surely holds the train, or where it may; None if it is not here."""
        start, end = self.leg.run_to(stretch)
        length = self.leg.length
        if start > length or end < 0 or not self._takes(entry, start, end):
            return None
        if self.station is not None and self._stations_away(entry.content, self.station):
            return None
        behind = self._behind(start, end)
        start, end = self._along_route(max(start, 0), min(end, length))
        clear = end
        if not entry.content.head_end_only:
            clear = self.clearance.of(end, surely=surely, behind=behind)
        return Reach(entry, self.home, max(start, 0), end, clear)

    def _stations_away(self, restriction: Restriction, here: int) -> bool:
        """Tell whether limits with no milepost are ahead in order, or over a station behind."""
        line, way = self.leg.line, 1 if self.leg.forward else -1
        numbers = [line.stop_number(e) if isinstance(e, str) else None for e in restriction.limits]
        ahead = [(number - here) * way for number in numbers if number is not None]
        if not ahead or None in numbers or (min(ahead) <= 0 and max(ahead) >= -1):
            return False
        return line.stops[here + way * min(ahead, key=abs)].position is None

    def _takes(self, entry: Entry[Restriction], start: int, end: int) -> bool:
        return True

    def _along_route(self, start: int, end: int) -> tuple[int, int]:
        return self.run + start, self.run + end

    def _behind(self, start: int, end: int) -> int:
        return 0


@dataclass(frozen=True)
class RearSite(Site):
    """Track behind the head end at `run`, which its leg leads up to."""

    on_route = False
    states_speed = False

    def repeats(self, reach: Reach) -> bool:
        return self.second_look or reach.end >= self.run

    def _takes(self, entry: Entry[Restriction], start: int, end: int) -> bool:
        return not entry.content.head_end_only

    def _along_route(self, start: int, end: int) -> tuple[int, int]:
        known = not (self.leg.by_station or self.second_look)
        passed = self.run - (self.leg.length - end) * known
        return self.run, passed


@dataclass(frozen=True)
class PointSite(Site):
    """Track that has no length along the route: all of it counts at `run`."""

    on_route = False

    def _along_route(self, start: int, end: int) -> tuple[int, int]:
        return self.run, self.run


@dataclass(frozen=True)
class EndSite(PointSite):
    """An end of the trip, as another line that joins there has it.

    Unless the train is on that line, it does not enter what the timetable has along it.
    """

    entered: bool = False

    def runs(self, forward: bool) -> bool:
        return True

    def repeats(self, reach: Reach) -> bool:
        return True

    def _takes(self, entry: Entry[Restriction], start: int, end: int) -> bool:
        across = bool(entry.content.limits) and start < 0 < end
        return self.entered or entry.temporary or across or start == end


@dataclass(frozen=True)
class TurnoutSite(PointSite):
    """The turnout of a junction, somewhere on its leg."""

    states_speed = False
    at_junction = True

    named_only: bool = False  # a speed for all turnouts is not for this one
    except_at: int | None = None  # a position that another site covers

    def _takes(self, entry: Entry[Restriction], start: int, end: int) -> bool:
        restriction = entry.content
        named = len(restriction.limits) == 1 or end - start <= MILE
        covered = (
            self.except_at is not None and start <= abs(self.except_at - self.leg.start) <= end
        )
        passed = self.run < 0 and restriction.head_end_only
        wanted = named or not self.named_only
        return restriction.track == "turnout" and wanted and not (covered or passed)


@dataclass(frozen=True)
class ReversalSite(PointSite):
    """Track at a junction that a train runs over both ways, as when it pulls past to reverse."""

    states_speed = False
    at_junction = True

    must: bool = False  # the train does run over some of it, though how much may not be known
    junction: int = 0  # how far along its leg that is

    def runs(self, forward: bool) -> bool:
        return True

    def repeats(self, reach: Reach) -> bool:
        return True

    def shows(self, entry: Entry[Restriction]) -> bool:
        return entry.temporary

    def _behind(self, start: int, end: int) -> int:
        """Give how far from the junction a stretch is. The train leaves it on its way back."""
        return 0 if self.leg.by_station else max(start - self.junction, self.junction - end, 0)
