"""Warns of holes in the speeds, a speed too high for its class, and one that lowers nothing."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from ..entry.contents import OTHER_TRACKS, Restriction, Territory
from ..entry.entries import Entry
from ..entry.mileposts import MILE
from ..speeds.envelope import Limit, Step, lowest
from ..speeds.reaches import Leg
from ..text.wording import direction_words
from ..timetables.lines import ANYWHERE, FAR, Line, Stretch
from ..timetables.timetable import Timetable
from .findings import Finding, advice, warning

# Highest speeds by track class, freight and passenger: 49 CFR 213.9 and 213.307.
CLASS_SPEEDS = {
    1: (10, 15), 2: (25, 30), 3: (40, 60), 4: (60, 80), 5: (80, 90),
    6: (110, 110), 7: (125, 125), 8: (160, 160), 9: (220, 220),
}  # fmt: skip
EXCEPTED_SPEEDS = (10, 0)

Movement = tuple[str, bool]  # the class of train, and whether it runs along the line
MOVEMENTS: list[Movement] = list(product(("freight", "passenger"), (True, False)))
Placed = list[tuple[Entry[Restriction], Stretch]]


def check_speeds(timetable: Timetable, line: Line) -> Iterator[Finding]:
    leg = Leg.whole(timetable, line, forward=True)
    if not leg.length:
        return
    figures = [
        (entry, extent.certain)
        for entry, extent in timetable.placed(Restriction, line, by_station=leg.by_station)
        if extent.certain and entry.content.speed is not None
    ]
    applying = {
        move: [pair for pair in figures if _moves(pair[0], line, move)] for move in MOVEMENTS
    }
    steps = {move: _track_speeds(applying[move], leg.length) for move in MOVEMENTS}
    yield from _gaps(leg, steps)
    yield from _holes(leg, applying)
    yield from _above_class(leg, steps)
    useful = {entry for move in MOVEMENTS for entry in _lowering(applying[move], steps[move])}
    for placed in applying.values():
        # A speed for the head end alone does not stand in for one that holds the whole train.
        whole = [pair for pair in placed if not pair[0].content.head_end_only]
        if len(whole) < len(placed):
            useful.update(_lowering(whole, _track_speeds(whole, leg.length)))
    for entry, stretch in figures:
        restriction = entry.content
        exempt = restriction.track in OTHER_TRACKS or restriction.beyond_figure
        # Past the end of the line, nothing says what the speed is.
        if entry not in useful and not exempt and restriction.limits and not stretch.leaves_line:
            message = "it lowers nothing: the speed there is already as low"
            yield warning("lowers_nothing", message).on(entry, "mph")


def _moves(entry: Entry[Restriction], line: Line, movement: Movement) -> bool:
    restriction, (train, forward) = entry.content, movement
    return (
        restriction.track not in OTHER_TRACKS
        and restriction.train in (None, train)
        and (not restriction.direction or line.heading(restriction.direction) == forward)
    )


def _standing(entry: Entry[Restriction]) -> bool:
    """Whether it is part of the track's own speed, for every train of its class."""
    return not (entry.temporary or entry.content.when or entry.content.unless)


def _track_speeds(placed: Placed, length: int) -> list[Step]:
    limits = [
        Limit(low, high, entry.content.speed or 0, high)
        for entry, (low, high) in placed
        if _standing(entry)
    ]
    return lowest(limits, 0, length)


def _over(steps: list[Step], stretch: Stretch) -> Iterator[Step]:
    first = bisect_left(steps, stretch.low, key=lambda step: step.end)
    for number in range(first, bisect_right(steps, stretch.high, key=lambda step: step.start)):
        step = steps[number]
        inside = step.end > stretch.low and step.start < stretch.high
        if inside or stretch.low == stretch.high:
            yield step


