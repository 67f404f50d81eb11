"""A rule's layers, the book that a reference or a term means, and adopted books."""

import pytest

from instructions.models import Railroad
from tests.support import ledger

from .reading import follow, links, on_hill, publish, search, texts, words


def book(slug, name, speed):
    rules = [
        {"key": "r6", "type": "rule", "number": "6", "title": "Bells", "text": f"{name} bell."},
        {"type": "definition", "title": "Restricted speed", "text": f"At most {speed} mph."},
    ]
    return [{"slug": slug, "name": name, "rules": rules}]


def amendment(text, action="adds", **more):
    return {"type": "amendment", "amends": ["6"], "action": action, "text": text, **more}


@pytest.fixture(autouse=True)
def books(demo):
    """Demo Lines has its own book, and from MP 20 to 30 of the Hill it runs under another's."""
    owner = {"slug": "coast", "name": "Coast Line", "time_zone": "UTC", "public": True}
    publish("2024-02-01", "timetable", owner, rulebooks=book("code", "Seaboard Code", 20))
    foreign = {
        "key": "joint",
        "type": "foreign",
        "from": "20",
        "to": "30",
        "rulebook": "coast/code",
    }
    near, far = ({"mp": mp, "text": "Obey Rule 6 at restricted speed."} for mp in ("5", "25"))
    publish(
        "2024-03-01",
        rulebooks=book("own", "Demo Rules", 15),
        system={"rulebook": "own"},
        subdivisions=on_hill({"key": "near", **near}, {"key": "far", **far}, territories=[foreign]),
    )


def test_layers_go_from_the_book_down_to_the_subdivision_at_any_moment(client):
    publish(subdivisions=on_hill(amendment("Hill bell.")))
    publish("2025-02-01", divisions=[{"slug": "north", "rules": [amendment("North bell.")]}])
    publish("2025-03-01", system={"rules": [amendment("System bell.", "changes", part="the end")]})
    page = words(client.get("/demo/rules/6/"))
    order = ["Demo Rules bell.", "System bell.", "North bell.", "Hill bell."]
    assert sorted(order, key=page.index) == order
    assert "Changes part of Rule 6: the end System bell. General Order No. 4" in page
    assert "North bell." not in words(client.get("/demo/rules/6/?at=2025-01-15"))
    assert "North bell." not in words(client.get("/demo/rules/6/?known_at=2025-01-15"))
    assert "Hill bell." not in words(client.get("/demo/rules/6/?subdivision=valley"))


def test_a_layer_comes_and_goes_at_its_instant(client, time_machine):
    time_machine.move_to(ledger.local("2025-01-01 00:00"), tick=False)
    hours = {"expires": "2025-01-03 00:00"}
    ledger.publish(ledger.order(effective="2025-01-02", heading=hours, rules=[amendment("Gong.")]))
    for at, shown in (("01 23:59", False), ("02 00:00", True), ("03 00:00", False)):
        time_machine.move_to(ledger.local(f"2025-01-{at}"), tick=False)
        assert ("Gong." in words(client.get("/demo/rules/6/"))) is shown


def test_replaced_text_is_never_shown_as_current(client):
    publish(subdivisions=on_hill(amendment("Whistle instead.", "replaces")))
    assert "is not in effect" in words(client.get("/demo/rules/6/?subdivision=hill"))
    assert "is not in effect" not in words(client.get("/demo/rules/6/"))
    (hit,) = [e for e in search(client, "bell")["results"] if e["rulebook"] == "own"]
    assert [each["text"] for each in hit["amended_by"]] == ["Whistle instead."]
    assert "Amended. Replaces Rule 6" in words(client.get("/demo/search/?q=bell"))


def test_an_amendment_on_foreign_track_is_to_that_tracks_book(client):
    publish(subdivisions=on_hill(amendment("Joint bell.", mp="22")))
    assert "Joint bell." not in words(client.get("/demo/rules/6/"))
    assert "Joint bell." in words(client.get("/demo/rules/6/?book=coast/code"))
    assert "Joint bell." not in words(client.get("/coast/rules/6/"))


def test_links_and_terms_follow_the_book_that_governs_the_place(client):
    assert "Demo Rules bell." in follow(client, "/demo/hill/", "Rule 6", 0)
    assert "Seaboard Code bell." in follow(client, "/demo/hill/", "Rule 6", 1)
    assert "15 mph" in follow(client, "/demo/hill/", "restricted speed", 0)
    far = follow(client, "/demo/hill/", "restricted speed", 1)
    assert ("20 mph" in far, "15 mph" in far) == (True, False)


