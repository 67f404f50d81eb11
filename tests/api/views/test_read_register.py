from django.utils import timezone

from instructions.ledger.writing import voiding
from tests.support import ledger
from tests.support.api import DEMO, Caller

REGISTER = f"{DEMO}bulletins/"


def labels(rows):
    return [row["label"].removesuffix(" (Form A)") for row in rows]


def test_lists_what_is_published_last_first(anyone):
    ledger.publish(ledger.slow_order())
    ledger.publish(ledger.slow_order("110.0", "111.0", subdivision="valley"))
    draft = ledger.draft(ledger.slow_order())
    first = anyone.read(REGISTER, limit=1)
    assert labels(anyone.rows(REGISTER, subdivision="hill", kind="track_bulletin")) == [
        "Track Bulletin No. 1"
    ]
    ledger.publish(ledger.slow_order())
    assert labels(first["results"] + anyone.rows(first["next"])) == [
        "Track Bulletin No. 2",
        "Track Bulletin No. 1",
        "Timetable No. 1",
    ]
    assert anyone.get(f"{REGISTER}{draft.pk}/").status_code == 404


def test_a_bulletin_has_its_lines_and_voids_and_names_only_for_its_own(anyone, cast):
    order = ledger.publish(
        ledger.order(restrictions=[{"key": "curve", "mp": "10.0", "mph": 20}], cancel="snow")
    )
    by, now = cast.superintendent, timezone.now()
    voiding.void(order, by=by, now=now, reason="Wrong curve", confirmed=True)
    shown = anyone.read(f"{REGISTER}{order.pk}/")
    curve, snow = shown["lines"]
    assert (shown["status"], shown["voids"][0]["reason"]) == ("void", "Wrong curve")
    assert (curve["entry"]["mph"], curve["replaces"]["mph"]) == (20, 25)
    assert (snow["entry"], snow["voided_at"]) == (None, shown["voids"][0]["at"])
    assert "by" not in shown["voids"][0]
    assert Caller(cast.crew).read(f"{REGISTER}{order.pk}/")["voids"][0]["by"] == "superintendent"


def test_queries_do_not_grow_with_the_page(anyone, django_assert_num_queries):
    for _ in range(3):
        ledger.publish(ledger.slow_order())
    with django_assert_num_queries(5):
        anyone.read(REGISTER)
    with django_assert_num_queries(6):
        anyone.read(f"{DEMO}feed/")
