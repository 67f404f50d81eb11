"""Finds the easings: all that is less restrictive in one timetable, or future, than in another.

The burden of proof is on the change. An entry stands only if what is left asks as much of the
same trains, over all of its track.
"""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import pairwise
from typing import Any, cast

from ..entry.contents import (
    OTHER_TRACKS,
    Content,
    Facts,
    Located,
    Restriction,
    Rule,
    Station,
    Territory,
)
from ..entry.entries import Entry
from ..speeds.spellings import equipment_mix_ups, plain_name
from ..timetables.changes import Change
from ..timetables.extents import extent_of
from ..timetables.timetable import Timetable
from .coverage import Comparison
from .covers import CoveringEntry, covers_among, extended
from .future import Future, Identity
from .junctions import JoinedStations, moved_junctions
from .strictness import as_strict, keeps_words, loses_command, weaker_fields


@dataclass(frozen=True, slots=True)
class Easing(Change):
    """A change that asks less of some train, and the time during which it does."""

    in_words: bool = False  # it is not a restriction's speed or reach that changes
    fields: tuple[str, ...] = ()  # of a heading or a station: those that ask less
    mph: tuple[int, int | None] | None = None  # the figure lost, and the highest left if known
    starts: datetime | None = None  # None: from the moment of the act
    ends: datetime | None = None
    covers: tuple[CoveringEntry, ...] = field(default=(), compare=False)


def easings_ahead(
    before: Future, after: Future, now: datetime, joined: JoinedStations = ()
) -> list[Easing]:
    """Compare two futures of one scope at each instant at which either changes."""
    differing = {record.identity for record in after.differing_from(before)}
    found: list[Easing] = []
    running: dict[object, int] = {}  # where in `found` the easings of the last period are
    instants = sorted({*before.instants, *after.instants})
    for starts, ends in pairwise([*instants, None]):
        assert starts is not None
        earlier, running, since = running, {}, starts if starts > now else None
        if all(before.winner(key, starts) is after.winner(key, starts) for key in differing):
            continue
        for easing in easings_between(before.at(starts), after.at(starts), joined):
            sides = (side and side.content for side in (easing.before, easing.after))
            same = easing.entry.identity, easing.mph, repr([*sides])
            running[same] = place = earlier.get(same, len(found))
            if same not in earlier:
                found.append(replace(easing, starts=since, covers=()))
            covers = extended(found[place].covers, easing.covers, since, ends)
            found[place] = replace(found[place], ends=ends, covers=covers)
    return sorted(found, key=lambda easing: easing.in_words)


def easings_between(
    before: Timetable, after: Timetable, joined: JoinedStations = ()
) -> Iterator[Easing]:
    """Yield what `after` eases of its scope's own entries, and of those above that it moves."""
    if before.facts_entry is None and before.scope.kind != "railroad":
        return  # nobody runs on it yet
    comparison = Comparison(before, after)
    kept = {entry.identity: entry for entry in after.entries}
    changed_junctions = set(moved_junctions(before, after, joined) if comparison.moved else ())
    for old in before.entries:
        new = kept.pop(old.identity, None)
        changed = new is None or (new.id != old.id and new.content != old.content)
        if changed and old.scope != before.scope:
            continue  # the scope above shows it
        if isinstance(old.content, Located):
            if changed or comparison.moved:
                yield from _of_located(comparison, cast("Entry[Located]", old), new)
        elif old in changed_junctions:
            yield Easing(old, new, in_words=True, fields=("junctions",))
        elif changed and (weaker := _weaker_layout(comparison, old, new)):
            yield Easing(old, new, in_words=True, fields=tuple(weaker))
        if new and (changed or comparison.moved) and new.scope == after.scope:
            yield from _of_addition(comparison, old, new)
    for new in kept.values():
        if new.scope == after.scope:
            yield from _of_addition(comparison, None, new)


def left_to_temporary(
    before: Timetable, after: Timetable, eased: Container[Identity]
) -> Iterator[Entry[Restriction]]:
    """Yield the permanent restrictions that go, and that only temporary ones are left to cover.

    Those that are `eased` at some moment are shown as easings instead.
    """
    if not any(each.temporary for each in after.restrictions):
        return
    comparison, kept = Comparison(before, after), {each.id for each in after.restrictions}
    for old in before.restrictions:
        if (
            not (old.temporary or old.id in kept or old.identity in eased)
            and old.scope == before.scope
        ):
            near = _near(comparison, old)
            lasting = (each for each in near if not each.temporary)
            replaced = any(each.identity == old.identity and each.temporary for each in near)
            if not replaced and comparison.stands(old, near) > comparison.stands(old, lasting):
                yield old


def sets_rules_aside(content: Content | None) -> bool:
    """Tell whether an entry takes protection away by being there."""
    if isinstance(content, Rule):
        return content.action not in (None, "adds")
    return isinstance(content, Territory) and content.rulebook is not None


