"""What is in force on a subdivision."""

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from instructions.exchange.shapes import timetable_json

from .base import RailroadView
from .bodies import Body


class SubdivisionView(RailroadView):
    @extend_schema(operation_id="read_subdivision", responses=dict)
    def get(self, request: Request, **route: str) -> HttpResponse:
        timetable = self.timetable()
        if "api" not in timetable.memo:
            timetable.memo["api"] = Body.of(timetable_json(timetable))
        return self.answer(timetable.memo["api"])
