"""Which restrictions hold a train on a route, how far each reaches, and which are in doubt."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from math import ceil
from typing import NamedTuple

from ..entry.conditions import FACTS, Train, undecided
from ..entry.contents import OTHER_TRACKS, Restriction
from ..entry.entries import Entry
from ..entry.mileposts import FOOT, MILE
from ..timetables.extents import Extent
from ..timetables.lines import FAR, Line, Stretch
from ..timetables.timetable import Timetable

# With no length given, a train is taken to be no longer than this.
LONGEST_TRAIN = 3 * MILE


@dataclass(frozen=True, slots=True)
class Leg:
    """A run over one line, between two positions on it. See `places` for `by_station`."""

    timetable: Timetable
    line: Line
    start: int
    end: int
    forward: bool
    by_station: bool = False

    @classmethod
    def whole(cls, timetable: Timetable, line: Line, *, forward: bool) -> "Leg":
        """End to end: by milepost if the line has any, else in station order."""
        length = line.length if line.runs else max(len(line.stops) - 1, 0) * MILE
        start, end = (0, length) if forward else (length, 0)
        return cls(timetable, line, start, end, forward, by_station=not line.runs)

    @property
    def length(self) -> int:
        return abs(self.end - self.start)

    def run_to(self, stretch: Stretch) -> tuple[int, int]:
        """How far from the start of the leg a stretch begins and ends."""
        if self.forward:
            return stretch.low - self.start, stretch.high - self.start
        return self.start - stretch.high, self.start - stretch.low

    def position(self, run: int) -> int:
        return self.start + run if self.forward else self.start - run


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
        restriction = self.reach.entry.content
        if restriction.beyond_figure or not restriction.speed or mph is None:
            return True
        return restriction.speed < mph


def _length(train: Train) -> int:
    return ceil((train.length_ft or 0) * FOOT)


def rear_of(train: Train, leg: Leg) -> int:
    """How far behind the head end its rear may be. In station order, that is one station."""
    length = LONGEST_TRAIN if train.length_ft is None else _length(train)
    return MILE if leg.by_station and length else length


def classify_restrictions(
    route: Sequence[Leg], train: Train, at: datetime, track: str
) -> tuple[list[Reach], list[Doubt]]:
    """Sort the restrictions on a route into those that hold this train and those that may."""
    firm: list[Reach] = []
    doubts: list[Doubt] = []
    length, offset = _length(train), 0
    for number, leg in enumerate(route):
        local = at.astimezone(leg.timetable.zone)
        frame = _Frame(leg, offset, number == 0, length, _measured(route[number + 1 :]))
        rear_in_doubt = number == 0 and (train.length_ft is None or leg.by_station)
        for entry, extent in _near(leg, max(length, LONGEST_TRAIN)):
            possible = frame.reach(entry, extent.possible)
            if possible is None and not rear_in_doubt:
                continue
            needs = needs_of(entry, leg, train, local, track)
            if needs is None:
                continue
            if possible is None:
                doubts.extend(_behind(entry, leg, extent.possible, train, needs))
                continue
            if not needs and extent.certain and entry.content.speed is not None:
                certain = frame.reach(entry, extent.certain) if extent.doubt else possible
                firm.extend([certain] if certain else [])
            if reason := _reason(entry.content, needs, extent.doubt):
                doubts.append(Doubt(possible, needs, reason))
        offset += leg.length
    return firm, doubts


def _near(leg: Leg, within: int) -> list[tuple[Entry[Restriction], Extent]]:
    """The restrictions that come this close to the leg: no other can hold a train on it."""
    low, high = min(leg.start, leg.end) - within, max(leg.start, leg.end) + within
    placed = leg.timetable.placed(Restriction, leg.line, by_station=leg.by_station)
    return [each for each in placed if (at := each[1].possible).low <= high and at.high >= low]


def _measured(legs: Sequence[Leg]) -> int:
    """How far real distances go on: a length means nothing in station order."""
    run = 0
    for leg in legs:
        if leg.by_station:
            return run
        run += leg.length
    return FAR


class _Frame(NamedTuple):
    """Turns stretches of one leg's line into reaches along the whole route."""

    leg: Leg
    offset: int
    first: bool
    train_length: int
    measured_beyond: int

    def reach(self, entry: Entry[Restriction], stretch: Stretch) -> Reach | None:
        leg, length = self.leg, self.leg.length
        start, end = leg.run_to(stretch)
        tail = 0 if entry.content.head_end_only else self.train_length
        if leg.by_station and (end < length or not length):
            tail = 0
        # At the origin the rear stands on the line behind. At a junction, that is not our route.
        last = end + tail if self.first else end
        if start > length or last < 0:
            return None
        if length and start < end and (start == length or last == 0):
            return None
        end = min(end, length)
        clear = min(end + tail, length + self.measured_beyond)
        return Reach(
            entry, leg, self.offset + max(start, 0), self.offset + end, self.offset + clear
        )


def needs_of(
    entry: Entry[Restriction], leg: Leg, train: Train, local: datetime, track: str
) -> frozenset[str] | None:
    """None if the restriction is not for this movement. Else the facts that would tell."""
    restriction = entry.content
    if restriction.train not in (None, train.kind) or not on_track(restriction.track, track):
        return None
    if restriction.direction:
        heading = leg.line.heading(restriction.direction)
        # A subdivision's own entry in a direction that it no longer has is held to both ways.
        if heading != leg.forward and (heading is not None or entry.scope.kind != "subdivision"):
            return None
    if restriction.unless and undecided(restriction.unless, train, local) == frozenset():
        return None
    return undecided(restriction.when, train, local) if restriction.when else frozenset()


def on_track(restricted: str, asked: str) -> bool:
    """With no track named, the answer is the lowest of the main tracks."""
    if not (restricted and asked):
        return restricted not in OTHER_TRACKS
    return restricted == asked or not _track_words(restricted).isdisjoint(_track_words(asked))


def _track_words(track: str) -> set[str]:
    """A restriction on "1 and 2" holds on track 1, and one on "north main" holds on "north"."""
    words = {word.lstrip("0") for word in re.findall(r"\d+|[^\W\d]+", track)}
    return words - {"main", "mains", "mt", "no", "track", "tracks", "and"}


def _behind(
    entry: Entry[Restriction], leg: Leg, stretch: Stretch, train: Train, needs: frozenset[str]
) -> Iterator[Doubt]:
    _, end = leg.run_to(stretch)
    rear = rear_of(train, leg)
    if not (rear and -rear <= end <= 0) or entry.content.head_end_only:
        return
    if leg.by_station:
        reason = "it ends within a station behind the head end, and may still hold the rear"
    else:
        needs |= {"length_ft"}
        reason = "it is just behind the head end, and may still hold the rear"
    yield Doubt(Reach(entry, leg, 0, 0, 0), needs, f"{reason}; {_give(needs)}" if needs else reason)


def _give(needs: frozenset[str]) -> str:
    return "it depends on " + " and ".join(FACTS[fact] for fact in FACTS if fact in needs)


def _reason(restriction: Restriction, needs: frozenset[str], doubt: str) -> str:
    if not (needs or doubt or restriction.beyond_figure):
        return ""
    reasons = {
        _give(needs): needs,
        doubt: doubt,
        "it has no figure on record": restriction.no_figure,
        f"{restriction.named_speed} speed is more than a figure": restriction.named_speed,
        "these are work limits": restriction.work_limits,
    }
    return "; ".join(reason for reason, applies in reasons.items() if applies)
