"""Lists every site that a train occupies on a route, or may, from its rear at the start onward."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise, product
from typing import TypeVar

from ..entry.mileposts import MILE
from ..timetables.lines import FAR, Stretch
from ..timetables.timetable import Timetable
from .junctions import ChangeOfLine, Joined, LineStop, change_of_line
from .reaches import Leg
from .sites import Clearance, EndSite, PointSite, RearSite, ReversalSite, Site, TurnoutSite
from .train_facts import TrainFacts

_S = TypeVar("_S", bound=Site)

_NEAR_JUNCTION = 2 * MILE  # a junction's switch may be this far from its station's milepost
_LENGTH = frozenset({"length_ft"})
_WAYS = (True, False)


class Occupancy:
    """The sites of one train on one route. The route's own legs come first.

    `named` has the stations that the trip was asked for by, which may be on lines beside it.
    """

    def __init__(
        self,
        route: Sequence[Leg],
        facts: TrainFacts,
        track: str,
        joined: Joined,
        named: Collection[tuple[tuple[str, str], int]] = (),
    ) -> None:
        self.route, self.facts, self._joined, self._named = route, facts, joined, named
        self._track, self._clearance = track, Clearance(route, facts)
        self._nearest: dict[LineStop, int] = {}
        *starts, self.length = accumulate((leg.length for leg in route), initial=0)
        legs = [self._new(Site, leg, leg, run) for leg, run in zip(route, starts, strict=True)]
        self.sites = list(legs)
        if not _starts_at_milepost(route[0]):  # `_at_stations` then measures the rear exactly
            self.sites += self._behind(route[0], route[0], 0)
        if len(route[0].stops) == 1:  # a look-up at a station
            self.sites = [replace(site, station=route[0].stops[0]) for site in self.sites]
        self.changes: dict[int, ChangeOfLine] = {}  # by the number of the leg that each leads to
        for number, (before, after) in enumerate(pairwise(legs), 1):
            if change := change_of_line(before.leg, after.leg, joined):
                self.changes[number] = change
                self.sites += self._at_junction(change, before.leg, after.leg, after.run)
                self.sites += self._over_third_lines(change, after.run)
        self.rear_lines: list[Leg] = []  # the other lines where the rear may be at the start
        self.sites += self._behind_junctions(route[0], 0)
        for each in legs:
            self.sites += (*self._at_stations(each), *self._off_straight_routes(each))
        if len(route[0].stops) > 1:
            self.sites += (*self._at_end(arriving=False), *self._at_end(arriving=True))

    @property
    def rear_may_be_off_line(self) -> bool:
        """Whether at the start the train may reach back past the end of its line."""
        return self._rear(self.route[0]) > self.route[0].room_behind

    @property
    def timetables(self) -> list[Timetable]:
        """Those of the route, and then those of the lines that join it."""
        return list(dict.fromkeys(site.leg.timetable for site in self.sites))

    def _new(self, kind: type[_S], leg: Leg, home: Leg, run: int, doubt: str = "") -> _S:
        track = "turnout" if kind is TurnoutSite else self._track
        return kind(leg, home, run, track, self._clearance, sure=not doubt, doubt=doubt)

    def _rear(self, leg: Leg, gap: int = 0) -> int:
        """Give how far back along a leg's line the rear may be, from `gap` behind the head end."""
        return MILE if leg.by_station and self.facts.longest else self.facts.longest - gap

    def _behind(self, point: Leg, home: Leg, run: int) -> Iterator[Site]:
        """Yield the track on its own line behind the head end, which is at the start of `point`."""
        if self.facts.length and not point.by_station:
            yield self._new(RearSite, point.between(-self.facts.length, 0), home, run)
        farthest = point.between(-self._rear(point), 0)
        if point.by_station and self.facts.longest:
            doubt = "the rear may still be in it, back toward the last station"
            yield self._new(RearSite, farthest, home, run, doubt)
        elif self.facts.length_in_doubt:
            doubt = "it is behind the head end, and the rear may still be in it"
            yield replace(self._new(RearSite, farthest, home, run, doubt), needs=_LENGTH)

    def _behind_junctions(self, point: Leg, gap: int) -> Iterator[Site]:
        """Yield the other lines that the train may have come from, as far back as it may reach."""
        for here, distance in self._stops_behind(point, gap):
            others = self._joined(here)
            self._nearest.update(dict.fromkeys([here, *others], distance))
            for other, forward in product(others, _WAYS):
                change = ChangeOfLine(other, forward, here, point.forward, len(others) + 1)
                # A train that had to reverse here has been wholly on this line since.
                if other.goes_on(forward=not forward) is not False and not change.reverses_onward:
                    yield from self._came_from(change, point, distance)

    def _came_from(self, change: ChangeOfLine, home: Leg, distance: int) -> Iterator[Site]:
        there = change.arrival.point(forward=change.arriving_forward)
        leg = there.between(-self._rear(there, distance), 0)
        self.rear_lines.append(leg)
        doubt = f"the rear may be on {leg.title}, behind {change.name}"
        sites: list[Site] = [self._new(RearSite, leg, leg, -distance, doubt)]
        if change.diverges is not False:
            doubt = f"the train may be in a turnout of the junction at {change.name}"
            sides = (there, leg), (change.onward.point(forward=home.forward), home)
            sites += (self._new(TurnoutSite, *side, -distance, doubt) for side in sides)
        needs = _LENGTH if distance and self.facts.length_in_doubt else frozenset()
        yield from (replace(site, needs=needs) for site in sites)
        yield from self._behind_junctions(there, distance)

    def _stops_behind(self, point: Leg, gap: int) -> Iterator[tuple[LineStop, int]]:
        """Yield the stations under the train, each with how far behind the head end it may be."""
        for number, stop in enumerate(point.line.stops):
            if point.by_station:
                start = end = 0 if number * MILE == point.start else FAR
            else:
                start, end = point.run_to(stop.bounds)
            # One with no milepost may be anywhere in its bounds, but keeps its place in order.
            order = point.stops
            ahead = (number - order[0]) * order.step > 0 if order else start == 0 < end
            distance = gap + max(-end, 0)
            if start <= 0 and not ahead and distance < self.facts.longest:
                here = LineStop(point.timetable, point.line, number)
                if distance < self._nearest.get(here, FAR):
                    yield here, distance

    def _at_junction(
        self, change: ChangeOfLine, before: Leg, after: Leg, run: int
    ) -> Iterator[Site]:
        """Yield a junction's turnout, and the track where a train may pull past it to reverse."""
        for leg, at, station, reverses, way in (
            (before, before.length, change.arrival, change.reverses_on_arrival, 1),
            (after, 0, change.onward, change.reverses_onward, -1),
        ):
            point = leg.between(at, at)
            if not change.declared_straight:
                turnout = self._new(TurnoutSite, point, leg, run)
                backing = replace(turnout, leg=replace(point, forward=not point.forward))
                yield from _turnouts(backing if reverses else turnout, change, station)
                if reverses is None:
                    doubt = f"the train may have to reverse at {change.name}, through this turnout"
                    yield replace(backing, sure=False, doubt=doubt, second_look=True)
            elif reverses is not False:
                doubt = f"to reverse at {change.name}, the train may pull through this turnout"
                yield from self._any_turnout(station, leg, run, doubt)
            if reverses is not False:
                # Where it only may, the next station's own restrictions are not brought in.
                room = self._rear(point) - (leg.by_station and not reverses)
                past = point.between(*sorted((0, way * room)))
                must = "must" if reverses else "may have to"
                doubt = f"the train {must} pull past {change.name} and reverse, over this track"
                sure = bool(reverses) and not (self.facts.length_in_doubt or leg.by_station)
                site = self._new(ReversalSite, past, leg, run, doubt)
                junction = abs(point.start - past.start)
                yield replace(site, sure=sure, must=bool(reverses), junction=junction)

    def _over_third_lines(self, change: ChangeOfLine, run: int) -> Iterator[Site]:
        """Yield the other lines at a junction, if the train's two are joined only through them."""
        for other in () if change.links else self._joined(change.arrival):
            if other != change.onward:
                point = other.point(forward=True)
                leg = point.between(-self._rear(point), self._rear(point))
                doubt = f"the train may run over {leg.title} at {change.name}"
                site = self._new(ReversalSite, leg, leg, run, doubt)
                yield replace(site, junction=self._rear(point))
                yield from self._any_turnout(other, leg, run, doubt)

    def _any_turnout(self, station: LineStop, home: Leg, run: int, doubt: str) -> Iterator[Site]:
        """Yield the turnout at a station, taken either way."""
        for forward in _WAYS:
            yield self._new(TurnoutSite, station.point(forward=forward), home, run, doubt)

    def _off_straight_routes(self, site: Site) -> Iterator[Site]:
        """Yield the turnout of each junction met whose straight route is another line."""
        leg, behind = site.leg, 0 if site.run else self._rear(site.leg)
        changed_at = {end for each in self.changes.values() for end in (each.arrival, each.onward)}
        for number, stop in enumerate(leg.line.stops):
            if not any(link.straight for link in stop.entry.content.junctions):
                continue
            here = LineStop(leg.timetable, leg.line, number)
            at = Stretch(number * MILE, number * MILE) if leg.by_station else stop.bounds
            first, last = leg.run_to(at)
            through = here.goes_on(forward=True) and here.goes_on(forward=False)
            if through and here not in changed_at and first <= leg.length and last >= -behind:
                doubt = f"the straight route at {stop.name} is another line, so this one diverges"
                run = site.run + min(max(first, 0), last)
                yield self._new(TurnoutSite, leg.between(first, last), leg, run, doubt)

    def _at_end(self, *, arriving: bool) -> Iterator[Site]:
        """Yield an end of the trip on each other line that joins there.

        The train is on such a line if the station that was asked for is only there.
        """
        end, run = (-1, self.length) if arriving else (0, 0)
        leg = self.route[end]
        here = LineStop(leg.timetable, leg.line, leg.stops[end])
        named_elsewhere = not self._is_named(here)
        for other in self._joined(here) if arriving or named_elsewhere else ():
            entered = named_elsewhere and self._is_named(other)
            point = other.point(forward=True)
            verb = "arrives" if arriving else "starts"
            doubt = f"it is at {other.stop.name} on {point.title}, where the train {verb}"
            if arriving or entered:
                yield replace(self._new(EndSite, point, point, run, doubt), entered=entered)
            # Seen from either end, the train is on its way out of the route and onto that line.
            ways = (ChangeOfLine(here, leg.forward == arriving, other, way, 2) for way in _WAYS)
            if entered and all(way.diverges is not False for way in ways):
                doubt = f"it may be the turnout between this route and {point.title}"
                yield from self._any_turnout(here, leg, run, doubt)
                yield from self._any_turnout(other, point, run, doubt)

    def _is_named(self, stop: LineStop) -> bool:
        return ((stop.timetable.slug, stop.line.slug), stop.number) in self._named

    def _at_stations(self, site: Site) -> Iterator[Site]:
        """Yield the stations that a look-up measures the other way, so as to miss nothing of its.

        By milepost, only a leg's two ends can be found without one.
        """
        leg, ends = site.leg, {0: 0, len(site.leg.stops) - 1: site.leg.length}
        for index, number in enumerate(leg.stops):
            unplaced = leg.line.stops[number].position is None
            if unplaced != leg.by_station and (leg.by_station or index in ends):
                point = LineStop(leg.timetable, leg.line, number).point(forward=leg.forward)
                run = site.run + ends.get(index, index * MILE)
                behind = self._behind(point, leg, run) if index or not site.run else ()
                for each in (self._new(PointSite, point, leg, run), *behind):
                    yield replace(each, second_look=True, station=number)


def _starts_at_milepost(leg: Leg) -> bool:
    """Tell whether a leg in station order starts at a station that has a milepost."""
    return leg.by_station and bool(leg.stops) and leg.line.stops[leg.stops[0]].position is not None


def _turnouts(site: TurnoutSite, change: ChangeOfLine, station: LineStop) -> Iterator[Site]:
    """Yield the turnout at a junction's own point, and any other that is near enough to be it."""
    doubt = f"it may be the turnout that this route takes at {change.name}"
    unsure = replace(site, sure=False, doubt=doubt, named_only=change.diverges is False)
    yield site if change.diverges else unsure
    if change.diverges is not False and not site.leg.by_station:
        first, last = site.leg.run_to(station.stop.bounds)
        near = site.leg.between(first - _NEAR_JUNCTION, last + _NEAR_JUNCTION)
        yield replace(unsure, leg=near, except_at=site.leg.start)
