"""Answers the milepost look-up ahead of time, for every point of a line, so a device can keep it.

Every answer is `speed_at`'s own, for a train of which only the class is known. The line is cut
wherever a restriction or a junction begins or ends. Within a piece the figure cannot change, and
things only drop away behind the train, so the answer where it enters holds for all of the piece.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple, cast

from ..entry.conditions import Train
from ..entry.contents import Restriction
from ..entry.entries import Entry
from ..speeds.governing import Answer, speed_at
from ..speeds.in_words import stand_ins_on
from ..speeds.junctions import Joined, LineStop
from ..speeds.reaches import LONGEST_TRAIN, Doubt, Leg
from ..speeds.rulings import Ground, Ruling
from ..speeds.train_facts import TrainFacts, at_any_hour
from ..timetables.lines import Line
from ..timetables.timetable import Timetable
from .phrases import named_speed
from .point import ShownSpeed, shown_speed

_Entries = tuple[Entry[Restriction], ...]
_Reasons = tuple[tuple[Entry[Restriction], str], ...]
_MAY_HOLD = (Ground.UNSETTLED, Ground.LOWEST, Ground.NOT_LOWEST, Ground.OUTSIDE_HOURS)


class SavedAnswer(NamedTuple):
    """What applies at a point, whatever the hour."""

    mph: int | None  # as in `Answer`, and None also if it depends on the hour
    by_hour: bool
    governing: _Entries
    check: _Reasons
    some_trains: _Reasons  # permanent, and decided by facts about the train
    other_tracks: _Entries
    rear_unknown: bool
    shown: ShownSpeed


@dataclass(frozen=True)
class LineLookup:
    """The look-up on one line, in one direction, for one class of train."""

    timetable: Timetable
    line: Line
    forward: bool
    train: Train
    at: datetime
    joined: Joined

    def steps(self) -> Iterator[tuple[int, SavedAnswer]]:
        """Yield each answer with the lowest position that it is for, in order of position."""
        last = None
        for low, following in pairwise(self._cuts()):
            answer = self._answer(low if self.forward else following - 1)
            if answer != last:
                yield low, (last := answer)

    def at_station(self, number: int) -> SavedAnswer:
        point = LineStop(self.timetable, self.line, number).point(forward=self.forward)
        return self._answer(point.start, by_station=point.by_station, stop=number)

    def junction_stops(self) -> Iterator[int]:
        """Yield the number of each station where another line joins."""
        for number, stop in enumerate(self.line.stops):
            here = LineStop(self.timetable, self.line, number)
            if stop.entry.content.junctions or self.joined(here):
                yield number

    def _cuts(self) -> list[int]:
        line, placed = self.line, self.timetable.placed(Restriction, self.line)
        whole = Leg(self.timetable, line, 0, line.length, self.forward)
        placed = [*placed, *(each[1:] for each in stand_ins_on(whole))]
        limits = (each for _, at in placed for each in (at.certain, at.possible) if each)
        junctions = {end for number in self.junction_stops() for end in line.stops[number].bounds}
        ends = {0, line.length, *junctions, *(end for each in limits for end in each)}
        passed = LONGEST_TRAIN + 1 if self.forward else -LONGEST_TRAIN
        cuts = {end + step for end in ends for step in (0, 1, passed)}
        # Limits hold the longest train's rear at their very end, and a junction does not.
        cuts |= {end + passed + (-1 if self.forward else 1) for end in junctions}
        return sorted(cut for cut in cuts if 0 <= cut <= line.length + 1) if line.runs else []

    def _answer(
        self, position: int, *, by_station: bool = False, stop: int | None = None
    ) -> SavedAnswer:
        found = speed_at(
            self.timetable,
            self.line,
            position,
            forward=self.forward,
            train=self.train,
            at=self.at,
            by_station=by_station,
            joined=self.joined,
            stop=stop,
        )
        return self._at_any_hour(found)

    def _at_any_hour(self, found: Answer) -> SavedAnswer:
        """Give no figure where the hour could change it, and list all that any hour could bring."""
        holding = {_entry(each): each.leg for each in found.rulings if each.ground in _MAY_HOLD}
        timed = [each for each in holding if each.content.timed and _matters(each, found)]
        by_hour = any(self._could_set_speed(entry.content, holding[entry]) for entry in timed)
        governing = () if by_hour else tuple(found.governed_by)
        some_trains = {d.entry: d.reason for d in found.check if _is_for_some_trains(d)}
        check = {d.entry: d.reason for d in found.check if d.entry not in some_trains}
        for each in holding if by_hour else timed:
            if each not in (*governing, *some_trains):
                why = "it applies only at certain times" if each in timed else ""
                check.setdefault(each, why)
        highest = max((each.content.speed or 0 for each in timed), default=0)
        unasked = check.keys() - {doubt.entry for doubt in found.check}
        leading = [
            each for each in check if each in unasked and (each.content.speed or 0) <= highest
        ]
        return SavedAnswer(
            None if by_hour else found.mph,
            by_hour,
            governing,
            tuple(sorted(check.items(), key=_lowest_first)),
            tuple(sorted(some_trains.items(), key=lambda pair: pair[0].content.prohibited)),
            tuple(map(_entry, found.other_tracks)),
            found.rear_unknown,
            _shown(found, leading),
        )

    def _could_set_speed(self, restriction: Restriction, leg: Leg) -> bool:
        unplaced = restriction.somewhere or (restriction.place and not restriction.limits)
        if restriction.speed is None or unplaced:  # it is only ever to be checked
            return False
        facts = TrainFacts(self.train)
        applies = facts.decide(at_any_hour(restriction), leg.timetable, self.at)
        return applies is not None and not applies.doubt


def _matters(timed: Entry[Restriction], found: Answer) -> bool:
    """Tell whether a timed restriction could ask more than what governs at every hour."""
    if found.mph is None or all(each.content.timed for each in found.governed_by):
        return True
    return timed.content.beyond_figure or (timed.content.speed or 0) < found.mph


def _shown(found: Answer, leading: list[Entry[Restriction]]) -> ShownSpeed:
    """Lead as the look-up does online, and also with what the hour decides and anything as low."""
    shown = shown_speed(found)
    lowest_first = sorted((each.content for each in leading), key=lambda each: each.speed or 0)
    names = dict.fromkeys([*map(named_speed, lowest_first), shown.unknown])
    unknown = "; ".join(filter(None, names))
    return shown._replace(unknown=unknown, starred=shown.starred and not unknown)


def _entry(ruling: Ruling) -> Entry[Restriction]:
    return cast("Entry[Restriction]", ruling.entry)  # a speed's rulings are on nothing else


def _lowest_first(pair: tuple[Entry[Restriction], str]) -> tuple[bool, int]:
    """Sort temporary restrictions first, and then by speed, with no figure as the lowest."""
    return not pair[0].temporary, pair[0].content.speed or 0


def _is_for_some_trains(doubt: Doubt) -> bool:
    return bool(doubt.needs - {"length_ft"}) and not doubt.entry.temporary
