"""The Checks page, which runs a draft's checks on what is in force."""

from dataclasses import dataclass, field
from datetime import datetime

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from instructions.domain.easings.future import record_of
from instructions.domain.entry.entries import Record
from instructions.domain.entry.times import Moment
from instructions.domain.memo import remember
from instructions.domain.validation.timetable_checks import check_timetable
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import find_head
from instructions.ledger.writing.future_checks import recorded_undoings
from instructions.ledger.writing.link_checks import check_links
from instructions.models import Scope

from .. import lookups
from ..forms.base import plain_error
from ..site import site

_PAGE = 8


@dataclass(frozen=True)
class Fault:
    """One error or warning, with every entry that has it."""

    message: str
    is_error: bool
    entries: list[Record] = field(default_factory=list)


@site.page("checks/", name="checks", menu="Checks")
def checks(request: HttpRequest) -> HttpResponse:
    title = "Checks on what is in force"
    now, scopes = timezone.now(), lookups.scopes(request).filter(latest__isnull=False)
    if "place" in request.GET:
        scopes = scopes.filter(pk=lookups.scope(request, request.GET["place"]).pk)
    elif railroad := lookups.railroad(request):
        scopes = scopes.filter(railroad=railroad)
    else:
        return lookups.which_railroad(request, title)
    page = lookups.page(request, scopes.order_by("-kind", "pk"), _PAGE)
    context = {"page": page, "places": [(scope, _findings(scope, now)) for scope in page]}
    return site.render(request, "admin/desk/editing/checks.html", {"title": title} | context)


def _findings(scope: Scope, now: datetime) -> list[Fault] | None:
    """Check one scope and list its faults, or return None if nothing is in effect there."""
    head = find_head(scope.railroad.slug, scope.scope_name)
    timetable = in_force.timetable_or_empty(head, Moment(now))
    if timetable.facts_entry is None and scope.kind != "railroad":
        return None
    checked = remember(timetable.memo, "checks", lambda: check_timetable(timetable))
    own = [record_of(entry) for entry in timetable.entries if entry.scope == timetable.scope]
    findings = [*checked, *check_links(scope.railroad, own, [timetable], now)]
    records = {record.key: record for record in own}
    faults: dict[str, Fault] = {}
    for line, finding in recorded_undoings(head, now):
        fault = Fault(finding.message, is_error=False)
        faults.setdefault(finding.message, fault).entries.append(line)
    for finding in findings:
        new = Fault(plain_error(finding.message), finding.is_error)
        fault = faults.setdefault(finding.message, new)
        if record := records.get(finding.key):
            fault.entries.append(record)
    return list(faults.values())
