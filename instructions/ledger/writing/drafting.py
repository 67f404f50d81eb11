"""Makes and changes drafts. Every change takes the draft's lock and withdraws any approval."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction

from instructions.domain.entry.contents import Content, Station
from instructions.domain.entry.entries import Record, ScopeName
from instructions.domain.proposals import Proposal, ProposedHeading
from instructions.domain.text.wording import heading as entry_heading
from instructions.domain.validation.findings import Finding, RefusedError, refuse_errors
from instructions.models import Bulletin, Coverage, Railroad, Scope
from instructions.models.people import person_name

from .. import rights
from ..reading import records
from ..reading.heads import find_head
from . import entry_defaults, storing
from .scopes import system_scope


class ConflictError(RefusedError):
    """The draft is no longer as this person saw it."""

    def __init__(self, message: str) -> None:
        super().__init__([Finding("conflict", message)])


@dataclass(frozen=True)
class Basis:
    """The ledger as an author saw it: up to which publication, and at what moment."""

    serial: int
    at: datetime | None = None


def start_draft(
    railroad: Railroad,
    heading: ProposedHeading,
    scopes: Iterable[Scope],
    *,
    by: User | None,
    now: datetime,
) -> Bulletin:
    scopes = list(scopes)
    rights.require(by, rights.Role.EDITOR, railroad, scopes)
    _check_heading(heading)
    with transaction.atomic():
        system_scope(railroad)
        authorship = {"drafted_by": by, "drafted_at": now, "edited_by": by, "edited_at": now}
        authors = sorted(rights.people_behind(by))
        draft = Bulletin.objects.create(
            railroad=railroad, authors=authors, **asdict(heading), **authorship
        )
        _cover(draft, scopes)
    return draft


def lock_draft(draft: Bulletin, revision: int | None) -> None:
    """Lock and reload a draft. Raises ConflictError if it is gone, published or past `revision`."""
    try:
        draft.refresh_from_db(from_queryset=Bulletin.objects.select_for_update(no_key=True))
    except Bulletin.DoesNotExist:
        raise ConflictError("This draft has been discarded.") from None
    if not draft.is_draft:
        raise ConflictError(f"{draft.label} is published, and what is published never changes.")
    if revision not in (None, draft.revision):
        who = person_name(draft.edited_by, "The operator")
        raise ConflictError(f"{who} changed this draft after you opened it. Look at it again.")


@contextmanager
def _editing(
    draft: Bulletin, by: User | None, now: datetime, revision: int | None
) -> Iterator[None]:
    with transaction.atomic():
        lock_draft(draft, revision)
        rights.require(by, rights.Role.EDITOR, draft.railroad, draft.scopes.all())
        yield
        draft.revision += 1
        draft.edited_by, draft.edited_at = by, now
        draft.authors = sorted({*draft.authors, *rights.people_behind(by)})
        draft.easings_digest = ""
        draft.approval_asked_at = draft.approved_by = draft.approved_at = None
        draft.save()


def set_heading(
    draft: Bulletin,
    heading: ProposedHeading,
    *,
    by: User | None,
    now: datetime,
    revision: int | None = None,
    scopes: Iterable[Scope] | None = None,
) -> None:
    """Replace a draft's heading, and its `scopes` if given. Scopes with entries stay covered."""
    _check_heading(heading)
    with _editing(draft, by, now, revision):
        for name, value in asdict(heading).items():
            setattr(draft, name, value)
        if scopes is not None:
            scopes = list(scopes)
            rights.require(by, rights.Role.EDITOR, draft.railroad, scopes)
            draft.coverage_set.exclude(scope__in=draft.entries.values("scope")).delete()
            _cover(draft, scopes)


def put_entries(
    draft: Bulletin,
    proposals: Sequence[Proposal],
    *,
    by: User | None,
    now: datetime,
    revision: int | None = None,
    basis: Basis | None = None,
    only_changes: bool = False,
) -> list[Proposal]:
    """Add entries, or replace the draft's own by key. Returns those stored, with their keys.

    Whether they fit the timetable is for `review` to say: a draft may be unfinished.
    """
    by_scope = defaultdict(list)
    for proposal in proposals:
        by_scope[proposal.scope].append(proposal)
    stored: list[Proposal] = []
    findings: list[Finding] = []
    with _editing(draft, by, now, revision):
        scopes = _scopes_named(draft.railroad, by_scope)
        rights.require(by, rights.Role.EDITOR, draft.railroad, scopes)
        basis = basis or Basis(find_head(draft.railroad.slug).serial)
        for scope in scopes:
            ready = _prepare(draft, scope, by_scope[scope.scope_name], basis, now, only_changes)
            if faults := list(_faults(scope, ready)):
                findings += faults
            elif ready:
                _cover(draft, [scope])
                storing.store(draft, scope, ready, basis.serial)
                stored += ready
        refuse_errors(findings)
    return stored


