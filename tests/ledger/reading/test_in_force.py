from datetime import timedelta

import pytest

from instructions.domain.entry.times import Moment
from instructions.ledger.reading import in_force, register
from instructions.ledger.reading.heads import NotFoundError, find_head, subdivision_head
from instructions.ledger.reading.temporary_bulletins import find_temporary
from instructions.ledger.writing.review import review
from instructions.ledger.writing.voiding import void
from tests.support.ledger import draft, local, order, publish, slow_order, timetable
from tests.support.values import ask, span

pytestmark = pytest.mark.usefixtures("demo")
SECOND = timedelta(seconds=1)
MAY, JUNE, JULY, AUGUST = (local(f"2024-0{month}-01 00:01") for month in (5, 6, 7, 8))


def curve(mph, effective=JUNE, kind="general_order", **heading):
    heading = {name: at.isoformat() for name, at in heading.items()}
    lines = [span(10, 11, key="curve", mph=mph)]
    return order("hill", effective.isoformat(), kind, heading, restrictions=lines)


def mph(at, known_at=None, mp="10.5"):
    return ask(timetable(at=at, known_at=known_at), mp).mph


def test_a_bulletin_is_in_force_from_its_instant_up_to_its_expiry():
    publish(curve(10, expires=JULY), now=MAY)

    assert [mph(at) for at in (JUNE - SECOND, JUNE, JULY - SECOND, JULY)] == [25, 10, 10, 25]
    assert [timetable(at=at).valid_until for at in (MAY, JUNE, JULY)] == [JUNE, JULY, None]


def test_before_the_first_edition_there_is_an_error_and_no_empty_timetable():
    with pytest.raises(NotFoundError, match="No timetable is in effect here at 2024-01-08 00:00"):
        timetable(at=local("2024-01-08 00:00:59"))


def test_of_two_at_one_instant_the_one_published_later_governs():
    publish(curve(10), now=MAY)
    publish(curve(40), now=MAY + SECOND)

    assert mph(JUNE) == 40


def test_the_later_effective_time_governs_whichever_was_published_first():
    publish(curve(10, JULY), now=MAY)
    publish(curve(40, JUNE), now=MAY + SECOND)

    assert [mph(JUNE), mph(JULY)] == [40, 10]


def test_known_at_leaves_out_what_was_published_later():
    publish(curve(10, JUNE), now=JULY)

    assert [mph(AUGUST, known) for known in (JULY - SECOND, JULY, None)] == [25, 10, 10]


def test_a_cancel_removes_the_key_and_a_temporary_one_gives_it_back():
    expiring = {"expires": JULY.isoformat()}
    publish(order(effective=JUNE.isoformat(), heading=expiring, cancel=["curve"]), now=MAY)

    assert [mph(at) for at in (MAY, JUNE, JULY)] == [25, 49, 25]


def test_a_void_never_reaches_into_the_past():
    slow = publish(slow_order(effective=JUNE.isoformat()), now=MAY)
    void(slow, slow.entries.get(), by=None, now=JULY, reason="Repaired")

    assert [mph(at, mp="5.5") for at in (JULY - SECOND, JULY)] == [10, 49]
    assert mph(AUGUST, known_at=JUNE, mp="5.5") == 10


def test_form_b_hours_run_past_midnight():
    line = span(5, 6, key="gang", work_limits=True, starts="22:00", ends="04:00")
    publish(order("hill", "2024-06-01 00:01", "track_bulletin", {"form": "B"}, restrictions=[line]))

    def present(written):
        return "gang" in {entry.key for entry in timetable(at=local(written)).entries}

    times = ("2024-06-01 21:59", "2024-06-01 22:00", "2024-06-02 01:00", "2024-06-02 04:00")
    assert [present(each) for each in times] == [False, True, True, False]


def test_a_divisions_entries_reach_its_own_subdivisions_only():
    assert "radio" in {rule.key for rule in timetable("hill").rules}
    assert "radio" not in {rule.key for rule in timetable("valley").rules}


def test_the_first_read_after_a_publication_for_the_whole_railroad_shows_it():
    assert mph(None, mp="20") == 49

    system = {"restrictions": [{"name": "Heat", "mph": 30}]}
    publish({"railroad": "demo", "kind": "general_order", "effective": "now", "system": system})

    assert mph(None, mp="20") == 30


def test_a_warm_read_is_one_query(django_assert_num_queries):
    first = timetable()

    with django_assert_num_queries(1):
        assert timetable() is first


def test_what_is_to_come_is_listed_until_it_is_withdrawn():
    pending = publish(curve(10, JULY), now=MAY)

    def coming():
        return in_force.upcoming(subdivision_head("demo", "hill"), Moment(JUNE))

    assert [(each.starts, each.bulletin.id) for each in coming()] == [(JULY, pending.pk)]
    void(pending, by=None, now=JUNE, reason="Not needed")
    assert coming() == ()


def test_a_notice_voided_while_a_page_was_being_made_is_gone_from_the_next():
    heading = {"text": "Mind the ice.", "expires": AUGUST.isoformat()}
    notice = publish(order("hill", MAY.isoformat(), "notice", heading), now=MAY)
    void(notice, by=None, now=JUNE, reason="Thawed")

    seen = [
        find_temporary(find_head("demo"), Moment(now)).temporary for now in (JUNE - SECOND, JUNE)
    ]

    assert [list(each) for each in seen] == [[notice.pk], []]


@pytest.mark.parametrize("temporary", [10, 40])
def test_the_review_of_an_edition_shows_the_temporary_order_that_outlives_it(temporary):
    publish(curve(temporary, MAY, expires=AUGUST), now=MAY)
    restated = span(10, 11, key="curve", name="Curve", mph=25)

    checked = review(
        draft(order("hill", JULY.isoformat(), "timetable", restrictions=[restated]), now=JUNE), JUNE
    )

    assert (checked.eased, checked.findings) == ([], [])
    assert ask(checked.effects[0].after, "10.5").mph == temporary


class TestNewEdition:
    @pytest.fixture(autouse=True)
    def _history(self, demo):
        self.permanent = publish(order(effective=MAY.isoformat(), rules=[{"title": "A"}]), now=MAY)
        self.slow = publish(slow_order(effective=MAY.isoformat()), now=MAY)
        self.temporary = publish(curve(15, MAY, expires=AUGUST), now=MAY)
        restated = span(10, 11, key="curve", name="Curve", mph=25)
        lines = [restated, span(20, 21, key="bridge", mph=30)]
        self.edition = publish(
            order("hill", JULY.isoformat(), "timetable", restrictions=lines), JUNE
        )

    def test_it_stores_only_what_differs(self):
        assert list(self.edition.entries.values_list("key", flat=True)) == ["bridge"]

    def test_slow_orders_and_temporary_orders_outlive_it(self):
        assert [mph(JULY, mp=mp) for mp in ("5.5", "10.5", "20.5")] == [10, 15, 30]
        assert mph(AUGUST) == 25

    def test_it_incorporates_the_permanent_orders(self):
        found = register.bulletins(find_head("demo"), Moment(JULY))

        assert [register.status(bulletin, JULY) for bulletin in found] == [
            "in_force", "in_force", "in_force", "incorporated", "superseded",
        ]  # fmt: skip
        assert {each.id for each in timetable(at=JULY).bulletins if each.kind != "timetable"} == {
            self.slow.pk, self.temporary.pk,
        }  # fmt: skip
