"""Answers worked out from the San Antonio Division's special instructions (model-labelled)."""

from itertools import product

import pytest

from instructions.domain.entry.mileposts import Milepost, PlaceError
from tests.support import ledger
from tests.support.values import MONDAY_NOON, ask, keys, steps

SAMPLES = ["sp"]
pytestmark = pytest.mark.usefixtures("samples", "db")


def sp(subdivision):
    return ledger.timetable(subdivision, MONDAY_NOON, railroad="sp")


@pytest.mark.parametrize(
    ("subdivision", "line", "mp", "facts", "mph"),
    [
        ("flatonia", None, "110", {"kind": "passenger"}, 70),
        ("flatonia", None, "110", {}, 60),
        ("flatonia", None, "99.0", {}, 30),
        ("flatonia", None, "140", {"cars": 100, "tpob": 64, "equipment": ""}, 65),
        ("flatonia", None, "140", {"cars": 100, "tpob": 65, "equipment": ""}, 60),
        ("flatonia", None, "140", {}, 60),
        ("flatonia", None, "110", {"cars": 100, "tpob": 64, "equipment": ""}, 60),
        ("flatonia", None, "110", {"equipment": "scale-test-car"}, 40),
        ("flatonia", None, "110", {"engine": "BS616"}, 35),
        ("flatonia", None, "110", {"engine": "ZZ999"}, 35),
        ("del-rio", None, "279.5", {}, 55),
        ("del-rio", None, "277.0", {}, 60),
        ("del-rio", "Kerrville Branch", "279.5", {}, 20),
        ("del-rio", "Kerrville Branch", "277.0", {}, 15),
        ("del-rio", "Kerrville Branch", "250", {}, 30),
        ("valentine", None, "820.0", {"kind": "passenger"}, 60),
        ("valentine", None, "820.0", {}, 60),
        ("valentine", None, "800", {"kind": "passenger"}, 60),
        ("alice", "Brownsville Branch", "204.5", {}, 10),
    ],
)
def test_speeds(subdivision, line, mp, facts, mph):
    timetable = sp(subdivision)

    answers = [
        ask(timetable, mp, direction, line=line, length_ft=0, **facts).mph
        for direction in timetable.line(line).directions
    ]

    assert answers == [mph, mph]


def test_weimars_speed_is_for_the_head_end_only():
    flatonia = sp("flatonia")
    [weimar] = ask(flatonia, "99.0").governed_by

    assert weimar.content.head_end_only
    assert weimar not in ask(flatonia, "100.0", "west", length_ft=10560).governed_by


def test_valentines_lost_city_speeds_are_to_be_checked():
    doubts = [doubt.entry.content for doubt in ask(sp("valentine"), "700").check]

    assert any(each.no_figure and "cit" in f"{each.name} {each.place}".lower() for each in doubts)


def test_the_alice_subdivisions_mileposts_start_again_at_skidmore():
    alice = sp("alice")

    def lines_with(mp):
        at = [
            e
            for e in (*alice.restrictions, *alice.features)
            if Milepost.parse(mp) in e.content.limits
        ]
        return {line.slug for entry in at for line in alice.lines_of(entry)}

    assert lines_with("44.64")
    assert lines_with("42.15")
    assert lines_with("44.64").isdisjoint(lines_with("42.15"))


def test_a_branchs_milepost_is_not_taken_for_the_main_lines():
    with pytest.raises(PlaceError):
        ask(sp("alice"), "204.5")


# Each line going west: a milepost, the passenger speed from there, the next milepost, and so on.
PASSENGER_SPEEDS = {
    "valentine/main": "504.4 70 788.8 60 820",
    "del-rio/main": "222.25 70 257.48 45 259.55 70 279.04 55 280.25 70 376.1 30 379.31 70 506.98",
    "del-rio/eagle-pass": "26.58 30 32.52 10 34.42",
    "del-rio/kerrville": "242.4 15 245.86 30 259.1 20 276.95 15 277.05 20 308.27 10 308.27",
    "san-antonio-yard/main": "201 70 205.8 25 208.1 30 222.25",
    "san-antonio-yard/kerrville": "238.2 15 238.6 6 238.6 15 242.4",
    "flatonia/main": (
        "78.16 70 98.34 30 99.52 70 106.78 45 107.78 70 118.93 45 120.08 70 152.21 40 154.41 70"
        " 173.07 45 174.33 70 201"
    ),
    "alice/main": "5.36 20 7 49 60.54 40 62.77 49 91 20 94.54 50 104.7",
    "alice/alice": "0.42 49 40.86 45 42.15 15 43.4 6 43.4 15 44.4 45 45.87",
    "alice/brownsville": (
        "45.87 45 138.87 20 143.97 45 153.1 30 154.49 45 171.04 40 172.19 20 176.26 40"
        " 181.2 20 181.2 40 191.3 20 191.3 40 203.88 10 205.1"
    ),
    "alice/mcallen": "138.87 20 145 40 150.4 15 151.13 10 152.69",
    "alice/corpus-christi": "103.8 40 120 30 122.23 15 123.47 30 130.35 15 131.55",
    "alice/corpus-christi-terminal": "152.8 18 156.6",
}


def figures(profile):
    return [float(profile[0][0]), *(float(n) for _, end, mph in profile for n in (mph, end))]


@pytest.mark.parametrize(("where", "written"), PASSENGER_SPEEDS.items(), ids=PASSENGER_SPEEDS)
def test_each_line_from_end_to_end(where, written):
    subdivision, line = where.split("/")
    timetable = sp(subdivision)
    passenger = [float(figure) for figure in written.split()]
    freight = [min(figure, 60) if n % 2 else figure for n, figure in enumerate(passenger)]
    if subdivision == "valentine":
        freight = [504.4, 60, 820]

    for kind, west in {"passenger": passenger, "freight": freight}.items():
        assert figures(steps(timetable, "west", line=line, kind=kind)) == west
        assert figures(steps(timetable, "east", line=line, kind=kind)) == west[::-1]


