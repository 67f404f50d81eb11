"""Taking the timetable away, as a spreadsheet or a bulletin file."""

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.utils.http import content_disposition_header

from instructions.exchange.exporting import MEDIA_TYPES, export

from .crew_page import CrewRequest, crew_page


@crew_page
def export_page(visit: CrewRequest) -> HttpResponse:
    """The choice of formats; or with `format`, the file."""
    file_type = visit.request.GET.get("format")
    if file_type is None:
        subdivision = visit.timetable if visit.head.scope.slug else None
        return visit.render("pages/export.html", {"subdivision": subdivision})
    if file_type not in MEDIA_TYPES:
        raise BadRequest(f"format: use one of {', '.join(MEDIA_TYPES)}")
    made = export(visit.head, visit.moment)
    disposition = content_disposition_header(True, f"{made.name}.{file_type}")
    return HttpResponse(
        made.content(file_type),
        MEDIA_TYPES[file_type],
        headers={"Content-Disposition": disposition},
    )
