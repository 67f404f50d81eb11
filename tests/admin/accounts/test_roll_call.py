import csv
from io import StringIO

import pytest
from django.contrib.auth.models import User
from django.utils import timezone

from instructions.ledger.accounts.acknowledgments import acknowledge
from instructions.ledger.accounts.roll_call import outstanding
from instructions.models import Railroad
from tests.support.crew import strike, words, works
from tests.support.ledger import draft, person, publish, slow_order


@pytest.fixture
def bulletin(client, cast, demo):
    """On the Hill, which crew and late work. Only crew has acknowledged it."""
    works(cast.crew, "hill", "valley")
    works(person("late", demo), "hill")
    works(person("elsewhere", demo), "valley")
    works(person("retired", demo), "hill").memberships.update(active=False)
    published = publish(slow_order())
    acknowledge(cast.crew, published.publication_id, now=timezone.now())
    client.force_login(cast.superintendent)
    return published


def exported(client, bulletin):
    content = client.get(f"/admin/acknowledgments/{bulletin.pk}/csv/").content
    return {row["user name"]: row for row in csv.DictReader(StringIO(content.decode("utf-8-sig")))}


def answers(client, bulletin):
    return {name: row["acknowledged"] for name, row in exported(client, bulletin).items()}


def test_who_has_and_who_has_not(client, cast, bulletin):
    assert answers(client, bulletin) == {"late": "no", "crew": "yes"}
    assert "1 of 2 have not" in words(client.get(f"/admin/acknowledgments/{bulletin.pk}/"))
    assert "(Form A) Hill Subdivision 1 1" in words(client.get("/admin/acknowledgments/"))
    his = client.get(f"/admin/people/{cast.crew.memberships.get().pk}/acknowledgments/")
    assert "Timetable No. 1 Not yet" in words(his)
    first = outstanding(cast.superintendent, timezone.now())[0]
    assert (first.bulletin, first.waiting) == (bulletin, 1)


def test_after_a_void_everybody_is_asked_again(client, cast, bulletin):
    void = strike(bulletin)
    assert answers(client, bulletin) == {"late": "no", "crew": "no"}
    acknowledge(cast.crew, void.pk, now=timezone.now())
    assert answers(client, bulletin) == {"late": "no", "crew": "yes"}


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1+1"])
def test_a_name_stays_text(client, bulletin, name):
    User.objects.filter(username="late").update(last_name=name)
    assert exported(client, bulletin)["late"]["last name"] == f"'{name.strip()}"


def test_one_limited_to_a_division_sees_only_its_bulletins(client, cast, demo, bulletin):
    cast.superintendent.memberships.get().divisions.add(demo.scopes.get(slug="north"))
    valley = publish(slow_order("110.0", "111.0", subdivision="valley"))
    assert client.get(f"/admin/acknowledgments/{valley.pk}/").status_code == 404
    assert answers(client, demo.bulletins.get(kind="timetable")) == {"late": "no", "crew": "no"}


def test_the_roll_is_for_this_railroads_superintendents(client, cast, bulletin):
    assert client.get(f"/admin/acknowledgments/{draft(slow_order()).pk}/").status_code == 404
    for query in ("before=9" + "9" * 30, "before=²"):
        assert client.get(f"/admin/acknowledgments/?{query}").status_code == 200
    other = Railroad.objects.create(slug="other", name="Other Lines", time_zone="UTC")
    for user, status in ((cast.editor, 403), (person("theirs", other, "superintendent"), 404)):
        client.force_login(user)
        for page in ("?railroad=demo", f"{bulletin.pk}/", f"{bulletin.pk}/csv/"):
            assert client.get(f"/admin/acknowledgments/{page}").status_code == status
