"""The head of the short sheet: what the train breaks, and each bulletin with its lines in full."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from ..entry.contents import Restriction
from ..entry.entries import Entry, Source
from ..speeds.reaches import Leg
from ..speeds.tracks import has_way_around
from ..text.wording import sentence
from ..timetables.extents import extent_of
from ..trips.rows import TripRow
from ..trips.sheet import TripSheet
from .flags import faces_train
from .lines import STOP, UNKNOWN, SheetLine, entry_ids
from .phrases import asks, bulletin_tag, described, has_hours, phrases, short_time, where, whom
from .reminders import lower_speed


@dataclass(frozen=True, slots=True)
class SheetBulletin:
    source: Source
    times: str  # "until Dec 30 17:00 PST", with its start if that is after the departure
    lines: tuple[SheetLine, ...]

    @property
    def tag(self) -> str:
        """What the table calls it."""
        return bulletin_tag(self.source)

    @property
    def words(self) -> str:
        return phrases(self.source.title, self.times)

    @property
    def temporary(self) -> bool:
        source = self.source
        lines = any(line.temporary for line in self.lines)
        return source.kind == "track_bulletin" or source.expires is not None or lines


def bulletin_rows(sheet: TripSheet) -> dict[Source, list[TripRow]]:
    """Gather the lines on the route of each bulletin that is in force, or starts on the way."""
    rows = {each.source: list(each.rows) for each in sheet.bulletins}
    rows |= {source: [] for source in sheet.later_bulletins if source not in rows}
    listed = {row.entries[0].id for each in rows.values() for row in each}
    for row in sheet.coming:
        entry = row.entries[0]
        standing = entry.bulletin.kind == "timetable" and entry.starts <= sheet.departure
        if row.kind == "starts" and not standing and entry.id not in listed:
            listed.add(entry.id)
            rows.setdefault(entry.bulletin, []).append(row)
    return {source: sorted(each, key=lambda row: row.run) for source, each in rows.items()}


def on_one_main(sheet: TripSheet, entry: Entry[Any], leg: Leg) -> bool:
    """Tell whether a restriction holds the train only because its track was not given."""
    closed: list[Entry[Any]] = [
        entry,
        *(row.entries[0] for row in sheet.prohibitions if row.part.leg is leg),
    ]
    placed = [
        (each.content.track, extent_of(each.content, leg.line, by_station=leg.by_station).possible)
        for each in closed
    ]
    low, high = placed[0][1]
    beside = [each for each in placed if each[1].low <= high and low <= each[1].high]
    return not sheet.track and has_way_around(beside, leg)


def violation_lines(sheet: TripSheet, flagged: set[int]) -> Iterator[SheetLine]:
    for row in sheet.prohibitions:
        line, source = _in_full(sheet, row, flagged), row.entries[0].bulletin
        cited = source.label * (source.kind != "timetable")
        yield replace(line, speed="", words=phrases(line.words, cited), stop=True)


def sheet_bulletins(
    sheet: TripSheet, rows: dict[Source, list[TripRow]], flagged: set[int]
) -> list[SheetBulletin]:
    """List the bulletins in the order in which the train meets them."""
    broken = entry_ids(violation_lines(sheet, flagged))
    bulletins = []
    for source, its_rows in rows.items():
        lines = []
        for row in its_rows:
            line = _in_full(sheet, row, flagged)
            above = replace(line, speed=STOP, words="See above", quoted=(), stop=True)
            lines.append(above if row.entries[0].id in broken else line)
        times = (
            source.effective > sheet.departure and f"from {_time(sheet, source.effective)}",
            source.expires and f"until {_time(sheet, source.expires)}",
        )
        bulletins.append(SheetBulletin(source, " ".join(each for each in times if each), (*lines,)))
    return sorted(bulletins, key=lambda e: (not e.lines, e.lines[0].run if e.lines else 0))


def _in_full(sheet: TripSheet, row: TripRow, flagged: set[int]) -> SheetLine:
    """Say all of an entry. Its flag is left out if the table has it, or if it faces away."""
    entry, part = row.entries[0], row.part
    content, said = entry.content, described(entry, part)
    place, speed = where(entry, part), ""
    own = entry.scope.kind == "subdivision" and (sheet.course.parts[1:] or not part.on_route)
    if isinstance(content, Restriction):
        speed = "Work" if content.work_limits else str(content.mph or "")
        if content.no_figure or content.named_speed:
            speed = UNKNOWN
        if content.stop or (content.prohibited and not (content.when or row.other_track)):
            speed = STOP
        beyond = asks(content) if asks(content) != f"{speed} mph" else ""
        told = entry.id in flagged or not faces_train(content, part, sheet.course)
        lead = sentence(place or "everywhere")
        words = [beyond, content.name, whom(entry, part)]
        words += said.details_without(*["flag_mp"] * told)
        words.append("lower speeds in the table still apply" * bool(lower_speed(sheet, row)))
    else:
        lead, words = said.title, [place, *said.details_without("type")]
    return SheetLine(
        part=part,
        run=row.run,
        speed=speed,
        lead=lead,
        words=phrases(own and part.leg.title, *words, _own_times(sheet, row)),
        warning="Other track" * row.other_track,
        stop=speed == STOP,
        entries=(entry,),
        quoted=(entry,),
        temporary=entry.temporary,
    )


def _own_times(sheet: TripSheet, row: TripRow) -> str:
    """Say when a line starts and ends, where that is not when its bulletin does."""
    entry, times = row.entries[0], []
    starts = None if has_hours(entry.content) else row.at  # its hours say when
    starts = entry.starts if entry.starts > sheet.departure else starts
    if starts and starts != entry.bulletin.effective:
        times.append(f"from {_time(sheet, starts)}")
    if entry.ends and entry.ends != entry.bulletin.expires:
        times.append(f"until {_time(sheet, entry.ends)}")
    return " ".join(times)


def _time(sheet: TripSheet, moment: datetime) -> str:
    return short_time(moment, sheet.zone, sheet.departure)
