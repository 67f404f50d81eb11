"""The routes for a subdivision's lists, filtered and paged."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar, get_args

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request

from instructions.domain.entry.contents import LISTS, Content, FeatureType, RuleType, TerritoryType
from instructions.domain.entry.entries import Entry
from instructions.domain.entry.mileposts import Milepost
from instructions.domain.timetables.lines import Stretch
from instructions.domain.timetables.selection import Selection
from instructions.domain.timetables.timetable import Timetable
from instructions.exchange.serializers.entries import (
    bulletin_json,
    entry_json,
    listed_stops,
    stop_json,
)

from ..base import RailroadView
from ..openapi.components import HEADING, LIST_ROWS, paged
from ..pagination import PAGING
from ..parameters import KIND, MOMENT, Parameter
from ..problems import blame_parameter, invalid_field

_TYPES = {"territories": TerritoryType, "features": FeatureType, "rules": RuleType}
_PLACE = (
    Parameter(
        "line", "Only what may be on this line. With mileposts, the default is the main line."
    ),
    Parameter("from", "With `to`: only what may lie between these mileposts.", example="9.0"),
    Parameter("to", "The other milepost.", example="12.5"),
    Parameter("direction", "Leave out what is only for the other direction."),
)


class EntriesView(RailroadView):
    """One list of what is in force. A filter drops nothing that might apply: entries for both
    directions, and those that cannot be placed, stay. All pages are of the first page's moment.
    """

    listed: ClassVar[str]

    def get(self, request: Request, **route: str) -> HttpResponse:
        timetable = self.timetable()
        keeps, zone = self._filter(timetable), timetable.zone
        if self.listed == "stations":
            stops = [stop for stop in listed_stops(timetable) if keeps(stop.entry)]
            return self.answer(self.page(stops, lambda stop: stop_json(stop, zone), timetable))
        entries = list(filter(keeps, getattr(timetable, self.listed)))
        return self.answer(self.page(entries, lambda entry: entry_json(entry, zone), timetable))

    def _filter(self, timetable: Timetable) -> Callable[[Entry[Content]], bool]:
        selection = self._selection(timetable)
        return lambda entry: (
            self.query.get("kind") in (None, entry.bulletin.kind)
            and self.query.get("type") in (None, getattr(entry.content, "type", None))
            and selection.keeps(entry)
        )

    def _selection(self, timetable: Timetable) -> Selection:
        selection = Selection(timetable, direction=self.query.get("direction", ""))
        with blame_parameter("line"):
            line = timetable.line(self.query.get("line"))
        if self.query.keys() & {"from", "to"}:
            ends = []
            for name in ("from", "to"):
                if name not in self.query:
                    message = "give both from and to; for one point, the same milepost"
                    raise invalid_field(name, message)
                with blame_parameter(name):
                    ends.append(timetable.position(line, Milepost.parse(self.query[name])))
            selection = replace(selection, line=line, stretch=Stretch(*sorted(ends)))
        elif "line" in self.query:
            selection = replace(selection, line=line)
        lines = [selection.line] if selection.line else timetable.lines.values()
        if selection.direction and all(each.heading(selection.direction) is None for each in lines):
            with blame_parameter("direction"):
                line.forward(selection.direction)
        return selection


def _entries_view(name: str) -> Any:
    types = get_args(_TYPES.get(name))
    typed = [Parameter("type", "Only this type.", choices=types)] if types else []
    declared = {"listed": name, "parameters": (*MOMENT, KIND, *typed, *_PLACE, *PAGING)}
    view = type(f"{name.title()}View", (EntriesView,), declared)
    described = extend_schema(operation_id=f"list_{name}", responses={200: paged(LIST_ROWS[name])})
    return extend_schema_view(get=described)(view)


class BulletinsInForceView(RailroadView):
    """The edition in force on a subdivision and the bulletins beside it, oldest first."""

    parameters = (*MOMENT, KIND, *PAGING)

    @extend_schema(operation_id="list_bulletins_in_force", responses={200: paged(HEADING)})
    def get(self, request: Request, **route: str) -> HttpResponse:
        timetable = self.timetable()
        rows = [each for each in timetable.bulletins if self.query.get("kind") in (None, each.kind)]
        zone = timetable.zone
        return self.answer(self.page(rows, lambda row: bulletin_json(row, zone), timetable))


VIEWS = {name: _entries_view(name) for name in LISTS} | {"bulletins": BulletinsInForceView}
