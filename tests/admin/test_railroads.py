import pytest
from django.contrib.auth.models import User

from instructions.models import Membership, Railroad, Scope
from tests.support.screens import desk, place

COAST = {"name": "Coast Subdivision", "directions_0": "north", "directions_1": "south"}


def add(user, kind):
    return desk(user, f"instructions_{kind}_add")


def test_only_a_superuser_makes_a_railroad_and_its_address_is_proposed(cast):
    assert add(cast.superintendent, "railroad").status == 403
    root = User.objects.create_superuser("root")
    for name in ("Demo", "Admin"):
        add(root, "railroad").send(name=name, time_zone="America/Denver")
    assert set(Railroad.objects.values_list("slug", flat=True)) == {"demo", "demo-2", "admin-2"}
    assert "choose another" in add(root, "railroad").send(name="A", slug="api").text


def test_directions_may_be_typed_as_they_are_spoken(cast):
    spoken = {"directions_0": "Northbound", "directions_1": "southward"}
    added = add(cast.superintendent, "subdivision").send(COAST | spoken)
    assert "Directions: north, south." in added.follow("Review and publish").text


def test_settings_change_but_a_published_address_does_not(cast, demo):
    form = desk(cast.superintendent, "instructions_railroad_change", demo.pk)
    form.send(needs_approval=True, slug="other", time_zone="UTC")
    desk(cast.superintendent, "instructions_subdivision_change", place()).send(name="H", slug="h")
    demo.refresh_from_db()
    assert (demo.needs_approval, demo.slug, demo.time_zone) == (True, "demo", "America/Chicago")
    assert Scope.objects.get(slug="hill").name == "H"


@pytest.mark.parametrize("kind", ["division", "rulebook", "subdivision"])
def test_a_new_scope_is_begun_in_a_draft_that_can_be_published(cast, kind):
    bench = add(cast.superintendent, kind).send(COAST | {"name": "Coast"})
    notice = {} if kind == "division" else {"confirmed": True}  # an edition at short notice
    bench.follow("Review and publish").send(notice, act="publish")
    assert Scope.objects.get(slug="coast", kind=kind).latest_id


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ({"slug": "hill"}, "Another subdivision has that short name"),
        ({"slug": "search"}, "choose another"),
        ({"directions_1": "north"}, "must differ"),
        ({"directions_1": ""}, "required"),
        ({"first": "1"}, "Give both mileposts"),
        ({"first": "1", "last": "1.0"}, "cannot end where it starts"),
    ],
)
def test_a_bad_subdivision_is_refused(cast, typed, told):
    assert told in add(cast.superintendent, "subdivision").send(COAST | typed).text
    assert not Scope.objects.filter(name=COAST["name"]).exists()


def test_a_divisions_superintendent_adds_only_inside_it(cast):
    Membership.objects.get(user=cast.second).divisions.add(place("north"))
    assert "in your own divisions" in add(cast.second, "subdivision").send(COAST).text
    assert "in your own divisions" in add(cast.second, "division").send(name="South").text
    add(cast.second, "subdivision").send(COAST, division=place("north"))
    assert Scope.objects.get(slug="coast").division.slug == "north"
    assert add(cast.editor, "subdivision").status == 403


def test_only_a_false_start_can_be_deleted(cast):
    bench = add(cast.superintendent, "subdivision").send(COAST)
    bench.follow("Draft timetable").follow("Discard").send()
    assert desk(cast.superintendent, "instructions_subdivision_delete", place()).status == 403
    desk(cast.superintendent, "instructions_subdivision_delete", place("coast")).send()
    assert not Scope.objects.filter(slug="coast").exists()
