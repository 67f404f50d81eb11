"""The quiet lines of the table: legs, stations, equations, authority, detectors, crossings."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ..entry.contents import OTHER_TRACKS, Feature, Rule, Station, Territory
from ..entry.mileposts import MILE
from ..speeds.in_words import SHORT_TEXT, stops_or_slows_at_a_place
from ..text.details import name_says_type
from ..text.wording import direction_words
from ..trips.rows import TripRow
from ..trips.sheet import TripSheet
from .lines import LineKind, SheetLine
from .phrases import bulletin_tag, described, has_hours, phrases, rule_name, where

_NEAR_SIDING = 2 * MILE  # a siding's limits may be this far from its station's milepost


def wayside_lines(
    sheet: TripSheet, in_bulletins: set[int], checked: Collection[int]
) -> Iterator[SheetLine]:
    """Yield the quiet lines, less those of the entries that have a line as `checked`."""
    last: SheetLine | None = None
    closed = _closed_sidings(sheet)
    for row in sheet.rows:
        if row.entries and row.entries[0].id in checked:
            continue
        content = row.entries[0].content if row.entries else None
        if row.kind == "leg":
            yield _leg(row)
        elif row.kind == "equation":
            yield replace(_bare("equation", row), words=f"Equation: {row.title}")
        elif row.kind == "station" and isinstance(content, Station):
            line = _station(sheet, row, content)
            line = replace(line, warning=closed.get(id(row), line.warning))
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
            if not (last and _is_station(content, last)):
                yield _quiet("crossing", row, in_bulletins)
        elif isinstance(content, Rule) and stops_or_slows_at_a_place(content):
            ordered = row.entries[0].id in in_bulletins or row.kind == "ends"
            yield from () if ordered else [_instruction(row, content)]


def _is_station(feature: Feature, station: SheetLine) -> bool:
    """Tell whether a station's line has said all that a feature's would."""
    same = (feature.name.casefold(), str(feature.mp)) == (station.lead.casefold(), station.mp)
    return same and not feature.text and name_says_type(feature)


def _may_stop_train(feature: Feature) -> bool:
    """Tell whether it is at a place on the main track, and may stop or slow a train there."""
    typed = feature.type in ("drawbridge", "crossing", "derail") and feature.mp
    return bool(typed and feature.track not in OTHER_TRACKS) or stops_or_slows_at_a_place(feature)


def _instruction(row: TripRow, rule: Rule) -> SheetLine:
    """Quote a short instruction. A long one's line carries no entry, so the list still has it."""
    line, entry = _bare("crossing", row), row.entries[0]
    if len(rule.text) > SHORT_TEXT:
        return replace(line, words=f"{rule_name(rule)}: see Local instructions", entries=())
    details = described(entry, row.part).details_without("type", "direction", "amends")
    words = phrases(rule_name(rule), where(entry, row.part, from_mp=row.place.mp), *details)
    return replace(line, words=words, quoted=row.entries)


def _closed_sidings(sheet: TripSheet) -> dict[int, str]:
    """Give the warning for each station's row whose siding this train may not use, by its `id`."""
    stations = [row for row in sheet.rows if row.kind == "station"]
    sidings = [row for row in stations if getattr(row.entries[0].content, "siding_ft", None)]
    closed: dict[int, str] = {}
    for row in (*sheet.other_tracks, *sheet.starting):
        entry, content = row.entries[0], row.entries[0].content
        if row.mph != 0 or row.needs or "siding" not in getattr(content, "track", ""):
            continue
        gaps = [
            (max(row.run - each.run, each.run - row.until, 0), each)
            for each in sidings
            if each.part is row.part
        ]
        nearest = min((gap for gap, _ in gaps), default=0)
        room = 0 if row.part.leg.by_station else _NEAR_SIDING
        cited = f" ({bulletin_tag(entry.bulletin)})" * (entry.bulletin.kind != "timetable")
        sure = not (row.at or has_hours(content) or getattr(content, "somewhere", False))
        words = f"Siding {'closed' if sure else 'may be closed'}{cited}"
        if getattr(content, "limits", ()) or not getattr(content, "place", ""):
            closed |= {id(each): words for gap, each in gaps if gap == nearest <= room}
    return closed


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
