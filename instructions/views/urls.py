"""Routes the timetable's own pages. They come last, since a railroad's slug matches any word."""

from django.urls import path

from . import exports, railroads, timetables
from .briefing.last_trip import remembering
from .record import bulletins, changes, register
from .trip import milepost, sheet

_SYSTEM = "<slug:railroad>/system/"
_DIVISION = "<slug:railroad>/divisions/<slug:division>/"
_RULEBOOK = "<slug:railroad>/rulebooks/<slug:rulebook>/"
_SUBDIVISION = "<slug:railroad>/<slug:subdivision>/"
_SCOPES = (_SYSTEM, _DIVISION, _RULEBOOK, _SUBDIVISION)

urlpatterns = [
    path("", railroads.railroads, name="railroads"),
    path("<slug:railroad>/", railroads.railroad, name="railroad"),
    path("<slug:railroad>/bulletins/", register.bulletins, name="bulletins"),
    path("<slug:railroad>/bulletins/<int:bulletin>/", bulletins.bulletin, name="bulletin"),
    path("<slug:railroad>/trip/", remembering(sheet.trip), name="trip"),
    path("<slug:railroad>/speed-table/", milepost.speed_table, name="speed-table"),
    path(f"{_SUBDIVISION}milepost/", milepost.milepost, name="milepost"),
    path("<slug:railroad>/export/", exports.export_page, name="export"),
    path(f"{_SUBDIVISION}export/", exports.export_page, name="export-subdivision"),
    path(_SYSTEM, timetables.timetable_page, name="system"),
    path(_DIVISION, timetables.timetable_page, name="division"),
    *(path(f"{scope}changes/", changes.changes, name="changes") for scope in _SCOPES),
    *(path(f"{scope}history/<key>/", changes.history, name="history") for scope in _SCOPES),
]