def _between(leg: Leg, start: int, end: int) -> str:
    if leg.by_station:
        return " to ".join(leg.line.stops[at // MILE].name for at in (start, end))
    return " to ".join(f"MP {leg.line.milepost(at)}" for at in (start, end))


def _uncovered(leg: Leg, steps: dict[Movement, list[Step]]) -> Iterator[str]:
    """Word each stretch that has no speed, with the trains that lack one there."""
    gaps = defaultdict(list)
    for movement, its_steps in steps.items():
        for step in its_steps:
            if step.mph is None:
                gaps[step.start, step.end].append(movement)
    for (start, end), movements in sorted(gaps.items()):
        where = f"{_between(leg, start, end)} on {leg.line.title}"
        yield f"from {where}, for {_whom(leg.line, movements)} trains"


def _gaps(leg: Leg, steps: dict[Movement, list[Step]]) -> Iterator[Finding]:
    for where in _uncovered(leg, steps):
        message = f"no speed is on record {where}"
        yield Finding("no_speed", message, is_error=False, scope=leg.timetable.scope)


def _holes(leg: Leg, applying: dict[Movement, Placed]) -> Iterator[Finding]:
    """Warn where a line's own speed table leaves track to a division's or the system's maximum.

    Speeds that cover no more than half of the line are exceptions to that maximum, not a table.
    """
    scope = leg.timetable.scope
    under_maximum = [
        movement
        for movement, placed in applying.items()
        if any(entry.scope != scope and _standing(entry) for entry, _ in placed)
    ]
    tables = {movement: _own_table(leg, movement) for movement in MOVEMENTS if under_maximum}
    covered = (sum(s.end - s.start for s in each if s.mph is not None) for each in tables.values())
    if 2 * max(covered, default=0) > leg.length:
        for where in _uncovered(leg, {movement: tables[movement] for movement in under_maximum}):
            message = (
                f"the line's own speeds leave a hole {where}: "
                "only the division's or the system's maximum applies there"
            )
            yield replace(advice("hole_in_speeds", message), scope=scope)


def _own_table(leg: Leg, movement: Movement) -> list[Step]:
    """Return where the line's own table says anything, in figures or not, as steps of 0 mph."""
    rows = [
        Limit(*extent.possible, 0, extent.possible.high)
        for entry, extent in leg.timetable.placed(Restriction, leg.line, by_station=leg.by_station)
        if entry.scope == leg.timetable.scope
        and not (entry.temporary or entry.content.when or entry.content.somewhere)
        and (extent.certain or extent.possible != ANYWHERE)
        and _moves(entry, leg.line, movement)
    ]
    return lowest(rows, 0, leg.length)


def _whom(line: Line, movements: list[Movement]) -> str:
    trains, ways = {train for train, _ in movements}, {way for _, way in movements}
    way = [direction_words(line.direction(way)) for way in ways] if len(ways) == 1 else []
    return " ".join([*way, *(trains if len(trains) == 1 else [])]) or "all"


def _above_class(leg: Leg, steps: dict[Movement, list[Step]]) -> Iterator[Finding]:
    for entry, extent in leg.timetable.placed(Territory, leg.line, by_station=leg.by_station):
        territory = entry.content
        allowed = CLASS_SPEEDS.get(territory.track_class or 0)
        allowed = EXCEPTED_SPEEDS if territory.type == "excepted" else allowed
        if allowed is None or extent.certain is None or territory.track in OTHER_TRACKS:
            continue
        for train, most in zip(("freight", "passenger"), allowed, strict=True):
            ways = (_over(steps[train, forward], extent.certain) for forward in (True, False))
            highest = max((step.mph or 0 for way in ways for step in way), default=0)
            if highest > most:
                limit = f"{most} mph" if most else "none"
                message = (
                    f"{train} trains may run {highest} mph, and this class of track allows {limit}"
                )
                yield warning("above_class", message).on(entry)


def _lowering(placed: Placed, steps: list[Step]) -> Iterator[Entry[Restriction]]:
    """Yield the restrictions that set the track's speed, or lower it somewhere."""
    reached: dict[int, int] = defaultdict(lambda: -FAR)
    for entry, stretch in sorted(placed, key=lambda pair: (pair[1].low, -pair[1].high)):
        mph = entry.content.speed or 0
        # A standing speed is part of `steps`, so it may equal them, unless it repeats another.
        states = _standing(entry) and stretch.high > reached[mph]
        if _standing(entry):
            reached[mph] = max(reached[mph], stretch.high)
        if any(
            step.mph is None or mph < step.mph or (states and mph == step.mph)
            for step in _over(steps, stretch)
        ):
            yield entry
