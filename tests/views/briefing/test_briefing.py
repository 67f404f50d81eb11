import re
from datetime import timedelta

import pytest
import time_machine

from instructions.models import Railroad
from tests.printing.reading import Printed
from tests.support.crew import acknowledge_all, acts, strike, works
from tests.support.ledger import DEMO, PASSWORD, local, order, publish, slow_order
from tests.support.pages import read

TRIP = "/demo/trip/?from=alder&to=Delta&train=freight&length_ft=6000"


def sign_in(client, username="crew"):
    typed = {"username": username, "password": PASSWORD}
    return client.post("/accounts/login/", typed, follow=True)


def trips(client):
    page = read(client.get("/my/")).by_id["main"]
    return {a.text: href for a in page.all("a") if "/trip/?" in (href := a.attributes["href"])}


def test_signing_in_opens_it(client, cast):
    works(cast.crew, "hill")
    assert "/accounts/login/" in read(client.get("/")).links
    page = read(sign_in(client))
    headings = [each.text for each in page.all("h2")]
    assert headings == ["To acknowledge: 1", "Slow orders and work limits", "My last trip: none"]
    assert "Hill Subdivision: none" in page.text


def test_todays_orders_come_first_by_the_railroads_date(client, cast):
    def notice(title, effective):
        return order(effective=effective, kind="notice", heading={"title": title, "text": "Read."})

    now = local("2024-06-05 22:00")  # already the 6th in UTC
    publish(slow_order(effective="2024-06-05 06:00"), now - timedelta(days=3))
    publish(slow_order("7.0", "8.0"), now - timedelta(days=2))
    publish(notice("Today", "2024-06-05 23:00"), now - timedelta(days=1, hours=1))
    publish(notice("Yesterday", "now"), now - timedelta(days=1))
    publish(slow_order("9.0", "9.5", effective="2024-06-06 06:00"), now - timedelta(hours=1))
    with time_machine.travel(now):
        client.force_login(works(cast.crew, "hill"))
        cards = [next(each.all("h3")).text for each in read(client.get("/my/")).all("article")]
    assert cards == [
        "Today Track Bulletin No. 1 (Form A)",
        "Today Notice No. 1 Today",
        "Track Bulletin No. 2 (Form A)",
        "Notice No. 2 Yesterday",
        "Track Bulletin No. 3 (Form A)",
        "Timetable No. 1",
    ]


def test_todays_orders_come_first_across_railroads(client, cast):
    now = local("2024-06-05 12:00")
    other = DEMO.replace("slug: demo, name: Demo Lines", "slug: zenith, name: Zenith Railway")
    publish(other, local("2024-01-01 12:00"))
    works(cast.crew, "hill")
    member = cast.crew.memberships.create(railroad=Railroad.objects.get(slug="zenith"), role="crew")
    member.subdivisions.set(member.railroad.scopes.filter(slug="hill"))
    for days in (2, 0):
        for railroad in ("demo", "zenith"):
            publish(slow_order() | {"railroad": railroad}, now - timedelta(days=days, hours=1))
    with time_machine.travel(now):
        client.force_login(cast.crew)
        page = read(client.get("/my/"))
    cards = [next(each.all("h3")) for each in page.all("article")]
    assert [(each.text, each.links[0].split("/")[1]) for each in cards] == [
        ("Today Demo Lines: Track Bulletin No. 2 (Form A)", "demo"),
        ("Today Zenith Railway: Track Bulletin No. 2 (Form A)", "zenith"),
        ("Demo Lines: Track Bulletin No. 1 (Form A)", "demo"),
        ("Zenith Railway: Track Bulletin No. 1 (Form A)", "zenith"),
        ("Demo Lines: Timetable No. 1", "demo"),
        ("Zenith Railway: Timetable No. 1", "zenith"),
    ]
    assert page.by_id["to-acknowledge"].text == "To acknowledge: 6"


def test_a_bulletins_lines_for_other_places_go_by_their_published_names(client, cast):
    rules = [{"number": "9", "text": "Sound the horn."}]
    everywhere = {
        "subdivisions": [{"slug": slug, "rules": rules} for slug in ("hill", "valley")],
        "divisions": [{"slug": "north", "rules": rules}],
    }
    publish(order() | everywhere)
    client.force_login(works(cast.crew, "valley"))
    card = next(read(client.get("/my/")).all("article"))
    for name in ("Valley Subdivision", "Hill Subdivision", "North Division"):
        assert f"New {name}" in card.text


