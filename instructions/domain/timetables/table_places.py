"""Lays an instruction's speeds along the track, to compare them with entries of other limits."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import NamedTuple, get_args

from ..entry.conditions import FIGURES, FLAGS, Bound, Condition, TrainClass
from ..entry.contents import OTHER_TRACKS, Restriction, Rule
from ..entry.entries import Entry
from ..entry.mileposts import Milepost, PlaceError
from ..text.markdown_tables import CellAddress
from .extents import extent_of, lines_of
from .lines import ANYWHERE, Line, Stretch
from .table_proof import PrintedTable
from .table_words import CLASSES, MAXIMUM_WORDS, SPEED_WORDS, Terms, cell_figure, terms
from .timetable import Timetable

_BETWEEN = re.compile(r"\s+(?:to|and|-)\s+|\s*\N{EN DASH}\s*|(?<=\d)-(?=\d)", re.IGNORECASE)
_REMARK = re.compile(r"\(.*?\)|[,;:].*|^\s*(?:between|from|at)\s", re.IGNORECASE)
_MILEPOST = re.compile(r"\b(?:MP|mile ?posts?)(?![a-z])", re.IGNORECASE)
_PLACE_HEADING = re.compile(r"\s*(?:limits|between|from|to|and|location|where)\s*", re.IGNORECASE)
_CLASS_NAMED: dict[Terms, TrainClass] = {terms(each): each for each in get_args(TrainClass)}


class PrintedSpeed(NamedTuple):
    """A cell that gives a speed, read as a restriction over its row's limits."""

    cell: CellAddress
    content: Restriction


def printed_speeds(printed: PrintedTable, timetable: Timetable) -> Iterator[PrintedSpeed]:
    """Read the rows that have limits and a speed. Their other conditions are not read."""
    headings, lead = printed.table.headings, terms(printed.lead)
    for line, row in printed.table.rows.items():
        pairs = list(zip(headings, row, strict=False))
        speeds = {n: each for n, each in enumerate(pairs) if _is_speed(*each, lead)}
        rest = [each for n, each in enumerate(pairs) if n not in speeds]
        place = _row_limits(rest, timetable) if speeds else None
        if place is None:
            continue
        for n, (heading, cell) in speeds.items():
            mph, train = int(cell_figure(cell) or 0), _CLASS_NAMED.get(terms(heading) & CLASSES)
            yield PrintedSpeed((line, n), replace(place, mph=mph, train=train))


def _is_speed(heading: str, cell: str, lead: Terms) -> bool:
    if not cell_figure(cell):
        return False
    named = terms(heading)
    by_class = named & CLASSES and named <= CLASSES | MAXIMUM_WORDS
    return bool((terms(heading, cell) | (lead if by_class else frozenset())) & SPEED_WORDS)


def _row_limits(cells: Sequence[tuple[str, str]], timetable: Timetable) -> Restriction | None:
    """Find a row's one or two ends. Mileposts count before the stations that describe them."""
    found: list[Milepost | str] = []
    for heading, cell in cells:
        bare = bool(_MILEPOST.search(f"{heading} {cell}") or _PLACE_HEADING.fullmatch(heading))
        written = _BETWEEN.split(_REMARK.sub("", cell))
        ends = [_end(each.strip(), timetable, bare=bare) for each in written]
        found += filter(None, ends) if all(ends) else ()
    mileposts = [each for each in found if isinstance(each, Milepost)]
    if mileposts[1:] or not found[1:]:
        found = [*mileposts]  # a station alone may stand for its siding or its switches
    if not 0 < len(found) <= 2:
        return None
    first, last = found[0], found[-1]
    return Restriction(
        from_mp=first if isinstance(first, Milepost) else None,
        from_station=first if isinstance(first, str) else "",
        to_mp=last if isinstance(last, Milepost) else None,
        to_station=last if isinstance(last, str) else "",
    )


