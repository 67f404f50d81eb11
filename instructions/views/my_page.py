"""Serves the briefing: what a person has to acknowledge, his slow orders and his last trip."""

from datetime import datetime
from http import HTTPStatus
from itertools import groupby
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.db.models import F
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from instructions.domain.entry.times import Moment, TimeError, parse_moment, zone_named
from instructions.domain.validation.findings import RefusedError
from instructions.ledger import rights
from instructions.ledger.accounts import acknowledgments, people
from instructions.ledger.accounts.unread import is_todays, news, reading_ranks
from instructions.ledger.reading.heads import NotFoundError
from instructions.models import Membership

from .briefing.count import present_count
from .briefing.last_trip import last_tour
from .briefing.slow_orders import slow_orders
from .change_lines import told

# The rest are counted, and move up as these are acknowledged.
_MOST_DUE = 60


def _reader(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


@require_safe
@never_cache
@login_required
def my(request: HttpRequest) -> HttpResponse:
    moment = Moment(timezone.now())
    members = people.memberships(_reader(request)).order_by("railroad__name")
    posts = [_section(each, moment) for each in members]
    # One list for all railroads, or today's order on one would follow another's old ones.
    due = [(post, each) for post in posts for each in post["due"]]
    context = {
        "posts": posts,
        "due": sorted(due, key=lambda pair: pair[0]["ranks"][pair[1].reading.bulletin.id]),
        "due_count": sum(post["due_count"] for post in posts),
        "tour": last_tour(request, moment),
        "has_desk": rights.railroads(request.user, rights.Role.EDITOR).exists(),
    }
    return render(request, "my/page.html", context)


def _section(member: Membership, moment: Moment) -> dict[str, Any]:
    work = acknowledgments.assignment(member, moment)
    at = max(head.at(moment) for head in work.heads.values())
    readings = acknowledgments.readings(work, moment)
    due = [each for each in readings if each.due]
    ranks = reading_ranks(work, due, at)
    due.sort(key=lambda each: ranks[each.bulletin.id])
    return {
        "work": work,
        "railroad": member.railroad,
        "at": at,
        "due": told(work, news(work, due[:_MOST_DUE], at), at),
        "todays": [each for each in due if is_todays(each, at, member.railroad.zone)],
        "slow_orders": slow_orders(work, moment),
        "ranks": ranks,
        "due_count": len(due),
        "unlisted": due[_MOST_DUE:],
        "done": [each for each in readings if not each.due],
    }


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@login_required
def choose_subdivisions(request: HttpRequest, railroad: str) -> HttpResponse:
    member = get_object_or_404(people.memberships(_reader(request)), railroad__slug=railroad)
    # One that exists only in a draft is not for crews to know of.
    offered = member.railroad.scopes.filter(kind="subdivision").exclude(latest=None)
    chosen, refusal = set(member.subdivisions.values_list("slug", flat=True)), ""
    if request.method == "POST":
        chosen = set(request.POST.getlist("subdivision"))
        found = [each for each in offered if each.slug in chosen]
        if unknown := chosen - {each.slug for each in found}:
            refusal = f"{member.railroad} has no subdivision “{min(unknown)[:60]}”."
        else:
            try:
                people.set_subdivisions(member, found)
                return redirect("my")
            except RefusedError as error:
                refusal = error.findings[0].message
    rows = offered.order_by(F("division__name").asc(nulls_last=True), "name")
    listed = rows.values_list("division__name", "slug", "name")
    divisions = [(name, list(group)) for name, group in groupby(listed, key=lambda row: row[0])]
    context = {"member": member, "divisions": divisions, "chosen": chosen, "refusal": refusal}
    return render(request, "my/subdivisions.html", context, status=400 if refusal else 200)


@require_POST
@never_cache
def acknowledge(request: HttpRequest) -> HttpResponse:
    """Record an acknowledgment from the form, or from the script that queued it while offline."""
    user = request.user
    # The page may have been made, or the tap queued, for whoever had this device before.
    if not isinstance(user, User) or request.POST.get("reader") != user.get_username():
        detail = "That page was opened under another sign-in. Sign in and acknowledge again."
        return _refusal(request, detail, HTTPStatus.FORBIDDEN)
    try:
        act, made_at = UUID(request.POST.get("act", "")), _made_at(request)
        done = acknowledgments.acknowledge(user, act, now=timezone.now(), made_at=made_at)
    except TimeError as error:
        return _refusal(request, f"made_at: {error}", HTTPStatus.BAD_REQUEST)
    except ValueError:
        return _refusal(request, "act: it names no publication", HTTPStatus.BAD_REQUEST)
    except NotFoundError as error:
        return _refusal(request, str(error), HTTPStatus.NOT_FOUND)
    if _from_script(request):
        times = {"made_at": done.made_at, "received_at": done.received_at}
        return JsonResponse({"bulletin": done.bulletin_id, **times})
    messages.success(request, f"You have acknowledged {done.bulletin.label}.")
    return redirect("my")


def _made_at(request: HttpRequest) -> datetime | None:
    written = request.POST.get("made_at")
    return parse_moment(written, zone_named("UTC")) if written else None


def _from_script(request: HttpRequest) -> bool:
    return request.headers.get("Accept") == "application/json"


def _refusal(request: HttpRequest, detail: str, status: HTTPStatus) -> HttpResponse:
    if _from_script(request):
        return JsonResponse({"detail": detail}, status=status)
    return render(request, "my/refused.html", {"detail": detail}, status=status)


urlpatterns = [
    path("my/", my, name="my"),
    path("my/acknowledge/", acknowledge, name="acknowledge"),
    path("my/count/", present_count, name="my-count"),
    path("my/subdivisions/<slug:railroad>/", choose_subdivisions, name="my-subdivisions"),
]
