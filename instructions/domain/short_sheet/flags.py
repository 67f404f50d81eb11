"""Puts each flag where the train will pass it, if it faces the train."""

from collections.abc import Iterator
from typing import Any

from ..entry.contents import Restriction
from ..entry.entries import Entry
from ..entry.mileposts import Milepost
from ..timetables.extents import among_stations, extent_of
from ..trips.course import CoursePart, located
from ..trips.sheet import TripSheet
from .lines import SheetLine
from .phrases import asks, bulletin_tag, phrases, where, whom


def flag_lines(sheet: TripSheet, on_sheet: set[int]) -> Iterator[SheetLine]:
    """Yield the flags that the train passes, even those for limits beyond its trip."""
    parts = sheet.course.parts
    for before, part in zip([None, *parts], parts, strict=False):
        leg = part.leg
        standing = [entry for entry, _ in leg.timetable.placed(Restriction, leg.line)]
        coming = [r.entries[0] for r in sheet.coming if r.part is part and r.kind == "starts"]
        for entry in dict.fromkeys([*standing, *coming]):
            content = entry.content
            if not isinstance(content, Restriction):
                continue
            if (flag := content.flag_mp) and faces_train(content, part):
                # A flag may stand on the subdivision before.
                home = part if leg.line.find(flag) is not None else before
                if home and (run := _run(flag, home)) is not None:
                    yield _line(entry, part, home, run, listed=entry.id in on_sheet)


def faces_train(restriction: Restriction, part: CoursePart) -> bool:
    """Tell whether a flag is on the train's side of its limits. In doubt, it is."""
    leg = part.leg
    heading = leg.line.heading(restriction.direction or "")
    if heading is not None:
        return heading == leg.forward
    position = leg.line.find(restriction.flag_mp) if restriction.flag_mp else None
    extent = extent_of(restriction, leg.line)
    if position is None or not (located(extent) and part.on_route):
        return True
    low, high = extent.certain or extent.possible
    return low <= position <= high or (position < low) == leg.forward


def _run(flag: Milepost, part: CoursePart) -> int | None:
    """Give how far along the route a flag may first be met, or None if it is not on this part."""
    leg, position = part.leg, part.leg.line.find(flag)
    if position is None:
        return None
    ends = among_stations(leg.line, position) if leg.by_station else (position, position)
    low, high = sorted((leg.start, leg.end))
    return min(map(part.run, ends)) if ends[0] <= high and ends[1] >= low else None


def _line(
    entry: Entry[Any], part: CoursePart, home: CoursePart, run: int, *, listed: bool
) -> SheetLine:
    content = entry.content
    ordered = entry.bulletin.kind != "timetable"
    name = bulletin_tag(entry.bulletin) if ordered else content.name or asks(content)
    unlisted = phrases(asks(content), where(entry, part), whom(entry, part))
    return SheetLine(
        kind="flag",
        part=home,
        run=run,
        mp=str(content.flag_mp),
        lead=f"Flag for {name}",
        words="" if listed else unlisted,
        entries=(entry,),
        temporary=entry.temporary,
    )
