import gzip
import json

import pytest
import time_machine
from django.db import connection

from tests.support import ledger
from tests.support.api import DEMO, HILL, Caller, faults, keys
from tests.support.ledger import local


def test_gives_all_that_is_in_force(anyone):
    hill = anyone.read(HILL)
    assert (hill["name"], hill["division"], hill["length_miles"]) == (
        "Hill Subdivision",
        "north",
        52.2,
    )
    assert hill["lines"]["main"]["directions"] == ["west", "east"]
    assert [(s["name"], s["mp"], s["miles_to_next"]) for s in hill["stations"]] == [
        ("Alder", "0.0", 15.0),
        ("Birch", "15.0", 37.2),
        ("Summit", "50.0X", None),
    ]
    assert [(rule["key"], rule["scope"]) for rule in hill["rules"]] == [
        ("snow", "subdivision"),
        ("radio", "division"),
    ]
    assert hill["restrictions"][0]["bulletin"]["effective"] == "2024-01-08T00:01:00-06:00"


def test_reads_the_past_as_it_was_and_as_it_was_known(anyone):
    late = ledger.slow_order(effective="2024-03-01 08:00", key="slow")
    ledger.publish(late, now=local("2024-03-02 08:00"))

    def slow(**moment):
        return "slow" in keys(anyone.read(HILL, **moment)["restrictions"])

    assert not slow(at="2024-03-01T07:59")
    assert slow(at="2024-03-01T08:00")
    assert slow(at="2024-03-01T14:00:00Z")
    assert not slow(at="2024-03-01T08:00", known_at="2024-03-01T09:00")


@pytest.mark.parametrize("path", ["subdivisions/", "subdivisions/hill/rules/", "bulletins/"])
def test_a_moment_before_the_first_edition_is_not_found(anyone, path):
    response = anyone.get(DEMO + path, {"at": "2020-01-01"})
    assert response.status_code == 404
    assert "No timetable is in effect" in response.json()["detail"]


def test_the_etag_follows_publications_effective_times_and_expiries(anyone):
    def changed_by(moment):
        nonlocal etag
        with time_machine.travel(local(moment), tick=False):
            response = anyone.get(HILL, headers={"If-None-Match": etag})
        etag = response["ETag"]
        return {200: True, 304: False}[response.status_code]

    etag = anyone.get(HILL)["ETag"]
    elsewhere = ledger.slow_order("110.0", "111.0", subdivision="valley")
    ledger.publish(elsewhere, now=local("2024-06-01 05:00"))
    assert not changed_by("2024-06-01 06:00")
    timed = ledger.slow_order(effective="2024-06-01 08:00", ends="10:00")
    ledger.publish(timed, now=local("2024-06-01 07:00"))
    times = ("07:00", "07:59:59", "08:00", "09:59:59", "10:00")
    assert [changed_by(f"2024-06-01 {at}") for at in times] == [True, False, True, False, True]


def test_is_compressed_for_those_who_ask_and_kept_by_no_proxy(anyone):
    zipped = anyone.get(HILL, headers={"Accept-Encoding": "gzip"})
    assert json.loads(gzip.decompress(zipped.content)) == anyone.read(HILL)
    again = anyone.get(HILL, headers={"Accept-Encoding": "gzip", "If-None-Match": zipped["ETag"]})
    assert (again.status_code, again.content, again["ETag"]) == (304, b"", zipped["ETag"])
    for response in (zipped, again):
        assert response["Cache-Control"] == "private, no-cache"
        assert "Accept-Encoding, Authorization" in response["Vary"]


def test_a_warm_read_with_a_token_is_one_query(cast, private, django_assert_num_queries):
    crew = Caller(cast.crew)
    crew.read(HILL)
    with django_assert_num_queries(2):
        crew.read(HILL)
        crew.read(f"{HILL}restrictions/")


def test_lists_the_subdivisions_but_not_one_that_is_only_drafted(anyone):
    ledger.draft(ledger.order("secret", name="Secret", directions=["up", "down"]))
    rows = anyone.rows(f"{DEMO}subdivisions/", limit=1)
    assert [(row["slug"], row["division"]) for row in rows] == [("hill", "north"), ("valley", None)]
    assert anyone.get(f"{DEMO}subdivisions/secret/").status_code == 404
    assert "subdivision" in faults(anyone.get(f"{DEMO}feed/?subdivision=secret"))


def test_tells_what_changed_between_two_moments(anyone):
    curve = {"key": "curve", "from": "10.0", "to": "11.0", "mph": 20}
    order = ledger.order(restrictions=[curve], rules=[{"key": "ice", "text": "Ice"}], cancel="snow")
    ledger.publish(order, now=local("2024-03-01 08:00"))
    changes = anyone.read(f"{HILL}changes/", **{"from": "2024-02-01"})
    assert {name: keys(rows) for name, rows in changes.items()} == {
        "added": ["ice"],
        "changed": ["curve"],
        "removed": ["snow"],
    }
    assert [changes["changed"][0][side]["mph"] for side in ("before", "after")] == [25, 20]
    assert not any(anyone.read(f"{HILL}changes/?from=2024-02-01&to=2024-02-02").values())
    assert "from" in faults(anyone.get(f"{HILL}changes/?from=2024-02-02&to=2024-02-01"))


def test_postgres_plans_the_warm_query_once_a_connection(anyone):
    anyone.read(HILL)
    with connection.cursor() as cursor:
        cursor.execute("SELECT statement FROM pg_prepared_statements")
        prepared = [statement for (statement,) in cursor]
    assert prepared
    assert all("instructions_token" in each or "last.serial" in each for each in prepared)
