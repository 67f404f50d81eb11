"""The review of a draft, and the acts that follow it: ask for approval, approve, publish."""

from datetime import datetime

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from instructions.domain.entry.times import stamp
from instructions.domain.validation.findings import Finding, RefusedError
from instructions.ledger.writing import approvals, publishing
from instructions.ledger.writing.review import Review, review
from instructions.models import Bulletin

from .. import lookups
from ..form_snapshot import FormSnapshot
from ..forms.bulletins import ConfirmForm
from ..site import current_user, site
from . import review_diff
from .speed_diff import profiles

_PAGE = 100
# Refusals that the page does not show of its own accord.
_ABOUT_THE_ACT = ("conflict", "approval", "unconfirmed", "reason")


@site.page("drafts/<int:pk>/review/", name="review")
def review_draft(request: HttpRequest, pk: int) -> HttpResponse:
    draft, now = lookups.bulletin(request, pk), timezone.now()
    form = ConfirmForm(request.POST or None, initial={"reason": draft.reason})
    refusals: list[Finding] = []
    if draft.is_draft and form.is_valid():
        try:
            return _act(request, draft, form, now)
        except RefusedError as refusal:
            refusals = [each for each in refusal.findings if each.code in _ABOUT_THE_ACT]
            draft = lookups.bulletin(request, pk)
    if not draft.is_draft:
        return announce(request, draft) if request.POST else redirect(lookups.bulletin_address(pk))
    checked = review(draft, now)
    context = {
        "title": f"Review: {draft}",
        "draft": draft,
        "zone": lookups.zone_of(draft),
        "snapshot": FormSnapshot(now, revision=draft.revision),
        "form": form,
        "refusals": refusals,
        **review_context(checked),
        "page": lookups.page(request, review_diff.differences(checked), _PAGE),
        "previews": [] if checked.errors else [effect.scope for effect in checked.effects],
        **_buttons(request, draft, checked),
    }
    return site.render(request, "admin/desk/workflow/review.html", context)


def review_context(checked: Review) -> dict[str, object]:
    return {
        "review": checked,
        "errors": review_diff.label_findings(checked.errors, checked),
        "warnings": review_diff.label_findings(checked.warnings, checked),
        "easings": review_diff.easings(checked),
        "eases_speeds": checked.needs_reason(at_desk=False),
        "profiles": profiles(checked),
    }


def _buttons(request: HttpRequest, draft: Bulletin, checked: Review) -> dict[str, bool]:
    """Decide which buttons to offer. The ledger decides again when one is pressed."""
    superintends = lookups.superintends(request, draft)
    approved = approvals.approval_holds(draft, checked)
    waits = bool(checked.eased) and draft.railroad.needs_approval and not approved
    author = approvals.is_author(current_user(request), draft)
    may_approve = superintends and waits and not author
    return {
        "waits": waits,
        "lapsed": waits and draft.approved_by_id is not None,
        "may_publish": superintends and not waits,
        "may_approve": may_approve,
        "may_ask": (waits or not superintends) and not (may_approve or approved),
    }


def _act(request: HttpRequest, draft: Bulletin, form: ConfirmForm, now: datetime) -> HttpResponse:
    by, revision = current_user(request), FormSnapshot(now).or_posted(request).revision
    reason, confirmed = form.cleaned_data["reason"], form.cleaned_data["confirmed"]
    match request.POST.get("act"):
        case "publish":
            publishing.publish(
                draft,
                by=by,
                now=now,
                confirmed=confirmed,
                reason=reason,
                revision=revision,
                at_desk=True,
            )
            return announce(request, draft)
        case "ask":
            publishing.ask_approval(
                draft, by=by, now=now, reason=reason, revision=revision, at_desk=True
            )
            messages.success(request, "It now waits on the superintendents' desks.")
            return redirect(lookups.bulletin_address(draft.pk))
        case "approve":
            seen = request.POST.get("easings", "")
            publishing.approve(draft, by=by, now=now, revision=revision, confirmed=seen)
            messages.success(request, "Approved. It still has to be published.")
            return redirect("admin:review", draft.pk)
    raise BadRequest("Choose publish, ask or approve.")


def announce(request: HttpRequest, bulletin: Bulletin) -> HttpResponse:
    assert bulletin.effective is not None
    since = stamp(bulletin.effective, lookups.zone_of(bulletin))
    messages.success(request, f"{bulletin.label} is published, in effect from {since}.")
    return redirect(lookups.bulletin_address(bulletin.pk))
