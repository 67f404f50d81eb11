"""The routes that export what is in force as a file."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request

from instructions.exchange.exporting import MEDIA_TYPES, export

from ..base import RailroadView
from ..parameters import MOMENT, Parameter
from ..responses import EncodedResponse

_FORMAT = Parameter(
    "format",
    "A bulletin file (`json`, the default, or `yaml`) or a spreadsheet.",
    choices=tuple(MEDIA_TYPES),
)
_FILES = {
    (200, media_type.partition(";")[0]): (
        {"type": "object"} if name in ("json", "yaml") else {"type": "string", "format": "binary"}
    )
    for name, media_type in MEDIA_TYPES.items()
}


class ExportView(RailroadView):
    """All that is in force on the railroad. Edited and sent back, only the edits are drafted."""

    parameters = (_FORMAT, *MOMENT)

    @extend_schema(operation_id="export_railroad", responses=_FILES)
    def get(self, request: Request, **route: str) -> HttpResponse:
        file_type, made = self.query.get("format", "json"), export(self.ledger, self.moment)
        response = self.answer(EncodedResponse(made.content(file_type), MEDIA_TYPES[file_type]))
        disposition = content_disposition_header(True, f"{made.name}.{file_type}")
        response["Content-Disposition"] = disposition or ""
        return response


@extend_schema_view(get=extend_schema(operation_id="export_subdivision"))
class SubdivisionExportView(ExportView):
    """All that is in force on a subdivision, with its division's and the system's entries."""
