"""The speed at a point and along a line, from the parameters of an address."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from ..entry.conditions import Train
from ..entry.contents import Feature, Located, Rule, Territory
from ..entry.entries import Entry
from ..entry.mileposts import MILE
from ..speeds.accounting import Profile
from ..speeds.governing import Answer, profile, speed_at
from ..speeds.junctions import Joined
from ..speeds.reaches import Leg
from ..speeds.rulings import strongest
from ..timetables.lines import Line
from ..timetables.query_params import (
    Given,
    read_by_station,
    read_forward,
    read_line,
    read_point,
    read_track,
    read_train,
)
from ..timetables.timetable import Timetable
from .course import BEYOND, Course, CoursePart, Place
from .neighbors import Neighbors
from .wayside_rows import along, has_place


class PointSpeed(NamedTuple):
    part: CoursePart  # of no length
    train: Train
    track: str
    answer: Answer

    @property
    def place(self) -> Place:
        return self.part.place(0, ahead=True)

    @property
    def direction(self) -> str:
        return self.part.leg.line.direction(self.part.leg.forward)


class LineSpeeds(NamedTuple):
    course: Course
    profile: Profile
    notes: list[str]


def ask_speed(
    timetable: Timetable, given: Given, at: datetime, joined: Joined | None = None
) -> PointSpeed:
    """Answer for one point. Without `joined`, only this subdivision's junctions are known."""
    line, position, by_station = read_point(given, timetable)
    forward = read_forward(given, line)
    train, track = read_train(given, [timetable]), read_track(given, [timetable])
    answer = speed_at(
        timetable,
        line,
        position,
        forward=forward,
        train=train,
        at=at,
        track=track,
        by_station=by_station,
        joined=joined or Neighbors.within([timetable]),
        stop=line.stop_number(station) if (station := given.get("station", "").strip()) else None,
    )
    leg = Leg(timetable, line, position, position, forward, by_station)
    return PointSpeed(CoursePart(leg, range(0)), train, track, answer)


def around(points: Sequence[PointSpeed]) -> list[Entry[Located]]:
    """List the territories that a point is in, and the features and instructions within a mile."""
    entries: list[Entry[Located]] = []
    for point in points:
        leg = point.part.leg
        room = 0 if leg.by_station else MILE if leg.forward else -MILE
        near = CoursePart(replace(leg, start=leg.start - room, end=leg.end + room), range(0))
        entries += (found.entry for found in along(point.part, Territory) if has_place(found))
        entries += (
            found.entry
            for found in (*along(near, Feature), *along(near, Rule))
            if has_place(found) and (found.entry.content.limits or found.entry.temporary)
        )
    return list(dict.fromkeys(entries))


def ask_profile(
    timetable: Timetable, given: Given, at: datetime, joined: Joined | None = None
) -> LineSpeeds:
    """Answer for a whole line. `joined` is as for `ask_speed`."""
    line = read_line(given, timetable)
    forward, by_station = read_forward(given, line), read_by_station(given, line)
    train, track = read_train(given, [timetable]), read_track(given, [timetable])
    part = CoursePart.whole(timetable, line, forward=forward, by_station=by_station)
    speeds = profile([part.leg], train, at, track, joined or Neighbors.within([timetable]))
    notes = []
    if not by_station and (outside := _outside(line)):
        # What is at those stations has no segment, and must not be lost for that.
        ends = (-BEYOND, line.length + BEYOND)[:: 1 if forward else -1]
        wider = profile([replace(part.leg, start=ends[0], end=ends[1])], train, at, track)
        listed = {doubt.entry for doubt in speeds.check}
        listed.update(reach.entry for reach in speeds.applying)
        extra = [doubt for doubt in wider.check if doubt.entry not in listed]
        unsettled = (each for each in wider.rulings if each.entry in {d.entry for d in extra})
        rulings = strongest([*speeds.rulings, *unsettled])
        speeds = replace(speeds, check=speeds.check + extra, rulings=rulings)
        notes.append(
            f"These stations may lie beyond the mileposts on record: {', '.join(outside)}. "
            "For the whole line in station order, ask with by=station."
        )
    return LineSpeeds(Course.of([part]), speeds, notes)


def _outside(line: Line) -> list[str]:
    return [
        stop.name for stop in line.stops if stop.bounds.low < 0 or stop.bounds.high > line.length
    ]
