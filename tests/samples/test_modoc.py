"""Answers worked out from the Modoc Subdivision's own pages (model-labelled)."""

import pytest

from instructions.domain.entry.mileposts import PlaceError
from instructions.domain.validation.timetable_checks import check_timetable
from tests.support import ledger
from tests.support.values import MONDAY_NOON, ask, keys, steps

SAMPLES = ["up"]


@pytest.fixture
def modoc(samples, db):
    return ledger.timetable("modoc", MONDAY_NOON, railroad="up")


def test_distances_come_from_the_mileposts(modoc):
    to_next = {stop.name: stop.miles_to_next for stop in modoc.line().stops}

    assert (modoc.length_miles, to_next["Canby"], to_next["Alturas"]) == (106.7, 19.4, 11.8)


def test_the_equation_removes_a_milepost(modoc):
    with pytest.raises(PlaceError, match=r"MP 458\.3 = MP 457\.4"):
        ask(modoc, "458.0")


def test_the_checks_find_the_pages_own_faults(modoc):
    found = "\n".join(each.message for each in check_timetable(modoc))

    assert "215.9 miles, but the mileposts give 106.7" in found
    assert "Alturas to End of Track is printed as 18.7 miles, but the mileposts give 11.8" in found
    assert "Canby to" not in found
    assert "is not a station" not in found  # Wendel and the others are recorded as beyond the line


def test_places_that_are_not_on_the_line_are_still_shown(modoc, client):
    page = client.get("/up/modoc/").content.decode()

    for words in ("Flanigan siding", "Wendel yard tracks", "Likely to Sage Hen"):
        assert words in page


@pytest.mark.parametrize(
    ("mp", "south", "north"),
    [
        ("553.0", 25, 10), ("545", 40, 40), ("536.7", 25, 25), ("530", 25, 25),
        ("522", 40, 40), ("500", 25, 25), ("457.0", 10, 10), ("450", 25, 25),
    ],
)  # fmt: skip
def test_speeds(modoc, mp, south, north):
    assert [ask(modoc, mp, way, length_ft=0).mph for way in ("south", "north")] == [south, north]


def test_the_25_just_behind_is_to_be_checked(modoc):
    answer = ask(modoc, "525.5")

    assert answer.mph == 40
    assert "speed-536-7" in keys(answer.check)


def test_a_mile_long_train_is_held_across_the_equation(modoc):
    south, north = (steps(modoc, way, length_ft=5280) for way in ("south", "north"))

    assert ("536.7", "525.1", 25) in south
    assert ("458.3", "455.8", 10) in south
    assert ("456.8", "459.3", 10) in north


@pytest.mark.parametrize(
    ("direction", "tpob", "per_axle", "mph"),
    [
        ("south", 100, 400, 20),
        ("north", 100, 400, 25),
        ("south", 70, 200, 25),
        ("south", 150, 0, 0),
    ],
)
def test_the_grade_table(modoc, direction, tpob, per_axle, mph):
    assert ask(modoc, "482", direction, tpob=tpob, tons_per_db_axle=per_axle).mph == mph


@pytest.mark.parametrize(
    ("tpob", "speeds"),
    [
        (79, [25, 25, 25, 25, 0]),
        (80, [25, 25, 20, 20, 0]),
        (140, [25, 25, 20, 20, 0]),
        (141, [0, 0, 0, 0, 0]),
    ],
)
def test_an_edge_of_the_grade_table_takes_the_slower_cell(modoc, tpob, speeds):
    edges = (250, 349, 350, 500, 501)

    assert [ask(modoc, "482", tpob=tpob, tons_per_db_axle=each).mph for each in edges] == speeds


def test_with_no_tonnage_the_grade_is_to_be_checked(modoc):
    answer = ask(modoc, "482")

    assert answer.mph == 25
    assert {"grade-tpob-80-110-db-350-500", "grade-beyond-table"} <= set(keys(answer.check))


def test_the_heaviest_car(modoc):
    assert [ask(modoc, "545", heaviest_car_tons=tons).mph for tons in (158, 160)] == [40, 0]


def test_a_helper_takes_its_share_off_the_coupler_limit(modoc):
    climbing = {"tons": 6000, "high_strength_couplers": False}

    assert keys(ask(modoc, "480", "north", **climbing).governed_by) == ["coupler-canby-standard"]
    assert ask(modoc, "480", "north", **climbing, helper_epa=10).mph == 25
