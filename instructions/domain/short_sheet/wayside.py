"""The quiet lines of the table: legs, stations, equations, authority, detectors, crossings."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ..entry.contents import OTHER_TRACKS, Feature, Rule, Station, Territory
from ..text.wording import direction_words
from ..trips.rows import TripRow
from ..trips.sheet import TripSheet
from .lines import LineKind, SheetLine
from .phrases import bulletin_tag, described, phrases, rule_name, where

_STOP_OR_SPEED = re.compile(r"\bstop\b|\d\s*(?:mph|miles (?:per|an) hour)\b", re.IGNORECASE)


def wayside_lines(sheet: TripSheet, in_bulletins: set[int]) -> Iterator[SheetLine]:
    last: SheetLine | None = None
    for row in sheet.rows:
        content = row.entries[0].content if row.entries else None
        if row.kind == "leg":
            yield _leg(row)
        elif row.kind == "equation":
            yield replace(_bare("equation", row), words=f"Equation: {row.title}")
        elif row.kind == "station" and isinstance(content, Station):
            line = _station(sheet, row, content)
            # A junction is on both its legs.
            repeats = last and last.lead == line.lead and line.mp in ("", last.mp)
            if not (repeats and line.words in ("", last and last.words)):
                yield line
            last = line
        elif row.kind == "territory":
            yield _quiet("authority", row, in_bulletins)
        elif row.kind == "feature" and isinstance(content, Feature) and content.type == "detector":
            yield _quiet("detector", row, in_bulletins)
        elif row.kind == "feature" and isinstance(content, Feature) and _may_stop_train(content):
            yield _quiet("crossing", row, in_bulletins)
        elif isinstance(content, Rule) and _may_stop_train(content):
            if any(entry.id in in_bulletins for entry in row.entries):
                continue
            # The line carries no entry, so that the list still gives the text.
            words = f"{rule_name(content)}: see Local instructions"
            yield replace(_bare("crossing", row), words=words, entries=())


def _may_stop_train(content: Feature | Rule) -> bool:
    """Tell whether it is at a place on the main track, and may stop or slow a train there."""
    if content.track in OTHER_TRACKS or not content.limits:
        return False
    if isinstance(content, Rule):
        return bool(_STOP_OR_SPEED.search(f"{content.title} {content.text}"))
    typed = content.type in ("drawbridge", "crossing", "derail") and content.mp
    beside = content.type in ("business_track", "industrial_lead")
    return bool(typed or (not beside and _STOP_OR_SPEED.search(f"{content.name} {content.text}")))


def _bare(kind: LineKind, row: TripRow) -> SheetLine:
    part = row.part
    return SheetLine(kind=kind, part=part, run=row.run, mp=row.place.mp, entries=row.entries)


def _leg(row: TripRow) -> SheetLine:
    leg = row.part.leg
    radio = "; ".join(leg.timetable.facts.radio)
    words = phrases(
        direction_words(leg.line.direction(leg.forward)),
        "in station order, not to scale" * leg.by_station,
        radio and f"Radio: {radio}",
    )
    return replace(_bare("leg", row), lead=leg.title, words=words)


def _station(sheet: TripSheet, row: TripRow, station: Station) -> SheetLine:
    length, siding = sheet.train.length_ft, station.siding_ft
    facts = (
        " ".join(station.symbols),
        station.control_point and f"control point {station.control_point}",
        f"siding {siding:,} ft" if siding else "",
    )
    remarks = [each.removesuffix(".") for each in row.details if each in sheet.remarks]
    return replace(
        _bare("station", row),
        lead=row.title,
        words=". ".join(filter(None, (", ".join(filter(None, facts)), *remarks))),
        warning="Too short" if siding and length and siding < length else "",
    )


def _quiet(kind: LineKind, row: TripRow, in_bulletins: set[int]) -> SheetLine:
    entry, part = row.entries[0], row.part
    content, ordered = entry.content, entry.id in in_bulletins
    assert isinstance(content, Territory | Feature)
    # Beside limits that are exact, words for the place only describe them.
    if (content.mp or content.limits[1:]) and not content.somewhere:
        content = replace(content, place="")
    typed = isinstance(content, Territory) and content.type != "other"
    if typed and content.limits[1:] and any(str(end) in content.name for end in content.limits):
        content = replace(content, name="")  # it would only repeat the limits
    said = described(short := replace(entry, content=content), part)
    details = said.details_without("type", "symbol", "direction")
    place = where(short, part, from_mp=row.place.mp)
    runs_on = place.startswith("to ") and not content.name
    words = (" " if runs_on else ", ").join(filter(None, (said.title, place)))
    return replace(
        _bare(kind, row),
        lead=bulletin_tag(entry.bulletin) * ordered,
        words=phrases(words, *details),
        quoted=() if ordered else (entry,),
        temporary=entry.temporary,
    )
