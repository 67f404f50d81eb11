from datetime import UTC, datetime

import pytest

from instructions.domain.entry.mileposts import MILE
from instructions.domain.speeds.governing import profile
from instructions.domain.speeds.reaches import Leg
from instructions.domain.trips.speed_lookup import ask_speed
from tests.support.values import MONDAY_NOON, ask, keys, span, steps, timetable_of, train


def hill(*restrictions, maximum=49, **lists):
    base = [span(0, 30, key="maximum", mph=maximum)] if maximum else []
    return timetable_of(mileposts=[span(0, 30)], restrictions=[*base, *restrictions], **lists)


def test_overlapping_restrictions_are_both_kept_and_the_lower_governs():
    timetable = hill(span(5, 6, key="ten", mph=10), span("5.5", 7, key="thirty", mph=30))

    assert (ask(timetable, "5.7").mph, keys(ask(timetable, "5.7").governed_by)) == (10, ["ten"])
    assert ask(timetable, "6.5").mph == 30


def test_limits_may_be_given_in_either_order():
    assert ask(hill(span(20, 18, mph=10)), "19").mph == 10


@pytest.mark.parametrize("direction", ["west", "east"])
@pytest.mark.parametrize("mp", ["10", "11"])
def test_at_a_boundary_the_lower_side_governs(mp, direction):
    assert ask(hill(span(10, 11, mph=25)), mp, direction, length_ft=0).mph == 25


def test_a_restriction_holds_until_the_rear_has_cleared():
    timetable = hill(span(10, 11, mph=25))

    assert ("10.0", "12.5", 25) in steps(timetable, "west", length_ft=7920)
    assert ("11.0", "8.5", 25) in steps(timetable, "east", length_ft=7920)


def test_head_end_only_lets_the_train_go_at_the_limit():
    timetable = hill(span(10, 11, mph=25, head_end_only=True))

    assert ("10.0", "11.0", 25) in steps(timetable, length_ft=7920)
    assert ask(timetable, "11.1").check == []


def test_with_no_length_what_is_lower_within_three_miles_behind_is_to_be_checked():
    timetable = hill(span(10, 11, key="curve", mph=25))

    assert [keys(ask(timetable, mp).check) for mp in ("9", "14", "14.1")] == [[], ["curve"], []]
    assert ask(timetable, "14").check[0].needs == {"length_ft"}
    assert ask(timetable, "14", length_ft=100).check == []


def test_a_restriction_at_one_point_is_not_lost_from_the_profile():
    assert ("12.0", "12.0", 10) in steps(hill({"mp": "12", "mph": 10}), length_ft=0)


def test_a_restriction_at_the_very_end_holds_a_long_train_too():
    assert steps(hill({"mp": "30", "mph": 10}), length_ft=5280)[-1] == ("30.0", "30.0", 10)


def test_track_with_no_speed_has_none_on_record_even_under_a_rear_or_an_engine_limit():
    engine = {"key": "engine", "mph": 70, "when": {"engine": {"one_of": "GP9"}}}
    timetable = hill(span(0, 10, key="first", mph=40), span(12, 30, mph=40), engine, maximum=None)

    answer = ask(timetable, "10.5", length_ft=5280, engine="gp-9")

    assert (answer.mph, sorted(keys(answer.check))) == (None, ["engine", "first"])
    assert ("10.0", "12.0", None) in steps(timetable, length_ft=5280, engine="GP9")


def test_direction_class_and_track_narrow_a_restriction():
    timetable = hill(
        span(1, 2, mph=10, direction="east"),
        span(5, 6, mph=20, train="passenger"),
        span(10, 11, mph=30, track="Main 2"),
        span(15, 16, mph=5, track="siding"),
        territories=[span(0, 30, type="main_tracks", tracks=["1", "2"])],
    )

    assert [ask(timetable, "1.5", way).mph for way in ("west", "eastward")] == [49, 10]
    assert [ask(timetable, "5.5", kind=kind).mph for kind in ("freight", "passenger")] == [49, 20]
    assert [ask(timetable, "10.5", track=track).mph for track in ("1", "2", "")] == [49, 30, 30]
    assert [ask(timetable, "15.5", track=track).mph for track in ("", "siding")] == [49, 5]


def test_a_siding_with_no_speed_of_its_own_does_not_take_the_main_tracks():
    assert ask(hill(), "5", track="siding").mph is None


@pytest.mark.parametrize(
    ("bound", "mph"),
    [({"over": 80}, 49), ({"at_least": 80}, 20), ({"under": 80}, 49), ({"at_most": 80}, 20)],
)
def test_a_bound_says_whether_it_includes_its_edge(bound, mph):
    assert ask(hill(span(0, 9, mph=20, when={"tpob": bound})), "5", tpob=80).mph == mph


def test_a_when_without_its_fact_is_checked_and_an_unless_is_not_granted():
    timetable = hill(
        span(0, 9, key="heavy", mph=20, when={"tpob": {"over": 80}, "cars": {"over": 50}}),
        span(0, 9, mph=40, unless={"cars": {"at_most": 50}}),
    )

    unknown = ask(timetable, "5", tpob=90)

    assert (unknown.mph, keys(unknown.check), unknown.check[0].needs) == (40, ["heavy"], {"cars"})
    assert (ask(timetable, "5", cars=50).mph, ask(timetable, "5", cars=50).check) == (49, [])


def test_an_engine_that_is_not_listed_holds_the_whole_train():
    timetable = hill({"mph": 35, "when": {"engine": {"not_one_of": ["EF418", "GF425"]}}})

    assert [ask(timetable, "5", engine=e).mph for e in ("ef-418", "EF418 X1")] == [49, 35]


