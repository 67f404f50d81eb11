"""Reads one scope as a draft would leave it, and saves a form's changes into that draft."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Self

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.utils import timezone

from instructions.domain.entry.contents import FACTS_KEY, KINDS, LISTS, OTHER_TRACKS, Restriction
from instructions.domain.entry.entries import Record
from instructions.domain.entry.times import Moment
from instructions.domain.proposals import Proposal, ProposedHeading
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.validation.findings import Finding, refuse_errors
from instructions.domain.validation.timetable_checks import check_timetable
from instructions.ledger.reading import in_force, records
from instructions.ledger.reading.heads import LedgerHead, find_head
from instructions.ledger.writing import drafting
from instructions.ledger.writing.key_checks import TRACK_BULLETIN_KINDS, check_keys
from instructions.models import Bulletin, Scope

from .. import lookups
from ..form_snapshot import FormSnapshot
from ..forms.base import FormContext
from ..site import current_user

# Faults of one entry alone, which are better shown on its form than at the review.
_SHOWN_ON_FORM = {"unknown_milepost", "unknown_direction", "unknown_line", "wrong_scope"}
_WITHOUT_MILEPOSTS = ("facts", "territory", *TRACK_BULLETIN_KINDS)
_KINDS_IN = {
    "rulebook": ("facts", "rule"),
    "division": _WITHOUT_MILEPOSTS,
    "railroad": _WITHOUT_MILEPOSTS,
}


@dataclass(frozen=True)
class ScopeEditor:
    scope: Scope
    draft: Bulletin | None
    head: LedgerHead
    seen: FormSnapshot
    by: User
    now: datetime

    @classmethod
    def opened(cls, request: HttpRequest, scope_id: int) -> Self:
        """Open a scope for editing, with the draft that the address names, if any."""
        scope, now = lookups.scope(request, scope_id), timezone.now()
        draft = lookups.bulletin(request, request.GET["draft"]) if "draft" in request.GET else None
        if draft and draft.railroad_id != scope.railroad_id:
            raise Http404("That draft is another railroad's.")
        head = find_head(scope.railroad.slug, scope.scope_name)
        fresh = FormSnapshot(head.at(Moment(now)), head.serial, draft.revision if draft else None)
        return cls(scope, draft, head, fresh.or_posted(request), current_user(request), now)

    @property
    def at(self) -> datetime:
        return max(self.seen.at, (self.draft and self.draft.effective) or self.seen.at)

    @property
    def only_adds(self) -> bool:
        return self.draft is not None and self.draft.kind == "track_bulletin"

    @cached_property
    def standing(self) -> dict[str, Record]:
        """The entries published when the form opened, less track bulletins: those never change."""
        rows = records.published(self.seen.serial).filter(scope=self.scope)
        rows = rows.exclude(bulletin__kind="track_bulletin")
        if self.draft and self.draft.kind == "timetable":
            rows = rows.filter(in_force_until=None)
        found = [] if self.only_adds else records.read_winners(rows, self.at)
        return {record.key: record for record in found if record.content}

    @cached_property
    def _drafted(self) -> list[Record]:
        """The draft's entries here and above: a division's equipment is its subdivisions' too."""
        if self.draft is None:
            return []
        rows = self.draft.entries.filter(scope__in=[stamp.scope_id for stamp in self.head.stamps])
        return records.read(rows.order_by("id"), self.now)

    @cached_property
    def own(self) -> dict[str, Record]:
        return {each.key: each for each in self._drafted if each.scope == self.head.scope}

    @cached_property
    def current(self) -> dict[str, Record]:
        return {key: each for key, each in (self.standing | self.own).items() if each.content}

    @cached_property
    def published(self) -> Timetable:
        moment = Moment(self.now, self.at if self.at > self.now else None)
        return in_force.timetable_or_empty(self.head, moment)

    @cached_property
    def timetable(self) -> Timetable:
        return self.published.changed(self._drafted) if self._drafted else self.published

    @property
    def kinds(self) -> list[str]:
        """The kinds of entry that may be added to this scope in this draft."""
        kinds = [kind for kind in KINDS if kind in _KINDS_IN.get(self.scope.kind, KINDS)]
        return [kind for kind in kinds if kind in TRACK_BULLETIN_KINDS or not self.only_adds]

    def listed(self, kind: str) -> list[Record]:
        """List the entries of one kind, in the order of the crew's page."""
        name = next((name for name, shape in LISTS.items() if shape.kind == kind), "entries")
        ranks = {entry.identity: n for n, entry in enumerate(getattr(self.timetable, name))}
        found = (record for record in self.current.values() if record.kind == kind)
        return sorted(found, key=lambda r: (_is_listed_last(r), ranks.get(r.identity, len(ranks))))

    @cached_property
    def around(self) -> FormContext:
        return FormContext(self.scope.railroad, self.timetable, self.by, self.now)

    @cached_property
    def stale(self) -> dict[str, Finding]:
        """The draft's entries whose published version has changed under them."""
        if self.draft is None:
            return {}
        own = list(self.own.values())
        found = check_keys(self.draft, self.scope, own, self.at, self.now, self.seen.serial)
        return {finding.key: finding for finding in found if finding.code == "stale"}

    def hours(self, key: str) -> dict[str, datetime | None]:
        """Return an entry's own start and end. A change to a temporary entry stays temporary."""
        if self.draft and key in self.own:
            row = self.draft.entries.get(pk=self.own[key].id)
            return {"starts": row.starts, "ends": row.ends}
        return {"starts": None, "ends": self.standing[key].ends if key in self.standing else None}

    def address(self, name: str, *arguments: object) -> str:
        return lookups.address(name, self.scope.pk, *arguments, draft=self.draft and self.draft.pk)

    @property
    def new_kind(self) -> str:
        """The kind of bulletin to start when a change is saved without a draft."""
        begun = FACTS_KEY in self.standing or self.scope.kind == "railroad"
        return "general_order" if begun and self.head.serial else "timetable"

    def my_drafts(self, within: QuerySet[Bulletin]) -> list[Bulletin]:
        drafts = within.filter(railroad=self.scope.railroad, publication=None, drafted_by=self.by)
        return list(drafts.exclude(kind="track_bulletin").order_by("-edited_at")[:8])

    @transaction.atomic
    def require_unmoved(self) -> None:
        if self.draft:
            drafting.lock_draft(self.draft, self.seen.revision)

    @transaction.atomic
    def save(self, proposals: Sequence[Proposal], into: Bulletin | None) -> Bulletin:
        """Save all the proposals or none: in the open draft, else in `into`, else in a new one."""
        self.require_unmoved()
        draft = self.draft or into or self._start()
        drafting.lock_draft(draft, None)
        named = draft.entries.filter(scope=self.scope, key__in=[each.key for each in proposals])
        if self.draft is None and named.exists():
            message = "That draft already changes this: open it, and make your change there."
            raise drafting.ConflictError(message)
        if undone := [each.key for each in proposals if self._undoes(each)]:
            ids = named.filter(key__in=undone).values_list("pk", flat=True)
            drafting.drop_entries(draft, ids, by=self.by, now=self.now)
        if changes := [each for each in proposals if not self._undoes(each)]:
            basis = drafting.Basis(self.seen.serial, self.at)
            stored = drafting.put_entries(draft, changes, by=self.by, now=self.now, basis=basis)
            replace(self, draft=draft)._check(stored)
        return draft

    def _start(self) -> Bulletin:
        heading, railroad = ProposedHeading(kind=self.new_kind), self.scope.railroad
        return drafting.start_draft(railroad, heading, [self.scope], by=self.by, now=self.now)

    def _undoes(self, proposal: Proposal) -> bool:
        """Tell whether a proposal only restores what is published, so the draft needs no line."""
        was = self.standing.get(proposal.key)
        if was is None:
            return proposal.content is None
        return (proposal.content, proposal.starts, proposal.ends) == (was.content, None, was.ends)

    def _check(self, stored: list[Proposal]) -> None:
        places = {each.key: each.place for each in stored}
        refuse_errors(
            replace(finding, place=places[finding.key])
            for finding in check_timetable(self.timetable)
            if finding.code in _SHOWN_ON_FORM and finding.key in places
        )


def _is_listed_last(record: Record) -> bool:
    """Tell whether an entry is listed after the main track's plain speeds, as on a timetable."""
    content = record.content
    if not isinstance(content, Restriction):
        return False
    return bool(content.when or content.track in OTHER_TRACKS or content.mph is None)
