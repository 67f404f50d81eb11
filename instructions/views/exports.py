"""Exports the timetable as a spreadsheet or a bulletin file."""

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.utils.http import content_disposition_header

from instructions.exchange.exporting import MEDIA_TYPES, export

from .crew_page import CrewRequest, crew_page


@crew_page
def export_page(crew: CrewRequest) -> HttpResponse:
    """Show the choice of formats, or with `format` send the file."""
    file_type = crew.request.GET.get("format")
    if file_type is None:
        subdivision = crew.timetable if crew.head.scope.slug else None
        return crew.render("pages/export.html", {"subdivision": subdivision})
    if file_type not in MEDIA_TYPES:
        raise BadRequest(f"format: use one of {', '.join(MEDIA_TYPES)}")
    made = export(crew.head, crew.moment)
    disposition = content_disposition_header(True, f"{made.name}.{file_type}")
    return HttpResponse(
        made.content(file_type),
        MEDIA_TYPES[file_type],
        headers={"Content-Disposition": disposition},
    )
