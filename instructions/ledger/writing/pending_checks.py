"""Warns where a pending bulletin will narrow a new restriction and no line can prevent it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from django.db.models import Q

from instructions.domain.easings import carrying
from instructions.domain.easings.coverage import LAYOUT_KINDS
from instructions.domain.easings.future import is_running
from instructions.domain.entry.contents import OTHER_TRACKS, Restriction, Territory
from instructions.domain.entry.entries import Record
from instructions.domain.entry.times import stamp
from instructions.domain.speeds.reaches import Leg
from instructions.domain.speeds.tracks import has_way_around
from instructions.domain.text.wording import heading, track_words
from instructions.domain.timetables.extents import extent_of
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.validation.findings import Finding, advice

from ..reading import in_force, records
from ..reading.heads import LedgerHead
from .future_checks import Outcomes, changing_after, subdivisions_below, undoing_finding


def check_pending(
    head: LedgerHead, after: Timetable, lines: list[Record], start: datetime, outcomes: Outcomes
) -> Iterator[Finding]:
    """Check a draft's lines in one scope, whose timetable with them is `after`."""
    restrictions = [each for each in lines if isinstance(each.content, Restriction)]
    if restrictions and head.scope.kind == "subdivision":
        yield from _spared_tracks(head, after, restrictions, start)
    elif restrictions and head.scope.kind != "rulebook":
        yield from _moved_below(head, restrictions, start, outcomes)


def _moved_below(
    head: LedgerHead, lines: list[Record], start: datetime, outcomes: Outcomes
) -> Iterator[Finding]:
    """Warn of each subdivision whose new layout will move a division's or the system's line."""
    pending = records.published(head.serial).filter(changing_after(start), kind__in=LAYOUT_KINDS)
    for below in subdivisions_below(head, Q(pk__in=pending.values("scope"))):
        future = outcomes(below)[1]
        found = (each for line in lines for each in carrying.undoings(future, line, line.starts))
        for undoing in (each for each in found if each.by.scope == below.scope):
            finding = undoing_finding(undoing, future.timetable.zone, carries=False)
            name = future.timetable.name
            yield replace(finding, message=f"on the {name}, {finding.message}")


def _spared_tracks(
    head: LedgerHead, after: Timetable, lines: list[Record], start: datetime
) -> Iterator[Finding]:
    """Warn where tracks that are declared later will free the others from a line on one."""
    named = [e for e in lines if getattr(e.content, "track", "") not in ("", *OTHER_TRACKS)]
    if not named:
        return
    later = in_force.still_to_come([each.scope_id for each in head.stamps], start, head.serial)
    for record in records.read(later.filter(kind=Territory.kind), start):
        then = after.changed([record])
        for line in (each for each in named if each.starts < record.starts):
            if is_running(line, record.starts) and _spares(then, line) > _spares(after, line):
                assert isinstance(line.content, Restriction)
                message = (
                    f"{record.bulletin.label}, published earlier, declares the tracks here from "
                    f"{stamp(record.starts, after.zone)}: until then this holds every main track, "
                    f"and after that only {track_words(line.content.track)}"
                )
                found = replace(advice("undone", message), scope=line.scope, key=line.key)
                yield replace(found, about=heading(line.content))


def _spares(timetable: Timetable, line: Record) -> bool:
    """Tell whether some declared main track is free of a line."""
    entry = next((each for each in timetable.restrictions if each.identity == line.identity), None)
    return entry is not None and any(
        has_way_around([(entry.content.track, extent_of(entry.content, leg.line).possible)], leg)
        for leg in (Leg.whole(timetable, each, forward=True) for each in timetable.lines_of(entry))
    )
