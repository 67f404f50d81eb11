"""The lists of stations, restrictions and rules show what the ledger has in force."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from instructions.domain.entry.times import Moment
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import find_head
from instructions.ledger.writing.voiding import void
from instructions.models import Entry, Membership, Scope
from tests.support import ledger
from tests.support.screens import Screen, desk, place

KINDS = ("station", "restriction", "rule")
ABOVE = """
railroad: demo
kind: general_order
effective: now
system:
  equipment: {hw: High-wide load}
  rules: [{key: horns, number: "10", title: Horns, text: Sound the horn.}]
  restrictions: [{key: wide, mph: 30, when: {equipment: {one_of: [hw]}}}]
rulebooks:
  - slug: own
    name: Demo Rules
    rules:
      - {key: bells, type: rule, number: "6.27", title: Bells, text: Ring the bell.}
      - {key: flags, type: rule, number: "6.9", title: Flags, text: Carry flags.}
"""
OTHER = """
railroad: {slug: other, name: Other Road, time_zone: UTC}
kind: timetable
effective: now
subdivisions:
  - {slug: coast, name: Coast, directions: [west, east], stations: [{key: pier, name: Pier}]}
"""


def days(count):
    return (timezone.now() + timedelta(days=count)).isoformat()


def listing(user, kind, **query):
    return desk(user, f"instructions_{kind}_changelist", **query)


def rows(user, kind, **query):
    page = listing(user, kind, **query)
    assert "e=1" not in page.address
    return list(page.response.context_data["cl"].result_list)


def keys(user, kind, **query):
    return [row.entry.key for row in rows(user, kind, **query)]


def resolved(scopes, kind):
    now = Moment(timezone.now())
    heads = (find_head(scope.railroad.slug, scope.scope_name) for scope in scopes)
    entries = (entry for head in heads for entry in in_force.timetable_or_empty(head, now).entries)
    return {entry.id for entry in entries if entry.content.kind == kind}


def curve(mph, **heading):
    changed = {"key": "curve", "name": "Curve", "from": "10.0", "to": "11.0", "mph": mph}
    return ledger.order(restrictions=[changed]) | heading


def test_the_lists_agree_with_the_ledger_through_every_kind_of_change(cast, time_machine):
    def curve_listed():
        for kind in KINDS:
            listed = [row.pk for row in rows(cast.editor, kind)]
            assert sorted(listed) == sorted(resolved(Scope.objects.all(), kind))
            on_hill = {row.pk for row in rows(cast.editor, kind, subdivision=place())}
            assert on_hill == resolved(Scope.objects.filter(slug="hill"), kind)
        return [row.mph for row in rows(cast.editor, "restriction", q="curve")]

    def voided(bulletin, line=None):
        void(bulletin, line, by=None, now=timezone.now(), reason="Repaired", confirmed=True)

    ledger.publish(ABOVE)
    ledger.draft(curve(5), by=cast.editor)
    assert curve_listed() == [25]
    superseding = ledger.publish(curve(20))
    assert curve_listed() == [20]
    voided(superseding)
    assert curve_listed() == [25]
    ledger.publish(curve(15, expires=days(1)))
    ledger.publish(curve(10, effective=days(2)))
    slow = [ledger.publish(ledger.slow_order(ends=days(count))) for count in (1, 9, 9)]
    assert curve_listed() == [15]
    voided(slow[1], slow[1].entries.get())
    time_machine.move_to(timezone.now() + timedelta(days=1, hours=1))
    assert curve_listed() == [25]
    assert len(rows(cast.editor, "restriction", duration="temporary")) == 1
    time_machine.move_to(timezone.now() + timedelta(days=1))
    assert curve_listed() == [10]
    cancels = {"cancel": ["curve", "birch", "snow"]}
    ledger.publish(ledger.order(**cancels) | {"expires": days(1)})
    assert curve_listed() == []
    time_machine.move_to(timezone.now() + timedelta(days=2))
    assert curve_listed() == [10]
    removing = ledger.publish(ledger.order(**cancels))
    assert curve_listed() == []
    voided(removing)
    assert curve_listed() == [10]


def test_a_publication_by_a_slightly_faster_clock_shows_at_once(cast):
    ledger.publish(curve(20), timezone.now() + timedelta(seconds=2))
    assert [row.mph for row in rows(cast.editor, "restriction", q="curve")] == [20]


def test_a_person_sees_only_his_own_railroad_and_divisions(cast):
    ledger.publish(ABOVE)
    ledger.publish(OTHER)
    assert "pier" not in keys(cast.editor, "station")
    assert keys(cast.editor, "station", subdivision=place("coast")) == []
    Membership.objects.get(user=cast.second).divisions.add(place("north"))
    assert keys(cast.second, "station") == ["alder", "birch", "summit"]
    assert set(keys(cast.second, "rule")) == {"snow", "radio"}
    assert keys(cast.second, "station", subdivision=place("valley")) == []
    assert not [kind for kind in KINDS if "Valley Sub" in listing(cast.second, kind).html]
    delta = Entry.objects.get(key="delta")
    assert desk(cast.second, "instructions_station_change", delta.pk).status == 404


def test_searches_and_filters(cast):
    ledger.publish(ABOVE)
    ledger.publish(ledger.slow_order(key="ties", name="Bad ties", train="freight"))
    ledger.publish(OTHER)
    Membership.objects.create(
        user=cast.editor, railroad=Scope.objects.get(slug="coast").railroad, role="editor"
    )
    for kind, query, wanted in [
        ("station", {"q": "birch"}, {"birch"}),
        ("station", {"q": "MP 15.0"}, {"birch"}),
        ("station", {"q": "valley"}, {"summit", "delta"}),
        ("station", {"type": "siding"}, {"birch"}),
        ("station", {"type": "junction"}, {"summit"}),
        ("station", {"railroad": "other"}, {"pier"}),
        ("station", {"division": place("north")}, {"alder", "birch", "summit"}),
        ("station", {"division": "nonsense"}, set()),
        ("restriction", {"q": "25 mph"}, {"curve"}),
        ("restriction", {"q": "hill 11.0"}, {"curve"}),
        ("restriction", {"duration": "temporary"}, {"ties"}),
        ("restriction", {"duration": "permanent"}, {"maximum", "curve", "wide"}),
        ("restriction", {"trains": "freight"}, {"maximum", "curve", "wide", "ties"}),
        ("restriction", {"trains": "passenger"}, {"maximum", "curve", "wide"}),
        ("restriction", {"type": "conditional"}, {"wide"}),
        ("restriction", {"issued": "railroad"}, {"wide"}),
        ("rule", {"q": "flanger"}, {"snow"}),
        ("rule", {"q": "SI-14"}, {"snow"}),
        ("rule", {"type": "rule"}, {"bells", "flags"}),
        ("rule", {"subdivision": place("valley")}, {"horns"}),
        ("rule", {"division": place("north")}, {"snow", "radio", "horns"}),
    ]:
        assert set(keys(cast.editor, kind, **query)) == wanted, query


def test_figures_sort_as_numbers_and_temporary_entries_come_first(cast):
    ledger.publish(ABOVE)
    ledger.publish(ledger.slow_order("9+2640", "12", key="ties", subdivision="hill"))
    assert keys(cast.editor, "restriction")[0] == "ties"
    on_hill = {"q": "hill", "o": "1"}
    assert keys(cast.editor, "restriction", **on_hill) == ["maximum", "ties", "curve"]
    assert [row.mph for row in rows(cast.editor, "restriction", o="-0")] == [49, 40, 30, 25, 10]
    assert keys(cast.editor, "station", o="1") == ["alder", "birch", "summit", "delta", "summit"]
    assert keys(cast.editor, "rule", o="0") == ["radio", "flags", "bells", "horns", "snow"]
    for kind in KINDS:
        assert all(rows(cast.editor, kind, o=f"-{column}") for column in range(5))


def test_a_row_says_for_whom_and_until_when(cast):
    ledger.publish(ABOVE)
    ledger.publish(ledger.slow_order(direction="west", name="<i>Ties</i>"))
    text = listing(cast.editor, "restriction").text
    assert "10 mph <i>Ties</i> MP 5.0 to MP 6.0 Westward trains Hill Subdivision" in text
    assert "Temporary" in text and "Until voided" in text
    assert "High-wide load" in text
    assert "Birch MP 15.0 Siding 6,200 ft Hill" in listing(cast.editor, "station").text
    assert "SI-14 Snow Raise the flanger blades" in listing(cast.editor, "rule").text


def test_a_row_leads_to_change_and_a_track_bulletin_line_to_void(cast):
    ledger.publish(ledger.slow_order(name="Ties"))
    home = desk(cast.editor, "index")
    for menu, row in (("Stations", "Birch"), ("Restrictions", "Curve"), ("Rules", "Snow")):
        page = home.follow(menu).follow(row)
        assert "Change: " in page.text and f"/places/{place()}/" in page.address
    assert "/void/" in listing(cast.superintendent, "restriction").follow("Ties").address
    assert "Ties" in listing(cast.editor, "restriction").follow("Ties").text


@pytest.mark.parametrize("kind", KINDS)
def test_not_even_a_superuser_writes_through_a_list(cast, kind):
    cast.stranger.is_superuser = True
    cast.stranger.save()
    page = listing(cast.stranger, kind)
    pk = rows(cast.stranger, kind)[0].pk
    for action in ("add/", f"{pk}/delete/"):
        assert page.client.post(page.address + action, {"post": "yes"}).status_code == 404
    posted = page.client.post(f"{page.address}{pk}/change/", {"name": "New"}, follow=True)
    assert "Change: " in Screen(page.client, posted).text
    assert not Entry.objects.filter(serial=None).exists()


@pytest.mark.parametrize("kind", KINDS)
def test_the_number_of_queries_is_fixed_and_long_lists_are_paged(cast, kind):
    def queries():
        page = listing(cast.editor, kind)
        with CaptureQueriesContext(connection) as made:
            page.client.get(page.address)
        return len(made)

    few = queries()
    ledger.publish(ABOVE)
    for slug, start in (("hill", 1), ("valley", 101)):
        posts = [f"{start + tenth / 10:.1f}" for tenth in range(30)]
        ledger.publish(
            ledger.order(
                slug,
                stations=[{"name": f"Stop {mp}", "mp": mp} for mp in posts],
                restrictions=[{"mp": mp, "mph": 20} for mp in posts],
                rules=[{"title": f"Item {mp}", "text": "Words"} for mp in posts],
            )
        )
    assert (few, queries()) == (18, 18)
    pages = [[row.pk for row in rows(cast.editor, kind, p=number)] for number in (1, 2)]
    assert len(pages[0]) == 50
    assert sorted(pages[0] + pages[1]) == sorted(resolved(Scope.objects.all(), kind))
