"""Drafts or publishes a proposed bulletin: all or nothing, with every error reported at once."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction

from instructions.domain.entry.contents import FACTS_KEY
from instructions.domain.proposals import Proposal, ProposedBulletin
from instructions.domain.validation.findings import Finding, RefusedError, refuse_errors, warning
from instructions.models import Bulletin, Railroad, Scope

from .. import rights
from . import drafting
from .publications import lock_ledger
from .publishing import easings, put_in_force
from .reimport import misplaced_lines, split_export
from .review import Review, review
from .scopes import claim_railroad, claim_scopes
from .time_checks import check_zones


@dataclass(frozen=True)
class Loaded:
    bulletin: Bulletin
    review: Review
    warnings: list[Finding]  # with their places in the file
    entries: int  # how many were drafted
    track_bulletins: tuple[Bulletin, ...] = ()  # drafted beside it, from another portal's export


def load_draft(
    manuscript: ProposedBulletin,
    *,
    by: User | None,
    now: datetime,
    into: Bulletin | None = None,
    revision: int | None = None,
) -> Loaded:
    """Make a draft, or with `into` rewrite one. Only the operator may record history.

    A draft that changes nothing is made all the same: `review` keeps it from being published.
    """
    with transaction.atomic():
        if by is not None:
            _require_editor(by, manuscript)
        railroad, findings = claim_railroad(manuscript.railroad)
        manuscript, beside = split_export(manuscript, railroad)
        findings += manuscript.faults
        try:
            scopes = claim_scopes(railroad, manuscript.scopes)
            rights.require(by, rights.Role.EDITOR, railroad, scopes)
            draft = _blank_draft(railroad, manuscript, scopes, by, now, into, revision)
        except drafting.ConflictError:
            raise
        except RefusedError as refusal:
            raise RefusedError([*findings, *refusal.findings]) from None
        stored = _put(draft, manuscript, findings, by, now)
        checked = review(draft, now, history=by is None)
        reported = [*_reportable(checked, findings), *misplaced_lines(stored, draft.kind)]
        reported += check_zones(manuscript, stored, (each.after for each in checked.effects))
        findings += _placed(reported, manuscript, stored)
        refuse_errors(findings)
        drafts = tuple(filter(None, (_draft_lines(railroad, each, by, now) for each in beside)))
        for each in drafts:
            message = f"its Form {each.form} lines are a track bulletin of their own"
            findings.append(warning("beside", f"{message}: publish it next"))
        return Loaded(draft, checked, findings, len(stored), drafts)


def load_published(manuscript: ProposedBulletin, now: datetime) -> Loaded:
    """Publish as the operator: keep the file's numbers and times, skip approval, allow warnings."""
    with transaction.atomic():
        railroad, _ = claim_railroad(manuscript.railroad)
        now = lock_ledger(railroad.pk, now)
        loaded = load_draft(manuscript, by=None, now=now)
        refuse_errors(loaded.review.findings)
        put_in_force(loaded.bulletin, loaded.review, by=None, now=now)
        for bulletin in loaded.track_bulletins:
            checked = review(bulletin, now, history=True)
            refuse_errors(checked.findings)
            put_in_force(bulletin, checked, by=None, now=now)
        return replace(loaded, warnings=[w for w in loaded.warnings if w.code != "beside"])


def _draft_lines(
    railroad: Railroad, proposed: ProposedBulletin, by: User | None, now: datetime
) -> Bulletin | None:
    """Draft an export's track bulletin, unchecked, since its track may be only a draft so far."""
    draft = drafting.start_draft(railroad, proposed.heading, [], by=by, now=now)
    if drafting.put_entries(draft, proposed.proposals, by=by, now=now, only_changes=True):
        return draft
    drafting.discard(draft, by=by)
    return None


def _require_editor(by: User, proposed: ProposedBulletin) -> None:
    railroad = Railroad.objects.filter(slug=proposed.railroad.slug).first()
    if railroad is None:
        message = f"there is no railroad {proposed.railroad.slug}"
        raise RefusedError([Finding("railroad", message, field="railroad")])
    rights.require(by, rights.Role.EDITOR, railroad)
    # Naming a division moves an unpublished subdivision into it: that needs both rights.
    slugs = [name.slug for name in proposed.scopes]
    named = (s for s in railroad.scopes.filter(slug__in=slugs) if s.scope_name in proposed.scopes)
    rights.require(by, rights.Role.EDITOR, railroad, named)


def _blank_draft(
    railroad: Railroad,
    proposed: ProposedBulletin,
    scopes: list[Scope],
    by: User | None,
    now: datetime,
    into: Bulletin | None,
    revision: int | None,
) -> Bulletin:
    heading = proposed.heading
    # A scope named only to restate it has nothing to be reported.
    covered = [] if _restating(proposed) and heading.kind != "timetable" else scopes
    if into is None:
        return drafting.start_draft(railroad, heading, covered, by=by, now=now)
    if into.railroad_id != railroad.pk:
        message = f"this draft is {into.railroad}'s"
        raise RefusedError([Finding("railroad", message, field="railroad")])
    drafting.drop_entries(into, None, by=by, now=now, revision=revision)
    drafting.set_heading(into, heading, scopes=covered, by=by, now=now)
    return into


def _restating(proposed: ProposedBulletin) -> bool:
    return proposed.only_changes or proposed.based_on is not None


def _put(
    draft: Bulletin,
    proposed: ProposedBulletin,
    findings: list[Finding],
    by: User | None,
    now: datetime,
) -> list[Proposal]:
    """Store what can be stored, so that the review can find the remaining errors too."""
    basis = None
    if proposed.based_on:
        if made_from := draft.railroad.publications.filter(pk=proposed.based_on).first():
            basis = drafting.Basis(made_from.serial, proposed.as_of or made_from.at)
        elif draft.railroad.latest_id:
            message = "it was made from a publication that this portal does not hold"
            findings.append(
                warning("based_on", f"{message}: compared with what is in force instead")
            )
    proposals, restating = proposed.proposals, _restating(proposed)
    while True:
        try:
            return drafting.put_entries(
                draft, proposals, by=by, now=now, basis=basis, only_changes=restating
            )
        except RefusedError as refusal:
            findings += refusal.findings
            bad = {(f.scope, f.key) for f in refusal.findings}
            sound = [each for each in proposals if (each.scope, each.key) not in bad]
            if len(sound) == len(proposals):
                raise RefusedError(f for f in findings if f.is_error) from None
            proposals = sound


def _reportable(checked: Review, earlier: list[Finding]) -> Iterable[Finding]:
    """Yield a review's findings, except in scopes where an unreadable run makes them noise."""
    unsound = {finding.scope for finding in earlier if finding.code == "groundwork"}
    for finding in (*checked.findings, *easings(checked)):
        if finding.code != "empty" and (finding.scope is None or finding.scope not in unsound):
            yield finding


def _placed(
    findings: Iterable[Finding], proposed: ProposedBulletin, stored: list[Proposal]
) -> list[Finding]:
    places = {(each.scope, each.key): each.place for each in stored}
    for scope, claim in proposed.scopes.items():
        places[scope, ""] = places[scope, FACTS_KEY] = claim.place
    placed = []
    for finding in findings:
        place = places.get((finding.scope, finding.key)) if finding.scope else None
        full = ".".join(filter(None, (place, finding.field)))
        placed.append(replace(finding, place=full) if place else finding)
    return placed
