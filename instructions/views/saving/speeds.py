"""Serves a subdivision's milepost look-up as a document, which static/offline/lookup.js reads."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from itertools import product
from typing import Any, get_args

from django.core.exceptions import BadRequest
from django.http import JsonResponse
from django.template.loader import render_to_string

from instructions.domain.entry.conditions import Train, TrainClass
from instructions.domain.entry.contents import Feature, Located, Rule, Territory
from instructions.domain.entry.entries import Entry
from instructions.domain.entry.mileposts import MILE
from instructions.domain.entry.times import Moment
from instructions.domain.short_sheet.saved_speeds import LineLookup, SavedAnswer
from instructions.domain.timetables.lines import Line, Stretch
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.trips.neighbors import Neighbors
from instructions.ledger.cache import TimedLRUCache
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import LedgerHead
from instructions.ledger.reading.trips import neighbors

from ..crew_page import CrewRequest, crew_page

# A period ends when a bulletin takes effect or ends. After the last, the device gives no speed.
_MOST_PERIODS = 6
_CLASSES = get_args(TrainClass)

# Capacity is counted in answers and entries.
_periods: TimedLRUCache[dict[str, Any]] = TimedLRUCache(8_000)


@crew_page
def saved_speeds(crew: CrewRequest) -> JsonResponse:
    if not crew.moment.live:
        raise BadRequest("at: only the present timetable can be saved")
    name, periods, moment = crew.timetable.name, [], crew.moment
    for _ in range(_MOST_PERIODS):
        timetable = in_force.timetable_or_empty(crew.head, moment)
        if timetable.facts_entry is None:
            break
        periods.append(_period(crew.head, moment, timetable))
        if (until := periods[-1]["until"]) is None:
            break
        moment = replace(moment, asked=until)
    return JsonResponse({"name": name, "zone": crew.zone.key, "periods": periods})


def reached_from(head: LedgerHead, moment: Moment, timetable: Timetable) -> Neighbors:
    """Read each timetable that a look-up here can draw on: the rear may be beyond a junction."""
    joined, train = neighbors(head, moment, [timetable]), Train(kind="freight")
    for line, forward in product(timetable.lines.values(), (True, False)):
        lookup = LineLookup(timetable, line, forward, train, head.at(moment), joined)
        for number in lookup.junction_stops():
            lookup.at_station(number)
    return joined


def _period(head: LedgerHead, moment: Moment, timetable: Timetable) -> dict[str, Any]:
    at, joined = head.at(moment), reached_from(head, moment, timetable)
    key = (joined.junctions_of(timetable), *(each.version for each in joined.timetables.values()))
    period = _periods.get(key, at)
    if period is None:
        writer = _PeriodWriter(head, timetable, at, joined)
        period = writer.period()
        _periods.put(key, period, at, None, len(period["answers"]) + len(period["entries"]))
    return period


class _PeriodWriter:
    """Writes one period. Lines name answers by their place in a list, and those name entries."""

    def __init__(
        self, head: LedgerHead, timetable: Timetable, at: datetime, joined: Neighbors
    ) -> None:
        self._head, self._timetable, self._at, self._joined = head, timetable, at, joined
        self._answers: dict[SavedAnswer, int] = {}
        self._entries: dict[int, str] = {}

    def period(self) -> dict[str, Any]:
        lines = [self._line(line) for line in self._timetable.lines.values()]
        answers = [self._written(answer) for answer in self._answers]
        edges = (each.valid_until for each in self._joined.timetables.values())
        until = min(filter(None, edges), default=None)
        return {"until": until, "lines": lines, "answers": answers, "entries": self._entries}

    def _line(self, line: Line) -> dict[str, Any]:
        runs = [
            {"start": run.start, "first": run.first.units, "last": run.last.units}
            | {"prefix": run.first.prefix, "suffix": run.first.suffix}
            for run in line.runs
        ]
        return {
            "slug": line.slug,
            "name": line.name,
            "runs": runs,
            "stations": [
                {"name": stop.name, "key": stop.entry.key, "bounds": _within(line, stop.bounds)}
                for stop in line.stops
            ],
            "ways": [self._way(line, forward=forward) for forward in (True, False)],
            "near": list(self._near(line)),
        }

    def _way(self, line: Line, *, forward: bool) -> dict[str, Any]:
        way: dict[str, Any] = {"direction": line.direction(forward)}
        for kind in _CLASSES:
            lookup = LineLookup(
                self._timetable, line, forward, Train(kind=kind), self._at, self._joined
            )
            way[kind] = {
                "steps": [(low, self._number(answer)) for low, answer in lookup.steps()],
                "stations": [self._number(lookup.at_station(n)) for n in range(len(line.stops))],
            }
        return way

    def _near(self, line: Line) -> Iterator[tuple[int, int, int]]:
        """Yield each territory, and each feature and instruction with a mile to either side."""
        shapes: dict[type[Located], int] = {Territory: 0, Feature: MILE, Rule: MILE}
        for shape, room in shapes.items():
            for entry, extent in self._timetable.placed(shape, line):
                if entry.content.limits or entry.temporary or shape is Territory:
                    low, high = _within(line, extent.possible)
                    yield low - room, high + room, self._entry(entry)

    def _number(self, answer: SavedAnswer) -> int:
        return self._answers.setdefault(answer, len(self._answers))

    def _written(self, answer: SavedAnswer) -> dict[str, Any]:
        return answer._asdict() | {
            "governing": [self._entry(each) for each in answer.governing],
            "check": [(self._entry(each), why) for each, why in answer.check],
            "some_trains": [(self._entry(each), why) for each, why in answer.some_trains],
            "other_tracks": [self._entry(each) for each in answer.other_tracks],
            "shown": answer.shown._asdict(),
            "order_on_other_track": any(each.temporary for each in answer.other_tracks),
        }

    def _entry(self, entry: Entry[Any]) -> int:
        if entry.id not in self._entries:
            own = entry.scope.kind == "subdivision" and entry.scope.slug
            timetable = self._joined.timetables.get(own or "", self._timetable)
            context = {"railroad": self._head.railroad, "zone": timetable.zone, "entry": entry}
            context |= {"timetable": timetable, "elsewhere": timetable is not self._timetable}
            self._entries[entry.id] = render_to_string("offline/entry.html", context)
        return entry.id


def _within(line: Line, stretch: Stretch) -> list[int]:
    """Cut a stretch off just past the line's ends, so that JavaScript reads it exactly."""
    return [max(-2 * MILE, min(end, line.length + 2 * MILE)) for end in stretch]
