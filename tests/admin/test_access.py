"""Nothing of another railroad or division shows, in a list or by a guessed id."""

import pytest
from django.urls import reverse

from instructions.models import Membership, Scope
from tests.support import ledger
from tests.support.screens import desk, line, place

LISTS = ("index", "open-lines", "record", "checks", "track-bulletin")
LISTS += tuple(
    f"instructions_{name}_changelist" for name in ("bulletin", "subdivision", "division")
)
ELSEWHERE = {"slug": "other", "name": "Other Road", "time_zone": "UTC"}


@pytest.fixture
def valley(cast):
    """A draft and a slow order on the subdivision that is in no division."""
    titled = {"title": "Valley secret"}
    slow = ledger.publish(ledger.slow_order("110", "111", subdivision="valley") | titled)
    draft = ledger.draft(ledger.order("valley", text="Words") | titled, by=cast.editor)
    return draft, slow


@pytest.fixture(params=["division", "railroad"])
def outsider(request, cast):
    if request.param == "division":
        Membership.objects.get(user=cast.second).divisions.add(place("north"))
        return cast.second
    coast = {"slug": "coast", "name": "Coast", "directions": ["west", "east"]}
    edition = {"railroad": ELSEWHERE, "kind": "timetable", "effective": "now"}
    other = ledger.publish(edition | {"subdivisions": [coast]}).railroad
    return ledger.person("outsider", other, "superintendent")


def test_lists_and_choices_hold_only_ones_own(valley, outsider):
    pages = [desk(outsider, name) for name in LISTS]
    pages += [desk(outsider, "new-draft", "notice")]
    for page in pages:
        assert page.status == 200
        assert "Valley" not in page.html, page.address


def test_guessed_ids_find_nothing(valley, outsider):
    draft, slow = valley
    scope, entry = place("valley"), slow.entries.get().pk
    for name, *arguments in [
        *((name, draft.pk) for name in ("review", "heading", "discard")),
        *((f"instructions_bulletin_{name}", draft.pk) for name in ("change", "history")),
        *((name, entry) for name in ("change-entry", "remove-entry", "void-line")),
        *((name, scope, "restriction", "maximum") for name in ("change", "remove")),
        *((name, scope, "station") for name in ("add", "table")),
        ("void", slow.pk),
        ("preview", draft.pk, scope),
        ("place", scope),
        ("review", 10**30),
    ]:
        page = desk(outsider, name, *arguments)
        assert page.status == page.client.post(page.address, {"reason": "x"}).status_code == 404
    own = Scope.objects.get(slug="hill" if outsider.username == "second" else "coast")
    assert desk(outsider, "place", own.pk, draft=draft.pk).status == 404
    assert desk(outsider, "checks", place=scope).status == 404
    for view in ("change", "history", "delete"):
        assert "Valley" not in desk(outsider, f"instructions_subdivision_{view}", scope).html


def test_a_track_bulletin_cannot_name_anothers_subdivision(valley, outsider):
    typed = line(start="110", end="111", mph="5") | {"subdivision": place("valley")}
    refused = desk(outsider, "track-bulletin").send(typed, act="publish")
    assert "Select a valid choice" in refused.text


def test_roles_open_the_desk_and_is_staff_does_not(cast, client):
    assert client.get("/admin/").url == "/accounts/login/?next=/admin/"
    cast.crew.is_staff = True
    cast.crew.save()
    assert desk(cast.crew, "index").status == 403
    signing_in = {"username": "editor", "password": ledger.PASSWORD, "next": "/admin/"}
    assert b"My drafts" in client.post("/admin/login/", signing_in, follow=True).content
    Membership.objects.update(active=False)
    assert client.get("/admin/").status_code == 403


def test_an_editor_cannot_void(valley, cast):
    assert desk(cast.editor, "void", valley[1].pk).status == 403


def test_a_nul_in_an_address_is_a_bad_request(cast):
    assert desk(cast.editor, "instructions_bulletin_changelist", kind__exact="\x00").status == 400
    assert desk(cast.second, "instructions_membership_changelist", q="\x00").status == 400
    assert desk(cast.second, "acknowledgments", number="\x00").status == 400


def test_a_form_that_the_desk_did_not_send_is_refused(cast):
    client = desk(cast.editor, "index").client
    assert client.post(reverse("admin:track-bulletin"), {"seen": "x"}).status_code == 400
