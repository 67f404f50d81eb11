"""The lines of the table that mark the place of an order that sets no speed there."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..entry.contents import Restriction
from ..trips.rows import TripRow
from ..trips.sheet import TripSheet
from .lines import SheetLine
from .phrases import (
    asks,
    bulletin_tag,
    described,
    phrases,
    short_time,
    where,
    whom_briefly,
)


def reminder_lines(
    sheet: TripSheet, orders: Sequence[TripRow], in_table: set[int]
) -> Iterator[SheetLine]:
    """Yield a line for each order that has a place, and no line there yet."""
    said = set(in_table)
    for row in orders:
        entry = row.entries[0]
        placed = row.part.on_route and bool(getattr(entry.content, "limits", None))
        if placed and not row.other_track and entry.id not in said:
            said.add(entry.id)
            yield _line(sheet, row)


def lower_speed(sheet: TripSheet, row: TripRow) -> int | None:
    """Give the lowest speed within a restriction's limits, if that is below its own figure."""
    if not row.mph or row.other_track or not row.part.on_route:
        return None
    within = (
        each.mph
        for each in sheet.profile.segments
        if max(each.start, row.run) < min(each.end, row.until)
        or each.start <= row.run == row.until <= each.end
    )
    return min((mph for mph in within if mph and mph < row.mph), default=None)


def _line(sheet: TripSheet, row: TripRow) -> SheetLine:
    entry, part, content = row.entries[0], row.part, row.entries[0].content
    lead, words = described(entry, part).title, [where(entry, part, from_mp=row.place.mp)]
    if entry.starts > sheet.departure:
        words.append(f"from {short_time(entry.starts, sheet.zone, sheet.departure)}")
    if isinstance(content, Restriction):
        words.append(whom_briefly(entry, part) if content.when or content.unless else "")
        # A figure above the table's would read as permission.
        if lower_speed(sheet, row):
            content = replace(content, mph=None)
            words.append("the lower speed applies")
        lead = asks(content)
    return SheetLine(
        part=part,
        run=row.run,
        mp=row.place.mp,
        lead=": ".join(filter(None, (bulletin_tag(entry.bulletin), lead))),
        words=phrases(*words),
        entries=row.entries,
        temporary=entry.temporary,
    )