def test_a_link_that_was_kept_follows_a_change_of_book(client):
    kept = links(client.get("/demo/hill/"), "Rule 6")[1]
    publish(subdivisions=on_hill(cancel=["joint"]))
    assert "Demo Rules bell." in words(client.get(kept))
    assert "Seaboard Code bell." in follow(client, "/demo/hill/?at=2024-06-01", "Rule 6", 1)


def test_a_stretch_under_two_books_shows_both(client):
    slow = {"from": "18", "to": "22", "named_speed": "restricted"}
    publish(subdivisions=on_hill(restrictions=[slow]))
    page = follow(client, "/demo/hill/", "What restricted speed means here")
    assert all(each in page for each in ("More than one book", "15 mph", "20 mph"))


def test_the_trip_sheet_links_too(client):
    trip = "/demo/trip/?from=Alder&to=Summit&train=freight"
    assert "Demo Rules bell." in follow(client, trip, "Rule 6", 0)
    assert "20 mph" in follow(client, trip, "restricted speed", 1)


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("See Rule 6 of the Seaboard Code.", "Seaboard Code bell."),
        ("Coast Line Rule 6 applies.", "Seaboard Code bell."),
        ("Demo Lines Rule 6 applies.", "Demo Rules bell."),
        ("Amtrak Rule 6 applies.", "which is not on file here"),
    ],
)
def test_a_named_book_is_that_book_or_none(client, text, found):
    publish(subdivisions=[{"slug": "valley", "rules": [{"text": text}]}])
    page = follow(client, "/demo/valley/", "Rule 6")
    assert found in page
    assert page.count(" bell.") == found.count(" bell.")


def test_a_rule_lists_only_what_refers_to_its_own_book(client):
    for name, key in (("own", "near"), ("coast/code", "far")):
        (layers,) = client.get("/api/v1/railroads/demo/rules/6/", {"book": name}).json()["books"]
        assert [each["key"] for each in layers["referred_to_by"]] == [key]


def test_a_book_can_be_adopted_wholly(client):
    publish(system={"rulebook": "coast/code", "rules": [amendment("Ours too.")]})
    page = words(client.get("/demo/rules/6/"))
    assert page.index("Seaboard Code bell.") < page.index("Ours too.")


def test_an_adopted_book_is_readable_only_while_its_railroad_is_public(client):
    pages = ["rules/6/?book=coast/code", "rules/", "search/?q=bell", "rules/books/coast/code/"]
    assert all(b"Seaboard" in client.get(f"/demo/{page}").content for page in pages)
    Railroad.objects.filter(slug="coast").update(public=False)
    assert not any(b"Seaboard" in client.get(f"/demo/{page}").content for page in pages)
    assert texts(client, "bell") == ["Demo Rules bell."]
    listed = client.get("/api/v1/railroads/demo/rulebooks/").json()["results"]
    assert {each["name"]: each["readable"] for each in listed} == {"own": True, "coast/code": False}


@pytest.mark.parametrize(
    ("page", "status"),
    [
        ("rules/999/", 404),
        ("rules/6/?book=nothing", 404),
        ("rules/6/?subdivision=%00", 404),
        ("rules/6/?in=x", 400),
        ("rules/6/?in=99999999", 404),
        ("rules/6/?at=2020-01-01", 404),
        ("rules/%00/", 404),
        ("rules/terms/%00/?of=%00", 200),
        ("rules/items/%00/?of=%00", 200),
        ("rulebooks/nothing/", 404),
        ("search/?q=a&page=x", 400),
        ("signals/?lamp=pink", 400),
    ],
)
def test_bad_addresses_get_a_clear_answer(client, page, status):
    assert client.get(f"/demo/{page}").status_code == status


def test_a_term_is_of_the_book_that_is_said_to_own_it(client):
    text = "Keep to the Seaboard Code's restricted speed."
    publish(subdivisions=[{"slug": "valley", "rules": [{"text": text}]}])
    assert "20 mph" in follow(client, "/demo/valley/", "restricted speed")


def test_an_instruction_with_a_rules_number_is_listed_beside_it(client):
    publish(subdivisions=on_hill({"number": "6", "title": "Bells at Alder"}))
    assert "same number 6 Bells at Alder" in words(client.get("/demo/rules/6/"))


def test_an_editor_can_change_only_the_railroads_own_books(client, cast):
    assert links(client.get("/demo/rulebooks/own/"), "Change") == []
    client.force_login(cast.editor)
    assert client.get(links(client.get("/demo/rulebooks/own/"), "Change")[0]).status_code < 400
    assert links(client.get("/demo/rules/books/coast/code/"), "Change") == []