def test_slow_orders_stay_listed_in_milepost_order_once_acknowledged(client, cast):
    client.force_login(works(cast.crew, "hill", "valley"))
    publish(slow_order("20.0", "21.0", 25, train="freight", text="Watch for the gang."))
    publish(slow_order("5.0", "6.0", 10))
    publish(slow_order("1.0", "2.0", 15, effective="2999-01-01 06:00"))
    strike(publish(slow_order("8.0", "9.0", 5)))
    heat = {"restrictions": [{"key": "heat", "mph": 30}]}
    everywhere = order(heading={"expires": "2998-01-01 00:00"}) | {"subdivisions": []}
    publish(everywhere | {"system": heat})
    acknowledge_all(client)
    assert not acts(client)
    section = read(client.get("/my/")).by_id["slow-orders-demo"]
    rows = [each.text for each in section.all("li")]
    assert [row.split()[0] for row in rows] == ["10", "25", "15", "30"]
    assert "freight" in rows[1] and "Watch for the gang." in rows[1]
    assert "Upcoming" in rows[2] and "from 2999-01-01 06:00" in rows[2]
    headings = [each.text for each in section.all("h3")]
    assert headings == ["Hill Subdivision", "Valley Subdivision: see below", "All subdivisions"]


GATES = {"title": "Gates out", "mp": "12.0", "text": "Stop and protect. Do not exceed 10 MPH."}
DERAIL = {"type": "derail", "name": "Portable derail", "mp": "3.0"}
FORM_C = {"kind": "track_bulletin", "heading": {"form": "C"}}
HEAT = {"text": "Do not exceed 30 MPH in the heat.", "expires": "2998-01-01 00:00"}


@pytest.mark.parametrize(
    ("bulletin", "words"),
    [
        (order(**FORM_C, rules=[GATES]), f"Read MP 12.0 · Gates out {GATES['text']}"),
        (order(**FORM_C, features=[DERAIL]), "Read MP 3.0 · Portable derail Track Bulletin"),
        (order(heading=HEAT), f"Read {HEAT['text']} General Order No. 1 until"),
    ],
)
def test_none_is_never_said_beside_something_temporary(client, cast, bulletin, words):
    def says_none():
        page = "Temporary restrictions: none" in read(client.get("/demo/hill/")).text
        pdfs = (client.get("/demo/hill/print/", {"detail": each}) for each in ("short", "full"))
        return {page, *("restrictions in force: none" in Printed(e.getvalue()) for e in pdfs)}

    client.force_login(works(cast.crew, "hill", "valley"))
    assert says_none() == {True}
    publish(bulletin)
    assert "Derail, Portable" not in read(client.get("/my/")).text
    acknowledge_all(client)
    section = read(client.get("/my/")).by_id["slow-orders-demo"]
    assert [e.text for e in section.all("h3")] == ["Hill Subdivision", "Valley Subdivision: none"]
    assert section.text.count(words) == 1 and says_none() == {False}


def test_a_bulletins_lines_are_in_milepost_order(client, cast):
    lines = [{"mp": mp, "mph": 10} for mp in ("31.0X", "20.0", "5.0", "32.0")]
    publish(order(kind="track_bulletin", heading={"form": "A"}, restrictions=lines))
    client.force_login(works(cast.crew, "hill"))
    card = next(read(client.get("/my/")).all("article"))
    assert re.findall(r"MP (\S+)", card.text) == ["5.0", "20.0", "32.0", "31.0X"]


def test_the_last_trip_outlasts_signing_out_and_is_each_persons_own(client, cast):
    sign_in(client)
    client.get(f"{TRIP}&at=2024-06-01T12:00")
    client.get("/demo/trip/?from=Birch&to=Delta&train=freight", headers={"X-Saving-Copy": "1"})
    client.get("/demo/trip/?from=Birch&to=Nowhere&train=freight")
    client.post("/accounts/logout/")
    sign_in(client, "editor")
    assert trips(client) == {}
    client.get("/demo/trip/?from=Birch&to=Summit&train=passenger")
    assert next(iter(trips(client))) == "Birch to Summit"
    sign_in(client)
    assert trips(client) == {
        "Alder to Delta": TRIP,
        "Return trip": "/demo/trip/?from=Delta&to=alder&train=freight&length_ft=6000",
    }


@pytest.mark.parametrize("lost", ["access", "cookie"])
def test_a_last_trip_that_cannot_be_read_is_left_out(client, cast, lost):
    sign_in(client, "stranger")
    client.get(TRIP)
    assert trips(client)
    if lost == "access":
        Railroad.objects.update(public=False)
    else:
        client.cookies["last_trips"] = "not:signed"
    assert trips(client) == {}
