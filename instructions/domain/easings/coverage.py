"""Decides whether an entry still stands: others as strict cover all of its track, both ways.

The two timetables may be laid out differently. Track is known by its mileposts, or where a line
has none by its stations.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import timedelta
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple, get_args

from ..entry.conditions import TrainClass
from ..entry.contents import Facts, Located, Restriction, Run, Station
from ..entry.entries import Entry
from ..entry.mileposts import MILE, Milepost
from ..timetables.extents import Extent, extent_of
from ..timetables.lines import ANYWHERE, FAR, OFF_LINE, LaidRun, Line, Stretch
from ..timetables.timetable import Timetable
from .strictness import as_strict

# The kinds of entry that say where and at what hours the others are.
LAYOUT_KINDS = (Facts.kind, Run.kind, Station.kind)


class _Piece(NamedTuple):
    """Track of the earlier timetable, at its place in the later."""

    stretch: Stretch
    turned: bool  # the line's first direction now runs the other way over it


class Comparison:
    """Two timetables of one scope, of which the first's entries are looked for in the second."""

    def __init__(self, before: Timetable, after: Timetable) -> None:
        self.before, self.after = before, after

    @cached_property
    def moved(self) -> bool:
        """Whether the same words could mean other track, another direction or other hours."""
        was, now = (
            [entry.id for entry in each.entries if entry.content.kind in LAYOUT_KINDS]
            for each in (self.before, self.after)
        )
        return was != now and (self._clocks_differ or _layout(self.before) != _layout(self.after))

    @cached_property
    def _clocks_differ(self) -> bool:
        was, now = self.before.zone, self.after.zone
        if was == now:
            return False
        since = max(entry.starts for entry in (*self.before.entries, *self.after.entries))
        year = (since + timedelta(days=day) for day in range(366))
        return any(at.astimezone(was).utcoffset() != at.astimezone(now).utcoffset() for at in year)

    def stands(self, old: Entry[Located], candidates: Iterable[Entry[Located]]) -> bool:
        """Tell whether `candidates`, in the later timetable, ask all that `old` did."""
        usable = [each for each in candidates if not (_timed(each.content) and self._clocks_differ)]
        for case in _each_class(old.content):
            strict = [each for each in usable if as_strict(each.content, case)]
            if not (strict and self._covered(old, strict)):
                return False
        return True

    def remnant(self, old: Entry[Located]) -> Entry[Located] | None:
        """Cut an entry down to the mileposts of it that the later timetable still has, if any."""
        for line in self.before.lines_of(old):
            now, certain = self.after.lines.get(line.slug), extent_of(old.content, line).certain
            if now and certain and _same_mileposts(certain, line, now) is None:
                shared = (_shared(certain, *runs) for runs in product(line.runs, now.runs))
                if ends := [end for piece in shared if piece for end in piece.stretch]:
                    limits = {"from_mp": now.milepost(min(ends)), "to_mp": now.milepost(max(ends))}
                    unnamed: dict[str, Any] = {"from_station": "", "to_station": "", **limits}
                    return replace(old, content=replace(old.content, line=line.slug, **unnamed))
        return None

    def _covered(self, old: Entry[Located], strict: list[Entry[Located]]) -> bool:
        if self.before.scope.kind != "subdivision":
            return any(_covers_in_words(each.content, old.content) for each in strict)
        for line in self.before.lines_of(old):
            now = self.after.lines.get(line.slug)
            if now is None:
                if not any(_everywhere(each.content) and not each.content.line for each in strict):
                    return False
                continue
            named = _named_beyond(old.content, line)
            there = [e for e in strict if now in self.after.lines_of(e)]
            # Stations past one end share a position, so only their names tell them apart.
            there = [
                e for e in there if _everywhere(e.content) or _named_beyond(e.content, now) >= named
            ]
            if not self._covered_on(old, line, now, there):
                return False
        return True

    def _covered_on(
        self, old: Entry[Located], line: Line, now: Line, strict: list[Entry[Located]]
    ) -> bool:
        if any(_everywhere(each.content) and not each.content.direction for each in strict):
            return True
        if not line.runs:
            return _covered_by_measure(old, line, now, strict, by_station=True)
        by_milepost = _covered_by_measure(old, line, now, strict, by_station=False)
        if not _vague_ends(old.content, line, by_station=False):
            return by_milepost
        by_station = _covered_by_measure(old, line, now, strict, by_station=True)
        # Either measure proves it on one layout. A new layout can ease it in just one of them.
        return (by_milepost and by_station) if self.moved else (by_milepost or by_station)


def _layout(timetable: Timetable) -> list[object]:
    return [
        (
            line.slug,
            line.directions,
            _labels(line),
            [(stop.entry.key, stop.name, stop.position, stop.bounds) for stop in line.stops],
            [(each.key, each.content.name, each.content.beyond) for each in line.stations_beyond],
        )
        for line in timetable.lines.values()
    ]


def _labels(line: Line) -> list[tuple[Milepost, Milepost]]:
    return [(run.first, run.last) for run in line.runs]


def _timed(content: Located) -> bool:
    return isinstance(content, Restriction) and content.timed


def _each_class(content: Located) -> Sequence[Located]:
    """Split a restriction on all trains, since each class may be held by another entry."""
    if isinstance(content, Restriction) and content.train is None:
        return [replace(content, train=train) for train in get_args(TrainClass)]
    return [content]