def test_lone_star_boulevard_is_for_eastward_trains():
    yard = sp("san-antonio-yard")

    assert figures(steps(yard, "west", line="alice")) == [0.1, 20, 5.37]
    assert figures(steps(yard, "east", line="alice")) == [5.37, 20, 0.1, 10, 0.1]


def trip(client, origin, destination):
    asked = {"from": origin, "to": destination, "train": "passenger", "length_ft": 0}
    return client.get("/api/v1/railroads/sp/trip/", {**asked, "at": "2001-01-01T12:00"}).json()


@pytest.mark.parametrize(
    ("origin", "destination", "speeds"),
    [
        ("San Antonio", "Saspamco", [30, 10, 20, 49]),  # 10 through the turnout at Tower 112
        ("San Antonio", "San Antonio yard limit (Kerrville Branch)", [30, 10, 15, 6, 15]),
        ("Darby", "Mathis", [20, 50, 49]),
        ("Harwood", "Gonzales", [20, 6]),
        ("Gregory", "Rockport", [20]),
    ],
)
def test_speeds_hold_from_a_junction_that_has_no_milepost(client, origin, destination, speeds):
    assert [each["mph"] for each in trip(client, origin, destination)["segments"]] == speeds


@pytest.mark.parametrize(
    ("origin", "destination", "key"),
    [
        ("Sinton", "Gregory", "corpus-christi-maximum-gregory"),
        ("Iser", "El Paso", "el-paso-terminal"),
    ],
)
def test_a_trip_beyond_the_last_milepost_says_what_to_check(client, origin, destination, key):
    assert key in [each["key"] for each in trip(client, origin, destination)["check"]]


@pytest.mark.parametrize(
    ("line", "mp", "key"),
    [
        ("main", "61.2", "signed-61.00"),
        ("brownsville", "61.2", "brownsville-signed-61.00"),
        ("brownsville", "144.0", "brownsville-tower-145-limits"),
        ("brownsville", "181.1", "brownsville-towers-147-151-limits"),
        ("brownsville", "191.4", "brownsville-towers-147-151-limits"),
    ],
)
def test_limits_that_the_document_leaves_open_are_to_be_checked(line, mp, key):
    assert key in keys(ask(sp("alice"), mp, line=line, length_ft=0).check)


def test_the_car_and_brake_table_includes_its_edges():
    cars = range(70, 150, 5)
    tons = [*range(70, 59, -1), 58, 56, 54, 52, 50]
    places = [(sp("valentine"), "700"), (sp("del-rio"), "300"), (sp("flatonia"), "140")]
    places.append((sp("san-antonio-yard"), "203"))

    for (timetable, mp), (most_cars, most_tons) in product(places, zip(cars, tons, strict=True)):
        speeds = [
            ask(timetable, mp, cars=most_cars + more, tpob=most_tons + heavier, equipment=kind).mph
            for more, heavier, kind in [(0, 0, ""), (1, 0, ""), (0, 0.5, ""), (0, 0, "bsm")]
        ]
        assert speeds == [65, 60, 60, 70 if most_cars <= 105 else 65]


@pytest.mark.parametrize(
    ("equipment", "speeds"),
    [
        ("twin-load", [60, 49, 25]),  # the table's 50 is above the track's speed there
        ("scale-test-car", [40, 40, 30]),
        ("scale-test-car-2024", [60, 49, 45]),
        ("arch-bar-trucks", [40, 35, 25]),
        ("steam-derrick", [35, 25, 20]),
        ("relief-crane", [45, 25, 20]),
        ("crane-light-end-forward", [20, 20, 20]),
        ("crane-boom-in-place", [25, 25, 20]),
        ("crane-heavy-end-forward", [45, 25, 20]),
        ("crane-5858", [35, 20, 20]),
    ],
)
def test_the_equipment_tables_three_columns(equipment, speeds):
    places = [("del-rio", "main", "300"), ("alice", "main", "30"), ("alice", "brownsville", "100")]

    assert [
        ask(sp(subdivision), mp, line=line, equipment=equipment).mph
        for subdivision, line, mp in places
    ] == speeds


@pytest.mark.parametrize(
    ("subdivision", "line", "mp", "equipment", "pounds"),
    [
        ("valentine", "main", "700", "", 300_000),
        ("valentine", "main", "700", "tank-4-axle", 315_000),
        ("valentine", "main", "700", "tank-6-axle", 395_000),
        ("del-rio", "kerrville", "250", "tank-6-axle", 251_000),
        ("del-rio", "eagle-pass", "30", "", 263_000),
        ("del-rio", "eagle-pass", "34.42", "tank-6-axle", 251_000),
        ("alice", "main", "30", "tank-6-axle", 263_000),
        ("alice", "main", "100", "tank-4-axle", 286_000),
        ("alice", "corpus-christi", "110", "", 286_000),
        ("alice", "corpus-christi-terminal", "155", "tank-6-axle", 281_000),
        ("alice", "brownsville", "100", "", 263_000),
        ("alice", "mcallen", "148", "tank-6-axle", 395_000),
    ],
)
def test_a_car_may_weigh_the_load_limit_and_no_more(subdivision, line, mp, equipment, pounds):
    at_limit, over = (
        ask(sp(subdivision), mp, line=line, equipment=equipment, heaviest_car_tons=weight / 2000)
        for weight in (pounds, pounds + 100)
    )

    assert at_limit.mph > over.mph == 0
