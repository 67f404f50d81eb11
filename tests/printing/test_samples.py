"""The long form on paper and the API give one answer, on every sample."""

import pytest
from django.conf import settings
from django.utils import timezone

from instructions.domain.entry.contents import Restriction
from instructions.domain.text.description import describe
from instructions.exchange.samples import load_samples
from tests.printing.reading import fetch, squeezed
from tests.support.ledger import timetable

NOT_CONTENT = {"key", "scope", "temporary", "bulletin", "starts", "ends"}


@pytest.fixture(scope="module", autouse=True)
def _samples(module_db):
    with module_db.unblock():
        list(load_samples(settings.SAMPLES_DIR, timezone.now()))


def assert_printed(client, railroad, subdivision, printed):
    """Each restriction as one row: speed, place, name and for whom, side by side."""
    answer = client.get(f"/api/v1/railroads/{railroad}/subdivisions/{subdivision}/").json()
    names = timetable(subdivision, railroad=railroad)
    for given in answer["restrictions"]:
        content = Restriction.read({k: v for k, v in given.items() if k not in NOT_CONTENT})
        words = describe(content, names)
        said = (str(given["mph"] or ""), words.place, content.name)
        said += (words.whom, "prohibited" * content.prohibited)
        wanted = [squeezed(each).casefold() for each in said]
        assert any(all(w in row for w in wanted) for row in rows(printed, wanted)), given
    for station in answer["stations"]:
        assert f"{station['mp'] or ''}{station['name']}" in printed
    for each in answer["territories"] + answer["features"]:
        assert each.get("name", "") in printed
    for rule in answer["rules"]:
        assert f"{rule.get('number', '')}{rule.get('title', '')}" in printed


def rows(printed, wanted):
    """The text around each mention of the place, no longer than its row can be."""
    text, place, at = printed.text.casefold(), wanted[1], -1
    while (at := text.find(place, at + 1)) >= 0:
        yield text[max(at - 45, 0) : at + len("".join(wanted)) + 30]


@pytest.mark.parametrize(
    ("railroad", "size"), [("up", "pocket"), ("sp", "letter"), ("tpw", "pocket"), ("bn", "letter")]
)
def test_the_book_has_every_restriction_that_the_api_gives(db, client, railroad, size):
    book = fetch(client, f"/{railroad}/print/", size=size, detail="full")
    subdivisions = client.get(f"/api/v1/railroads/{railroad}/subdivisions/").json()["results"]
    assert subdivisions
    for subdivision in subdivisions:
        assert_printed(client, railroad, subdivision["slug"], book)
        assert 2 <= book.pages_with(subdivision["name"])[-1] <= len(book.pages)
    assert book.pages_with("Not for operating use") == list(range(1, len(book.pages) + 1))
    assert "Track chart" in book
    if railroad == "tpw":
        assert "Red over yellow" in book
        assert "(adopted)" in book


def test_a_subdivision_has_its_divisions_restrictions_too(db, client):
    assert_printed(client, "bn", "eleventh", fetch(client, "/bn/eleventh/print/", detail="full"))


def test_a_code_of_rules_is_a_book_of_its_own(db, client):
    assert "285 Approach" in fetch(client, "/ucor/print/")
