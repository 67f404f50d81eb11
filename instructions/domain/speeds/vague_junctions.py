"""Widens a reach where the route changes line at a station that has no milepost.

A leg runs to the farthest point at which such a station can be, but the train may pass through
the junction anywhere short of that.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from .reaches import Leg, Reach


class _VagueEnd(NamedTuple):
    name: str
    leg: Leg
    run: int  # where the route has the station
    other: int  # how far along it the station may be instead


class VagueJunctions:
    def __init__(self, route: Sequence[Leg]) -> None:
        self._ends: list[_VagueEnd] = []
        offsets = accumulate((leg.length for leg in route), initial=0)
        for leg, offset in zip(route, offsets, strict=False):
            if leg.by_station or len(leg.stops) < 2:
                continue
            first, last = (leg.line.stops[leg.stops[end]] for end in (0, -1))
            if first.position is None:
                latest = min(leg.run_to(first.bounds)[1], leg.length)
                self._ends.append(_VagueEnd(first.name, leg, offset, offset + latest))
            if last.position is None:
                earliest = offset + max(leg.run_to(last.bounds)[0], 0)
                self._ends.append(_VagueEnd(last.name, leg, offset + leg.length, earliest))

    def widen(self, reach: Reach, *, at_junction: bool, length: int) -> tuple[Reach, str]:
        """Give all that a reach may cover, and the reason if that is more.

        A leg's own mileposts are exact, so of what is on it only that `at_junction` is moved.
        """
        reason = ""
        for each in self._ends:
            was, slack = reach, each.other - each.run
            behind = reach.leg is not each.leg and reach.end <= each.run < reach.clear
            if slack < 0 and at_junction and reach.start == each.run:
                reach = reach._replace(start=each.other)
            elif slack > 0 and (at_junction or behind) and reach.end == each.run:
                reach = reach._replace(end=each.other, clear=reach.clear + slack)
            elif slack > 0 and behind and length:
                reach = reach._replace(clear=reach.clear + slack)
            if reach is not was and at_junction:
                reason = f"no milepost is on record for {each.name}"
            elif reach is not was:
                reason = f"it may hold the rear past {each.name}, which has no milepost"
        return reach, reason
