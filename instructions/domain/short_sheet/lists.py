"""The lists that follow the table: other tracks, detectors' instructions, signals and the rest."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ..entry.contents import Feature, Restriction, Rule
from ..entry.entries import Entry
from ..speeds.in_words import stops_or_slows_at_a_place
from ..text.wording import track_words
from ..timetables.timetable import Timetable
from ..trips.rows import TripRow
from ..trips.sheet import TripSheet
from ..trips.speed_rows import found_by
from .check_lines import OFF_ROUTE
from .lines import SheetLine, SheetList, entry_ids, said_once, with_places
from .phrases import (
    bulletin_tag,
    described,
    has_hours,
    named_speed,
    phrases,
    rule_name,
    short_time,
    where,
    whom_briefly,
)

DETECTORS = "detectors"
_INSTRUCTIONS, _OTHER = "Local instructions", "Crossings, switches and other features"
_SIGNALS, _CLEARANCES, _TRACKS = "Signals and signs", "Close clearances", "Business tracks"
_TITLES = {
    "protected_signal": _SIGNALS,
    "speed_sign": _SIGNALS,
    "close_clearance": _CLEARANCES,
    "business_track": _TRACKS,
    "industrial_lead": _TRACKS,
}


def sheet_lists(
    sheet: TripSheet,
    shown: Sequence[SheetLine],
    limits: Sequence[SheetLine],
    off_route: Sequence[SheetLine],
) -> list[SheetList]:
    """List all that is on the route and not `shown` above. An empty list is left out."""
    said = entry_ids([*shown, *limits, *off_route])

    def lines(rows: Iterable[TripRow]) -> tuple[SheetLine, ...]:
        unsaid = (row for row in rows if row.entries[0].id not in said)
        return said_once(with_places(map(_line_and_place, unsaid)))

    detectors = said_once(_detector_rules(sheet, said))
    said |= entry_ids(detectors)
    by_title: dict[str, list[TripRow]] = defaultdict(list)
    for row in (*sheet.rows, *sheet.no_exact_place):
        if row.kind in ("feature", "instruction", "territory"):
            by_title[_title(row)].append(row)
    stations = [_line(row) for row in sheet.rows if row.kind == "station" and row.texts]
    instructions = (*stations, *lines(by_title[_INSTRUCTIONS]))
    unequipped = [replace(line, words="", quoted=()) for line in lines(sheet.if_equipped)]
    listed = partial(_listed, sheet)
    holding = partial(listed, on_paper="texts", unfolded=True)
    lists = [
        holding("equipment", "For this train’s equipment", lines(sheet.for_equipment)),
        holding("changing", "Changing on the way", _changing(sheet, shown)),
        holding("other-tracks", "On other tracks", lines(sheet.other_tracks)),
        listed("off-route", OFF_ROUTE, off_route, on_paper="texts"),
        listed("limits", "Each limit", limits, on_paper="texts"),
        listed("also", "Also in force", _also(sheet, said), on_paper="texts"),
        listed(DETECTORS, "When a detector sounds", detectors, on_paper="prose"),
        listed("local", _INSTRUCTIONS, sorted(instructions, key=lambda line: line.run)),
        listed("if-equipped", "Instructions for special equipment", unequipped),
        listed("features", _OTHER, lines(by_title[_OTHER])),
        listed("signals", _SIGNALS, lines(by_title[_SIGNALS]), on_paper="names"),
        listed("clearances", _CLEARANCES, lines(by_title[_CLEARANCES])),
        listed("tracks", _TRACKS, lines(by_title[_TRACKS])),
    ]
    return [each for each in lists if each.groups]


def _listed(
    sheet: TripSheet, slug: str, title: str, lines: Iterable[SheetLine], **how: Any
) -> SheetList:
    """Make a list. On a trip over several lines, it says which of them each entry is on."""
    route = {part.leg.title for part in sheet.course.parts}
    groups: dict[str, list[SheetLine]] = {"": []}
    for line in lines:
        titles = dict.fromkeys(part.leg.title for part in (line.part, *line.also_on))
        entry = line.entries[0]
        general = entry.scope.kind != "subdivision" and not getattr(entry.content, "limits", ())
        name = "" if general or set(titles) == route else "; ".join(titles)
        groups.setdefault(name, []).append(line)
    return SheetList(slug, title, {name: each for name, each in groups.items() if each}, **how)


def _title(row: TripRow) -> str:
    content = row.entries[0].content
    if isinstance(content, Feature):
        return _TITLES.get(content.type, _OTHER)
    return _INSTRUCTIONS


def _line(row: TripRow) -> SheetLine:
    return with_places([_line_and_place(row)])[0]


def _line_and_place(row: TripRow) -> tuple[SheetLine, str]:
    entry, part, content = row.entries[0], row.part, row.entries[0].content
    said, mp = described(entry, part), row.place.mp * row.part.on_route
    lead, words = said.title, said.details_without("type", "symbol", "direction", "equipment")
    if isinstance(content, Restriction):
        trains = whom_briefly(entry, part)
        named = content.track and content.track in content.name.casefold()
        told = named and trains == f"on {track_words(content.track)}"
        lead, words = named_speed(content), [trains * (not told), *words]
    elif isinstance(content, Feature) and _TITLES.get(content.type) and content.name:
        # The list's title says what it is.
        lead = f"{content.name} {content.symbol}".strip()
        words = said.details_without("type", "symbol", "direction", "number")
        if mp and not content.somewhere:  # the milepost says it
            entry = replace(entry, content=replace(content, place=""))
    elif isinstance(content, Rule):
        lead = rule_name(content)
        words = [*said.details_without("type", "direction", "equipment", "amends")]
    elif row.kind == "station":
        words = []
    line = SheetLine(
        part=part,
        run=row.run,
        mp=mp,
        lead=lead,
        words=phrases(*words),
        entries=row.entries,
        quoted=row.entries,
        temporary=entry.temporary,
        holds_train=stops_or_slows_at_a_place(content),
    )
    place = where(entry, part, from_mp=mp)
    return line, "" if _names(lead, place.removeprefix("to MP ")) else place


def _names(title: str, place: str) -> bool:
    return bool(re.search(rf"(?<![\w.]){re.escape(place)}(?!\.?\w)", title))


def _also(sheet: TripSheet, said: set[int]) -> tuple[SheetLine, ...]:
    """List what governs with no line in the table, and the texts of what is no lower."""
    reaches = (reach for segment in sheet.profile.segments for reach in segment.reaches)
    found = (found_by(sheet.course, reach) for reach in reaches if reach.entry.id not in said)
    lines = [_line(each.row("restriction")) for each in found]
    for row in (row for row in sheet.not_lowest if row.texts and row.entries[0].id not in said):
        line, content = _line(row), row.entries[0].content
        assert isinstance(content, Restriction)
        # A figure above the table's would read as permission.
        plain = content.name and content.mph and not content.beyond_figure
        lines.append(replace(line, lead=content.name) if plain and not has_hours(content) else line)
    return said_once(lines)


def _changing(sheet: TripSheet, shown: Sequence[SheetLine]) -> Iterator[SheetLine]:
    """Yield what starts or ends on the way, unless its own line has said so."""
    said, told = entry_ids(shown), set()
    for row in sheet.coming:
        entry = row.entries[0]
        # Daily hours stand on the entry's own line, wherever that is.
        listed = entry.id in said or any(entry in each.entries for each in sheet.other_tracks)
        daily = (
            has_hours(entry.content) and entry.starts <= sheet.departure and row.at != entry.ends
        )
        if (entry.id, row.kind) in told or (daily and listed):
            continue
        told.add((entry.id, row.kind))
        foretold = row.kind == "starts" or row.at == entry.ends or has_hours(entry.content)
        in_full = entry.bulletin.kind != "timetable" or row.kind == "starts"
        if row.at and not (entry.id in said and foretold and in_full):
            line, word = _line(row), "From" if row.kind == "starts" else "Ends"
            at = short_time(row.at, row.part.leg.timetable.zone, sheet.departure)
            quoted = line.quoted if row.kind == "starts" else ()
            yield replace(line, lead=f"{word} {at}: {line.lead}", quoted=quoted)


def _detector_rules(sheet: TripSheet, said: set[int]) -> Iterator[SheetLine]:
    for part in sheet.course.parts:
        rows = (row for row in (*sheet.rows, *sheet.unplaced) if row.part is part)
        contents = (row.entries[0].content for row in rows if row.kind == "feature")
        detectors = [e for e in contents if isinstance(e, Feature) and e.type == "detector"]
        for entry in _rules_for(detectors, part.leg.timetable) if detectors else ():
            line = SheetLine(part=part, lead=rule_name(entry.content), entries=(entry,))
            if entry.id in said:
                yield replace(line, words=f"See {bulletin_tag(entry.bulletin)}, above")
            else:
                yield replace(line, words=where(entry, part), quoted=(entry,))


def _rules_for(detectors: Sequence[Feature], timetable: Timetable) -> list[Entry[Rule]]:
    """Find the instructions that detectors are printed under or that name them in their titles.

    Failing those, any whose text speaks of them.
    """
    under = {each.under for each in detectors} - {""}
    rules = [entry for entry in timetable.rules if entry.content.text]
    titled = [
        entry
        for entry in rules
        if "detector" in entry.content.title.casefold()
        or (entry.content.number in under and not entry.content.limits)
    ]
    return titled or [entry for entry in rules if "detector" in entry.content.text.casefold()]
