"""Works out what a draft would do and what is wrong with it, for the admin, `load` and the API."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property
from hashlib import blake2s
from typing import NamedTuple

from instructions.domain.easings.carrying import CarriedLine
from instructions.domain.easings.covers import CoveringEntry
from instructions.domain.easings.finding import Easing, left_to_temporary
from instructions.domain.easings.future import Future
from instructions.domain.easings.wording import eased_words, period_words
from instructions.domain.entry.entries import Record, ScopeName
from instructions.domain.entry.times import Moment, stamp
from instructions.domain.text.wording import heading
from instructions.domain.timetables.changes import Change, compare
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.validation.findings import Finding, advice, warning
from instructions.domain.validation.timetable_checks import check_timetable
from instructions.models import Bulletin, Scope

from ..reading import in_force, records
from ..reading.heads import LedgerHead, find_head
from .drafting import drafted
from .future_checks import (
    DraftedFutures,
    Outcomes,
    easings_of,
    only_adds_protection,
    texts_incorporated,
)
from .key_checks import check_keys
from .link_checks import check_links
from .pending_checks import check_pending

# A new edition is announced a day ahead.
NOTICE = timedelta(hours=24)
_MOST_LATER = 3


@dataclass(frozen=True)
class Effect:
    """One scope's timetable, just before and just after."""

    scope: Scope
    before: Timetable
    after: Timetable
    at: datetime | None = None  # the moment compared, if it may not be when the act takes effect

    @property
    def changes(self) -> list[Change]:
        own = self.scope.scope_name
        return [c for c in compare(self.before.entries, self.after.entries) if c.entry.scope == own]

    @cached_property
    def _known(self) -> set[Finding]:
        return set(check_timetable(self.before)) if self.before.facts_entry else set()

    def findings(self, touched: set[str]) -> Iterator[Finding]:
        """Yield the findings about the keys in `touched`, and any others that are new."""
        for finding in check_timetable(self.after):
            if finding.key in touched or (not finding.key and finding not in self._known):
                yield finding
            elif finding.code == "lowers_nothing" and finding not in self._known:
                message = "this change is lower, so that this entry will have no effect"
                yield replace(finding, message=message, advisory=True)
            elif finding not in self._known:
                stranded = f"this change strands “{finding.about}”: {finding.message}"
                yield (
                    replace(finding, code="stranded", message=stranded)
                    if finding.is_error
                    else finding
                )


class EasingWords(NamedTuple):
    place: str  # the name of the scope where it is felt
    words: str


@dataclass(frozen=True)
class Review:
    effective: datetime
    effects: list[Effect]
    findings: list[Finding]
    eased: Sequence[Change]  # all that is less restrictive at some moment, now or later
    restated: frozenset[int] = frozenset()  # the ids of an edition's lines that are not stored
    carried: Sequence[CarriedLine] = ()  # the lines that publishing adds
    worded: Mapping[Change, EasingWords] = field(default_factory=dict)
    later: Sequence[Effect] = ()  # at the first few later times from which a speed is eased

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.is_error]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if not finding.is_error]

    @property
    def easings(self) -> list[Easing]:
        return [e if isinstance(e, Easing) else Easing(e.before, e.after) for e in self.eased]

    def needs_reason(self, *, at_desk: bool) -> bool:
        """Tell whether it needs a reason. A program need give one only for a restriction."""
        return any(at_desk or not each.in_words for each in self.easings)

    def easing_words(self, change: Change) -> str:
        """Word one of `eased`, with its dates and the names that its timetable declares."""
        return self.worded[change].words if change in self.worded else eased_words(change)

    @property
    def digest(self) -> str:
        """A hash of what a person is asked to confirm, so that nothing new is confirmed unseen."""
        return _digest([*map(str, self.warnings), self.easings_digest, repr(self.covers)])

    @property
    def covers(self) -> list[CoveringEntry]:
        """What is left to hold parts of the eased track. An approval counts on it."""
        return sorted({cover for each in self.easings for cover in each.covers})

    @property
    def easings_digest(self) -> str:
        """A hash of the easings alone, which is what an approval is for."""
        return _digest(sorted(map(_essentials, self.easings)))


def _essentials(easing: Easing) -> str:
    """Write all that tells an easing from another, in a form that no rewording of ours changes."""
    sides = [side and side.content.written() for side in (easing.before, easing.after)]
    times = [at and at.timestamp() for at in (easing.starts, easing.ends)]
    return json.dumps(
        [str(easing.entry.scope), easing.entry.key, sides, easing.mph, times], sort_keys=True
    )


