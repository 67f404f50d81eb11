"""The governing speed at a point and along a route, both from the one accounting."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from ..entry.conditions import Train
from ..entry.contents import Restriction
from ..entry.entries import Entry
from ..timetables.lines import Line
from ..timetables.timetable import Timetable
from .accounting import Profile, account
from .in_words import WordedDoubt, worded_doubts
from .junctions import Joined, no_junctions
from .occupancy import Occupancy
from .reaches import Doubt, Leg
from .rulings import Ruling, on_other_tracks
from .train_facts import TrainFacts


@dataclass(frozen=True, slots=True)
class Answer:
    mph: int | None  # 0 is prohibited, and None is "none on record"
    governed_by: list[Entry[Restriction]]
    check: list[Doubt]
    rear_unknown: bool  # the train may reach back off this line
    rulings: list[Ruling] = field(default_factory=list)
    in_words: list[WordedDoubt] = field(default_factory=list)

    @property
    def other_tracks(self) -> list[Ruling]:
        return on_other_tracks(self.rulings)


def speed_at(
    timetable: Timetable,
    line: Line,
    position: int,
    *,
    forward: bool,
    train: Train,
    at: datetime,
    track: str = "",
    by_station: bool = False,
    joined: Joined = no_junctions,
    stop: int | None = None,
) -> Answer:
    """Find what governs with the head end at `position`: the profile of a route of no length.

    `stop` is the number of the station there, if the question named one.
    """
    way = 1 if forward else -1
    stops = range(0) if stop is None else range(stop, stop + way, way)
    leg = Leg(timetable, line, position, position, forward, by_station, stops)
    occupancy = Occupancy([leg], TrainFacts(train), track, joined)
    found = account(occupancy, at)
    (here,) = found.segments
    off_line = occupancy.rear_may_be_off_line or bool(occupancy.rear_lines)
    worded = [each for each in worded_doubts(occupancy, at) if each.doubt.matters(here.mph)]
    return Answer(here.mph, here.governed_by, found.check, off_line, found.rulings, worded)


def profile(
    route: Sequence[Leg], train: Train, at: datetime, track: str = "", joined: Joined = no_junctions
) -> Profile:
    """Find the speed of the head end along a route, in travel order."""
    return account(Occupancy(route, TrainFacts(train), track, joined), at)
