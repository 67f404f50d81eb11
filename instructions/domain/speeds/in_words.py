"""Finds the stops and speeds that an instruction or a feature gives only in its text.

They set no speed. Each has a stand-in restriction, which is examined like any other, so that a
page shows no plain figure where words may ask for less.
"""

from collections.abc import Iterator
from dataclasses import fields, replace
from datetime import datetime
from typing import Any, NamedTuple

from ..entry.contents import OTHER_TRACKS, Feature, Located, Restriction, Rule
from ..entry.entries import Entry
from ..memo import remember
from ..text.commands import commands_in, names_a_speed, speeds_in
from ..timetables.extents import Extent, extent_of
from .accounting import examine
from .occupancy import Occupancy
from .reaches import Doubt, Leg

SHORT_TEXT = 250  # letters: a longer text is mostly about other moves, and is not quoted


class WordedDoubt(NamedTuple):
    entry: Entry[Any]  # the instruction or feature
    doubt: Doubt  # about its stand-in, which has the same id


def worded_doubts(occupancy: Occupancy, at: datetime) -> list[WordedDoubt]:
    """List where words may hold the train, whatever the speed there is."""
    found: list[WordedDoubt] = []
    for site in occupancy.sites:
        for entry, worded, extent in stand_ins_on(site.leg):
            wanted = getattr(entry.content, "equipment", ())
            if wanted and occupancy.facts.has_equipment(wanted, site.leg.timetable) is False:
                continue
            unsure, local = replace(site, sure=False), at.astimezone(site.leg.timetable.zone)
            examined = examine(worded, extent, unsure, occupancy.facts, local)
            doubts = (*examined.doubts, *(() if site.second_look else examined.spare_doubts))
            found += (WordedDoubt(entry, each._replace(reason=site.doubt)) for each in doubts)
    return found


def stand_ins_on(leg: Leg) -> list[tuple[Entry[Any], Entry[Restriction], Extent]]:
    """List the entries on a leg's line that have a stand-in, each with it and with where it is."""
    timetable, line, by_station = leg.timetable, leg.line, leg.by_station

    def find() -> Iterator[tuple[Entry[Any], Entry[Restriction], Extent]]:
        for shape in (Rule, Feature):
            for entry, _ in timetable.placed(shape, line, by_station=by_station):
                if worded := stand_in(entry, leg):
                    yield entry, worded, extent_of(worded.content, line, by_station=by_station)

    return remember(timetable.memo, ("in words", line.slug, by_station), lambda: [*find()])


def stand_in(entry: Entry[Any], leg: Leg) -> Entry[Restriction] | None:
    """Make the restriction that an entry's words may amount to, if they are to be checked.

    Any temporary entry's are. A permanent one's are if it is a short instruction at a place, with
    a speed that is not typed as well.
    """
    content = entry.content
    if not isinstance(content, Feature | Rule):
        return None
    plain = content.type == "instruction" and content.limits and len(content.text) <= SHORT_TEXT
    if not (entry.temporary or plain) or not _stops_or_slows(content):
        return None
    said = _words(content)
    mph, named = min(speeds_in(said), default=None), names_a_speed(said)
    if not entry.temporary and (not (mph or named) or _is_typed(content, mph, leg)):
        return None
    unsure = named or (entry.temporary and "stop" in commands_in(said))
    place = {each.name: getattr(content, each.name) for each in fields(Located)}
    place["somewhere"] |= not content.limits  # its text may say where
    name = content.title if isinstance(content, Rule) else content.name
    figure = None if unsure else mph
    worded = Restriction(**place, name=name, mph=figure, no_figure=not figure, text=content.text)
    return replace(entry, content=worded)


def stops_or_slows_at_a_place(content: object) -> bool:
    """Tell whether it is an instruction or a feature with limits, and may hold a train there."""
    return isinstance(content, Feature | Rule) and bool(content.limits) and _stops_or_slows(content)


def _stops_or_slows(content: Feature | Rule) -> bool:
    """Tell whether it is on the main track, and its words give a stop or a speed."""
    if content.type in ("business_track", "industrial_lead") or content.track in OTHER_TRACKS:
        return False
    said = _words(content)
    return bool(speeds_in(said) or names_a_speed(said) or "stop" in commands_in(said))


def _words(content: Feature | Rule) -> str:
    return f"{content.title if isinstance(content, Rule) else content.name}\n\n{content.text}"


def _is_typed(content: Feature | Rule, mph: int | None, leg: Leg) -> bool:
    """Tell whether restrictions give its speed over all of it, for no fewer trains than it says."""

    def gives_it(typed: Restriction) -> bool:
        narrowed = (typed.train, typed.direction, typed.track)
        said = all(each in _words(content).casefold() for each in narrowed if each)
        under = bool(typed.under) and typed.under == content.number
        return bool(typed.mph == mph if mph else typed.named_speed) and (said or under)

    placed = leg.timetable.placed(Restriction, leg.line, by_station=leg.by_station)
    own = extent_of(content, leg.line, by_station=leg.by_station).possible
    return own.covered_by(at.possible for each, at in placed if gives_it(each.content))
