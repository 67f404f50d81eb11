"""Stops and speeds that are only in an instruction's text."""

import pytest

from instructions.domain.short_sheet.point import shown_speed
from instructions.domain.short_sheet.sheet import short_sheet
from instructions.domain.trips.speed_lookup import ask_speed
from tests.support.short_sheets import screen_text, speed_column
from tests.support.trip_sheets import sheet_of
from tests.support.values import MONDAY_NOON, span, timetable_of

PLAIN = [("0.0", "50", None)]


def line_with(text, *restrictions, **fields):
    return timetable_of(
        mileposts=[span(0, 40)],
        stations=[{"name": "Ash", "mp": "0"}, {"name": "Box", "mp": "40"}],
        restrictions=[{"mph": 50}, *restrictions],
        rules=[span(10, 12, title="Street", text=text, **fields)],
    )


def short(timetable):
    return short_sheet(sheet_of([timetable], "Ash", "Box", length_ft=5280))


def unknown_at(timetable, mp):
    asked = {"mp": mp, "direction": "west", "train": "freight", "length_ft": "5280"}
    found = ask_speed(timetable, asked, MONDAY_NOON)
    return shown_speed(found.answer).unknown


@pytest.mark.parametrize(
    "text", ["Do not exceed 10 MPH.", "At most 10 miles an hour.", "Move at restricted speed."]
)
def test_no_plain_figure_stands_where_words_ask_for_less(text):
    hill = line_with(text)
    assert speed_column(short(hill)) == [*PLAIN, ("10.0", "?", 50), ("13.0", "50", None)]
    assert screen_text(short(hill)).count(text.split()[0]) == 1
    assert [unknown_at(hill, mp) for mp in ("9", "11", "12.9", "13.1")] == [
        "",
        *[f"Street: {text}"] * 2,
        "",
    ]


@pytest.mark.parametrize(
    ("text", "fields"),
    [
        ("Do not exceed 55 MPH.", {}),
        ("Do not exceed 10 MPH.", {"direction": "east"}),
        ("Do not exceed 10 MPH.", {"track": "yard"}),
        ("Sound the horn.", {}),
    ],
)
def test_words_that_cannot_slow_the_train_leave_the_figure(text, fields):
    hill = line_with(text, **fields)
    assert (speed_column(short(hill)), unknown_at(hill, "11")) == (PLAIN, "")


def test_a_speed_that_is_also_typed_is_left_to_its_restriction():
    logs = span(10, 12, mph=10, train="passenger")
    assert speed_column(short(line_with("Passenger trains: 10 mph.", logs))) == PLAIN


@pytest.mark.parametrize("text", ["**10** mph.", "A 10-MPH limit.", "Ten MPH.", "Walking speed."])
def test_a_speed_is_found_however_it_is_written(text):
    assert speed_column(short(line_with(text)))[1] == ("10.0", "?", 50)


@pytest.mark.parametrize(
    "narrower", [{"track": "siding"}, {"direction": "east"}, {"train": "passenger"}, {"to": "10.1"}]
)
def test_a_restriction_that_asks_less_than_the_words_does_not_stand_for_them(narrower):
    hill = line_with("All trains: 10 mph.", span(10, 12, mph=10) | narrower)
    assert speed_column(short(hill))[-2][1:] == ("?", 50)
    assert speed_column(short(hill))[-1] == ("13.0", "50", None)
