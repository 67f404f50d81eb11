"""Who has acknowledged what: by bulletin, by person, and as a CSV file."""

import csv
from datetime import datetime
from io import StringIO
from typing import Any
from zoneinfo import ZoneInfo

from django.core.paginator import Paginator
from django.db.models import F, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from instructions.domain.entry.times import Moment
from instructions.ledger import rights
from instructions.ledger.accounts import acknowledgments, people
from instructions.ledger.accounts.roll_call import RollCall
from instructions.ledger.reading import register
from instructions.ledger.rights import Role
from instructions.models import Bulletin

from ..site import current_user, site

_BULLETINS_A_PAGE = 10
_PEOPLE_A_PAGE = 100
_NAMES = ("user__username", "user__last_name", "user__first_name", "role")
_HEADINGS = (
    *("bulletin", "user name", "last name", "first name", "role"),
    *("acknowledged", "made at", "received at"),
)


@site.page(
    "acknowledgments/", name="acknowledgments", role=Role.SUPERINTENDENT, menu="Acknowledgments"
)
def by_bulletin(request: HttpRequest) -> HttpResponse:
    own = list(rights.railroads(request.user, Role.SUPERINTENDENT))
    asked = request.GET.get("railroad")
    railroad = next((each for each in own if asked in (None, each.slug)), None)
    context: dict[str, Any] = {"title": "Acknowledgments", "railroads": own, "railroad": railroad}
    if railroad:
        call = RollCall.of(current_user(request), railroad, timezone.now())
        context |= _tallies(call, request) | {"unplaced": call.unplaced()}
    elif asked:
        raise Http404("There is no such railroad.")
    return site.render(request, "admin/acknowledgments/bulletins.html", context)


def _tallies(call: RollCall, request: HttpRequest) -> dict[str, Any]:
    bulletins, before = call.bulletins(), request.GET.get("before", "")
    if before.isascii() and before.isdigit() and len(before) < 16:
        bulletins = bulletins.filter(publication__serial__lt=int(before))
    if number := request.GET.get("number", "").strip():
        bulletins = bulletins.filter(number=number)
    found = list(bulletins[: _BULLETINS_A_PAGE + 1])
    shown = found[:_BULLETINS_A_PAGE]
    last = shown[-1].publication if len(found) > len(shown) else None
    return {"tallies": [call.tally(each) for each in shown], "last": last, "number": number}


def _roll(request: HttpRequest, pk: int) -> tuple[Bulletin, QuerySet[Any]]:
    """Return a bulletin and all who must acknowledge it, those who have not done so first."""
    own = rights.railroads(request.user, Role.SUPERINTENDENT)
    railroad = get_object_or_404(Bulletin, pk=pk, railroad__in=own).railroad
    call = RollCall.of(current_user(request), railroad, timezone.now())
    bulletin = get_object_or_404(call.bulletins(), pk=pk)
    order = (F("made_at").asc(nulls_first=True), "user__last_name", "user__username")
    return bulletin, call.asked(bulletin).order_by(*order)


@site.page("acknowledgments/<int:bulletin>/", name="roll-call", role=Role.SUPERINTENDENT)
def roll_call(request: HttpRequest, bulletin: int) -> HttpResponse:
    found, asked = _roll(request, bulletin)
    rows = asked.values("pk", *_NAMES, "made_at", "received_at")
    context = {
        "title": f"Who has acknowledged {found.label}",
        "bulletin": found,
        "railroad": found.railroad,
        "voided": bool(register.voids_of(found)),
        "waiting": asked.filter(made_at=None).count(),
        "page": Paginator(rows, _PEOPLE_A_PAGE).get_page(request.GET.get("page")),
    }
    return site.render(request, "admin/acknowledgments/roll.html", context)


@site.page("acknowledgments/<int:bulletin>/csv/", name="roll-call-csv", role=Role.SUPERINTENDENT)
def roll_call_csv(request: HttpRequest, bulletin: int) -> HttpResponse:
    found, asked = _roll(request, bulletin)
    name = f"{found.railroad.slug}-{slugify(found.label)}-acknowledgments.csv"
    response = HttpResponse(content_type="text/csv; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    zone, label = found.railroad.zone, found.label
    sheet = StringIO()
    writer = csv.writer(sheet)
    writer.writerow(_HEADINGS)
    writer.writerows(
        (label, *map(_text, names), "yes" if made else "no", _time(made, zone), _time(got, zone))
        for *names, made, got in asked.values_list(*_NAMES, "made_at", "received_at")
    )
    response.content = sheet.getvalue().encode("utf-8-sig")  # or Excel misreads accented names
    return response


def _text(cell: str) -> str:
    """Escape a cell with an apostrophe, so that a spreadsheet does not run it as a formula."""
    cell = cell.strip()
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell


def _time(moment: datetime | None, zone: ZoneInfo) -> str:
    return moment.astimezone(zone).isoformat(" ", "seconds") if moment else ""


@site.page(
    "people/<int:member>/acknowledgments/", name="person-acknowledgments", role=Role.SUPERINTENDENT
)
def by_person(request: HttpRequest, member: int) -> HttpResponse:
    person = get_object_or_404(people.listed_for(request.user), pk=member)
    moment = Moment(timezone.now())
    readings = acknowledgments.readings(acknowledgments.assignment(person, moment), moment)
    call = RollCall.of(current_user(request), person.railroad, moment.now)
    listed = call.bulletins().filter(pk__in=[each.bulletin.id for each in readings])
    shown = set(listed.values_list("pk", flat=True))
    context = {
        "title": f"What {person} has acknowledged",
        "railroad": person.railroad,
        "readings": sorted(
            (r for r in readings if r.bulletin.id in shown), key=lambda r: not r.due
        ),
    }
    return site.render(request, "admin/acknowledgments/person.html", context)
