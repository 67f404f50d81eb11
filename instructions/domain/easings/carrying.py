"""Finds where a bulletin published earlier would undo a lowering, and the lines that prevent it.

A carried line starts with the bulletin that it passes, and wins as the later published. It has
the lowering's own key. Where that would drop something stricter, it has a key of its own instead.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple

from ..entry.contents import Content, Located, Restriction
from ..entry.entries import Record
from ..timetables.extents import extent_of
from ..timetables.lines import ANYWHERE
from ..timetables.timetable import Timetable
from .coverage import LAYOUT_KINDS, Comparison
from .finding import highest_left
from .future import Future, is_running, latest
from .strictness import wording_fields

_KEPT = ".kept-"  # and the bulletin's id: the end of the key of a line carried beside another
_LONGEST_STEM = 70  # of such a key, which may have 100 characters


class CarriedLine(NamedTuple):
    record: Record
    past: Record  # the line that it starts with


@dataclass(frozen=True, slots=True)
class Undoing:
    """A line that stops holding when another, published before it, takes effect."""

    line: Record
    by: Record
    at: datetime
    mph: tuple[int, int | None] | None  # as in an `Easing`
    carried: Record | None  # None if no line can keep it


def is_carried_from(key: str, carried_key: str) -> bool:
    """Tell whether a carried line's key is this key, or was made from it."""
    return carried_key == key or carried_key.rpartition(_KEPT)[0] == key[:_LONGEST_STEM]


def carry(future: Future, lines: Sequence[Record]) -> tuple[list[Undoing], list[CarriedLine]]:
    """Find what would undo the last lines published in `future`, and the lines to add to them."""
    undone: list[Undoing] = []
    carried: list[CarriedLine] = []
    for line in _exposed(future, lines):
        lifted = _lifted_on_purpose(future, line)
        plain = future.without(lifted.__contains__) if lifted else future
        found = list(undoings(plain, line, line.starts))
        new = [CarriedLine(each.carried, each.by) for each in found if each.carried]
        new += _replacements(plain, line, lifted, {(e.record.key, e.record.starts) for e in new})
        undone += found
        carried += new
    return undone, carried


def undoings(future: Future, line: Record, since: datetime) -> Iterator[Undoing]:
    """Yield each undoing of a line at or after `since`, taking the earlier ones as mended."""
    if not isinstance(line.content, Located) or not _lowers(future, line):
        return
    entry: Any = future.entry(line)
    first, passed = future.at(line.starts), set()
    edges = {edge for each in _rivals(future, line) for edge in (each.starts, each.ends) if edge}
    for at in sorted({max(edge, since) for edge in edges if edge > line.starts}):
        by = _undone_by(future, line, at)
        if by is None or by.id in passed:
            continue
        then = future.at(at)
        comparison, family = Comparison(first, then), _family(then, line)
        left_of_it, later = comparison.remnant(entry), Comparison(then, then)
        if not (
            later.stands(left_of_it, family) if left_of_it else comparison.stands(entry, family)
        ):
            passed.add(by.id)
            kept = _keeping(future, comparison, line, by, at)
            left = None if left_of_it else highest_left(comparison, entry, then.of(Restriction))
            yield Undoing(line, by, by.starts if is_running(by, at) else at, left, kept)
            future = future.adding([kept] if kept else [])


def _exposed(future: Future, lines: Sequence[Record]) -> list[Record]:
    """Pick the lines that anything could undo, since an edition may have thousands."""
    own = {line.id for line in lines}
    layout = [each for each in future.records if each.kind in LAYOUT_KINDS and each.id not in own]
    moves = max(
        (edge for each in layout for edge in (each.starts, each.ends) if edge), default=None
    )
    twins = any(_KEPT in key for _, key in future.versions)
    return [
        line
        for line in lines
        if twins
        or (moves and moves > line.starts)
        or any(each.starts > line.starts for each in future.versions[line.identity])
    ]


def _earlier(future: Future, line: Record) -> Sequence[Record]:
    versions = future.versions[line.identity]
    return versions[: versions.index(line)]


def _rivals(future: Future, line: Record) -> list[Record]:
    """List the records published before a line that could replace it, or move its limits."""
    published = line.bulletin.published_at
    return [
        *_earlier(future, line),
        *(
            each
            for each in future.records
            if each.kind in LAYOUT_KINDS and each.bulletin.id != line.bulletin.id
            if published is None or (each.bulletin.published_at or published) <= published
        ),
    ]


def _undone_by(future: Future, line: Record, at: datetime) -> Record | None:
    """Find the record that may undo a line at an instant, unless it is over or changed since."""
    versions = future.versions[line.identity]
    since = [*versions[versions.index(line) + 1 :]]
    since += (e for e in future.records if e.key != line.key and is_carried_from(line.key, e.key))
    if not is_running(line, at) or any(
        is_running(each, at) and not each.carried and each.scope == line.scope for each in since
    ):
        return None
    winner = future.winner(line.identity, at)
    if winner and winner.bulletin.id != line.bulletin.id:
        return winner
    layout = (each for each in _rivals(future, line) if each.kind in LAYOUT_KINDS)
    edges = [(e, r) for r in layout for e in (r.starts, r.ends) if e and line.starts < e <= at]
    return max(edges, key=lambda pair: pair[0])[1] if edges else None


def _family(timetable: Timetable, line: Record) -> list[Any]:
    """List the entries in force under a line's key, and those carried beside it."""
    own = (entry for entry in timetable.of(Located) if entry.scope == line.scope)
    return [entry for entry in own if is_carried_from(line.key, entry.key)]


