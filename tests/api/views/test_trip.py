import pytest

from instructions.ledger.writing import voiding
from tests.support.api import DEMO, faults, keys
from tests.support.ledger import local, order, publish, slow_order

BEFORE = local("2024-02-01 12:00")
ASKED = {"from": "Alder", "to": "Delta", "train": "freight"}

pytestmark = pytest.mark.usefixtures("demo")


def trip(api, **query):
    return api.read(f"{DEMO}trip/", **ASKED | query)


def coming(sheet):
    return [(row["kind"], row["at"][11:16], row["mp"], row["mph"]) for row in sheet["upcoming"]]


def test_a_warm_trip_is_one_query_and_one_for_each_subdivision(api, django_assert_num_queries):
    assert trip(api)["length_miles"] == 72.2
    with django_assert_num_queries(3):
        trip(api, length_ft=100)


def test_only_bulletins_on_the_route_and_for_this_train_apply(api):
    publish(slow_order("5", "6", 10, key="ours"))
    publish(slow_order("10.2", "10.4", 30, key="not-the-lowest"))
    publish(slow_order("20", "21", 10, key="further-on"))
    publish(slow_order("7", "8", 10, key="other-way", direction="east"))
    publish(slow_order("7", "8", 10, key="other-class", train="passenger"))
    note = [{"key": "form-c", "text": "Ballast is piled beside the track."}]
    publish(order("hill", "now", "track_bulletin", {"form": "C"}, rules=note))
    sheet = trip(api, to="Birch")
    applying = [key for bulletin in sheet["bulletins"] for key in keys(bulletin["entries"])]
    assert applying == ["ours", "not-the-lowest", "form-c"]
    assert set(applying) <= {key for row in sheet["rows"] for key in keys(row["entries"])}


def test_what_starts_or_ends_within_twelve_hours_is_marked(api):
    publish(slow_order("5", "6", 10, effective="2024-03-01 10:00", ends="2024-03-01 14:00"), BEFORE)
    publish(slow_order("110", "111", 15, "valley", "2024-03-01 20:00"), BEFORE)
    publish(slow_order("7", "8", 20, effective="2024-03-01 20:01"), BEFORE)
    sheet = trip(api, at="2024-03-01T08:00")
    assert coming(sheet) == [
        ("starts", "10:00", "5.0", 10),
        ("ends", "14:00", "5.0", 10),
        ("starts", "20:00", "111.0", 15),
    ]
    assert all(row in sheet["rows"] for row in sheet["upcoming"])
    assert len(coming(trip(api, at="2024-03-01T09:59"))) == 4
    assert coming(trip(api, at="2024-03-01T08:00", known_at="2024-01-20T00:00")) == []


def test_a_lower_speed_that_an_expiry_brings_back_is_marked(api):
    raised = [{"key": "curve", "from": "10", "to": "11", "mph": 45}]
    expires = {"expires": "2024-03-01 12:00"}
    publish(order("hill", "2024-02-20 00:01", heading=expires, restrictions=raised), BEFORE)
    assert coming(trip(api, at="2024-03-01T08:00")) == [
        ("starts", "12:00", "10.0", 25),
        ("ends", "12:00", "10.0", 45),
    ]


def test_a_void_after_the_departure_is_marked(api, cast):
    bulletin = publish(slow_order(effective="2024-02-20 00:01"), BEFORE)
    voiding.void(
        bulletin,
        by=cast.superintendent,
        reason="Repaired",
        confirmed=True,
        now=local("2024-03-01 09:00"),
    )
    assert coming(trip(api, at="2024-03-01T08:00")) == [("ends", "09:00", "5.0", 10)]


def test_hours_that_open_in_the_hour_that_the_clocks_skip(api):
    publish(
        slow_order(effective="2024-02-20 00:01", when={"hours": {"from": "02:30", "to": "05:00"}}),
        BEFORE,
    )
    assert [at for _, at, *_ in coming(trip(api, at="2024-03-10T00:00"))] == ["03:00", "05:00"]


def test_the_network_is_never_stale(api):
    assert "to" in faults(api.get(f"{DEMO}trip/", ASKED | {"to": "Cedar"}))
    cedar = [{"key": "cedar", "name": "Cedar", "mp": "5"}]
    expires = {"expires": "2024-04-01 00:01"}
    publish(order("hill", "2024-03-01 00:01", heading=expires, stations=cedar), BEFORE)
    for at, status in (("03-05", 200), ("02-28", 400), ("03-31", 200), ("04-02", 400)):
        asked = ASKED | {"to": "Cedar", "at": f"2024-{at}T00:00"}
        assert api.get(f"{DEMO}trip/", asked).status_code == status
        assert trip(api, to="Birch", at=asked["at"])["length_miles"] == 15


def test_two_routes_are_listed_and_via_chooses(api):
    delta = {"key": "delta", "name": "Delta", "mp": "100"}
    delta["junctions"] = {"subdivision": "hill", "station": "Birch"}
    publish(order("valley", stations=[delta]))
    response = api.get(f"{DEMO}trip/", ASKED | {"to": "Summit"})
    assert "more than one route" in faults(response)["via"]
    lengths = [
        trip(api, to="Summit", via=r["via"])["length_miles"] for r in response.json()["routes"]
    ]
    assert lengths == [35, 52.2]


def test_before_the_first_edition_there_is_no_trip(api):
    assert api.get(f"{DEMO}trip/", ASKED | {"at": "2020-01-01"}).status_code == 404
