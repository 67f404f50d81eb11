"""Serves the trip sheet. Its URL holds the whole question, so that it can be saved and shared."""

from http import HTTPStatus
from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponse
from django.utils.safestring import mark_safe

from instructions.domain.charts.svg import trip_chart
from instructions.domain.routing.routes import SeveralRoutes
from instructions.domain.routing.station_names import station_questions
from instructions.domain.short_sheet.sheet import short_sheet
from instructions.domain.timetables.query_params import TRIP_PARAMETERS, Given, QuestionError
from instructions.domain.trips.sheet import facts_that_matter
from instructions.ledger.reading.network import network
from instructions.ledger.reading.trips import find_trip

from ..crew_page import CrewRequest, crew_page
from .form import as_typed, field_error, given_in, train_class, train_fields

# Beyond this many, a list of stations weighs more than it helps.
_MOST_SUGGESTED = 1_500
# What a crew reads off its consist. The sheet then asks for whatever else matters on the route.
_ASKED_FIRST = ("length_ft", "cars", "tons", "tpob")


@crew_page
def trip(crew: CrewRequest) -> HttpResponse:
    typed, stations = as_typed(crew.request.GET), network(crew.head, crew.moment)
    context: dict[str, Any] = {
        "typed": typed,
        "train_class": train_class(typed),
        "fields": train_fields(_ASKED_FIRST, (), typed),
        "stations": stations.names if len(stations.by_name) <= _MOST_SUGGESTED else [],
    }
    status = HTTPStatus.OK
    try:
        given = given_in(crew.request.GET, TRIP_PARAMETERS)
        asked = station_questions(stations, given)
        context["questions"] = [
            (each, [(words, _asking(crew, typed, each.end, name)) for name, words in each.choices])
            for each in asked
        ]
        if not any(each.blocks for each in asked):
            _answer(crew, given, context)
    except SeveralRoutes as several:
        context["offers"] = [
            (offer, _query(crew, typed | {"via": offer.via})) for offer in several.offers
        ]
    except QuestionError as error:
        context["error"], status = field_error(error), HTTPStatus.BAD_REQUEST
    return crew.render("trip/trip.html", context, status)


def _answer(crew: CrewRequest, given: dict[str, str], context: dict[str, Any]) -> None:
    """Add to the context as far as the question goes, so that an error keeps the form whole."""
    if "from" not in given or "to" not in given:
        return
    found = find_trip(crew.head, crew.moment, given)
    course = found.course
    facts = set(facts_that_matter(course))
    context["fields"] = train_fields(facts, course.timetables, given)
    if "train" not in given:
        return
    sheet = found.sheet(given)
    facts.update(fact for row in sheet.check for fact in row.needs)
    back = given | {"from": given["to"], "to": given["from"]}
    back["via"] = ",".join(reversed(given.get("via", "").split(",")))
    context |= {
        "sheet": sheet,
        "watched": [*course.timetables, *sheet.beside],
        "fields": train_fields(facts, course.timetables, given),
        "zone": sheet.zone,
        "query": _query(crew, given),
        "return_query": _query(crew, back),
        "other_query": _query(
            crew, given | {"detail": "" if sheet.in_full else "full", "explain": ""}
        ),
    }
    if sheet.in_full:
        context["chart"] = mark_safe(trip_chart(sheet))  # noqa: S308 - it escapes all text
    else:
        context["short"] = short_sheet(sheet)


def _asking(crew: CrewRequest, typed: Given, end: str, station: str) -> str:
    """Ask the same with another station at one end. A route that was chosen was for the old one."""
    return _query(crew, {**typed, end: station, "via": ""})


def _query(crew: CrewRequest, given: Given) -> str:
    asked = {name: given[name] for name in TRIP_PARAMETERS if given.get(name)}
    return urlencode(asked | crew.carried, safe=":,/")
