"""Finds the stops and speeds that an instruction or a feature gives only in its text.

They set no speed. Each stands in for a restriction to check, so that no plain figure is shown
where words may ask for less.
"""

import re
from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

from ..entry.contents import OTHER_TRACKS, Feature, Located, Restriction, Rule
from ..entry.entries import Entry
from ..memo import remember
from ..speeds.reaches import Leg
from ..timetables.extents import Extent, extent_of
from .phrases import rule_name

SHORT_TEXT = 250  # letters: a longer one is not quoted in the table

_FIGURE = re.compile(r"(?i)(?<![\d.])(\d{1,3})\s*(?:mph|m\.p\.h|miles (?:per|an) hour)\b")
_RESTRICTED = re.compile(r"(?i)\brestricted\s+speed\b")
_STOP = re.compile(r"(?i)\bstop\b")


def stops_or_slows(content: Feature | Rule) -> bool:
    """Tell whether it is at a place on the main track, and its words give a stop or a speed."""
    beside = content.type in ("business_track", "industrial_lead") or content.track in OTHER_TRACKS
    said = _words(content)
    found = any(each.search(said) for each in (_FIGURE, _RESTRICTED, _STOP))
    return found and bool(content.limits) and not beside


def stand_in(entry: Entry[Any], leg: Leg) -> Entry[Restriction] | None:
    """Make the restriction that an entry's words may amount to, if they are to be checked.

    Any temporary entry's are. A permanent one's are if it is a short instruction with a speed
    that no restriction there has: a long one is mostly about other moves.
    """
    content = entry.content
    if not (isinstance(content, Feature | Rule) and stops_or_slows(content)):
        return None
    said = _words(content)
    mph = min(filter(None, map(int, _FIGURE.findall(said))), default=None)
    restricted = bool(_RESTRICTED.search(said))
    if not entry.temporary:
        plain = content.type == "instruction" and len(content.text) <= SHORT_TEXT
        if not (plain and (mph or restricted)) or _is_typed(content, mph, leg):
            return None
    unsure = restricted or bool(entry.temporary and _STOP.search(said))
    place = {each.name: getattr(content, each.name) for each in fields(Located)}
    name = rule_name(content) if isinstance(content, Rule) else content.name
    restriction = Restriction(**place, name=name, mph=None if unsure else mph, text=content.text)
    return replace(entry, content=restriction)


def stand_ins_on(leg: Leg) -> list[tuple[Entry[Restriction], Extent]]:
    """List those on a leg's line for its direction, each with where it is."""
    timetable, line = leg.timetable, leg.line

    def find() -> Iterator[tuple[Entry[Restriction], Extent]]:
        for shape in (Rule, Feature):
            for entry, extent in timetable.placed(shape, line, by_station=leg.by_station):
                if found := stand_in(entry, leg):
                    yield found, extent

    found = remember(timetable.memo, ("in words", line.slug, leg.by_station), lambda: [*find()])
    return [e for e in found if line.heading(e[0].content.direction or "") != (not leg.forward)]


def _words(content: Feature | Rule) -> str:
    return f"{content.title if isinstance(content, Rule) else content.name} {content.text}"


def _is_typed(content: Located, mph: int | None, leg: Leg) -> bool:
    low, high = extent_of(content, leg.line, by_station=leg.by_station).possible
    return any(
        (each.content.mph == mph if mph else each.content.named_speed)
        and at.possible.low <= high
        and low <= at.possible.high
        for each, at in leg.timetable.placed(Restriction, leg.line, by_station=leg.by_station)
    )
