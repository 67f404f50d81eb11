"""Warns where an entry names equipment or a track that the timetable does not declare."""

from collections.abc import Iterator
from difflib import get_close_matches

from ..entry.conditions import comparable
from ..entry.contents import OTHER_TRACKS, Content, Restriction, Territory, track_name
from ..entry.entries import Entry
from ..entry.mileposts import MILE
from ..speeds.tracks import is_among
from ..text.description import equipment_in
from ..timetables.extents import extent_of, lines_of
from ..timetables.lines import Line, Stretch
from ..timetables.timetable import Timetable
from .findings import Finding, advice, warning


def check_equipment(timetable: Timetable, entry: Entry[Content]) -> Iterator[Finding]:
    """Warn of equipment that is not declared, unless the scope and those above declare none."""
    named = equipment_in(entry.content)
    declared = {comparable(slug): slug for slug in timetable.facts.equipment} if named else {}
    for field, name in named:
        if declared and comparable(name) not in declared:
            (nearest,) = get_close_matches(comparable(name), declared, n=1, cutoff=0)
            message = f"no equipment is declared as {name}: the nearest is {declared[nearest]}"
            yield advice("unknown_equipment", message).on(entry, field)


def check_track(
    timetable: Timetable, restriction: Restriction, *, local: bool = True
) -> Iterator[Finding]:
    """Warn where a restriction holds every main track, because its own is not declared there.

    A numbered track passes on a subdivision that declares none. `local` is as for `lines_of`.
    """
    track = restriction.track
    if track in ("", *OTHER_TRACKS):
        return
    written = (name for entry in timetable.of(Territory) for name in entry.content.tracks)
    declared = dict.fromkeys(filter(None, map(track_name, written)))
    lines = lines_of(restriction, timetable.lines, local=local)
    if not lines or (track.isdecimal() and not declared):
        return
    if not is_among(track, declared):
        choices = ", ".join(dict.fromkeys([*(declared or ["a number"]), *OTHER_TRACKS]))
        message = f"no track here is named {track}, so this holds every main track: use {choices}"
        yield (warning if local and not track.isdecimal() else advice)("unknown_track", message)
    elif not all(_declared_over(timetable, line, restriction) for line in lines):
        message = (
            f"no territory declares track {track} over all of its limits: "
            "where none does, this holds every main track"
        )
        yield advice("unknown_track", message)


def _declared_over(timetable: Timetable, line: Line, restriction: Restriction) -> bool:
    """Tell whether its track may be declared wherever on this line it is certain to apply."""
    by_station = not line.runs
    pieces = [
        extent.possible
        for entry, extent in timetable.placed(Territory, line, by_station=by_station)
        if is_among(restriction.track, entry.content.tracks)
    ]
    certain = extent_of(restriction, line, by_station=by_station).certain
    if certain is None:
        return True
    end = (len(line.stops) - 1) * MILE if by_station else line.length
    on_line = Stretch(max(certain.low, 0), min(certain.high, end))
    return on_line.low > on_line.high or on_line.covered_by(pieces)