def _everywhere(content: Located) -> bool:
    return not (content.limits or content.place or content.somewhere)


def _covers_in_words(new: Located, old: Located) -> bool:
    """Compare places in a division, a rulebook or the system, which have no track of their own."""
    same = (new.place, new.limits) == (old.place, old.limits) and new.somewhere <= old.somewhere
    wide = new.line in (None, old.line) and new.direction in (None, old.direction)
    return wide and (same or _everywhere(new))


def _named_beyond(content: Located, line: Line) -> set[str]:
    stations = (line.station_beyond(end) for end in content.limits if isinstance(end, str))
    return {station.name for station in stations if station}


def _ways(entry: Entry[Located], line: Line) -> set[bool]:
    """Give the ways along a line that an entry is for, as the speed calculation reads them."""
    heading = line.heading(entry.content.direction or "")
    if heading is not None:
        return {heading}
    own = entry.scope.kind == "subdivision"
    return {True, False} if own or not entry.content.direction else set()


def _vague_ends(content: Located, line: Line, *, by_station: bool) -> set[Milepost | str]:
    points = {
        end: Located(station=end) if isinstance(end, str) else Located(mp=end)
        for end in content.limits
    }
    return {end for end, at in points.items() if extent_of(at, line, by_station=by_station).doubt}


def _covered_by_measure(
    old: Entry[Located], line: Line, now: Line, strict: list[Entry[Located]], *, by_station: bool
) -> bool:
    """Tell whether what was certain is still certain, and what was possible is still possible."""
    extent = extent_of(old.content, line, by_station=by_station)
    placed = [(each, extent_of(each.content, now, by_station=by_station)) for each in strict]
    wanted = [(extent.certain, [(entry, at.certain) for entry, at in placed])]
    if extent.doubt:
        vague = _vague_ends(old.content, line, by_station=by_station)
        reaches = [(e, _reach(e.content, at, old.content, extent, vague)) for e, at in placed]
        wanted.append((extent.possible, reaches))
    for stretch, covering in wanted:
        if stretch is None:
            continue
        pieces = (_same_stations if by_station else _same_mileposts)(stretch, line, now)
        if pieces is None:
            return False
        for piece, way in product(pieces, _ways(old, line)):
            held = (at for e, at in covering if at and (way != piece.turned) in _ways(e, now))
            if not piece.stretch.covered_by(held):
                return False
    return True


def _reach(
    new: Located, at: Extent, old: Located, extent: Extent, vague: set[Milepost | str]
) -> Stretch | None:
    """Give how much of `old`'s doubtful track `new` answers for: more, if it shares the doubt."""
    in_words = old.somewhere or not old.limits
    if extent.possible == ANYWHERE:
        vague = set(old.limits)
    same = vague <= set(new.limits) and (new.place == old.place if in_words else not new.somewhere)
    return at.possible if same else at.certain


def _same_mileposts(stretch: Stretch, old: Line, new: Line) -> list[_Piece] | None:
    """Find a stretch on a line that may have other runs. None if an end of it is gone."""
    low = 0 if stretch.low == -FAR else stretch.low
    high = old.length if stretch.high == FAR else stretch.high
    if _labels(old) == _labels(new):
        return [_Piece(Stretch(low, high), turned=False)]
    first, last = (at if abs(at) == OFF_LINE else new.find(old.milepost(at)) for at in (low, high))
    if first is None or last is None:
        return None
    shared = (_shared(Stretch(low, high), was, now) for was, now in product(old.runs, new.runs))
    pieces = list(filter(None, shared))
    turned = pieces[0].turned if pieces else False
    return [_Piece(Stretch(min(first, last), max(first, last)), turned), *pieces]


def _shared(stretch: Stretch, was: LaidRun, now: LaidRun) -> _Piece | None:
    """Find the part of a stretch that has the same mileposts in an old run and a new one."""
    start, end = max(stretch.low, was.start), min(stretch.high, was.end)
    if start > end:
        return None
    ends = [was.milepost(start), was.milepost(end)]
    within = [mp for mp in (now.first, now.last) if _is_within(was.position(mp), start, end)]
    found = sorted(at for mp in (*ends, *within) if (at := now.position(mp)) is not None)
    if not found or (found[0] == found[-1] and stretch.low != stretch.high):
        return None
    rises = [run.last.units > run.first.units for run in (was, now)]
    return _Piece(Stretch(found[0], found[-1]), turned=rises[0] != rises[1])


def _is_within(position: int | None, start: int, end: int) -> bool:
    return position is not None and start <= position <= end


def _same_stations(stretch: Stretch, old: Line, new: Line) -> list[_Piece] | None:
    """Find a stretch on a line that may have other stations. None if an end of it is gone."""
    numbers = {number * MILE: new.stop_number(e.entry.key) for number, e in enumerate(old.stops)}
    if any(numbers.get(end, 0) is None for end in stretch):
        return None
    kept = {at: number * MILE for at, number in numbers.items() if number is not None}
    inside = [now for was, now in kept.items() if stretch.low <= was <= stretch.high]
    inside += [end for end in stretch if end not in numbers]
    order = list(kept.values())
    return [_Piece(Stretch(min(inside), max(inside)), bool(order) and order[0] > order[-1])]
