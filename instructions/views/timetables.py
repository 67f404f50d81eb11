"""The page of a subdivision, and those of a division's and the whole railroad's instructions."""

from django.http import HttpResponse

from instructions.ledger.reading import in_force
from instructions.ledger.reading.directory import directory

from . import links
from .crew_page import CrewRequest, crew_page
from .page_cache import cached_page
from .timetable_body import timetable_body


@crew_page
def timetable_page(visit: CrewRequest) -> HttpResponse:
    timetable = visit.timetable
    if not timetable.entries:
        # A railroad need have no instructions of its own, but something of it must be in effect.
        directory(visit.head, visit.moment)
    return cached_page(visit, "pages/timetable.html", timetable.version, _context)


def _context(visit: CrewRequest) -> dict[str, object]:
    timetable, upcoming = visit.timetable, in_force.upcoming(visit.head, visit.moment)
    editing = visit.moment.live and visit.may_edit
    body = timetable_body(visit.railroad, timetable, upcoming, editing=editing, carry=visit.carry)
    return {
        "timetable": timetable,
        "changes": links.changes_page(visit.railroad.slug, timetable.scope),
        **body._asdict(),
    }