def _digest(parts: list[str]) -> str:
    return blake2s(repr(parts).encode(), digest_size=8).hexdigest()


NO_EASINGS = _digest([])


def word_easings(
    found: Iterable[tuple[Easing, Future]], now: datetime
) -> dict[Change, EasingWords]:
    """Word each easing by the names and the clock of the timetable that it was found in."""
    worded: dict[Change, EasingWords] = {}
    for easing, future in found:
        names = (
            future.timetable if future.timetable.facts_entry else future.at(easing.starts or now)
        )
        words = f"{eased_words(easing, names)}; {period_words(easing, names.zone, now)}"
        worded[easing] = EasingWords(names.name or "All subdivisions", words)
    return worded


def review(draft: Bulletin, now: datetime, *, history: bool = False) -> Review:
    """Check a draft and work out its effects.

    With `history` it is taken as it is given: it may take effect in the past, and carries nothing.
    """
    effective = draft.effective or now
    if not history:
        effective = max(effective, now)
    lines = drafted(draft, now)
    findings = [*_check_heading(draft, lines, now, history), *_check_hours(lines, effective)]
    restated = _restated(draft, lines, effective)
    touched: dict[ScopeName, set[str]] = defaultdict(set)
    stored: dict[ScopeName, list[Record]] = defaultdict(list)
    for record in lines:
        touched[record.scope].add(record.key)
        if record.id not in restated:
            stored[record.scope].append(replace(record, starts=max(record.starts, effective)))
    effects, heads = [], []
    futures = DraftedFutures(stored, now, effective, carries=not history)
    for scope in draft.scopes.order_by("pk"):
        head = find_head(draft.railroad.slug, scope.scope_name)
        before = in_force.timetable_or_empty(head, Moment(now, effective))
        after = before.changed(record for each in head.stamps for record in stored[each.scope])
        effect, own = Effect(scope, before, after), stored[head.scope]
        passed: set[tuple[str, datetime]] = set()
        if draft.kind != "track_bulletin" or not only_adds_protection(head, own, effective):
            heads.append(head)
            undone, passed = futures.add(head)
            findings += undone
        findings += check_keys(draft, scope, own, effective, now, head.serial, passed)
        findings += effect.findings(touched[head.scope])
        findings += _check_future(head, effect, own, effective)
        findings += check_pending(head, after, own, effective, futures.outcomes)
        effects.append(effect)
    findings += check_links(draft.railroad, lines, [effect.after for effect in effects], effective)
    found = list(easings_of(heads, futures.outcomes, now))
    if draft.kind == "timetable":
        found += texts_incorporated(heads, futures.outcomes, now, effective)
    eased = word_easings(found, now)
    if draft.kind != "track_bulletin":
        findings += _check_left_to_temporary(effects, eased)
    findings = sorted(dict.fromkeys(findings), key=lambda finding: not finding.is_error)
    later = later_effects(effects, heads, futures.outcomes, eased, effective)
    return Review(
        effective, effects, findings, list(eased), restated, futures.carried, eased, later
    )


def later_effects(
    effects: Iterable[Effect],
    heads: Iterable[LedgerHead],
    outcomes: Outcomes,
    eased: Iterable[Change],
    effective: datetime,
) -> list[Effect]:
    """Compare the timetables at the first few times after `effective` when a speed is eased."""
    scopes = {effect.after.scope: effect.scope for effect in effects}
    by_name = {head.scope: head for head in heads if head.scope in scopes}
    speeds = (each for each in eased if isinstance(each, Easing) and not each.in_words)
    times = {(e.starts, e.entry.scope) for e in speeds if e.starts and e.starts > effective}
    first = sorted((each for each in times if each[1] in by_name), key=lambda each: each[0])
    return [
        Effect(scopes[name], before.at(at), after.at(at), at)
        for at, name in first[:_MOST_LATER]
        for before, after in [outcomes(by_name[name])]
    ]


