from datetime import timedelta

import pytest
from django.utils import timezone

from instructions.domain.validation.findings import RefusedError
from instructions.ledger.reading.heads import NotFoundError
from instructions.ledger.writing import voiding
from tests.support import ledger
from tests.support.ledger import order
from tests.support.values import ask, span


@pytest.fixture
def slow(demo):
    lines = [span(1, 2, key="first", mph=10), span(4, 5, key="second", mph=10)]
    return ledger.publish(order(kind="track_bulletin", heading={"form": "A"}, restrictions=lines))


def void(bulletin, key=None, by=None, **options):
    line = bulletin.entries.get(key=key) if key else None
    options = {"reason": "Repaired", "confirmed": True} | options
    return voiding.void(bulletin, line, by=by, now=timezone.now(), **options)


def speeds():
    return [ask(ledger.timetable(), mp).mph for mp in ("1.5", "4.5")]


def test_a_line_is_voided_singly_and_once(cast, slow):
    publication = void(slow, "first", cast.superintendent)

    assert speeds() == [49, 10]
    assert (publication.by, publication.reason) == (cast.superintendent, "Repaired")
    with pytest.raises(RefusedError, match="already void"):
        void(slow, "first")


@pytest.mark.parametrize(
    ("lacking", "words"), [({"reason": " "}, "give a reason"), ({"confirmed": False}, "confirm")]
)
def test_lifting_needs_a_reason_and_a_confirmation(cast, slow, lacking, words):
    with pytest.raises(RefusedError, match=words):
        void(slow, "first", cast.superintendent, **lacking)

    assert speeds() == [10, 10]


def test_where_two_people_are_wanted_the_restriction_stands_until_the_second_agrees(cast, slow):
    slow.railroad.needs_approval = True
    slow.railroad.save(update_fields=["needs_approval"])

    request = void(slow, by=cast.superintendent)
    with pytest.raises(RefusedError, match="somebody else"):
        voiding.approve_void(request, by=cast.superintendent, now=timezone.now())
    assert speeds() == [10, 10]

    assert (
        voiding.approve_void(request, by=cast.second, now=timezone.now()).approved_by == cast.second
    )
    assert speeds() == [49, 49]


def test_voiding_a_general_order_brings_back_what_it_replaced(demo):
    lower = ledger.publish(order(restrictions=[span(10, 11, key="curve", mph=10)]))

    void(lower)

    assert ask(ledger.timetable(), "10.5").mph == 25


def test_an_incorporated_order_cannot_be_voided(demo):
    lower = ledger.publish(order(restrictions=[span(10, 11, key="curve", mph=10)]))
    soon = (timezone.now() + timedelta(days=2)).isoformat()
    edition = ledger.publish(order(effective=soon, kind="timetable"))

    with pytest.raises(RefusedError, match="incorporated in a later edition"):
        void(lower)
    void(edition)
    assert void(lower).action == "void"


def test_a_void_may_not_take_the_track_from_under_a_slow_order(demo):
    longer = ledger.publish(order(mileposts=[span(0, 5, key="extension", prefix="E")]))
    ledger.publish(ledger.slow_order("E 1", "E 2"))

    with pytest.raises(RefusedError, match="strands"):
        void(longer)


def test_the_edition_in_force_cannot_be_voided_from_under_its_crews(demo):
    with pytest.raises(RefusedError, match="no timetable"):
        void(demo.bulletins.get())

    assert ledger.timetable().name == "Hill Subdivision"


def test_a_first_edition_can_be_withdrawn_before_its_time(db):
    before = ledger.local("2024-01-01 12:00")
    edition = ledger.publish(ledger.DEMO, now=before)

    voiding.void(edition, by=None, now=before, reason="Wrong date")

    with pytest.raises(NotFoundError):
        ledger.timetable()
