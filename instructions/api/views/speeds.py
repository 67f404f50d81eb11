"""The governing speed: at a point, along a line, and on a trip."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from django.http import HttpResponse
from django.utils.functional import cached_property
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from instructions.domain.timetables.query_params import read_explain
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.trips.neighbors import Neighbors
from instructions.domain.trips.speed_lookup import ask_profile, ask_speed
from instructions.exchange.serializers.entries import Json
from instructions.exchange.serializers.speeds import profile_json, speed_json, trip_json
from instructions.ledger.cache import TimedLRUCache
from instructions.ledger.reading.trips import neighbors, read_trip_sheet

from ..base import RailroadView
from ..openapi import speeds
from ..responses import EncodedResponse

_answers: TimedLRUCache[EncodedResponse] = TimedLRUCache(4_000_000)  # bytes
_OVERHEAD = 2_000  # bytes that a cached answer takes beside its content


class _LineView(RailroadView):
    @cached_property
    def _neighbors(self) -> Neighbors:
        return neighbors(self.ledger, self.moment, [self.timetable()])

    def kept(self, work_out: Callable[[Timetable, datetime], Json]) -> HttpResponse:
        """Answer from a cache, kept while the timetable stands, or a minute where hours count."""
        timetable, at = self.timetable(), self.ledger.at(self.moment)
        junctions = self._neighbors.junctions_of(timetable)
        key = (type(self), timetable.version, timetable.zone, junctions, *self.query.items())
        body = _answers.get(key, at)
        if body is None:
            body = EncodedResponse.of(work_out(timetable, at))
            minute = at + timedelta(seconds=60 - at.second, microseconds=-at.microsecond)
            until = minute if timetable.timed else None
            # One that rests on another subdivision too would outlive a change there.
            if len(self._neighbors.timetables) == 1:
                _answers.put(key, body, at, until, len(body.content) + _OVERHEAD)
        return self.answer(body)


class SpeedView(_LineView):
    parameters = speeds.SPEED_PARAMETERS

    @extend_schema(operation_id="read_speed", tags=["speeds"], responses={200: speeds.SPEED})
    def get(self, request: Request, **route: str) -> HttpResponse:
        """The speed with the head end at one point. Always read `check` with it."""
        shape = partial(speed_json, explain=read_explain(self.query))
        return self.kept(lambda table, at: shape(ask_speed(table, self.query, at, self._neighbors)))


class ProfileView(_LineView):
    parameters = speeds.PROFILE_PARAMETERS

    @extend_schema(operation_id="read_profile", tags=["speeds"], responses={200: speeds.PROFILE})
    def get(self, request: Request, **route: str) -> HttpResponse:
        """The speed of the head end from one end of a line to the other."""
        shape, joined = partial(profile_json, explain=read_explain(self.query)), self._neighbors
        return self.kept(lambda table, at: shape(ask_profile(table, self.query, at, joined)))


class TripView(RailroadView):
    parameters = speeds.TRIP_PARAMETERS

    @extend_schema(operation_id="read_trip", tags=["speeds"], responses={200: speeds.TRIP})
    def get(self, request: Request, **route: str) -> HttpResponse:
        """The trip sheet between two stations, across subdivisions and branches."""
        return self.answer(trip_json(read_trip_sheet(self.ledger, self.moment, self.query)))
