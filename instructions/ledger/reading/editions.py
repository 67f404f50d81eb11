"""A scope's edition, and what its change marks are measured against."""

from dataclasses import dataclass, replace

from django.db.models import Exists

from instructions.domain.entry.entries import Source
from instructions.domain.entry.times import Moment
from instructions.domain.timetables.changes import Change, compare
from instructions.models import Bulletin

from . import in_force, records
from .heads import LedgerHead


@dataclass(frozen=True, slots=True)
class Edition:
    current: Source
    supersedes: str  # in its own words, or else the name of the edition before
    source_note: str
    baseline: Source  # the edition before; for a first edition, itself
    changes: list[Change]  # to the scope's own entries, since the baseline took effect


def edition(head: LedgerHead, moment: Moment) -> Edition | None:
    """Return a scope's edition in effect and the changes to mark in it, or None if it has none."""
    at, known = head.at(moment), head.known(moment)
    standing = Bulletin.objects.filter(
        ~Exists(records.whole_void(known).filter(at__lte=at)),
        coverage__scope__in=[each.scope_id for each in head.stamps if each.scope == head.scope],
        kind="timetable",
        effective__lte=at,
        publication__serial__lte=known,
    ).select_related("publication")
    latest = list(standing.order_by("-effective", "-publication__serial")[:2])
    if not latest:
        return None
    current, baseline = latest[0], latest[-1]
    return Edition(
        current=current.source(at),
        supersedes=current.supersedes or (baseline.label if baseline != current else ""),
        source_note=current.source_note,
        baseline=baseline.source(at),
        changes=_changes(head, moment, baseline, first=baseline == current),
    )


def _changes(head: LedgerHead, moment: Moment, baseline: Bulletin, *, first: bool) -> list[Change]:
    now = in_force.timetable_or_empty(head, moment)
    if first and all(each.kind in ("timetable", "track_bulletin") for each in now.bulletins):
        return []
    # As it was printed: a general order that a later edition took in is a change all the same.
    assert baseline.publication is not None
    then = in_force.timetable_or_empty(
        replace(head, serial=baseline.publication.serial), Moment(moment.now, baseline.effective)
    )
    before, after = ([e for e in each.entries if e.scope == head.scope] for each in (then, now))
    return [change for change in compare(before, after) if not change.entry.temporary]
