"""The pages that void a bulletin or one line of it, and approve or drop a request to void."""

from datetime import datetime

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from instructions.domain.validation.findings import Finding, RefusedError
from instructions.ledger.reading import records
from instructions.ledger.rights import Role
from instructions.ledger.writing import approvals, voiding
from instructions.models import Bulletin, Entry, VoidRequest

from .. import lookups
from ..forms.bulletins import ConfirmForm
from ..site import current_user, site
from . import review_diff
from .review import review_context


def void_requests(request: HttpRequest) -> QuerySet[VoidRequest]:
    """List the requests to void that this person may approve or drop."""
    lines = Q(entry__scope__in=lookups.scopes(request, Role.SUPERINTENDENT))
    whole = Q(entry=None, bulletin__in=lookups.bulletins(request, Role.SUPERINTENDENT))
    found = VoidRequest.objects.filter(lines | whole).order_by("asked_at")
    return found.select_related("bulletin__railroad", "entry__scope", "asked_by")


@site.page("bulletins/<int:pk>/void/", name="void", role=Role.SUPERINTENDENT)
def void_bulletin(request: HttpRequest, pk: int) -> HttpResponse:
    published = lookups.bulletins(request, Role.SUPERINTENDENT).filter(publication__isnull=False)
    return _void_page(request, get_object_or_404(published, pk=lookups.number(pk)), None)


@site.page("entries/<int:entry>/void/", name="void-line", role=Role.SUPERINTENDENT)
def void_line(request: HttpRequest, entry: int) -> HttpResponse:
    line = lookups.published_entry(request, entry, Role.SUPERINTENDENT)
    return _void_page(request, line.bulletin, line)


def _void_page(request: HttpRequest, bulletin: Bulletin, line: Entry | None) -> HttpResponse:
    now, form = timezone.now(), ConfirmForm(request.POST or None)
    asked = void_requests(request).filter(bulletin=bulletin, entry=line).first()
    refusals: list[Finding] = []
    try:
        if form.is_valid():
            messages.success(request, _act(request, bulletin, line, asked, form))
            within = lookups.bulletins(request).filter(pk=bulletin.pk).exists()
            return redirect(lookups.bulletin_address(bulletin.pk) if within else "admin:index")
    except RefusedError as refusal:
        refusals = [f for f in refusal.findings if f.code in ("approval", "reason", "unconfirmed")]
    checked = voiding.review_void(bulletin, line, now)
    verb = "Withdraw" if _is_pending(bulletin, now) else "Void"
    context = {
        "title": f"{verb} a line of {bulletin.label}" if line else f"{verb} {bulletin}",
        "verb": verb,
        "bulletin": bulletin,
        "line": line and records.read(bulletin.entries.filter(pk=line.pk), now)[0],
        "zone": lookups.zone_of(bulletin),
        "form": form,
        "asked": asked,
        "may_approve": asked and not approvals.is_author(current_user(request), asked),
        "refusals": refusals,
        **review_context(checked),
        "page": review_diff.differences(checked)[:100],
        "waits": bool(checked.eased) and bulletin.railroad.needs_approval,
    }
    return site.render(request, "admin/desk/workflow/void.html", context)


def _is_pending(bulletin: Bulletin, now: datetime) -> bool:
    return bulletin.effective is not None and bulletin.effective > now


def _act(
    request: HttpRequest,
    bulletin: Bulletin,
    line: Entry | None,
    asked: VoidRequest | None,
    form: ConfirmForm,
) -> str:
    by, now, act = current_user(request), timezone.now(), request.POST.get("act")
    state = "withdrawn" if _is_pending(bulletin, now) else "void"
    done = f"{'The line' if line else bulletin.label} is {state}."
    if act not in ("approve", "drop"):
        result = voiding.void(bulletin, line, by=by, now=now, **form.cleaned_data)
        waiting = "It stays in force until a second superintendent approves the void."
        return waiting if isinstance(result, VoidRequest) else done
    # The request that was shown, and no later one with another reason.
    if asked is None or request.POST.get("request") != str(asked.pk):
        raise RefusedError([Finding("approval", "That request is no longer waiting.")])
    if act == "drop":
        voiding.drop_void_request(asked, by=by)
        return "The request is dropped. Nothing is voided."
    voiding.approve_void(asked, by=by, now=now, confirmed=request.POST.get("easings", ""))
    return done
