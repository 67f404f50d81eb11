"""Decides where a restriction on a named track holds a train on a named track.

Two names are different tracks only where a territory declares them both. Anywhere else, a name
that nobody declared may mean the very track that the train is on.
"""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

from ..entry.contents import OTHER_TRACKS, Restriction, Territory, track_name
from ..memo import remember
from ..timetables.lines import ANYWHERE, Stretch
from .reaches import Leg

_FILLER = {"main", "mains", "mt", "no", "nos", "number", "track", "tracks", "trk"}
_Name = tuple[str, ...]


def held_parts(restricted: str, asked: str, leg: Leg, stretch: Stretch) -> list[Stretch]:
    """List the parts of a stretch where a restriction may be on the track asked for.

    With no track asked for, that is any main track.
    """
    if restricted in OTHER_TRACKS:
        return [stretch] if may_share_track(restricted, asked) else []
    if not (restricted and asked) or may_share_track(restricted, asked):
        return [stretch]
    theirs = _declared(restricted, leg)
    apart = theirs if asked in OTHER_TRACKS else _common(theirs, _declared(asked, leg))
    return _outside(stretch, apart)


def has_way_around(restricted: Collection[tuple[str, Stretch]], leg: Leg) -> bool:
    """Tell whether one declared main track is clear of all these tracks, each over its stretch."""
    territories = leg.timetable.placed(Territory, leg.line, by_station=leg.by_station)
    tracks = {track_name(name) for entry, _ in territories for name in entry.content.tracks}
    if any(name in OTHER_TRACKS for name, _ in restricted):
        return False
    return any(
        not any(held_parts(name, track, leg, stretch) for name, stretch in restricted)
        for track in tracks - {*OTHER_TRACKS}
    )


def states_track_speed(restriction: Restriction, asked: str, leg: Leg, part: Stretch) -> bool:
    """Tell whether a restriction is a record of this track's speed, or can only lower one.

    An engine's top speed is no such record, nor is the main track's for a siding.
    """
    if restriction.when and not restriction.limits:
        return False
    if asked in OTHER_TRACKS or restriction.track in OTHER_TRACKS:
        return restriction.track == asked
    if not (restriction.track and asked) or may_share_track(restriction.track, asked):
        return True
    return not any(own.low < part.high and part.low < own.high for own in _declared(asked, leg))


@lru_cache(maxsize=1024)
def _names(track: str) -> frozenset[_Name]:
    """Split "Main 1 and 2" into the tracks that it names, each as the words that tell it apart.

    "Main and 1" gives none, since one of its parts could be any track.
    """
    listed = (re.findall(r"\d+|[^\W\d]+", each) for each in re.split(r"[,/&+]|\band\b", track))
    names = frozenset(
        tuple(w.lstrip("0") or w for w in words if w not in _FILLER) for words in listed if words
    )
    return names if all(names) else frozenset()


def is_among(track: str, declared: Iterable[str]) -> bool:
    """Tell whether a name is that of a declared track, or a list of them."""
    known = {name for written in declared for name in _names(track_name(written))}
    return bool(_names(track)) and _names(track) <= known


def may_share_track(one: str, other: str) -> bool:
    """Tell whether two names may share a track, as "east siding" and "siding" do."""
    return any({*a} <= {*b} or {*b} <= {*a} for a in _names(one) for b in _names(other))


def _declared(track: str, leg: Leg) -> list[Stretch]:
    """List the stretches where every track of a name is certainly declared, in order."""
    key = ("declared tracks", leg.line.slug, leg.by_station)
    declared = remember(leg.timetable.memo, key, lambda: _declarations(leg))
    stretches = [ANYWHERE] if _names(track) else []
    for name in _names(track):
        stretches = _common(stretches, declared.get(name, []))
    return stretches


def _declarations(leg: Leg) -> dict[_Name, list[Stretch]]:
    declared: dict[_Name, list[Stretch]] = {}
    for entry, extent in leg.timetable.placed(Territory, leg.line, by_station=leg.by_station):
        for written in entry.content.tracks if extent.certain else ():
            for name in _names(track_name(written)):
                declared.setdefault(name, []).extend(filter(None, [extent.certain]))
    return declared


def _common(some: list[Stretch], others: list[Stretch]) -> list[Stretch]:
    shared = (Stretch(max(a.low, b.low), min(a.high, b.high)) for a in some for b in others)
    return sorted(each for each in shared if each.low <= each.high)


def _outside(stretch: Stretch, removed: list[Stretch]) -> list[Stretch]:
    """List what is left of a stretch without some others, which are in order."""
    left, low = [], stretch.low
    for each in removed:
        if each.high < low or each.low > stretch.high:
            continue
        if each.low > low:
            left.append(Stretch(low, each.low))
        if each.high >= stretch.high:
            return left
        low = each.high
    return [*left, Stretch(low, stretch.high)]
