"""The short sheet where a route leaves a line: at a vague junction, or to come back to it."""

import pytest

from instructions.domain.entry.mileposts import MILE
from instructions.domain.short_sheet.sheet import short_sheet
from tests.support.short_sheets import speed_column
from tests.support.trip_sheets import sheet_of
from tests.support.values import span, timetable_of

LATER = {"when": {"hours": {"from": "13:00", "to": "15:00"}}}  # the train leaves at noon


def round_by_the_loop(*restrictions, loop_from=100):
    """Run west on a line, leaving it at MP 20 and coming back at MP 40."""
    joins = {"junctions": {"subdivision": "loop"}}
    stations = [("Ash", 0, {}), ("Box", 20, joins), ("Cedar", 40, joins), ("Dell", 60, {})]
    hill = timetable_of(
        mileposts=[span(0, 60)],
        stations=[{"name": name, "mp": str(mp), **more} for name, mp, more in stations],
        restrictions=[{"mph": 50}, *restrictions],
    )
    loop = timetable_of(
        "loop",
        mileposts=[span(loop_from, 125)],
        stations=[{"name": "Box", "mp": str(loop_from)}, {"name": "Cedar", "mp": "125"}],
        restrictions=[{"mph": 50}],
    )
    return sheet_of([hill, loop], "Ash", "Dell", via="loop", length_ft=5280)


@pytest.mark.parametrize(
    ("asks", "word"), [({"mph": 25}, "?"), ({"work_limits": True, "stop": True}, "Stop")]
)
def test_what_starts_on_the_way_holds_again_where_the_route_comes_back(asks, word):
    sheet = round_by_the_loop(span(15, 50, **asks, **LATER))
    assert speed_column(short_sheet(sheet))[-2:] == [("40.0", word, 50), ("51.0", "50", None)]
    assert [row.place.mp for row in sheet.coming if row.kind == "starts"] == ["15.0", "40.0"]


def test_so_does_one_for_the_whole_subdivision():
    sheet = short_sheet(round_by_the_loop({"mph": 25, **LATER}))
    assert speed_column(sheet)[-2:] == [("101.0", "50", None), ("40.0", "?", 50)]


def through_the_tower(origin, destination, *on_branch, **facts):
    """Run between a branch and a line that it joins somewhere from MP 10 to MP 20."""
    tower = {"name": "Tower", "junctions": {"subdivision": "branch", "faces": "east"}}
    places = [{"name": name, "mp": mp} for name, mp in (("Ash", "0"), ("Box", "10"))]
    hill = timetable_of(
        mileposts=[span(0, 40)],
        stations=[*places, tower, {"name": "Cedar", "mp": "20"}, {"name": "Dell", "mp": "40"}],
        restrictions=[span(0, 40, mph=60)],
    )
    branch = timetable_of(
        "branch",
        mileposts=[span(100, 110)],
        stations=[{"name": "Pit", "mp": "100"}, {"name": "Tower", "mp": "110"}],
        restrictions=[span(100, 110, mph=60), *on_branch],
    )
    return sheet_of([hill, branch], origin, destination, **facts)


TURNOUT = {"key": "slow", "station": "Tower", "track": "turnout", "mph": 10}


@pytest.mark.parametrize(
    ("slow", "clear"), [(TURNOUT, "21.0"), (span(109, "109.5", key="slow", mph=10), "20.5")]
)
def test_the_rear_is_not_called_clear_before_the_junction_must_be_behind_it(slow, clear):
    sheet = through_the_tower("Pit", "Dell", slow, length_ft=5280)
    assert [each[1:] for each in speed_column(short_sheet(sheet))][-2:] == [("?", 60), ("60", None)]
    assert speed_column(short_sheet(sheet))[-1][0] == clear
    assert [doubt.entry.key for doubt in sheet.profile.segments[-1].check] == ["slow"]
    assert not any("now clear" in words for row in sheet.rows for words in row.details)


def test_the_head_end_has_left_the_branch_wherever_the_junction_is():
    sheet = through_the_tower("Pit", "Dell", span(109, 110, mph=10, head_end_only=True))
    assert sheet.profile.check == []


def test_the_turnout_is_warned_of_from_the_first_point_where_it_can_be():
    sheet = through_the_tower("Dell", "Pit", TURNOUT, length_ft=5280)
    assert speed_column(short_sheet(sheet))[1] == ("20.0", "?", 60)
    assert sheet.profile.check[0].reach.start == 20 * MILE


def test_a_flag_stays_on_the_line_of_limits_that_run_past_the_junction():
    sheet = short_sheet(round_by_the_loop(span(10, 50, mph=25, flag_mp="7.5"), loop_from=0))
    assert [(e.part.leg.title, e.mp) for e in sheet.table if e.kind == "flag"] == [("Hill", "7.5")]
