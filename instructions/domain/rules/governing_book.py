"""Which rulebook governs a place: the railroad's own, or on foreign track its owner's."""

import re
from collections.abc import Iterable

from ..entry.contents import Content, Located, Restriction, Rule, Territory
from ..entry.mileposts import MILE
from ..search.index_terms import plain_words
from ..timetables.extents import extent_of, lines_of
from ..timetables.lines import Line, Stretch
from ..timetables.timetable import Timetable

_COMMON = frozenset({"the", "of", "and", "s", "rule", "rules", "book", "rulebook", "operating"})


def books_at(timetable: Timetable, content: Content, home: str) -> tuple[str, ...]:
    """Return the rulebook that governs an entry, or on a boundary or in doubt each that may."""
    place = _place_of(timetable, content)
    if place is None:
        return (home,)
    lines = lines_of(place, timetable.lines, local=True)
    books = (book for line in lines for book in _on_line(timetable, line, place, home))
    return tuple(dict.fromkeys(books))


def _place_of(timetable: Timetable, content: Content) -> Located | None:
    """Return the entry's own place, or that of the instruction that it is printed under."""
    above = (
        rule.content
        for rule in timetable.of(Rule)
        if content.under and rule.content.number == content.under and rule.scope == timetable.scope
    )
    located = (each for each in (content, *above) if isinstance(each, Located))
    # A speed with no limits, or a place in words alone, may be on any of the foreign track.
    vague = isinstance(content, Restriction) or (isinstance(content, Located) and content.place)
    anywhere = Located() if vague else None
    return next((each for each in located if each.limits or each.line), anywhere)


def _on_line(timetable: Timetable, line: Line, place: Located, home: str) -> list[str]:
    by_station = not line.runs
    here = extent_of(place, line, by_station=by_station).possible
    books, foreign = [], []
    for entry, extent in timetable.placed(Territory, line, by_station=by_station):
        territory = entry.content
        if not territory.rulebook or not _overlap(here, extent.possible):
            continue
        books.append(territory.rulebook)
        if territory.track not in ("", place.track):
            continue
        if len(place.limits) > 1 and set(place.limits) == set(territory.limits):
            return [territory.rulebook]
        foreign += [extent.certain] if extent.certain else []
    # A point on the edge of foreign track is on the railroad's own too, unless the line ends there.
    end = line.length if line.runs else max(len(line.stops) - 1, 0) * MILE
    if here.low == here.high:
        here = Stretch(max(here.low - 1, 0), min(here.high + 1, end))
    return books if here.covered_by(foreign) else [*books, home]


def _overlap(here: Stretch, there: Stretch) -> bool:
    """Whether two stretches overlap. Touching at an end counts only if `here` is a point."""
    if here.low == here.high:
        return there.low <= here.low <= there.high
    return there.low < here.high and here.low < there.high


def is_called(written: str, names: Iterable[str]) -> bool:
    """Whether a name in a text ("the Operating Code", "OCR", "D&L") can mean one of `names`."""
    asked = _name_words(written)
    asked = [word for word in asked if word not in _COMMON] or asked
    for name in names:
        words = _name_words(name)
        initials = "".join(w[0] for w in words if w not in ("the", "of", "and") and w.isalpha())
        if asked and (set(asked) <= set(words) or asked == [initials]):
            return True
    return False


def _name_words(name: str) -> list[str]:
    words = plain_words(re.sub(r"(?<=\b\w)\.", "", name))
    return ["subdivision" if word == "sub" else word for word in words]
