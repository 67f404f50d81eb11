"""The gate that every crew page shares."""

import gzip
from datetime import timedelta

import pytest
import time_machine
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from instructions.models import Membership, Railroad
from tests.support import ledger
from tests.support.pages import read

PAGES = [
    "/demo/",
    "/demo/hill/",
    "/demo/system/",
    "/demo/divisions/north/",
    "/demo/bulletins/",
    "/demo/hill/changes/",
    "/demo/hill/history/curve/",
]


@pytest.fixture
def private(cast):
    Railroad.objects.update(public=False)


@pytest.mark.parametrize("path", [*PAGES, "/demo/nowhere/", "/demo/bulletins/1/", "/demo/?at=x"])
def test_a_private_railroad_tells_strangers_and_outsiders_nothing(client, cast, private, path):
    assert client.get(path)["Location"].startswith("/accounts/login/?next=/demo/")
    client.force_login(cast.stranger)
    hidden = read(client.get(path), 404).text
    absent = read(client.get(path.replace("demo", "none")), 404).text
    assert hidden == absent.replace("none", "demo")


def test_the_list_has_only_readable_railroads_that_have_published(client, cast, private):
    Railroad.objects.create(slug="new", name="New Lines", time_zone="UTC", public=True)
    assert "No timetable here is public" in read(client.get("/")).text
    client.force_login(cast.crew)
    listed = read(client.get("/")).text
    assert "Demo Lines" in listed and "New Lines" not in listed


def _new_password(user):
    user.set_password("another")
    user.save()


def _deactivate(user):
    user.is_active = False
    user.save()


@pytest.mark.parametrize(
    "lose_access",
    [
        _new_password,
        _deactivate,
        lambda user: Membership.objects.filter(user=user).update(active=False),
        lambda user: Membership.objects.filter(user=user).delete(),
        lambda user: Session.objects.all().delete(),
        lambda user: Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1)),
    ],
)
def test_access_ends_with_the_very_next_request(client, cast, private, lose_access):
    client.force_login(cast.crew)
    assert [client.get("/demo/hill/").status_code for _ in range(2)] == [200, 200]
    lose_access(cast.crew)
    assert client.get("/demo/hill/").status_code in (302, 404)


def test_every_page_has_the_notice_and_may_not_be_cached(client, demo):
    for notice in ("Not for operating use.", "For training."):
        Railroad.objects.update(notice=notice)
        for path in PAGES:
            response = client.get(path)
            assert notice in read(response).text
            assert response["Cache-Control"] == "private, no-store"


@pytest.mark.parametrize(
    ("query", "says"),
    [
        ("at=yesterday", "at: 'yesterday' is not a date and time"),
        ("known_at=%00", "known_at:"),
        ("at=0001-01-01", "the year 1 is out of range"),
        ("at=9999-12-31T23:59Z", "the year 9999 is out of range"),
        ("at=2024-03-10T02:30", "the clocks skip it"),
        ("at=2024-11-03T01:30", "happens twice"),
        ("at=2024-05-01&at=2024-06-01", "given twice"),
    ],
)
def test_a_moment_that_cannot_be_read_is_a_400_that_says_why(client, demo, query, says):
    assert says in read(client.get(f"/demo/hill/?{query}"), 400).text


@pytest.mark.parametrize("path", PAGES[:4])
def test_before_the_first_edition_there_is_no_timetable(client, demo, path):
    page = read(client.get(f"{path}?at=2020-01-01"), 404)
    assert "No timetable is in effect here at 2020-01-01 00:00 CST" in page.text


@pytest.mark.parametrize("at", ["0100-01-01", "9000-12-31T23:59"])
def test_the_farthest_moments_break_no_page(client, demo, at):
    statuses = {client.get(path, {"at": at, "known_at": at}).status_code for path in PAGES}
    assert statuses <= {200, 404}


@pytest.mark.parametrize("path", PAGES)
def test_another_moment_is_announced_and_stays_on_the_links(client, demo, path):
    assert "Not now" not in read(client.get(path)).text
    page = read(client.get(path, {"at": "2024-06-01 12:00", "known_at": "2024-07-01 12:00"}))
    assert "Not now. This is what was in effect at 2024-06-01 12:00 CDT, as known at" in page.text
    onward = [link for link in page.by_id["main"].links if link.startswith("/demo/")]
    assert onward
    assert all("?at=2024-06-01T12" in link and "known_at=2024-07-01T12" in link for link in onward)
    assert not any("at=" in link for link in read(client.get(path)).by_id["main"].links)


@pytest.mark.parametrize("path", ["/demo/", "/demo/hill/"])
def test_a_warm_page_is_one_query_signed_in_or_not(client, cast, django_assert_num_queries, path):
    client.get(path)
    with django_assert_num_queries(1):
        client.get(path)
    Railroad.objects.update(public=False)
    client.force_login(cast.editor)
    client.get(path)
    with django_assert_num_queries(1):
        assert client.get(path).status_code == 200


@pytest.mark.parametrize("path", ["/demo/", "/demo/hill/"])
def test_a_new_minute_costs_a_signed_in_reader_no_more_queries(
    client, cast, django_assert_num_queries, path
):
    client.force_login(cast.editor)
    client.get(path)
    with time_machine.travel(timezone.now() + timedelta(minutes=1)), django_assert_num_queries(1):
        assert "offline/acknowledge" in client.get(path).text


def test_a_page_that_is_not_kept_names_its_reader_with_no_query_of_its_own(
    client, cast, django_assert_num_queries
):
    client.force_login(cast.editor)
    client.get("/demo/trip/")
    with django_assert_num_queries(1):
        assert f"Signed in as {cast.editor.username}" in client.get("/demo/trip/").text


def test_a_kept_page_ends_with_each_readers_own_name_and_token(cast):
    for user in (cast.superintendent, cast.second):
        client = Client(enforce_csrf_checks=True)
        client.force_login(user)
        response = client.get("/demo/hill/", headers={"Accept-Encoding": "gzip"})
        response.content = gzip.decompress(response.content)
        page = read(response)
        assert f"Signed in as {user.username} " in page.text
        token = list(page.all("input"))[-1].attributes["value"]
        assert client.post("/accounts/logout/", {"csrfmiddlewaretoken": token}).status_code == 302
        assert "Signed in as" not in read(client.get("/demo/hill/")).text


def test_a_kept_page_tells_the_present_minute(client, demo):
    for now in ("2024-06-01 12:00:59", "2024-06-01 12:01:00"):
        with time_machine.travel(ledger.local(now), tick=False):
            assert f"{now[:16]} CDT" in read(client.get("/demo/hill/")).text
