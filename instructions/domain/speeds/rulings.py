"""The places where an entry can end up, and the grounds on which it can get there."""

from collections.abc import Iterable
from enum import Enum
from typing import Literal, NamedTuple

from ..entry.contents import Located
from ..entry.entries import Entry
from .reaches import Leg

Outcome = Literal["governs", "check", "information", "set_aside"]


class Ground(Enum):
    """Why an entry is where it is. Where several hold on one route, the first listed counts."""

    UNSETTLED = "check", "the speed shown may not cover it"
    LOWEST = "governs", "it sets the speed"
    NOT_LOWEST = "set_aside", "the speed is already that low wherever it could apply"
    OUTSIDE_HOURS = "information", "it does not apply at this hour"
    OTHER_TRACK = "information", "it is on another track"
    PASSED = "information", "the train passes it, or may pass it"
    EQUIPMENT = "information", "it covers equipment that may be in this train"
    GENERAL = "information", "it is a general instruction, printed in the timetable"
    OTHER_TRAINS = "set_aside", "it does not apply to this train as described"
    OTHER_CLASS = "set_aside", "it is for another class of train"
    OTHER_DIRECTION = "set_aside", "it is for the other direction"
    OFF_ROUTE = "set_aside", "no part of the train can be within its limits"

    def __init__(self, outcome: Outcome, words: str) -> None:
        self.outcome, self.words = outcome, words
        self.rank = len(type(self).__members__)


class Ruling(NamedTuple):
    """Where one entry ends up for one train."""

    entry: Entry[Located]
    leg: Leg
    ground: Ground
    reason: str  # the ground in words, or more exactly
    needs: frozenset[str] = frozenset()
    on_route: bool = True  # or else it was met only behind the start, or beside a junction


def strongest(rulings: Iterable[Ruling]) -> list[Ruling]:
    """Keep one ruling for each entry: the first of those with the strongest ground."""
    kept: dict[int, Ruling] = {}
    for each in rulings:
        earlier = kept.setdefault(each.entry.id, each)
        if each.ground.rank < earlier.ground.rank:
            met_before = earlier.on_route and not each.on_route
            kept[each.entry.id] = (
                each._replace(leg=earlier.leg, on_route=True) if met_before else each
            )
    return list(kept.values())


def on_other_tracks(rulings: Iterable[Ruling]) -> list[Ruling]:
    """List what lies beside the train on another track, which it may cross over to."""
    return [each for each in rulings if each.ground is Ground.OTHER_TRACK and each.on_route]
