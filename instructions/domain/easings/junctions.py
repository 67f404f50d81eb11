"""Finds the junctions that a new layout changes, so that a trip may lose a turnout or track."""

from collections.abc import Collection, Iterator

from ..entry.contents import Station
from ..entry.entries import Entry
from ..speeds.junctions import LineStop
from ..timetables.timetable import Timetable

# The line and name of each station that another subdivision's junction leads to.
JoinedStations = Collection[tuple[str, str]]

_CERTAINTY = {True: 2, None: 1, False: 0}  # that a line goes on, and so has a turnout


def moved_junctions(
    before: Timetable, after: Timetable, joined: JoinedStations
) -> Iterator[Entry[Station]]:
    """Yield each junction's station that goes, moves, loses its name, or comes to end its line."""
    ends = [*joined]
    for entry in before.of(Station):
        station = entry.content
        within = (e for e in station.junctions if e.subdivision in (None, before.slug))
        ends += ((each.line, each.station or station.name) for each in within)
    for line in before.lines.values():
        named = {line.stop_number(name): name for slug, name in ends if slug == line.slug}
        for number, stop in enumerate(line.stops):
            if number in named or stop.entry.content.junctions:
                was = LineStop(before, line, number)
                if not _is_kept(was, after, named.get(number, stop.entry.key)):
                    yield stop.entry


def _is_kept(was: LineStop, after: Timetable, name: str) -> bool:
    line = after.lines.get(was.line.slug)
    number = line.stop_number(name) if line else None
    if line is None or number is None:
        return False
    now = LineStop(after, line, number)
    old, new = was.stop.entry, now.stop.entry
    # A junction that names no station leads to the one with its own station's name.
    renamed = old.content.name != new.content.name and not all(
        each.station for each in new.content.junctions
    )
    ways = (
        _CERTAINTY[now.goes_on(forward=way)] >= _CERTAINTY[was.goes_on(forward=way)]
        for way in (True, False)
    )
    return (old.key, old.content.mp) == (new.key, new.content.mp) and not renamed and all(ways)
