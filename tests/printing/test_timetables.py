"""Books and subdivisions: moments, temporary entries and change marks."""

import pytest
import time_machine

from instructions.models import Railroad
from tests.printing.reading import fetch
from tests.support.ledger import local, order, publish, slow_order

pytestmark = pytest.mark.usefixtures("demo")

CURVE = {"key": "curve", "name": "Curve", "from": "10.0", "to": "11.0"}


@pytest.fixture(autouse=True)
def _clock():
    with time_machine.travel(local("2025-03-03 08:00"), tick=False):
        yield


def test_every_page_says_what_it_is(client):
    Railroad.objects.update(notice="For training only.")
    publish(slow_order())
    book = fetch(client, "/demo/print/", at="2025-03-03 09:30")
    count = len(book.pages)
    for words in (
        "Shows 2025-03-03 09:30 CST",
        "Printed 2025-03-03 08:00 CST",
        "Last bulletin included: Track Bulletin No. 1 (Form A)",
        "For training only.",
        "NOT THE PRESENT",
    ):
        assert book.pages_with(words) == list(range(1, count + 1)), words
    assert all(book.pages_with(f"Page {n} of {count}") == [n] for n in range(1, count + 1))
    assert book.pages_with("Effective 2024-01-08 00:01 CST") == [1]
    assert book.pages_with("Contents") == [2]


def test_a_subdivision_is_printed_as_it_stood_and_as_it_was_known(client):
    publish(slow_order(mph=12, ends="12:00"))
    publish(
        order(effective="2025-03-10 00:01", restrictions=[CURVE | {"mph": 15}], cancel=["snow"])
    )
    now = fetch(client, "/demo/hill/print/")
    assert "12 TEMPORARY MP 5.0 to MP 6.0" in now
    assert "from 2025-03-03 08:00 CST until 2025-03-03 12:00 CST" in now
    assert "15 UPCOMING MP 10.0 to MP 11.0" in now
    assert "Cancels: SI-14 Snow" in now
    assert "25 MP 10.0 to MP 11.0 Curve." in now and "TT 1" not in now
    long_form = fetch(client, "/demo/hill/print/", detail="full")
    assert "25 MP 10.0 to MP 11.0 Curve All trains. TT 1" in long_form
    assert "next changes at 2025-03-03 12:00 CST" in now
    assert "Equation: MP 32.2 = MP 30.0X" in now
    assert "Test the radio" in now
    assert "Temporary restrictions also apply" in now
    assert "NOT THE PRESENT" not in now

    later = fetch(client, "/demo/hill/print/", at="2025-03-11 00:00")
    assert "15 CHANGED MP 10.0 to MP 11.0" in later
    assert "Temporary restrictions in force: none" in later
    assert "MP 5.0 to MP 6.0" not in later

    then = fetch(client, "/demo/hill/print/", at="2025-03-11 00:00", known_at="2025-01-01 00:00")
    assert "25 MP 10.0 to MP 11.0" in then
    assert "as known at 2025-01-01 00:00 CST" in then
    assert "General Order" not in then


def test_a_new_edition_marks_what_differs_from_the_one_before(client):
    publish(order(effective="2024-06-01 00:01", restrictions=[CURVE | {"mph": 20}]))
    publish(slow_order(effective="2024-12-01 00:01"))
    bridge = {"key": "bridge", "mp": "20.0", "mph": 30}
    publish(order("hill", "2025-01-01 00:01", "timetable", restrictions=[bridge], cancel=["snow"]))
    book = fetch(client, "/demo/divisions/north/print/")
    assert book.pages_with("North Division Timetable No. 2 Effective 2025-01-01 00:01 CST") == [1]
    assert book.pages_with("Supersedes Timetable No. 1") == [1]
    assert "20 CHANGED MP 10.0 to MP 11.0" in book
    assert "30 NEW MP 20.0" in book
    assert "49 MP 0.0 to MP 50.0X" in book
    assert "REMOVED SI-14 Snow" in book
    assert "10 TEMPORARY MP 5.0 to MP 6.0" in book
    assert "Valley Subdivision" not in book


def test_an_adopted_rulebook_is_printed_only_while_it_is_public(client):
    rules = [{"type": "rule", "number": "9", "text": "Keep a lookout."}]
    owner = {"slug": "code", "name": "Code", "time_zone": "UTC", "public": True}
    books = [{"slug": "rules", "name": "The Code", "rules": rules}]
    publish({"railroad": owner, "kind": "timetable", "effective": "now", "rulebooks": books})
    publish(order(rulebook="code/rules"))
    assert "Keep a lookout." in fetch(client, "/demo/print/")
    Railroad.objects.filter(slug="code").update(public=False)
    book = fetch(client, "/demo/print/")
    assert "Keep a lookout." not in book
    assert "The Code" not in book
