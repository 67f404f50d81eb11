"""Works out where an entry is: as far as it certainly reaches, and as far as it might.

A line can be measured in two ways. By milepost, a station without one is vague. In station
order, where the stations stand one nominal mile apart, it is the mileposts that are vague.
"""

from collections.abc import Mapping
from typing import NamedTuple

from ..entry.contents import MAIN_LINE, Located
from ..entry.mileposts import MILE, Milepost
from ..text.wording import end_words
from .lines import ANYWHERE, FAR, Line, Stretch

AMONG_STATIONS = "cannot be placed exactly among the stations"


class Extent(NamedTuple):
    certain: Stretch | None
    possible: Stretch
    doubt: str = ""  # why the two differ, in words that say what would settle it


def lines_of(content: Located, lines: Mapping[str, Line], *, local: bool) -> list[Line]:
    """The lines that an entry may be on. `local` is false for a division's or the system's."""
    if content.line:
        if content.line in lines:
            return [lines[content.line]]
        return list(lines.values()) if local else []
    if not content.limits:
        return list(lines.values())
    holding = [line for line in lines.values() if _holds(line, content) == len(content.limits)]
    if content.station and holding:
        return holding  # a junction is on each of its lines
    stations = [end for end in content.limits if isinstance(end, str)]
    if not stations and MAIN_LINE in lines:
        return [lines[MAIN_LINE]]
    if stations and holding:
        return holding[:1]
    partly = [line for line in lines.values() if any(map(line.knows, stations))]
    return partly or list(lines.values())


def _holds(line: Line, content: Located) -> int:
    return sum(_bounds(line, end, by_station=False) is not None for end in content.limits)


def extent_of(content: Located, line: Line, *, by_station: bool = False) -> Extent:
    if content.line not in (None, line.slug):
        return Extent(None, ANYWHERE, f"it is on a line, {content.line}, that is not on record")
    if not content.limits:
        if content.place or content.somewhere:
            return Extent(None, ANYWHERE, "its place is given only in words")
        return Extent(ANYWHERE, ANYWHERE)
    ends = []
    for end in content.limits:
        bounds = _bounds(line, end, by_station=by_station)
        if bounds is None:
            return Extent(None, ANYWHERE, f"{end_words(end)} is not on {line.title}")
        ends.append(bounds)
    first, last = min(ends), max(ends)
    possible = Stretch(first.low, max(first.high, last.high))
    if content.somewhere:
        return Extent(None, possible, "it applies only somewhere inside its limits")
    # However vague its other end, a stretch is certain to hold the end that is known.
    known = next((end for end in ends if end.low == end.high), None)
    certain = Stretch(first.high, last.low) if first.high <= last.low else known
    if certain == possible:
        return Extent(possible, possible)  # one object for both: a worker holds many
    vague = " or ".join(
        end_words(end) for end, at in zip(content.limits, ends, strict=True) if at.low != at.high
    )
    if by_station:
        return Extent(certain, possible, f"{vague} {AMONG_STATIONS}")
    return Extent(certain, possible, f"no milepost is on record for {vague}")


def _bounds(line: Line, end: Milepost | str, *, by_station: bool) -> Stretch | None:
    if isinstance(end, str):
        number = line.stop_number(end)
        if number is None:
            beyond = line.position_beyond(end)
            return None if beyond is None else Stretch(beyond, beyond)
        return Stretch(number * MILE, number * MILE) if by_station else line.stops[number].bounds
    position = line.find(end)
    if position is None:
        return None
    return among_stations(line, position) if by_station else Stretch(position, position)


def among_stations(line: Line, position: int) -> Stretch:
    """The stations that a milepost's position is known to lie between, in station order."""
    before = [n for n, stop in enumerate(line.stops) if stop.bounds.high <= position]
    after = [n for n, stop in enumerate(line.stops) if stop.bounds.low >= position]
    low, high = before[-1] * MILE if before else -FAR, after[0] * MILE if after else FAR
    return Stretch(min(low, high), max(low, high))