def _restated(draft: Bulletin, lines: list[Record], effective: datetime) -> frozenset[int]:
    """Return the ids of an edition's lines that repeat the permanent timetable, and are dropped.

    Dropping them lets a temporary order outlive the edition. What they repeat is incorporated, and
    so can no longer be voided; a notice is not, so an entry from a notice is stored again.
    """
    if draft.kind != "timetable":
        return frozenset()
    permanent = records.published(find_head(draft.railroad.slug).serial).filter(
        scope__in=draft.coverage_set.values("scope"), in_force_until=None
    )
    standing = {
        each.identity: each.content
        for each in records.read_winners(permanent, effective)
        if each.bulletin.kind in ("timetable", "general_order") and each.voided_at is None
    }
    return frozenset(
        each.id
        for each in lines
        if each.content
        and each.ends is None
        and each.starts <= effective
        and each.content == standing.get(each.identity)
    )


def _check_heading(
    draft: Bulletin, lines: list[Record], now: datetime, history: bool
) -> Iterator[Finding]:
    zone, effective = draft.railroad.zone, draft.effective or now
    # Somebody who types the present minute means now.
    if not history and effective < now.replace(second=0, microsecond=0):
        message = f"{stamp(effective, zone)} is in the past: choose now, or a later time"
        yield Finding("past", message, field="effective")
    if draft.expires and draft.expires <= (effective if history else max(effective, now)):
        yield Finding("expiry", "the expiry must come after the effective time", field="expires")
    same_kind = draft.railroad.bulletins.filter(kind=draft.kind, publication__isnull=False)
    if draft.number and same_kind.filter(number=draft.number).exists():
        yield Finding("number", f"{draft.label} is already published", field="number")
    if not lines and (
        draft.kind == "track_bulletin" or (draft.kind == "general_order" and not draft.text)
    ):
        yield Finding("empty", "this bulletin changes nothing: give it at least one entry")
    elif not draft.coverage_set.exists():
        yield Finding("empty", "this bulletin is for nobody: say which subdivisions it covers")
    if draft.kind == "timetable" and now <= effective < now + NOTICE and same_kind.exists():
        yield warning("short_notice", "crews get less than 24 hours' notice of this edition")


def _check_left_to_temporary(effects: list[Effect], eased: Iterable[Change]) -> Iterator[Finding]:
    message = (
        "only a temporary order will hold this track: when that ends, this speed does not come back"
    )
    shown = {each.entry.identity for each in eased}
    for effect in effects:
        for entry in left_to_temporary(effect.before, effect.after, shown):
            yield advice("left_to_temporary", message).on(entry)


def _check_hours(lines: list[Record], effective: datetime) -> Iterator[Finding]:
    for record in lines:
        own_hours = record.ends != record.bulletin.expires or record.starts > effective
        if own_hours and record.ends and record.ends <= max(record.starts, effective):
            about = heading(record.content) if record.content else record.key
            message = "this line would end before it starts: check its date and hours"
            if record.ends <= effective:
                message += ", or leave it out if it is over"
            yield Finding("hours", message, True, record.scope, record.key, "ends", about)


def _check_future(
    head: LedgerHead, effect: Effect, own: list[Record], effective: datetime
) -> Iterator[Finding]:
    """Check that the draft's mileposts and what is already published for later fit each other."""
    later = in_force.still_to_come([head.stamps[0].scope_id], effective, head.serial)
    if not (any(record.kind == "run" for record in own) or later.filter(kind="run").exists()):
        return
    coming = records.read(later, effective)
    protecting = {record.key for record in own if record.kind == "restriction"}
    if any(record.kind == "run" for record in own):
        protecting.clear()
    for starts in sorted({effective, *(r.starts for r in coming if r.kind == "run")})[:50]:
        ends = min(
            (r.starts for r in coming if r.kind == "run" and r.starts > starts), default=None
        )
        by_then = [record for record in coming if ends is None or record.starts < ends]
        over = {r.key for r in (*own, *by_then) if r.ends and r.ends <= starts}
        over |= {e.key for e in effect.before.entries if e.ends and e.ends <= starts}
        if by_then:
            then = Effect(
                effect.scope, effect.before.changed(by_then), effect.after.changed(by_then)
            )
            present = {(f.key, f.field) for f in check_timetable(effect.after) if f.is_error}
            for finding in then.findings(set()):
                if (
                    finding.is_error
                    and finding.key not in over
                    and (finding.key, finding.field) not in present
                ):
                    message = f"with what is already published for later, {finding.message}"
                    # A restriction never waits. Where it cannot be placed, it is to be checked.
                    own_speed = finding.key in protecting
                    yield replace(
                        finding, message=message, is_error=not own_speed, advisory=own_speed
                    )
