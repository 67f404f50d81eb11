"""What differs between two timetables, and which differences let a train go faster."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Literal

from ..entry.contents import OTHER_TRACKS, Content, Restriction
from ..entry.entries import Entry
from .extents import extent_of
from .lines import ANYWHERE, OFF_LINE, Line, Stretch
from .timetable import Timetable


@dataclass(frozen=True, slots=True)
class Change:
    before: Entry[Content] | None
    after: Entry[Content] | None

    @property
    def action(self) -> Literal["added", "changed", "removed"]:
        return "added" if self.before is None else "removed" if self.after is None else "changed"

    @property
    def entry(self) -> Entry[Content]:
        entry = self.after or self.before
        assert entry is not None
        return entry


def compare(before: Iterable[Entry[Content]], after: Iterable[Entry[Content]]) -> list[Change]:
    """List the added, changed and removed entries, restrictions first. Restating is no change."""
    old = {entry.identity: entry for entry in before}
    changes = []
    for entry in after:
        was = old.pop(entry.identity, None)
        if was is None or (was.content, was.ends) != (entry.content, entry.ends):
            changes.append(Change(was, entry))
    changes += [Change(entry, None) for entry in old.values()]
    return sorted(changes, key=lambda change: not isinstance(change.entry.content, Restriction))


def changed_words(before: str, after: str) -> list[tuple[Literal["same", "old", "new"], str]]:
    old, new = (re.findall(r"\s*(?:\w+(?:[.,+:]\w+)*|\S)", text) for text in (before, after))
    marked: list[tuple[Literal["same", "old", "new"], str]] = []
    matcher = SequenceMatcher(None, old, new, autojunk=len(new) > 2000)
    for tag, old_from, old_to, new_from, new_to in matcher.get_opcodes():
        removed, added = "".join(old[old_from:old_to]), "".join(new[new_from:new_to])
        marked += [("same", added)] if tag == "equal" else [("old", removed), ("new", added)]
    return [(mark, words) for mark, words in marked if words]


def eased(before: Timetable, after: Timetable) -> list[Change]:
    """The restrictions that would be raised, lifted, shortened or narrowed.

    The burden of proof is on the change: a restriction stands only if what is left is at least
    as strict over all of its track. That includes one moved by a change to its stations.
    """
    kept = {entry.identity: entry for entry in after.restrictions}
    moved = _layout(before) != _layout(after)
    found = []
    for entry in before.restrictions:
        successor = kept.get(entry.identity)
        if _direction_reversed(entry, before, after):
            found.append(Change(entry, successor))
            continue
        if successor is entry and not moved:
            continue
        if successor and _still_covered(entry, before, after, [successor]):
            continue
        others = [other for other in after.restrictions if other is successor or _lasting(other)]
        if not _still_covered(entry, before, after, others):
            found.append(Change(entry, successor))
    return found


def _layout(timetable: Timetable) -> tuple[object, ...]:
    """Gather what places limits. The directions say past which end a station `beyond` lies."""
    lines = timetable.lines.values()
    ends = [line.directions for line in lines if line.stations_beyond]
    return timetable.mileposts, timetable.stations, ends


def _direction_reversed(entry: Entry[Restriction], before: Timetable, after: Timetable) -> bool:
    """Whether it is one-way, and its direction would now mean the other way along the line."""
    direction = entry.content.direction
    return direction is not None and any(
        {line.heading(direction), after.lines[line.slug].heading(direction)} == {True, False}
        for line in before.lines_of(entry)
        if line.slug in after.lines
    )


def _lasting(entry: Entry[Restriction]) -> bool:
    """Whether it can stand in for another restriction: it neither ends early nor starts late."""
    return not entry.temporary and entry.starts <= entry.bulletin.effective


def _still_covered(
    old: Entry[Restriction], before: Timetable, after: Timetable, new: list[Entry[Restriction]]
) -> bool:
    was = old.content
    strict = [entry for entry in new if all(_tests_of_strictness(entry.content, was))]
    if any(
        _everywhere(entry.content) and entry.content.line in (None, was.line) for entry in strict
    ):
        return True
    for line in before.lines_of(old):
        extent = extent_of(was, line)
        if extent.doubt or extent.possible == ANYWHERE or line.slug not in after.lines:
            if not any(_same_place(entry.content, was) for entry in strict):
                return False
            continue
        now = after.lines[line.slug]
        # Stations past one end share a position, so only their names tell them apart.
        there = (e for e in strict if _named_beyond(e.content, now) >= _named_beyond(was, line))
        covering = (extent_of(e.content, now).certain for e in there if now in after.lines_of(e))
        wanted = _same_track(extent.possible, line, now)
        if wanted is None or not wanted.covered_by(filter(None, covering)):
            return False
    return bool(strict)


def _named_beyond(restriction: Restriction, line: Line) -> set[str]:
    stations = (line.station_beyond(end) for end in restriction.limits if isinstance(end, str))
    return {station.name for station in stations if station}


def _same_track(stretch: Stretch, old: Line, new: Line) -> Stretch | None:
    low, high = (at if abs(at) == OFF_LINE else new.find(old.milepost(at)) for at in stretch)
    return None if low is None or high is None else Stretch(min(low, high), max(low, high))


def _everywhere(restriction: Restriction) -> bool:
    return not (restriction.limits or restriction.place or restriction.somewhere)


def _same_place(new: Restriction, old: Restriction) -> bool:
    same_words = bool(old.limits) or new.place == old.place
    same_limits = (new.line, set(new.limits)) == (old.line, set(old.limits))
    return same_limits and same_words and new.somewhere <= old.somewhere


def _tests_of_strictness(new: Restriction, old: Restriction) -> Iterator[bool]:
    if not new.prohibited:
        yield old.speed is None or (new.speed is not None and new.speed <= old.speed)
        yield old.named_speed in ("", new.named_speed)
        yield new.work_limits >= old.work_limits and new.stop >= old.stop
        yield new.no_figure >= old.no_figure
    yield new.train in (None, old.train) and new.direction in (None, old.direction)
    yield new.track == old.track or (not new.track and old.track not in OTHER_TRACKS)
    yield new.head_end_only <= old.head_end_only
    yield not new.when or (bool(old.when) and set(new.when) >= set(old.when))
    yield set(new.unless) <= set(old.unless)