def drop_entries(
    draft: Bulletin,
    entry_ids: Iterable[int] | None,
    *,
    by: User | None,
    now: datetime,
    revision: int | None = None,
) -> None:
    """Take entries out of the draft, or with None all of them."""
    with _editing(draft, by, now, revision):
        entries = draft.entries.all()
        (entries if entry_ids is None else entries.filter(pk__in=list(entry_ids))).delete()


def discard(draft: Bulletin, *, by: User | None, revision: int | None = None) -> None:
    with transaction.atomic():
        lock_draft(draft, revision)
        rights.require(by, rights.Role.EDITOR, draft.railroad, draft.scopes.all())
        draft.delete()


def drafted(draft: Bulletin, now: datetime) -> list[Record]:
    """A draft's entries, in the order in which they were written."""
    return records.read(draft.entries.order_by("id"), now)


def _check_heading(heading: ProposedHeading) -> None:
    refuse_errors(Finding("heading", message, field=field) for field, message in heading.faults())


def _cover(draft: Bulletin, scopes: Iterable[Scope]) -> None:
    rows = [Coverage(bulletin=draft, scope=scope) for scope in scopes]
    if any(row.scope.railroad_id != draft.railroad_id for row in rows):
        raise RefusedError([Finding("scope", "a bulletin covers only its own railroad")])
    Coverage.objects.bulk_create(rows, ignore_conflicts=True)


def _scopes_named(railroad: Railroad, names: Mapping[ScopeName, object]) -> list[Scope]:
    found = railroad.scopes.filter(slug__in=[name.slug for name in names])
    scopes = {scope.scope_name: scope for scope in found}
    refuse_errors(Finding("scope", f"there is no {name}") for name in names if name not in scopes)
    return [scopes[name] for name in names]


def _prepare(
    draft: Bulletin,
    scope: Scope,
    proposals: list[Proposal],
    basis: Basis,
    now: datetime,
    only_changes: bool,
) -> list[Proposal]:
    restating = only_changes or draft.kind == "timetable"
    if not restating and entry_defaults.stand_alone(proposals):
        return entry_defaults.complete(proposals, {}, restating=False)
    rows = records.published(basis.serial).filter(scope=scope)
    if draft.kind == "timetable" and not only_changes:
        # An edition must not take a temporary entry for its own, and make it permanent.
        rows = rows.filter(in_force_until=None).exclude(bulletin__kind="track_bulletin")
    at = basis.at or draft.effective or now
    seen = [*records.read_winners(rows, at)]
    seen += records.read(draft.entries.filter(scope=scope), now)
    latest = {record.key: record for record in seen}
    current: dict[str, Content] = {k: r.content for k, r in latest.items() if r.content}
    if only_changes:  # an export lists the stations that have no order too, and gives them none
        proposals = [
            each
            for each in proposals
            if not (isinstance(each.content, Station) and _restates(each, latest.get(each.key)))
        ]
    ready = entry_defaults.complete(proposals, current, restating=restating)
    if only_changes:
        return [each for each in ready if not _restates(each, latest.get(each.key))]
    return ready


def _restates(proposal: Proposal, record: Record | None) -> bool:
    if record is None:
        return False
    return proposal.content == record.content and proposal.ends in (None, record.ends)


def _faults(scope: Scope, proposals: list[Proposal]) -> Iterator[Finding]:
    """Yield the errors that keep these proposals from being stored at all."""
    known = storing.kinds_of(scope, (each.key for each in proposals if each.content is None))
    seen = set()
    for each in proposals:
        about = entry_heading(each.content) if each.content else each.key
        fault = Finding("entry", "", scope=each.scope, key=each.key, about=about, place=each.place)
        if each.key in seen:
            yield replace(fault, message=f"the key {each.key} is used twice in {each.scope}")
        seen.add(each.key)
        if each.content is None and each.key not in known:
            yield replace(fault, message=f"{each.scope} has no key {each.key} to cancel")
        for field, message in each.content.faults() if each.content else ():
            place = each.place and f"{each.place}.{field}"
            yield replace(fault, message=message, field=field, place=place)
