"""Rules, links, terms, signals and searches on the samples. The answers are model-labelled."""

import pytest

from .crew_searches import SEARCHES
from .reading import follow, links, search, words

SAMPLES = ["ucor", "tpw", "sp", "bn", "up"]


@pytest.fixture(autouse=True)
def _samples(db, samples):
    pass


@pytest.mark.parametrize(("railroad", "typed", "scope", "title"), SEARCHES)
def test_the_right_entry_is_in_the_first_three(client, railroad, typed, scope, title):
    answer = client.get(f"/api/v1/railroads/{railroad}/search/", {"q": typed, "limit": 3}).json()
    found = [(_scope(hit), hit["title"]) for hit in answer["results"]]
    assert any(where == scope and title in words for where, words in found), found


def _scope(hit):
    if hit["entry"] and hit["entry"]["scope"] == "division":
        return hit["applies"].partition(" Division")[0].lower().replace(" ", "-")
    return hit["subdivision"] or (hit["rulebook"] or "").rpartition("/")[2]


def test_rule_705_has_the_divisions_instruction_and_the_subdivisions_detectors(client):
    url = "/api/v1/railroads/sp/rules/705/"
    (layers,) = client.get(url, {"subdivision": "valentine"}).json()["books"]
    assert layers["text"] == []
    assert [each["scope_slug"] for each in layers["changes"]] == ["san-antonio", "valentine"]
    detectors = [each for each in layers["under"] if each.get("type") == "detector"]
    assert {each["scope_slug"] for each in detectors} == {"valentine"}
    page = follow(client, "/sp/valentine/", "Rule 705")
    assert page.index("San Antonio Division") < page.index("letter-type")
    assert f"MP {detectors[0]['mp']}" in page
    assert "Del Rio Subdivision" not in page
    assert "Del Rio Subdivision" in words(client.get("/sp/rules/705/"))


def test_saint_clair_links_to_item_24_of_the_third(client):
    page = follow(client, "/bn/sixth/", "Item 24")
    assert "Third Subdivision 24 At Saint Clair" in page
    assert "Sixth Subdivision" in page.partition("What refers to it")[2]


def test_the_misprint_at_tenino_links_to_item_25_with_a_note(client):
    assert "Third Subdivision 25 At Tenino Jct." in follow(client, "/bn/fifth/", "Item 25")
    item = words(client.get("/bn/rules/items/12/?subdivision=fifth"))
    assert "24" in item.partition("Source note")[2]


def test_the_divisions_instructions_are_on_all_fifteen_subdivisions(client):
    listed = client.get("/api/v1/railroads/bn/subdivisions/").json()["results"]
    assert len(listed) == 15
    for each in listed:
        rules = client.get(f"/api/v1/railroads/bn/subdivisions/{each['slug']}/").json()["rules"]
        shared = {rule["title"] for rule in rules if rule["scope"] == "division"}
        assert {"Logs", "Mountain grade operation", "Dead engines in trains"} <= shared
    assert "Dead engines in trains" in words(client.get("/bn/fifteenth/"))


@pytest.mark.parametrize("typed", ["104d", "rule 104 (D)", "104(d)"])
def test_rule_104d_is_its_amendment_without_the_base_rule(client, typed):
    page = words(client.get(f"/tpw/rules/{typed}/"))
    assert "Changes part of Rule 104(d)" in page
    assert "last sentence" in page.lower()
    assert "not on file here" in page
    assert search(client, typed, "tpw")["results"][0]["entry"]["number"] == "104(d)"


def test_rule_93_is_a_different_rule_in_each_book(client):
    own = words(client.get("/tpw/rules/93/"))
    assert "Deletes part of Rule 93" in own
    assert "third paragraph" in own.lower()
    assert "Yard Limits Sign" not in own
    uniform = words(client.get("/tpw/rules/93/?book=ucor/ucor-1968"))
    assert "Yard Limits Sign" in uniform
    assert "Deletes" not in uniform
    assert "Iowa Junction to Hollis" in uniform.partition("What refers to it")[2]
    assert "Hollis" not in own


