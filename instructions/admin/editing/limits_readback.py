"""Reads limits back as place names and present speeds, so that a typing mistake shows."""

from dataclasses import dataclass
from datetime import datetime

from instructions.domain.entry.conditions import Train, TrainClass
from instructions.domain.entry.contents import Located
from instructions.domain.entry.mileposts import MILE, miles
from instructions.domain.speeds.governing import profile, speed_at
from instructions.domain.speeds.reaches import Leg
from instructions.domain.text.wording import direction_words, mph_words
from instructions.domain.timetables.extents import extent_of, lines_of
from instructions.domain.timetables.lines import OFF_LINE, Line, Stretch
from instructions.domain.timetables.timetable import Timetable

_TRAINS: tuple[TrainClass, ...] = ("freight", "passenger")


@dataclass(frozen=True)
class LimitsReadback:
    place: str
    speeds: list[str]


def read_back_limits(timetable: Timetable, content: Located, at: datetime) -> LimitsReadback | None:
    """Describe an entry's limits and the speeds there, or return None if they cannot be placed."""
    line = lines_of(content, timetable.lines, local=True)[0]
    by_station = all(isinstance(end, str) for end in content.limits) and bool(
        extent_of(content, line).doubt
    )
    extent = extent_of(content, line, by_station=by_station)
    if extent.certain is None:
        return None
    place = _place(line, extent.certain, by_station=by_station)
    if len(timetable.lines) > 1:
        place = ": ".join(filter(None, (line.name, place)))
    end = (len(line.stops) - 1) * MILE if by_station else line.length
    low, high = max(extent.certain.low, 0), min(extent.certain.high, end)
    if low > high:  # all of it is beyond the end of the line
        return LimitsReadback(place, [])
    ways = [way for way in (True, False) if line.heading(content.direction or "") in (None, way)]
    legs = [
        Leg(timetable, line, low if way else high, high if way else low, way, by_station)
        for way in ways
    ]
    return LimitsReadback(place, _speeds(legs, content.track, at))


def _place(line: Line, stretch: Stretch, *, by_station: bool) -> str:
    def near(position: int) -> str:
        if abs(position) == OFF_LINE:
            return f"beyond the {line.direction(position > 0)} end of the line"
        return "" if by_station else line.describe(position)

    names = dict.fromkeys(filter(None, map(near, stretch)))
    place = " to ".join(name.removeprefix("at ") if len(names) > 1 else name for name in names)
    if stretch.low == stretch.high or by_station or stretch.leaves_line:
        return place
    length = f"{miles(stretch.high - stretch.low):g}"
    return ", ".join(filter(None, (place, f"{length} mile{'s' * (length != '1')} long")))


def _speeds(legs: list[Leg], track: str, at: datetime) -> list[str]:
    """Word the present speeds: one line, or one for each direction and class that differs."""
    found = {
        (direction_words(leg.line.direction(leg.forward)), train): _over(leg, train, track, at)
        for leg in legs
        for train in _TRAINS
    }
    by_way = any(
        found[way, train] != found[other, train] for way, train in found for other, _ in found
    )
    by_train = any(found[way, "freight"] != found[way, "passenger"] for way, _ in found)
    lines = {}
    for (way, train), words in found.items():
        whom = f"{way if by_way else ''} {train if by_train else ''}".strip()
        lines[whom] = f"{words} for {whom} trains" if whom else words
    return list(lines.values())


def _over(leg: Leg, kind: TrainClass, track: str, at: datetime) -> str:
    train = Train(kind=kind)
    if leg.length:
        speeds = {segment.mph for segment in profile([leg], train, at, track).segments}
    else:
        where = (leg.timetable, leg.line, leg.start)
        answer = speed_at(
            *where, forward=leg.forward, train=train, at=at, track=track, by_station=leg.by_station
        )
        speeds = {answer.mph}
    return " and ".join(map(mph_words, sorted(speeds, key=lambda mph: mph or 0)))
