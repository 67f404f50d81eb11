import re
from datetime import timedelta
from html import unescape

import pytest
import time_machine
from django.test import Client
from django.utils import timezone

from instructions.models import Railroad
from tests.support.crew import strike, works
from tests.support.ledger import draft, order, publish, slow_order

TRIP = "/demo/trip/?from=Alder&to=Delta&train=freight"
PAGES = ["/demo/hill/", TRIP, "/my/", "/demo/bulletins/", "/demo/", "/demo/hill/milepost/?mp=5"]


@pytest.fixture
def crew(client, cast):
    client.force_login(works(cast.crew, "hill"))
    return client


def opened(client, page):
    return unescape(re.search(r'data-watch="([^"]+)"', client.get(page).text)[1])


def news(client, watch):
    html = client.get(watch).json().get("html", "")
    return " ".join(re.sub(r"<[^>]+>", " ", html).split())


def later(**span):
    return (timezone.now() + timedelta(**span)).replace(microsecond=0)


@pytest.mark.parametrize("page", PAGES)
def test_it_is_one_query_until_a_slow_order_is_published(crew, page, django_assert_num_queries):
    Railroad.objects.update(public=False)
    watch = opened(crew, page)
    draft(slow_order())
    crew.get(watch)
    with django_assert_num_queries(1):
        assert crew.get(watch).json() == {"changed": False}
    publish(slow_order(mph=15))
    assert "15 mph MP 5.0 to MP 6.0" in news(crew, watch)


def test_a_trip_watches_each_of_its_subdivisions_and_others_do_not(crew, django_assert_num_queries):
    trip, hill, mine = (opened(crew, page) for page in (TRIP, "/demo/hill/", "/my/"))
    publish(slow_order("110.0", "111.0", subdivision="valley"))
    assert "New Valley Subdivision" in news(crew, trip)
    with django_assert_num_queries(2):
        assert news(crew, hill) == news(crew, mine) == ""


@pytest.mark.parametrize("page", ["/demo/hill/", "/demo/bulletins/", "bulletin"])
@pytest.mark.parametrize("whose", ["bulletin", "line"])
def test_an_effective_time_and_an_expiry_are_noticed(crew, page, whose):
    starts, ends = later(hours=1), later(hours=2)
    hours = {"effective": starts.isoformat(), "expires": ends.isoformat()}
    line = {"starts": starts.isoformat(), "ends": ends.isoformat()}
    bulletin = publish(slow_order() | hours if whose == "bulletin" else slow_order(**line))
    page = f"/demo/bulletins/{bulletin.pk}/" if page == "bulletin" else page
    watch = opened(crew, page)
    with time_machine.travel(starts - timedelta(seconds=1), tick=False):
        assert news(crew, watch) == ""
    with time_machine.travel(starts, tick=False):
        assert re.search("(New|took effect).* 10 mph", news(crew, watch))
        assert "No longer" not in news(crew, watch)
        watch = opened(crew, page)
        assert news(crew, watch) == ""
    with time_machine.travel(ends, tick=False):
        assert re.search("(Ended|expired).*10 mph", news(crew, watch))


def test_a_bulletins_page_hears_of_its_void_and_of_no_other(crew):
    bulletin = publish(slow_order())
    watch = opened(crew, f"/demo/bulletins/{bulletin.pk}/")
    publish(slow_order("7.0", "8.0"))
    assert news(crew, watch) == ""
    strike(bulletin)
    assert "was voided" in news(crew, watch)


def test_what_is_announced_withdrawn_or_only_words_is_told(crew):
    watch = opened(crew, "/demo/hill/")
    bulletin = publish(slow_order(effective=later(days=1).isoformat()))
    assert re.search("Upcoming .* takes effect .* 10 mph", news(crew, watch))
    watch = opened(crew, "/demo/hill/")
    strike(bulletin)
    assert "No longer upcoming" in news(crew, watch)
    publish(order(kind="notice", heading={"text": "Gates at <b>Birch</b> are down."}))
    assert "Gates at &lt;b&gt;Birch" in news(crew, watch)


def test_a_trip_planned_for_later_hears_of_what_will_apply(crew):
    watch = opened(crew, f"{TRIP}&at={later(hours=5):%Y-%m-%dT%H:%M}Z")
    assert news(crew, watch) == ""
    publish(slow_order(effective=later(hours=1).isoformat()))
    assert "New Hill Subdivision" in news(crew, watch)


def test_history_and_errors_watch_nothing(crew):
    for page in ("/demo/hill/?at=2024-06-01T12:00", "/demo/nowhere/"):
        assert "data-watch" not in crew.get(page).text


def test_private_news_goes_only_to_those_who_may_read_it(crew, cast):
    Railroad.objects.update(public=False)
    watch, other = opened(crew, "/demo/hill/"), Client()
    publish(slow_order())
    assert other.get(watch).status_code == 302
    other.force_login(cast.stranger)
    assert other.get(watch).status_code == other.get("/demo/watch/").status_code == 404


@pytest.mark.parametrize("query", ["", "?page=", "?page=%00", "?page=e30:forged", "?page=%FF:%FF"])
def test_a_note_that_no_page_gave_is_refused(crew, query):
    assert crew.get(f"/demo/watch/{query}").status_code == 400


def test_the_plan_holds_bulletins_in_force_and_to_come(crew):
    starts = later(days=2)
    here = [publish(slow_order()), publish(slow_order(effective=starts.isoformat()))]
    publish(slow_order("110.0", "111.0", subdivision="valley"))
    plan = crew.get("/offline/plan/demo/?subdivision=hill").json()
    assert plan["pages"] == [
        "/demo/hill/",
        *(f"/demo/bulletins/{each.pk}/" for each in here),
        *("/demo/rules/", "/demo/signals/", "/demo/speed-table/"),
    ]
    assert plan["until"] == f"{starts:%Y-%m-%dT%H:%M:%S}Z"
    assert news(crew, plan["watches"][0]) == ""
    for query, status in (("", 400), ("?subdivision=%00", 400), ("?subdivision=nowhere", 404)):
        assert crew.get(f"/offline/plan/demo/{query}").status_code == status
