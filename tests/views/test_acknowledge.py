import re
from datetime import timedelta
from uuid import uuid4

import pytest
import time_machine
from django.utils import timezone

from instructions.models import Acknowledgment
from tests.support import ledger
from tests.support.crew import acknowledge, acknowledge_all, acts, strike, words, works
from tests.support.ledger import order, publish, slow_order

FORM_A = "Track Bulletin No. 1 (Form A)"
CURVE = {"key": "curve", "name": "Curve", "from": "10.0", "to": "11.0"}


@pytest.fixture
def crew(client, cast):
    """He works the Hill Subdivision, and is up to date."""
    client.force_login(works(cast.crew, "hill"))
    acknowledge_all(client)
    return client


def test_he_picks_his_subdivisions(client, cast):
    client.force_login(cast.crew)
    assert "chosen no subdivisions" in client.get("/my/").text
    client.post("/my/subdivisions/demo/", {"subdivision": ["valley"]})
    assert "Valley Subdivision" in client.get("/my/").text
    assert list(acts(client)) == ["Timetable No. 1"]
    for wrong in ("north", "nowhere", "\x00"):
        assert client.post("/my/subdivisions/demo/", {"subdivision": wrong}).status_code == 400
    assert cast.crew.memberships.get().subdivisions.get().slug == "valley"


def test_none_is_said_in_words(crew):
    publish(slow_order("110.0", "111.0", subdivision="valley"))
    ledger.draft(slow_order())
    assert "None. Nothing is new or changed on your subdivisions" in crew.get("/my/").text


def test_a_slow_order_is_due_until_acknowledged(crew):
    publish(slow_order(mph=15))
    assert "New Hill Subdivision Temporary 15 mph MP 5.0 to MP 6.0" in words(crew.get("/my/"))
    act = acts(crew)[FORM_A]
    acknowledge(crew, act)
    acknowledge(crew, act)
    assert not acts(crew)
    done = Acknowledgment.objects.get(bulletin__kind="track_bulletin")
    assert done.made_at == done.received_at


def test_changed_speeds_and_words_are_marked(crew):
    snow = {"key": "snow", "number": "SI-14", "title": "Snow"}
    text = "Lower the flanger blades when a train passes."
    publish(order(restrictions=[CURVE | {"mph": 20}], rules=[snow | {"text": text}]))
    page = crew.get("/my/").text
    assert re.findall(r"<del>(\w+)</del>.*?<ins>(\w+)</ins>", page) == [
        ("25", "20"),
        ("Raise", "Lower"),
    ]


def test_a_removal_and_a_divisions_order_are_shown(crew):
    publish(order(cancel=["detector"]))
    radio = {"key": "radio", "number": "2", "title": "Radio", "text": "Test it twice."}
    publish(order() | {"subdivisions": [], "divisions": [{"slug": "north", "rules": [radio]}]})
    page = words(crew.get("/my/"))
    assert "Removed Hill Subdivision Struck out: Hot box detector" in page
    assert "Changed North Division" in page


def test_what_is_still_to_come_is_due_and_says_so(crew):
    publish(slow_order(effective=(timezone.now() + timedelta(days=3)).isoformat()))
    assert "Upcoming Takes effect" in words(crew.get("/my/"))
    assert list(acts(crew)) == [FORM_A]


def test_a_void_makes_it_due_again_however_long_he_is_away(crew, cast):
    lines = [{"from": "5.0", "to": "6.0", "mph": 10}, {"from": "7.0", "to": "8.0", "mph": 15}]
    bulletin = publish(order(kind="track_bulletin", heading={"form": "A"}, restrictions=lines))
    old = acts(crew)[FORM_A]
    acknowledge(crew, old)
    strike(bulletin, bulletin.entries.order_by("pk").first())

    page = words(crew.get("/my/"))
    assert "Void Hill Subdivision Struck out: 10 mph, MP 5.0 to MP 6.0" in page
    assert "<del>10 mph" in crew.get("/my/").text
    assert "Rail replaced" in page
    assert "MP 7.0" not in page.partition("Slow orders")[0]
    acknowledge(crew, old)  # from a page made before the void
    assert list(acts(crew)) == [FORM_A]
    acknowledge_all(crew)
    assert not acts(crew)

    strike(bulletin)
    with time_machine.travel(timezone.now() + timedelta(days=60)):
        crew.force_login(cast.crew)
        assert "no longer to be followed" in crew.get("/my/").text
        acknowledge_all(crew)
        assert not acts(crew)
        assert FORM_A not in crew.get("/my/").text


def test_a_voided_order_shows_what_returns(crew):
    bulletin = publish(order(restrictions=[CURVE | {"mph": 20}]))
    acknowledge_all(crew)
    strike(bulletin)
    assert "in force again. Curve: [was 20 ] now 25 mph" in words(crew.get("/my/"))


def test_an_edition_does_not_hide_an_order_that_he_missed(crew):
    publish(order(restrictions=[CURVE | {"mph": 20}]))
    edition = ledger.DEMO.replace("mph: 25", "mph: 20").replace('"1"', '"2"')
    publish(edition.replace('"2024-01-08 00:01"', "now"))
    assert list(acts(crew)) == ["Timetable No. 2", "General Order No. 1"]


def test_both_times_are_kept_as_far_as_they_are_possible(crew):
    now = timezone.now()
    then = now - timedelta(hours=3)
    for claimed, kept in (
        (now - timedelta(hours=1), now - timedelta(hours=1)),
        (now - timedelta(days=9), then),
        (now + timedelta(days=9), now),
    ):
        bulletin = publish(slow_order(), now=then)
        with time_machine.travel(now, tick=False):
            acknowledge(crew, bulletin.publication_id, made_at=claimed.isoformat())
        done = bulletin.acknowledgments.get()
        assert abs(done.made_at - kept) < timedelta(seconds=1)
        assert abs(done.received_at - now) < timedelta(seconds=1)


def test_nobody_acknowledges_for_another_or_elsewhere(crew, cast):
    bulletin = publish(slow_order())
    act = bulletin.publication_id
    assert acknowledge(crew, act, reader="editor").status_code == 403
    assert acknowledge(crew, uuid4()).status_code == 404
    assert acknowledge(crew, "\x00").status_code == 400
    assert acknowledge(crew, act, made_at="0001-01-01").status_code == 400
    crew.force_login(cast.stranger)
    assert acknowledge(crew, act, reader="stranger").status_code == 404
    crew.logout()
    assert acknowledge(crew, act).status_code == 403
    assert not bulletin.acknowledgments.exists()


def test_more_slow_orders_cost_no_more_queries(crew, django_assert_max_num_queries):
    for mile in range(1, 9):
        publish(slow_order(f"{mile}.0", f"{mile}.5"))
    crew.get("/my/")
    with django_assert_max_num_queries(15):
        assert len(acts(crew)) == 8
