"""Answers worked out from the Pacific Division's special instructions (model-labelled)."""

import pytest

from instructions.domain.mileposts import MILE
from instructions.domain.speed import Leg, profile
from instructions.ledger.heads import NotFoundError
from tests.support import ledger
from tests.support.values import MONDAY_NOON, ask, train

SAMPLES = ["bn"]
pytestmark = pytest.mark.usefixtures("samples", "db")


def bn(subdivision, at=MONDAY_NOON):
    return ledger.timetable(subdivision, at, railroad="bn")


def pacific(written):
    return ledger.local(written, "America/Los_Angeles")


def between(subdivision, first, last, **facts):
    timetable = bn(subdivision)
    line = timetable.line()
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


def test_a_250_ton_crane_may_not_cross_bridge_10():
    eleventh = bn("eleventh")
    leg = Leg.whole(eleventh, eleventh.line(), forward=True)
    [crane] = [slug for slug in eleventh.equipment if "250" in slug]

    found = profile([leg], train(equipment=crane), MONDAY_NOON)

    assert 0 in [segment.mph for segment in found.segments]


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
