"""The page of a subdivision, and those of a division's and the whole railroad's instructions."""

from django.core.exceptions import BadRequest
from django.http import HttpResponse

from instructions.domain.timetables.sections import end_points
from instructions.ledger.reading import in_force
from instructions.ledger.reading.directory import directory

from . import links
from .crew_page import CrewRequest, crew_page
from .page_cache import cached_page
from .timetable_body import timetable_body


def wants_long_form(crew: CrewRequest) -> bool:
    """Tell whether the request has `detail=full`."""
    detail = crew.request.GET.get("detail") or "short"
    if detail not in ("short", "full"):
        raise BadRequest("detail: use short or full")
    return detail == "full"


@crew_page
def timetable_page(crew: CrewRequest) -> HttpResponse:
    timetable = crew.timetable
    if not timetable.entries:
        # A railroad need have no instructions of its own, but something of it must be in effect.
        directory(crew.head, crew.moment)
    return cached_page(crew, "pages/timetable.html", timetable.version, _context)


def _context(crew: CrewRequest) -> dict[str, object]:
    timetable, upcoming = crew.timetable, in_force.upcoming(crew.head, crew.moment)
    editing = crew.moment.live and crew.may_edit
    full = wants_long_form(crew)
    body = timetable_body(
        crew.railroad, timetable, upcoming, editing=editing, carry=crew.carry, full=full
    )
    return {
        "full": full,
        "print_query": f"{crew.carry}{'&' if crew.carry else '?'}detail=full"
        if full
        else crew.carry,
        "ends": end_points(timetable),
        "timetable": timetable,
        "changes": links.changes_page(crew.railroad.slug, timetable.scope),
        **body._asdict(),
    }
