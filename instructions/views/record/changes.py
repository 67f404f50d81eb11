"""What changed: in a timetable between two moments, and in one entry over its whole life."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import zip_longest
from typing import Any

from django.core.exceptions import BadRequest
from django.http import Http404, HttpResponse

from instructions.domain.entry.contents import Content
from instructions.domain.entry.entries import Record
from instructions.domain.entry.times import stamp
from instructions.domain.timetables.changes import Change, compare
from instructions.domain.timetables.sections import milepost_order
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.reading import in_force, register
from instructions.ledger.reading.voids_between import voids_between

from ..crew_page import CrewRequest, crew_page

_SPANS = {"Last 24 hours": 1, "Last 7 days": 7, "Last 30 days": 30}
# An edition may hold thousands of lines. The rest are counted, and read on its own page.
_MOST_LINES = 40


@crew_page
def changes(crew: CrewRequest) -> HttpResponse:
    asked_end = crew.time("to") or crew.moment.asked
    end = asked_end or crew.at
    after = in_force.timetable(crew.head, replace(crew.moment, asked=asked_end))
    start = crew.time("from") or _usual_start(after, end)
    if start > end:
        first, last = (stamp(each, crew.zone) for each in (start, end))
        raise BadRequest(f"from: {first} is later than to, {last}")
    before = in_force.timetable_or_empty(crew.head, replace(crew.moment, asked=start))
    later = in_force.upcoming(crew.head, replace(crew.moment, asked=asked_end))
    voids = voids_between(crew.head, crew.moment, start, end)
    # What a void took away is told once, under the void.
    struck = {line.id for each in voids for line in each.lines}
    differing = compare(before.entries, after.entries)
    differing = [each for each in differing if each.after or each.entry.id not in struck]
    standing = {bulletin.id for bulletin in before.bulletins}
    cited = {each.after.bulletin.id for each in differing if each.after}
    begun = (each for each in after.bulletins if each.id not in standing)
    not_ended = {each.id for each in (*after.bulletins, *(each.bulletin for each in voids))}
    context = {
        "after": after,
        "zone": after.zone,
        "start": start,
        "end": end,
        "end_was_asked": asked_end is not None,
        "was_empty": not before.entries,
        "changes": sorted(differing, key=lambda each: _rank_of(each, after)),
        "later": [
            {"upcoming": each, **_lines(each.records, after)}
            for each in later
            if (each.bulletin.published_at or end) <= end
        ],
        "voids": [{"voided": each, **_lines(each.lines, after)} for each in voids],
        "begun": [each for each in begun if each.text or each.id not in cited],
        "ended": [each for each in before.bulletins if each.id not in not_ended],
        "declared": after,
        "spans": {
            words: (end - timedelta(days=days)).isoformat(timespec="minutes")
            for words, days in _SPANS.items()
        },
    }
    return crew.render("pages/changes.html", context)


def _rank(content: Content | None, timetable: Timetable, *, temporary: bool) -> tuple[int, ...]:
    """Sort what is temporary first, then other restrictions, each in milepost order."""
    restricts = temporary or (content is not None and content.kind == "restriction")
    return not temporary, not restricts, *(milepost_order(timetable, content) if restricts else ())


def _rank_of(change: Change, timetable: Timetable) -> tuple[int, ...]:
    temporary = change.after is not None and change.after.temporary
    return _rank(change.entry.content, timetable, temporary=temporary)


def _lines(lines: Sequence[Record], timetable: Timetable) -> dict[str, Any]:
    """Pair a bulletin's first lines, restrictions first, with what the timetable has there."""
    held = {entry.identity: entry for entry in timetable.entries}
    shown = sorted(lines, key=lambda line: line.kind != "restriction")[:_MOST_LINES]
    shown.sort(key=lambda line: _rank(line.content, timetable, temporary=line.bulletin.temporary))
    pairs = [(line, held.get(line.identity)) for line in shown]
    return {"lines": pairs, "more": len(lines) - len(shown)}


def _usual_start(after: Timetable, end: datetime) -> datetime:
    """Return the default `from`: a week before `end`, or the timetable's start if that is later."""
    week_ago = (end - timedelta(weeks=1)).replace(second=0, microsecond=0)
    own = (entry.starts for entry in after.entries if entry.scope == after.scope)
    return max(week_ago, min(own, default=week_ago))


@crew_page
def history(crew: CrewRequest, key: str) -> HttpResponse:
    scope = crew.head.scope
    versions = register.history(crew.head, scope, key, crew.moment) if "\x00" not in key else []
    if not versions:
        raise Http404(f"Nothing has been published here under the key “{key[:100]}”.")
    timetable = in_force.timetable_or_empty(crew.head, crew.moment)
    voids = register.voids_of_records(versions)
    context = {
        "name": timetable.name,
        "scope": scope,
        "zone": timetable.zone,
        "declared": timetable,
        "latest": next((each.content for each in versions if each.content), None),
        "current": next((e for e in timetable.entries if e.identity == (scope, key)), None),
        "versions": [
            (record, before, voids.get(record.id))
            for record, before in zip_longest(versions, versions[1:])
        ],
    }
    return crew.render("pages/history.html", context)