def _end(written: str, timetable: Timetable, *, bare: bool) -> Milepost | str | None:
    """Read a station, or a milepost if a `bare` figure is one. It must be on one of the lines."""
    lines = timetable.lines.values()
    if any(line.knows(written) for line in lines):
        return written
    with suppress(PlaceError):
        mp = Milepost.parse(_MILEPOST.sub("", written))
        if bare and any(line.find(mp) is not None for line in lines):
            return mp
    return None


def is_typed(printed: Restriction, rule: Entry[Rule], timetable: Timetable) -> bool:
    """Tell whether entries hold trains to a printed speed, or lower, over all of its limits."""

    def backs(entry: Entry[Restriction]) -> bool:
        typed = entry.content
        if (typed.speed or 0) > (printed.mph or 0) or not _same_class(typed, printed):
            return False
        # A row may have conditions that were not read, so an entry made for it may have any.
        if typed.under == rule.content.number or {*typed.limits} == {*printed.limits}:
            return entry.bulletin.kind != "track_bulletin"
        narrower = typed.when or typed.unless or typed.direction or typed.track
        return bool(typed.mph and typed.train in (None, printed.train)) and not (
            narrower or entry.temporary
        )

    return any(
        place.covered_by(
            extent.possible for entry, extent in timetable.placed(Restriction, line) if backs(entry)
        )
        for line in timetable.lines.values()
        if (place := extent_of(printed, line).possible) != ANYWHERE
    )


def undercuts(order: Entry[Restriction], printed: Restriction, timetable: Timetable) -> bool:
    """Tell whether an order is lower than a printed speed, for some of its trains and track."""
    lower = order.content
    if not (lower.mph and printed.mph and lower.mph < printed.mph and _same_trains(lower, printed)):
        return False
    # A speed that is for certain trains wherever they are is read beside the track's own.
    if any(not each.limits and (each.when or each.place) for each in (lower, printed)):
        return False
    its_lines = lines_of(printed, timetable.lines, local=True)
    return any(
        _same_track(lower, printed, line) for line in timetable.lines_of(order) if line in its_lines
    )


def _same_track(lower: Restriction, printed: Restriction, line: Line) -> bool:
    tracks, ways = {lower.track, printed.track}, (lower.direction, printed.direction)
    if len(tracks) > 1 and ("" not in tracks or not tracks.isdisjoint(OTHER_TRACKS)):
        return False
    if all(ways) and len({line.heading(each or "") for each in ways}) > 1:
        return False
    if not printed.limits:  # a maximum, which no order for a part of the line makes wrong
        return Stretch(0, line.length).covered_by([extent_of(lower, line).possible])
    return all(
        Stretch.overlaps(
            *(extent_of(each, line, by_station=way).possible for each in (lower, printed))
        )
        for way in (False, True)
    )


def _same_class(one: Restriction, other: Restriction) -> bool:
    return not (one.train and other.train) or one.train == other.train


def _same_trains(one: Restriction, other: Restriction) -> bool:
    """Tell whether some train may be held by both."""

    def tests(content: Restriction, excepted: Sequence[Condition]) -> list[Condition]:
        own = (each for each in content.when or [Condition()] if each not in excepted)
        return [replace(each, train=each.train or content.train) for each in own]

    pairs = product(tests(one, other.unless), tests(other, one.unless))
    return any(_may_both_hold(*pair) for pair in pairs)


def _may_both_hold(one: Condition, other: Condition) -> bool:
    for fact in ("train", *FLAGS, *FIGURES):
        a, b = getattr(one, fact), getattr(other, fact)
        if a is None or b is None:
            continue
        if (_lies_below(a, b) or _lies_below(b, a)) if fact in FIGURES else a != b:
            return False
    return True


def _lies_below(one: Bound, other: Bound) -> bool:
    high, low = one.ends[1], other.ends[0]
    if high is None or low is None:
        return False
    return high < low or (high == low and not (one.holds(high) and other.holds(low)))
