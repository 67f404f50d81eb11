"""Answers worked out from the Pacific Division's special instructions (model-labelled)."""

import pytest

from instructions.domain.entry.mileposts import MILE
from instructions.domain.speeds.governing import profile
from instructions.domain.speeds.reaches import Leg
from instructions.ledger.reading.heads import NotFoundError
from tests.support import ledger
from tests.support.values import MONDAY_NOON, ask, keys, train

SAMPLES = ["bn"]
pytestmark = pytest.mark.usefixtures("samples", "db")


def bn(subdivision, at=MONDAY_NOON):
    return ledger.timetable(subdivision, at, railroad="bn")


def pacific(written):
    return ledger.local(written, "America/Los_Angeles")


def between(subdivision, first, last, branch=None, **facts):
    timetable = bn(subdivision)
    line = timetable.line(branch)
    start, end = (line.stop_number(name) * MILE for name in (first, last))
    leg = Leg(timetable, line, start, end, start < end, by_station=True)
    return profile([leg], train(**facts), MONDAY_NOON)


def highest(*question, **facts):
    return max(segment.mph for segment in between(*question, **facts).segments)


@pytest.mark.parametrize(("kind", "usual", "against"), [("passenger", 75, 59), ("freight", 65, 49)])
def test_seattle_to_centralia(kind, usual, against):
    assert highest("third", "Seattle", "Centralia", kind=kind) == usual
    assert highest("third", "Argo", "Centralia", kind=kind, against_current=True) == against


@pytest.mark.parametrize(
    ("local", "applies"),
    [
        ("2001-01-01 07:59", False), ("2001-01-01 08:00", True), ("2001-01-05 15:59", True),
        ("2001-01-05 16:00", False), ("2001-01-06 12:00", False),
    ],
)  # fmt: skip
def test_the_crossing_east_of_mp_18_is_slow_on_weekdays(local, applies):
    eighth = bn("eighth")
    [crossing] = [e for e in eighth.restrictions if any(c.hours for c in e.content.when)]

    answer = ask(eighth, str(crossing.content.mp), at=pacific(local), length_ft=0)

    assert (answer.mph == 15) is applies


@pytest.mark.parametrize(
    ("subdivision", "first", "last", "branch", "speeds"),
    [
        ("first", "Wenatchee", "Seattle", None, [60, 20, 60]),
        ("second", "Everett Jct.", "Vancouver", None,
         [60, 40, 15, 60, 20, 60, 10, 60, 10, 60, 10, 60, 3]),
        ("third", "Seattle", "Centralia", None, [50, 65, 30, 65, 30, 65, 60, 40]),
        ("fourth", "Yakima", "Kanaskat", None, [65, 35, 65, 25, 65, 60, 20, 30, 20, 60]),
        ("fifth", "Lakeview", "Nisqually", "nisqually", [30, 5, 30, 20, 30]),
        ("sixth", "Belmore", "Gate", None, [35, 40]),  # the 35 from Saint Clair includes Belmore
        ("seventh", "Black River", "Sumas", None, [30, 10, 30, 35, 30, 35, 40, 25]),
        ("eighth", "Woodinville", "North Bend", "north-bend", [25, 15]),
        ("ninth", "Arlington Jct.", "Darrington", None, [None]),
        ("tenth", "Lowell Jct.", "Delta Jct.", None, [30]),
        ("eleventh", "Wickersham", "Bellingham", None, [20, 15]),
        ("twelfth", "Anacortes", "Concrete", None, [50]),
        ("thirteenth", "Argo", "Black Diamond", None, [25, 35, 25, 35, 10, 35, 10, 20]),
        ("fourteenth", "Orting", "Lake Kapowsin", "kapowsin", [20, 10]),
        ("fifteenth", "Cle Elum", "Ronald", None, [10, 20]),
    ],
)  # fmt: skip
def test_a_freights_speeds_both_ways(subdivision, first, last, branch, speeds):
    there, back = (between(subdivision, *ends, branch) for ends in ((first, last), (last, first)))

    assert [segment.mph for segment in there.segments] == speeds
    assert [segment.mph for segment in back.segments] == speeds[::-1]


@pytest.mark.parametrize("kind", ["freight", "passenger"])
def test_whichever_side_of_lester_mp_60_is_on_it_is_no_faster_than_60(kind):
    answer = ask(bn("fourth"), "60", kind=kind)

    assert answer.mph == 60
    assert f"west-slope-{kind}" in keys(answer.check)


@pytest.mark.parametrize(
    ("subdivision", "first", "last", "key"),
    [
        ("third", "Seattle", "Argo", "holgate-main-to-mud-track"),
        ("fifth", "Reservation", "South Tacoma", "union-station"),
        ("sixth", "Saint Clair", "Gate", "olympia-switching"),
        ("seventh", "Black River", "Quendall", "boeing-crossing"),
        ("eighth", "Keith", "Woodinville", "heavy-cars"),
        ("ninth", "Arlington Jct.", "Oso", "bridge-10-heavy-cars"),
    ],
)
def test_what_may_bind_on_the_main_track_is_to_be_checked(subdivision, first, last, key):
    found = between(subdivision, first, last, equipment="", heaviest_car_tons=100)

    assert key in keys(found.check)


def test_a_250_ton_crane_may_not_cross_bridge_10():
    found = between("eleventh", "Wickersham", "Bellingham", equipment="wrecking-crane-250-ton")
    [segment] = found.segments

    assert segment.mph == 0
    assert "Bridge 10" in segment.governed_by[0].content.name


def test_the_fifths_doubtful_80_is_entered_as_30():
    segments = between("fifth", "Reservation", "Tenino Jct.").segments
    fastest = max(segments, key=lambda segment: segment.mph)

    assert fastest.mph == 30
    assert "80" in fastest.governed_by[0].content.source_note


def test_the_thirds_lost_figure_is_to_be_checked():
    doubts = [doubt.entry.content for doubt in ask(bn("third"), "39").check]

    assert any(each.no_figure and "38" in str(each.limits) for each in doubts)


def test_nothing_is_in_effect_until_one_minute_past_midnight():
    assert bn("first", pacific("1970-03-03 00:01")).name == "First Subdivision"
    with pytest.raises(NotFoundError, match="No timetable is in effect"):
        bn("first", pacific("1970-03-03 00:00"))
