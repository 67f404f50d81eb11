"""The page on which a second superintendent agrees to turn the two-person rule off, or keeps it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from instructions.ledger import rights
from instructions.ledger.accounts import access_log
from instructions.ledger.rights import Role
from instructions.models import AccessChange

from .. import lookups
from ..site import current_user, site


def requests_to_turn_off(request: HttpRequest) -> list[AccessChange]:
    """List the waiting requests on the railroads that this person superintends."""
    railroads = rights.railroads(request.user, Role.SUPERINTENDENT).filter(needs_approval=True)
    return list(filter(None, map(access_log.waiting_request, railroads)))


@site.page("railroads/<int:pk>/approval/", name="approval-setting", role=Role.SUPERINTENDENT)
def approval_setting(request: HttpRequest, pk: int) -> HttpResponse:
    by = current_user(request)
    railroad = get_object_or_404(rights.railroads(by, Role.SUPERINTENDENT), pk=lookups.number(pk))
    asked = access_log.waiting_request(railroad)
    if asked and request.POST.get("request") == str(asked.pk):
        wanted = request.POST.get("act") != "approve"
        access_log.set_needs_approval(railroad, wanted=wanted, by=by, now=timezone.now())
        state = "stays on" if railroad.needs_approval else "is off"
        messages.success(request, f"Needs approval {state} for {railroad}.")
        return redirect("admin:index")
    context = {"title": f"Needs approval: {railroad}", "railroad": railroad, "asked": asked}
    return site.render(request, "admin/desk/approval_setting.html", context)