def test_no_reference_on_foreign_track_leads_to_the_railroads_own_book(client):
    west = client.get("/tpw/west/")
    assert links(west, "Rule 93")
    for address in links(west, "Rule 93"):
        assert "Deletes" not in words(client.get(address))
    atsf = follow(client, "/tpw/west/", "Rule 290")
    assert "AT&SF Operating Department Rules" in atsf
    assert "low speed" not in atsf
    assert "AT&SF Operating" in follow(client, "/tpw/west/", "Rule 292")
    assert "whole train or engine short" in follow(client, "/tpw/west/", "Rule 240A")


def _restricted_speed(client, **place):
    url = "/api/v1/railroads/tpw/terms/restricted-speed/"
    books = client.get(url, {"subdivision": "west", **place}).json()["books"]
    return {each["book"]: " ".join(entry["text"] for entry in each["text"]) for each in books}


def test_restricted_speed_is_that_of_the_book_that_governs(client):
    assert "15 mph" in _restricted_speed(client, book="ppu")["ppu"]
    ((book, text),) = _restricted_speed(client, line="cnw-sommer").items()
    assert (book, "20 mph" in text) == ("consolidated-1967", True)
    assert "mph" not in _restricted_speed(client, station="Hollis")["ucor/ucor-1968"]
    assert set(_restricted_speed(client, station="Iowa Junction")) == {"ppu", "ucor/ucor-1968"}


def test_the_uniform_code_governs_from_iowa_junction_to_hollis(client):
    assert "Governs: Iowa Junction to Hollis" in words(
        client.get("/tpw/rules/books/ucor/ucor-1968/")
    )
    item = "/tpw/rules/items/B/?subdivision=west"
    term = follow(client, item, "What restricted speed means here")
    assert "The code sets no figure" in term
    assert "mph" not in term


@pytest.mark.parametrize(("subdivision", "place"), [("east", "Sheldon"), ("west", "Bushnell")])
def test_an_interlocking_has_its_instructions_and_20_mph(client, subdivision, place):
    hits = search(client, place, "tpw", subdivision=subdivision)["results"]
    assert f"{place} interlocking" in [hit["title"] for hit in hits]
    assert 20 in [hit["entry"].get("mph") for hit in hits if hit["kind"] == "restriction"]


def test_rule_285_is_approach_and_is_not_drawn(client):
    response = client.get("/ucor/rules/285/")
    assert "285 Approach Proceed. Come down to 40 mph at once" in words(response)
    assert "stop before the next signal" in words(response)
    assert b'class="aspect"' not in client.get("/ucor/signals/").content


def test_red_over_yellow_is_two_lamps_and_restricted_speed(client):
    response = client.get("/tpw/signals/?lamp=red&lamp=yellow&subdivision=west")
    assert response.content.count(b'class="lamp"') == 2
    assert "Red over yellow" in words(response)
    assert "Proceed at restricted speed" in words(response)
    assert "Eureka" in words(client.get("/tpw/signals/?lamp=red&lamp=yellow"))


def test_the_modoc_amends_a_rule_of_a_book_that_is_not_named(client):
    assert "Helper placement" in follow(client, "/up/modoc/", "All of Rule 31.8.2")
    assert "Rule 31.8.2" in words(client.get("/up/rules/"))
    assert "Tonnage restrictions" in follow(client, "/up/modoc/", "SI-12")


def test_a_milepost_leads_to_what_applies_there(client):
    hit = search(client, "MP 482", "up")["results"][0]
    assert (hit["kind"], hit["subdivision"], hit["mp"]) == ("milepost", "modoc", "482.0")
    assert "25 mph" in hit["text"]
    assert "20 mph" in hit["text"]
    assert b'href="/up/modoc/milepost/?mp=482.0"' in client.get("/up/search/?q=MP+482").content
    assert "milepost" not in [hit["kind"] for hit in search(client, "MP 458", "up")["results"]]


def test_rule_numbers_sort_naturally(client):
    rules = client.get("/api/v1/railroads/tpw/rules/").json()["results"]
    assert [rule["number"] for rule in rules[:5]] == ["2", "19", "19(a)", "20", "21"]
    page = words(client.get("/tpw/rulebooks/tpw-1960/"))
    assert page.index("Rule 93") < page.index("Rule 104(d)") < page.index("Rule 1110")