@pytest.mark.parametrize(
    ("day", "hour", "mph"), [(1, 21, 49), (1, 22, 15), (2, 1, 15), (2, 4, 49), (1, 1, 49)]
)
def test_hours_past_midnight_belong_to_the_day_on_which_they_began(day, hour, mph):
    night = {"hours": {"from": "22:00", "to": "04:00"}, "days": "mon"}
    at = datetime(2001, 1, day, hour, tzinfo=UTC)

    assert ask(hill(span(0, 9, mph=15, when=night)), "5", at=at).mph == mph


@pytest.mark.parametrize(
    "says",
    [
        {"named_speed": "restricted"},
        {"work_limits": True},
        {"no_figure": True, "text": "Lost."},
        {"stop": True, "mph": 20},
    ],
)
def test_a_restriction_that_no_figure_can_stand_for_is_always_to_be_checked(says):
    timetable = hill(span(4, 6, key="odd", **says), span(0, 9, mph=5))
    leg = Leg.whole(timetable, timetable.line(), forward=True)

    assert keys(ask(timetable, "5").check) == ["odd"]
    assert keys(profile([leg], train(), MONDAY_NOON).segments[0].check) == ["odd"]


def test_a_limit_at_a_station_without_a_milepost_governs_only_as_far_as_is_certain():
    stations = [{"name": "A", "mp": "10"}, {"name": "B"}, {"name": "C", "mp": "20"}]
    slow = {"key": "slow", "from": "5", "to_station": "B", "mph": 10}
    timetable = hill(slow, stations=stations)

    answers = [ask(timetable, mp, length_ft=0) for mp in ("8", "15", "25")]

    assert [(each.mph, keys(each.check)) for each in answers] == [
        (10, []),
        (49, ["slow"]),
        (49, []),
    ]


def test_a_limit_governs_at_its_known_end_even_if_the_other_may_lie_on_either_side():
    slow = {"key": "slow", "from": "5", "to_station": "B", "mph": 10}
    timetable = hill(slow, stations=[{"name": "B"}])

    assert [ask(timetable, mp, length_ft=0).mph for mp in ("4", "5", "6")] == [49, 10, 49]


@pytest.mark.parametrize("place", [{"place": "Over the old bridge"}, {"station": "Elsewhere"}])
def test_what_cannot_be_placed_is_checked_all_along_the_line(place):
    timetable = hill({"key": "lost", "mph": 10, **place})

    assert [keys(ask(timetable, mp).check) for mp in ("0", "30")] == [["lost"], ["lost"]]


def test_the_rear_is_still_held_on_the_next_subdivision():
    first, second = hill(span(29, 30, mph=10)), hill(maximum=40)
    route = [Leg.whole(each, each.line(), forward=True) for each in (first, second)]

    segments = profile(route, train(length_ft=10560), MONDAY_NOON).segments

    assert [(each.end / MILE, each.mph) for each in segments] == [(29, 49), (32, 10), (60, 40)]


@pytest.mark.parametrize(
    ("written", "asked", "mph"),
    [
        ("1 and 2", "2", 10),
        ("02", "2", 10),
        ("North Main", "north", 10),
        ("East siding", "siding", 10),
        ("1 and 2", "12", 49),
        ("North Main", "south main", 49),
    ],
)
def test_a_track_is_matched_however_its_name_is_written(written, asked, mph):
    declared = span(0, 30, type="main_tracks", tracks=["1", "2", "12", "North", "South"])
    orders = span(5, 6, mph=10, track=written), span(5, 6, mph=15, track="siding")
    timetable = hill(*orders, territories=[declared])

    assert ask(timetable, "5.5", track=asked).mph == mph


def test_west_westward_and_westbound_are_one_direction():
    timetable = hill(span(5, 6, mph=10, direction="westward"), directions=("westbound", "east"))

    assert [ask(timetable, "5.5", way).mph for way in ("west", "eastbound")] == [10, 49]


@pytest.mark.parametrize(
    ("station", "facts", "check"),
    [(2, {}, ["slow"]), (2, {"length_ft": 9000}, ["slow"]), (2, {"length_ft": 0}, []), (3, {}, [])],
)
def test_in_station_order_what_ended_a_station_behind_is_to_be_checked(station, facts, check):
    slow = {"key": "slow", "from_station": "A", "to_station": "B", "mph": 10}
    timetable = timetable_of(
        stations=[{"name": name} for name in "ABCDE"], restrictions=[{"mph": 49}, slow]
    )
    leg = Leg(timetable, timetable.line(), station * MILE, 4 * MILE, True, by_station=True)

    assert keys(profile([leg], train(**facts), MONDAY_NOON).check) == check


def test_with_no_length_the_rear_may_be_off_the_line_for_three_miles():
    assert [ask(hill(), mp).rear_unknown for mp in ("2.9", "3.0")] == [True, False]
    assert not ask(hill(), "2.9", length_ft=5280).rear_unknown


def test_at_a_station_the_order_of_stations_rules_out_those_without_mileposts():
    places = {"A": "0", "B": None, "C": None, "D": "20", "E": None, "F": "30"}
    stations = [{"name": name, "mp": mp} for name, mp in places.items()]
    timetable = hill(
        *({"key": name, "station": name, "mph": 10} for name in "BCE"), stations=stations
    )
    asked = {"station": "D", "direction": "west", "train": "freight", "length_ft": "5000"}

    assert keys(ask_speed(timetable, asked, MONDAY_NOON).answer.check) == ["C"]