def _covers(timetable: Timetable, new: Record | None, old: Record | None) -> bool:
    """Tell whether one version of a key asks all that another does. A cancel asks nothing."""
    entries: list[Any] = [each and each.entry for each in (new, old)]
    if entries[1] is None or entries[0] is None:
        return entries[1] is None
    return Comparison(timetable, timetable).stands(entries[1], entries[:1])


def _lowers(future: Future, line: Record) -> bool:
    """Tell whether a line asks more than a version that it replaces, or restates one that did."""
    earlier = _earlier(future, line)
    begun = [each for each in earlier if each.starts <= line.starts]
    instants = {line.starts, *(e.ends for e in begun if e.ends and is_running(line, e.ends))}
    timetable, was = future.at(line.starts), latest(begun, line.starts)
    if not all(_covers(timetable, latest(begun, at), line) for at in instants):
        return True
    assert was is not None
    passes = any(each.starts > line.starts for each in _earlier(future, was))
    return passes and _covers(timetable, line, was) and _lowers(future, was)


def _keeping(
    future: Future, comparison: Comparison, line: Record, by: Record, at: datetime
) -> Record | None:
    """Make the line that keeps a lowering from `at`, if one can."""
    entry: Any = future.entry(line)
    forms = (replace(entry, content=each) for each in _restated(comparison, entry))
    holding = next((form for form in forms if comparison.stands(entry, [form])), None)
    whole = holding is not None
    if (holding := holding or comparison.remnant(entry)) is None:
        return None
    kept = replace(line, content=holding.content, starts=at, carried=True)
    beside = f"{line.key[:_LONGEST_STEM]}{_KEPT}{line.bulletin.id}"
    if by.identity != line.identity:
        # Limits at a station that is gone would otherwise be left to be checked everywhere.
        lines = comparison.after.lines_of(entry)
        lost = all(extent_of(entry.content, each).possible == ANYWHERE for each in lines)
        return kept if lost and whole else replace(kept, key=beside)
    kept = replace(kept, ends=_earliest(line.ends, by.ends))
    then, was = comparison.after, latest(_earlier(future, line), line.starts)
    merged = _with_wording(holding.content, was.content if was else None, by.content)
    replaces = _covers(then, kept, by)
    if not isinstance(line.content, Restriction):
        # Words cannot be ranked, but they can pass a bulletin that left them as they were.
        untouched = _covers(then, by, was) and _covers(then, was, by)
        if not (untouched or _covers(then, line, was)):
            return None
        replaces = replaces or untouched
    return replace(kept, content=merged) if merged and replaces else replace(kept, key=beside)


def _restated(comparison: Comparison, entry: Any) -> Iterator[Located]:
    """Yield an entry's content, and then the ways to name the same track in a new layout."""
    content, before = entry.content, comparison.before
    forms = [content]
    for line in before.lines_of(entry)[:1]:
        pinned: dict[str, Any] = {}
        for end in ("", "from_", "to_"):
            number = line.stop_number(getattr(content, f"{end}station"))
            if number is not None and (mp := line.stops[number].entry.content.mp):
                pinned |= {f"{end}station": "", f"{end}mp": mp, "line": line.slug}
        forms.append(replace(content, **pinned))
        if content.direction and (now := comparison.after.lines.get(line.slug)):
            forms += [replace(each, direction=way) for each in forms for way in now.directions]
    return iter(forms)


def _with_wording(own: Content, was: Content | None, pending: Content | None) -> Content | None:
    """Take the wording that only the pending version changed. None if both changed the text."""
    taken: dict[str, Any] = {}
    for name in wording_fields(type(own)) if pending else ():
        old, mine, theirs = (getattr(each, name, None) for each in (was, own, pending))
        if theirs != old and mine in (old, "", None):
            taken[name] = theirs
        elif name == "text" and theirs not in (old, mine, ""):
            return None
    return replace(own, **taken)


def _lifted_on_purpose(future: Future, line: Record) -> list[Record]:
    """List the lowerings that a line eases, if they were carried, and the lines still to start."""
    begun = [each for each in _earlier(future, line) if each.starts <= line.starts]
    ahead = [
        each
        for each in future.records
        if each.carried and each.scope == line.scope and is_carried_from(line.key, each.key)
        if line.starts < each.starts and is_running(line, each.starts)
        if any(each.bulletin.id == own.bulletin.id for own in begun)
    ]
    if not ahead or _covers(future.at(line.starts), line, latest(begun, line.starts)):
        return []
    carriers = {each.bulletin.id for each in ahead}
    first = next(n for n, each in enumerate(begun) if each.bulletin.id in carriers)
    return [*begun[first:], *ahead]


def _replacements(
    plain: Future, line: Record, lifted: list[Record], taken: set[tuple[str, datetime]]
) -> Iterator[CarriedLine]:
    """Yield a line to override each carried one that is lifted, with what it had overridden."""
    last = {(each.key, each.starts): each for each in lifted if each.starts > line.starts}
    for place, old in last.items():
        if place not in taken:
            under = plain.winner(old.identity, old.starts)
            ends = _earliest(line.ends, under.ends if under else None)
            content = under.content if under else None
            new = replace(old, bulletin=line.bulletin, id=line.id, content=content, ends=ends)
            yield CarriedLine(new, old)


def _earliest(*ends: datetime | None) -> datetime | None:
    return min(filter(None, ends), default=None)