def highest_left(
    comparison: Comparison, old: Entry[Located], candidates: list[Any]
) -> tuple[int, int | None] | None:
    """Give a restriction's figure and the highest that takes its place, or None if it holds."""
    content = old.content
    if not isinstance(content, Restriction) or content.speed is None:
        return None
    plain = replace(content, named_speed="", work_limits=False, stop=False)
    speeds = {each.content.speed for each in candidates} - {None}
    for mph in sorted({content.speed, *(each for each in speeds if each > content.speed)}):
        figure = replace(plain, mph=mph or None, prohibited=not mph)
        if comparison.stands(replace(old, content=figure), candidates):
            return None if mph == content.speed else (content.speed, mph)
    return content.speed, None


def _of_located(comparison: Comparison, old: Entry[Located], new: Any) -> Iterator[Easing]:
    successor = [new] if new else []
    alike: list[Any] = []
    if not comparison.stands(old, successor):
        alike = _near(comparison, old)
        if not comparison.stands(old, alike):
            in_words = not isinstance(old.content, Restriction)
            mph = highest_left(comparison, old, alike)
            partly = (e for e in alike if e is not new and _covers_part(e.content, old, mph))
            covers = tuple(covers_among(partly, old.content, comparison))
            yield Easing(old, new, in_words=in_words, mph=mph, covers=covers)
            return
    if isinstance(old.content, Restriction) and _text_counts(old.content, new and new.content):
        near = successor + (alike or _near(comparison, old))
        same = [each for each in near if keeps_words(each.content.text, old.content.text)]
        if not comparison.stands(old, same):
            covers = tuple(covers_among(same, old.content, comparison))
            yield Easing(old, new, in_words=True, covers=covers)


def _text_counts(old: Restriction, new: Restriction | None) -> bool:
    """Tell whether losing a restriction's text would ease it, though its figure is held.

    A text with no command and no lower speed is taken for the cause, which goes with the figure.
    """
    if new is None or (new.speed is not None and (old.speed is None or new.speed < old.speed)):
        held = new.speed if new else old.speed
        return loses_command(new.text if new else "", old.text, held)
    return bool(old.text)


def _covers_part(other: Located, old: Entry[Located], mph: tuple[int, int | None] | None) -> bool:
    """Tell whether an entry may spare some track or trains from an easing, where both are."""
    if not isinstance(other, Restriction):
        return as_strict(other, replace(old.content, track=other.track))
    highest = mph[1] if mph else None
    return other.beyond_figure or highest is None or (other.speed or 0) < highest


def _near(comparison: Comparison, old: Entry[Located]) -> list[Any]:
    """List the later entries of the same kind, less those that are plainly elsewhere."""
    after, shape = comparison.after, type(old.content)
    if comparison.moved or after.scope.kind != "subdivision":
        return after.of(shape)
    near = []
    for line in after.lines_of(old):
        low, high = extent_of(old.content, line).possible
        placed = after.placed(shape, line)
        near += [each for each, at in placed if at.possible.low <= high and low <= at.possible.high]
    return near


def _weaker_layout(
    comparison: Comparison, old: Entry[Content], new: Entry[Content] | None
) -> list[str]:
    """Name the fields of a heading, a station or a run that now ask less."""
    was, before, after = old.content, comparison.before, comparison.after
    if isinstance(was, Facts):
        weaker = weaker_fields(after.facts, before.facts)
        return weaker + ["equipment"] * ("equipment" not in weaker and _frees_names(before, after))
    if isinstance(was, Station):
        now = new.content if new else Station(name=was.name)
        return weaker_fields(now, was)
    return weaker_fields(new.content, was) if new else []


def _frees_names(before: Timetable, after: Timetable) -> bool:
    """Tell whether newly declared equipment was taken until now for some other, and checked."""
    was, now = ({*map(plain_name, each.facts.equipment)} for each in (before, after))
    mixed = [set(equipment_mix_ups(now, before.equipment, declared)) for declared in (was, now)]
    return bool(mixed[0] - mixed[1])


def _of_addition(comparison: Comparison, old: Entry[Content] | None, new: Any) -> Iterator[Easing]:
    """Yield an entry that eases by being there, unless the like of it was there already."""
    content, before, after = new.content, comparison.before, comparison.after
    if isinstance(content, Station) and old is None:
        if weaker := weaker_fields(content, Station(name=content.name)):
            yield Easing(None, new, in_words=True, fields=tuple(weaker))
    elif isinstance(content, Facts) and old is None:
        if weaker := _weaker_layout(comparison, new, new):
            yield Easing(None, new, in_words=True, fields=tuple(weaker))
    elif sets_rules_aside(content) or _parts_tracks(after, new):
        back = Comparison(after, before)
        # An entry that asks less than it did has been yielded already.
        shown = old and not comparison.stands(cast("Entry[Located]", old), after.of(type(content)))
        if not (shown or back.stands(new, before.of(type(content)))):
            yield Easing(old, new, in_words=True)


def _parts_tracks(timetable: Timetable, entry: Entry[Any]) -> bool:
    """Tell whether a territory declares tracks, so that a restriction on one spares the others."""
    if not (isinstance(entry.content, Territory) and entry.content.tracks):
        return False
    if timetable.scope.kind != "subdivision":
        return True
    for line in timetable.lines_of(entry):
        low, high = extent_of(entry.content, line).possible
        for each, at in timetable.placed(Restriction, line):
            named = each.content.track not in ("", *OTHER_TRACKS)
            if named and at.possible.low <= high and low <= at.possible.high:
                return True
    return False
