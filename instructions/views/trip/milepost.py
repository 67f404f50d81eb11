"""What applies at one milepost, a line's track chart, and the table of time per mile."""

import re
from http import HTTPStatus
from typing import Any

from django.http import HttpResponse
from django.utils.safestring import mark_safe

from instructions.domain.charts.svg import line_chart
from instructions.domain.entry.mileposts import Milepost, PlaceError
from instructions.domain.short_sheet.point import shown_speed
from instructions.domain.speeds.time_per_mile import speed_table as timings
from instructions.domain.timetables.lines import Line
from instructions.domain.timetables.query_params import (
    SPEED_PARAMETERS,
    Given,
    QuestionError,
    read_forward,
    read_line,
    read_train,
    train_words,
)
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.trips.speed_lookup import PointSpeed, around, ask_speed
from instructions.ledger.reading.trips import neighbors

from ..crew_page import CrewRequest, crew_page
from .form import (
    PLACE_LABEL,
    TrainField,
    as_typed,
    field_error,
    given_in,
    select,
    train_class,
    train_fields,
)


@crew_page
def milepost(crew: CrewRequest) -> HttpResponse:
    timetable, typed = crew.timetable, as_typed(crew.request.GET)
    facts = {fact for test in timetable.conditions for fact in test.facts} | {"length_ft", "track"}
    facts.update("helper_epa" for test in timetable.conditions if test.helper_factor)
    context: dict[str, Any] = {
        "timetable": timetable,
        "box": box_fields(timetable, typed),
        "fields": train_fields(facts, [timetable], typed),
    }
    status = HTTPStatus.OK
    try:
        given = {"train": "freight"} | given_in(crew.request.GET, SPEED_PARAMETERS)
        context |= _answer(crew, given)
    except QuestionError as error:
        context["error"], status = field_error(error), HTTPStatus.BAD_REQUEST
    return crew.render("trip/milepost.html", context, status)


def box_fields(timetable: Timetable, typed: Given) -> list[TrainField]:
    lines = list(timetable.lines.values())
    ways = {way: way.title() for line in lines for way in line.directions}
    place = typed.get("mp") or typed.get("station", "")
    fields = [
        TrainField("mp", PLACE_LABEL, place, "words"),
        select("direction", "Direction", {"": "Both"} | ways, typed.get("direction", "")),
        train_class(typed),
    ]
    if len(lines) > 1:
        names = {"": lines[0].name} | {line.slug: line.name for line in lines[1:]}
        fields.insert(1, select("line", "Line", names, typed.get("line", "")))
    return fields


def _answer(crew: CrewRequest, given: dict[str, str]) -> dict[str, Any]:
    timetable = crew.timetable
    line = read_line(given, timetable)
    # The page has one box for both.
    holding = [each for each in timetable.lines.values() if _has(each, given.get("mp", ""))]
    if holding and "station" not in given:
        given["station"] = given.pop("mp")
        line = line if line in holding or "line" in given else holding[0]
    elif re.fullmatch(r"\D+", given.get("mp", "")) and "station" not in given:
        given["station"] = given.pop("mp")  # with no digit, it was meant as a station
    ways = [read_forward(given, line)] if "direction" in given else [True, False]
    train = read_train(given, [timetable])
    answers: list[PointSpeed] = []
    joined = neighbors(crew.head, crew.moment, [timetable])
    if "mp" in given or "station" in given:
        asked = (given | {"direction": line.direction(forward)} for forward in ways)
        answers = [ask_speed(timetable, each, crew.at, joined) for each in asked]
    charts = [
        (line.direction(forward), line_chart(timetable, line, forward=forward, train=train.kind))
        for forward in ways
    ]
    return {
        "answers": answers,
        "shown": [(each, shown_speed(each.answer)) for each in answers],
        "watched": list(joined.timetables.values()),
        "around": around(answers),
        "line": line,
        "train": train,
        "train_words": train_words(train, timetable.equipment),
        "charts": [(way, mark_safe(svg)) for way, svg in charts if svg],  # noqa: S308 - escaped
    }


def _has(line: Line, station: str) -> bool:
    """Whether a line has this station. A name that also reads as a milepost does not count."""
    try:
        Milepost.parse(station)
    except PlaceError:
        return line.knows(station)
    return False


@crew_page
def speed_table(crew: CrewRequest) -> HttpResponse:
    rows = timings()
    columns = [rows[start : start + 25] for start in range(0, len(rows), 25)]
    return crew.render("trip/speed_table.html", {"columns": columns})
