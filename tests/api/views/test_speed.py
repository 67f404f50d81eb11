import pytest
import time_machine

from tests.support.api import HILL, faults, keys
from tests.support.ledger import DEMO, local, order, publish, slow_order

WEST = {"direction": "west", "train": "freight"}
BEFORE = local("2024-02-01 12:00")

pytestmark = pytest.mark.usefixtures("demo")


def speed(api, mp, **query):
    return api.read(f"{HILL}speed/", **WEST | {"mp": mp} | query)


def test_a_bulletin_is_in_force_from_its_instant(api):
    publish(slow_order(effective="2024-03-01 00:01"), BEFORE)
    assert speed(api, "5.5", at="2024-03-01T00:00:59")["mph"] == 49
    assert speed(api, "5.5", at="2024-03-01T06:01:00Z")["mph"] == 10
    assert speed(api, "5.5", at="2024-03-02T00:00", known_at="2024-01-20T00:00")["mph"] == 49


@pytest.mark.parametrize(
    ("at", "says"), [("2027-03-14T02:30", "no such time"), ("2027-11-07T01:30", "offset")]
)
def test_a_time_that_the_clocks_skip_or_repeat_is_refused(api, at, says):
    assert says in faults(api.get(f"{HILL}speed/", WEST | {"mp": "1", "at": at}))["at"]


def test_work_limits_overnight_are_in_force_the_next_morning(api):
    line = {"key": "gang", "from": "5", "to": "6", "work_limits": True}
    line |= {"starts": "22:00", "ends": "04:00"}
    form_b = order("hill", "2024-03-01 00:01", "track_bulletin", {"form": "B"}, restrictions=[line])
    publish(form_b, BEFORE)
    assert keys(speed(api, "5.5", at="2024-03-02T01:00")["check"]) == ["gang"]
    assert speed(api, "5.5", at="2024-03-02T04:00")["check"] == []


def test_of_two_orders_for_one_instant_the_later_published_governs(api):
    for mph in (15, 20):
        curve = {"key": "curve", "from": "10", "to": "11", "mph": mph}
        publish(order(effective="2024-03-01 00:01", restrictions=[curve]), BEFORE)
    assert speed(api, "10.5")["mph"] == 20


def test_overlapping_slow_orders_and_limits_typed_backward(api):
    for start, end, mph in (("5", "6", 10), ("5.5", "7", 30), ("20", "18", 15)):
        publish(slow_order(start, end, mph))
    assert [speed(api, mp)["mph"] for mp in ("5.7", "6.5", "19")] == [10, 30, 15]


@pytest.mark.parametrize(
    ("direction", "ends"), [("west", ("10.0", "12.5")), ("east", ("11.0", "8.5"))]
)
def test_a_long_train_resumes_when_its_rear_is_clear(api, direction, ends):
    profile = api.read(f"{HILL}profile/", direction=direction, train="freight", length_ft=7920)
    assert [each["mph"] for each in profile["segments"]] == [49, 25, 49]
    assert (profile["segments"][1]["from"], profile["segments"][1]["to"]) == ends


def test_a_slow_order_outlives_a_new_edition(api):
    publish(slow_order(effective="2024-03-01 00:01"), BEFORE)
    edition = DEMO.replace('"1"', '"2"').replace("2024-01-08", "2024-04-01")
    publish(edition.replace("mph: 49", "mph: 45"), BEFORE)
    assert [speed(api, mp)["mph"] for mp in ("5.5", "1")] == [10, 45]


def test_a_kept_answer_is_never_stale(api, django_assert_num_queries):
    hours = {"hours": {"from": "08:00", "to": "09:00"}}
    with time_machine.travel(local("2024-03-01 07:59:59"), tick=False) as clock:
        assert speed(api, "5.5")["mph"] == 49
        with django_assert_num_queries(1):
            speed(api, "5.5")
        publish(slow_order(mph=30))
        publish(slow_order(mph=10, when=hours))
        assert speed(api, "5.5")["mph"] == 30
        clock.shift(1)
        assert speed(api, "5.5")["mph"] == 10


def test_a_track_is_known_by_any_spelling_and_none_means_the_lowest(api):
    publish(slow_order(track="Main 2"))
    assert speed(api, "5.5", track="1")["mph"] == 10  # until two tracks are declared there
    publish(
        order(territories=[{"type": "main_tracks", "from": "0", "to": "9", "tracks": ["1", "2"]}])
    )
    tracks = ({}, {"track": "MT2"}, {"track": "02"}, {"track": "1"}, {"track": "siding"})
    assert [speed(api, "5.5", **track)["mph"] for track in tracks] == [10, 10, 10, 49, None]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("mp", "99"), ("mp", "ten"), ("direction", "up"), ("train", "mixed"), ("line", "x")),
        *(("tons", "-1"), ("tons", "NaN"), ("tons", "1e400"), ("length_ft", "999999999")),
        *(("cars", "1.5"), ("tpob", "1,5"), ("tpob", "."), ("against_current", "maybe")),
        *(("track", "sidding"), ("equipment", "none,crane"), ("engine", ","), ("station", "Birch")),
        *(("lenght_ft", "100"), ("mp", None), ("train", None), ("direction", None)),
    ],
)
def test_a_wrong_parameter_is_named(api, name, value):
    query = {key: given for key, given in (WEST | {"mp": "1", name: value}).items() if given}
    assert list(faults(api.get(f"{HILL}speed/", query))) == [name]


def test_before_the_first_edition_there_is_no_answer(api):
    assert api.get(f"{HILL}speed/", WEST | {"mp": "1", "at": "2020-01-01"}).status_code == 404
