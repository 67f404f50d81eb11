"""One bulletin, and the trip sheet."""

import pytest
import time_machine
from django.utils import timezone

from instructions.ledger.writing.voiding import void
from tests.printing.reading import fetch
from tests.support.ledger import draft, local, order, publish, slow_order

pytestmark = pytest.mark.usefixtures("demo")


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(local("2025-03-03 08:00"), tick=False) as traveller:
        yield traveller


def form(letter, **lists):
    bulletin = publish(order(kind="track_bulletin", heading={"form": letter}, **lists))
    return bulletin, f"/demo/bulletins/{bulletin.pk}/print/"


def test_form_a_shows_a_voided_line_as_such_from_then_on(client, clock):
    ties = {"from": "5.0", "to": "6.0", "mph": 10, "direction": "west", "flag_mp": "3.0"}
    bulletin, path = form("A", restrictions=[ties, {"key": "fill", "mp": "9.0", "mph": 15}])
    clock.shift(3600)
    void(bulletin, bulletin.entries.get(key="fill"), by=None, now=timezone.now(), reason="Mended")
    printed = fetch(client, path)
    assert "Line Limits MPH Track Direction Flag at MP Hours" in printed
    assert "10 All main Westward 3.0 2025-03-03 08:00 CST until voided" in printed
    assert "2 VOID Voided 2025-03-03 09:00 CST: Mended MP 9.0" in printed
    assert "VOID" not in fetch(client, path, at="2025-03-03 08:30")
    assert "Direction: Westward. Flag at MP: 3.0." in fetch(client, path, size="pocket")


def test_form_b_names_who_is_in_charge(client):
    gang = {"from": "5.0", "to": "6.0", "work_limits": True, "in_charge": "Foreman", "stop": True}
    _, path = form("B", restrictions=[gang | {"starts": "22:00", "ends": "04:00", "track": "2"}])
    printed = fetch(client, path)
    assert "2025-03-03 22:00 CST until 2025-03-04 04:00 CST Track 2 — Foreman Stop" in printed


def test_form_b_has_a_lines_daily_hours_in_its_hours_column(client):
    daily = {"hours": {"from": "07:00", "to": "17:00"}}
    _, path = form("B", restrictions=[{"mp": "5.0", "work_limits": True, "when": daily}])
    assert "Hours: From 07:00 to 17:00, 2025-03-03" in fetch(client, path, size="pocket")


def test_form_c_holds_words_and_features(client):
    derail = {"type": "derail", "mp": "7.0", "name": "Portable"}
    _, path = form("C", features=[derail], rules=[{"text": "Poor **footing** at Birch."}])
    printed = fetch(client, path)
    assert "Poor footing at Birch." in printed
    assert "Derail, Portable, MP 7.0" in printed


def test_a_general_order_says_what_it_replaces_and_cancels(client):
    curve = {"key": "curve", "from": "10.0", "to": "11.0", "mph": 15}
    station = {"name": "Cedar", "mp": "20.0"}
    bulletin = publish(order(restrictions=[curve], stations=[station], cancel=["snow"]))
    printed = fetch(client, f"/demo/bulletins/{bulletin.pk}/print/")
    assert "15 MP 10.0 to MP 11.0" in printed
    assert "Cedar, MP 20.0" in printed
    assert "It replaces Curve: 25 mph" in printed
    assert "It cancels SI-14 Snow" in printed


def test_a_draft_is_not_printed(client):
    for pk in (draft(slow_order()).pk, 10**30):
        assert client.get(f"/demo/bulletins/{pk}/print/").status_code == 404


def test_the_trip_sheet_lists_speeds_in_travel_order(client):
    trip = {"from": "Alder", "to": "Delta", "train": "freight", "length_ft": 5280}
    trip["detail"] = "full"
    assert "in force on this route: none" in fetch(client, "/demo/trip/print/", **trip)
    publish(slow_order())
    printed = fetch(client, "/demo/trip/print/", **trip)
    listed = printed.text.partition("Intravelorder")[2]
    marks = ["0.04949mph", "5.010TEMPORARY", "7.04949mph", "10.025", "12.04949mph", "120.04040mph"]
    places = [listed.index(mark) for mark in marks]
    assert places == sorted(places)
    assert "Track Bulletin No. 1 (Form A)" in printed
    assert "10 mph 5.0 miles west of Alder, Hill Subdivision" in printed
