import time_machine
from django.utils import timezone

from instructions.ledger.writing.voiding import void
from tests.support.ledger import local, order, publish, slow_order
from tests.support.pages import read


def contents(client, **query):
    return read(client.get("/demo/", query)).by_id["main"].text


def test_subdivisions_stand_under_their_divisions(client, demo):
    assert "Subdivisions Valley Subdivision Summit to Delta North Division" in contents(client)
    assert "Division instructions Hill Subdivision Alder to Summit" in contents(client)
    assert "Temporary bulletins: none. Upcoming bulletins: none." in contents(client)


def test_a_divisions_bulletin_counts_on_its_subdivisions_until_it_is_voided(client, demo):
    heat = slow_order() | {"divisions": [{"slug": "north", "restrictions": [{"mph": 30}]}]}
    del heat["subdivisions"]
    bulletin = publish(heat)
    assert "Hill Subdivision 1 temporary" in contents(client)
    assert "Valley Subdivision 1" not in contents(client)
    void(bulletin, reason="It is cooler.", by=None, now=timezone.now(), confirmed=True)
    assert "Temporary bulletins: none." in contents(client)


def test_a_new_name_appears_at_its_effective_time(client, demo):
    publish(order(effective="2024-06-01 12:00:30", name="Summit Line"), local("2024-05-01 12:00"))
    for second, name in ((29, "Hill Subdivision 1 upcoming"), (30, "instructions Summit Line")):
        with time_machine.travel(local(f"2024-06-01 12:00:{second}"), tick=False):
            assert name in contents(client)
    assert "Upcoming bulletins: none." in contents(client, at="2024-04-01")


def test_a_new_end_point_appears_at_its_effective_time(client, demo):
    renamed = [{"key": "alder", "name": "Aspen", "mp": "0.0"}]
    publish(order(effective="2024-06-01 12:00:30", stations=renamed), local("2024-05-01 12:00"))
    for second, ends in ((29, "Alder to Summit"), (30, "Aspen to Summit")):
        with time_machine.travel(local(f"2024-06-01 12:00:{second}"), tick=False):
            assert ends in contents(client)
    assert "Alder to Summit" in contents(client, at="2024-04-01")


def test_its_queries_do_not_grow_with_the_railroad(client, demo, django_assert_max_num_queries):
    subdivisions = [
        {"slug": f"s{n}", "name": f"Line {n}", "directions": ["east", "west"]} for n in range(30)
    ]
    publish(order() | {"subdivisions": subdivisions})
    with django_assert_max_num_queries(14):
        assert "Line 29" in contents(client)
