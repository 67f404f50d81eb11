"""The count of unacknowledged bulletins in the masthead."""

import gzip
import re
from datetime import timedelta

import pytest
import time_machine
from django.test import Client
from django.utils import timezone

from instructions.models import Membership, Railroad
from tests.support.crew import acknowledge, acknowledge_all, acts, strike, works
from tests.support.ledger import DEMO, publish, slow_order

PAGES = [
    *("/", "/my/", "/my/subdivisions/demo/", "/accounts/password/", "/search/?q=snow"),
    *("/demo/", "/demo/hill/", "/demo/hill/?at=2024-06-01", "/demo/valley/", "/demo/bulletins/"),
    *("/demo/trip/?from=Alder&to=Delta&train=freight", "/demo/hill/milepost/?mp=5"),
    *("/demo/hill/changes/", "/demo/rules/", "/demo/nowhere/", "/nowhere/"),
]


def count(client, path="/demo/hill/"):
    response = client.get(path, headers={"Accept-Encoding": "gzip"})
    found = re.search(rb'id="unacknowledged".*?<b>(\d+)</b>', gzip.decompress(response.content))
    return found and int(found[1])


@pytest.fixture
def crew(client, cast):
    client.force_login(works(cast.crew, "hill"))
    acknowledge_all(client)
    return client


def test_every_page_has_it_and_the_next_request_shows_each_change(crew):
    def everywhere():
        return {count(crew, path) for path in PAGES} | {crew.get("/my/count/").json()["count"]}

    assert everywhere() == {0}
    bulletin = publish(slow_order())
    assert everywhere() == {1}
    acknowledge(crew, bulletin.publication_id)
    assert everywhere() == {0}
    strike(bulletin)
    assert everywhere() == {1}


def test_it_follows_his_subdivisions_and_his_other_railroads(crew, cast):
    publish(slow_order("110.0", "111.0", subdivision="valley"))
    assert count(crew) == 0
    works(cast.crew, "hill", "valley")
    assert count(crew) == 1
    publish(DEMO.replace("slug: demo", "slug: other"))
    other = Membership.objects.create(user=cast.crew, railroad=Railroad.objects.get(slug="other"))
    other.subdivisions.set(other.railroad.scopes.filter(slug="hill"))
    assert count(crew) == 2
    publish(slow_order() | {"railroad": "other"})
    assert count(crew) == count(crew, "/my/") == 3
    Membership.objects.filter(pk=other.pk).update(active=False)
    assert count(crew) == 1


def test_it_follows_the_clock(crew):
    now = timezone.now()
    publish(slow_order(ends=(now + timedelta(hours=2)).isoformat()))
    strike(publish(slow_order("7.0", "8.0")))
    for later, expected in ((timedelta(hours=1), 2), (timedelta(hours=3), 1), (timedelta(8), 0)):
        with time_machine.travel(now + later):
            assert count(crew) == len(acts(crew)) == expected


def test_a_cached_page_gives_each_reader_his_own_in_one_query(cast, django_assert_num_queries):
    publish(slow_order())
    clients = {name: Client() for name in ("editor", "second", "stranger", "nobody")}
    clients["editor"].force_login(works(cast.editor, "hill"))
    clients["second"].force_login(works(cast.second, "valley"))
    clients["stranger"].force_login(cast.stranger)
    expected = {"editor": 2, "second": 1, "stranger": None, "nobody": None}
    assert {name: count(client) for name, client in clients.items()} == expected
    with django_assert_num_queries(len(clients)):
        assert {name: count(client) for name, client in clients.items()} == expected
