"""A lowering stays until it is lifted on purpose, and never waits."""

from io import BytesIO

import pytest
from django.utils import timezone
from pypdf import PdfReader

from instructions.domain.entry.entries import ScopeName
from instructions.ledger.reading.heads import find_head
from instructions.ledger.writing.future_checks import recorded_undoings
from instructions.ledger.writing.loading import load_published
from instructions.ledger.writing.review import review
from instructions.models import Railroad
from tests.support import acts, ledger
from tests.support.acts import START, curve, day, issue, loaded, order, speeds, void
from tests.support.api import Caller
from tests.support.screens import change, desk
from tests.support.screens import review as review_page
from tests.support.values import ask, span

RENAMED = curve(25, on=7, kind="timetable", name="Big Bend")


@pytest.fixture
def chief(cast):
    Railroad.objects.update(needs_approval=True)
    return cast.superintendent


def restrictions(on):
    found = ledger.timetable(at=day(on)).restrictions
    return [(e.content.name, e.content.mph) for e in found if e.key != "maximum"]


def lift(document, by):
    Railroad.objects.update(needs_approval=False)
    return issue(document, by)


def test_it_passes_an_edition_that_only_renames_it_and_takes_the_name(chief):
    loaded(RENAMED)

    issue(curve(10), chief, confirmed=False, reason="")

    assert (restrictions(0), restrictions(8)) == ([("Curve", 10)], [("Big Bend", 10)])


def test_what_was_known_before_is_unchanged(chief):
    edition = loaded(RENAMED)

    issue(curve(10), chief, now=day(1))

    assert edition.entries.count() == 1
    assert ledger.timetable(at=day(8), known_at=START).restrictions[1].content.mph == 25


@pytest.mark.parametrize(
    ("pending", "expected"),
    [
        ([curve(40, on=2)], [10, 10, 10, 10]),
        ([order(on=2, cancel=["curve"])], [10, 10, 10, 10]),
        ([curve(5, on=2, until=4)], [10, 5, 10, 10]),
        ([curve(40, on=2, until=4)], [10, 10, 10, 10]),
        ([curve(30, on=2), curve(5, on=2, until=4), curve(40, on=6)], [10, 5, 10, 10]),
    ],
)
def test_it_passes_each_pending_version_that_is_less_strict(chief, pending, expected):
    for each in pending:
        loaded(each)

    issue(curve(10), chief)

    assert speeds(1, 3, 5, 7) == expected


def test_a_temporary_lowering_is_carried_only_to_its_end(chief):
    loaded(curve(40, on=2))

    issue(curve(10, until=4), chief)

    assert speeds(1, 3, 5) == [10, 10, 40]


def test_whatever_is_stricter_in_the_pending_one_is_kept(chief):
    loaded(curve(20, on=7, to="13"))

    issue(curve(10), chief, confirmed=False)

    assert speeds(8) + speeds(8, mp="12") + speeds(1, mp="12") == [10, 20, 49]


def test_so_is_a_text_that_the_pending_one_adds(chief):
    loaded(curve(25, on=7, text="Stop and inspect."))

    issue(curve(10, text="Ties."), chief)

    found = ledger.timetable(at=day(8)).restrictions
    assert {(e.content.mph, e.content.text) for e in found} >= {
        (25, "Stop and inspect."),
        (10, "Ties."),
    }


def test_a_change_that_lowers_nothing_leaves_a_decided_raise_alone(chief):
    loaded(curve(40, on=7))

    issue(curve(25, name="Big Bend"), chief)

    assert speeds(1, 8) == [25, 40]


def test_a_slow_order_keeps_its_track_when_a_station_is_to_move(chief):
    loaded(order(on=3, stations=[{"key": "birch", "name": "Birch", "mp": "12.0"}]))
    line = {"key": "slow", "from_station": "Alder", "to_station": "Birch", "mph": 10}

    slow = issue(
        order(kind="track_bulletin", heading={"form": "A"}, restrictions=[line]),
        chief,
        confirmed=False,
    )
    assert speeds(1, 4, mp="14") == [10, 10]

    void(slow, None, "slow")
    assert speeds(1, 4, mp="14") == [49, 49]


def test_a_one_way_lowering_keeps_its_way_when_the_directions_are_to_change(chief):
    loaded(order(on=3, directions=["east", "west"]))

    issue(order(restrictions=[span(5, 6, direction="west", mph=10)]), chief)

    assert speeds(1, 4, mp="5.5") == [10, 10]


def test_hours_that_a_new_time_zone_will_move_are_warned_of(chief):
    loaded(order(on=3, time_zone="America/Denver"))
    night = span(5, 6, mph=10, when={"hours": {"from": "22:00", "to": "04:00"}})
    draft = acts.drafted(order(restrictions=[night]), chief)

    (warning,) = review(draft, START).warnings

    assert "will move its direction or hours" in warning.message
    assert not acts.publish(draft, chief, confirmed=False).is_draft


def test_longer_yard_limits_are_carried_too(chief):
    yard = span(0, 2, key="yard", type="yard_limits")
    loaded(order(territories=[yard]))
    loaded(order(on=3, territories=[yard | {"name": "Alder"}]))

    issue(order(territories=[yard | {"to": "4"}]), chief)

    (later,) = (e.content for e in ledger.timetable(at=day(4)).territories if e.key == "yard")
    assert (later.name, str(later.to_mp)) == ("Alder", "4.0")


@pytest.mark.parametrize("pending", [RENAMED, curve(25, on=7, to="13")])
class TestLiftingOnPurpose:
    @pytest.fixture
    def lowering(self, chief, pending):
        loaded(pending)
        return issue(curve(10), chief)

    def test_a_void_ends_it_everywhere(self, lowering):
        void(lowering, None)

        assert speeds(1, 8) == [25, 25]

    @pytest.mark.parametrize(("mph", "later"), [(15, 15), (25, 25), (40, 25)])
    def test_a_raise_is_not_followed_by_its_return(self, lowering, chief, mph, later):
        lift(curve(mph), chief)

        assert speeds(1, 8) == [mph, later]

    @pytest.mark.parametrize("between", [curve(5), curve(10, name="Bend")])
    def test_nor_by_that_of_an_earlier_lowering(self, lowering, chief, between):
        issue(between, chief)

        lift(curve(25), chief)

        assert speeds(1, 8) == [25, 25]

    def test_a_raise_for_a_day_leaves_it_carried(self, lowering, chief):
        lift(curve(25, until=1), chief)

        assert speeds(0, 2, 8) == [25, 10, 10]

    def test_a_further_lowering_is_carried_in_turn(self, lowering, chief):
        issue(curve(5), chief)

        assert speeds(1, 8) == [5, 5]


def test_it_stays_when_the_pending_bulletin_is_withdrawn(chief):
    edition = loaded(curve(20, on=7, to="13", kind="timetable"))
    issue(curve(10), chief)

    void(edition, None)

    assert speeds(8) + speeds(8, mp="12") == [10, 49]


def test_a_withdrawn_bulletins_words_go_with_it(chief):
    edition = loaded(RENAMED)
    issue(curve(10), chief)
    issue(curve(5), chief)

    void(edition, chief)

    assert restrictions(8) == [("Curve", 5)]


def test_voiding_the_first_of_two_lowerings_leaves_the_second_carried(chief):
    loaded(RENAMED)
    first = issue(curve(15), chief)
    issue(curve(10), chief)

    void(first, chief, confirmed=False)

    assert speeds(1, 8) == [10, 10]


def test_restating_a_loaded_lowering_carries_it(chief):
    loaded(RENAMED)
    loaded(curve(10))

    issue(curve(10), chief)

    assert speeds(8) == [10]


def test_a_slow_order_does_not_wait_for_mileposts_that_are_to_go(chief):
    loaded(order(on=3, mileposts=[span(0, 30, key="old-line")]))

    issue(ledger.slow_order("28", "31"), chief, confirmed=False)

    assert speeds(1, 4, mp="29") == [10, 10]


def test_limits_at_a_station_that_is_to_go_leave_nothing_to_check(chief):
    loaded(order(on=3, cancel=["birch"]))
    line = {"from_station": "Birch", "to": "20", "mph": 10}

    issue(order(kind="track_bulletin", heading={"form": "A"}, restrictions=[line]), chief)

    assert speeds(1, 4, mp="16") == [10, 10]
    assert not ask(ledger.timetable(at=day(4)), "5").check


def test_load_records_history_as_given_and_checks_reports_it(cast):
    loaded(RENAMED)

    done = load_published(ledger.manuscript(curve(10), START), START)

    told = "Timetable No. 2, published earlier, will undo this (10 to 25 mph) from 2030-01-08 12:00"
    assert [each.code for each in done.warnings if told in each.message] == ["undone"]
    assert speeds(1, 8) == [10, 25]
    assert told in desk(cast.editor, "checks").text


def test_checks_reports_an_undoing_that_has_happened_until_somebody_decides(cast):
    for effective, mph in (("2024-03-01 00:01", 30), ("2024-02-01 00:01", 10)):
        ledger.publish(curve(mph) | {"effective": effective})

    assert "did undo this (10 to 30 mph) from 2024-03-01 00:01" in desk(cast.editor, "checks").text
    ledger.publish(curve(20))
    assert "undo" not in desk(cast.editor, "checks").text


def test_the_desk_says_so_before_and_after(chief):
    ledger.publish(RENAMED)
    change(chief).send(mph="10")

    page = review_page(chief)
    assert "would undo this (10 to 25 mph)" in page.text and "will replace" not in page.text
    done = page.send(act="publish", confirmed=True)

    assert "it is carried past Timetable No. 2, and is in effect from 2030-01-08 12:00" in done.text
    assert "undo" not in desk(chief, "checks").text


def test_the_api_says_so_and_asks_for_no_confirmation(chief):
    ledger.publish(RENAMED)
    caller = Caller(chief, "publish")

    published = caller.post(f"{caller.draft(curve(10))}publish/").json()

    assert [(each["code"], each["key"]) for each in published["carried"]] == [("carried", "curve")]
    assert [line["entry"]["mph"] for line in published["lines"]] == [10, 10]


def test_crews_are_told_why_a_bulletin_has_the_line_twice(chief, client):
    ledger.publish(RENAMED)
    lowering = issue(curve(10), chief, now=timezone.now())

    page = client.get(f"/demo/bulletins/{lowering.pk}/").text
    printed = PdfReader(BytesIO(client.get(f"/demo/bulletins/{lowering.pk}/print/").getvalue()))
    paper = " ".join(printed.pages[0].extract_text().split())

    assert "it is carried past Timetable No. 2" in page
    assert "it is carried past Timetable No. 2" in paper and paper.count("25 mph") == 1


def test_a_program_need_not_confirm_a_lowering_that_leaves_another_entry_idle(chief):
    issue(order(restrictions=[span(9, 12, mph=10)]), chief, confirmed=False, reason="")

    assert speeds(1) == [10]


@pytest.mark.parametrize("kind", ["general_order", "track_bulletin"])
def test_a_divisions_lowering_is_warned_of_a_subdivisions_new_directions(chief, kind):
    loaded(order(on=5, directions=["south", "north"]))
    division = {"slug": "north", "restrictions": [{"direction": "west", "mph": 15}]}
    heading = {"form": "A"} if kind == "track_bulletin" else {}
    lowering = order(kind=kind, heading=heading) | {"subdivisions": [], "divisions": [division]}
    draft = acts.drafted(lowering, chief)

    (warned,) = review(draft, START).warnings
    acts.publish(draft, chief, confirmed=False, reason="")

    assert warned.message.startswith("on the Hill Subdivision, General Order No. 1, published")
    ((_, recorded),) = recorded_undoings(find_head("demo", ScopeName("subdivision", "hill")), START)
    assert recorded.message in warned.message


def test_an_order_on_one_track_is_warned_of_tracks_declared_later(chief):
    loaded(order(on=5, territories=[span(0, 20, type="main_tracks", tracks=["1", "2"])]))
    lines = [span(5, 6, mph=10, track="2")]
    slow = order(kind="track_bulletin", heading={"form": "A"}, restrictions=lines)

    warnings = review(acts.drafted(slow, chief), START).warnings

    assert any(each.message.endswith("after that only track 2") for each in warnings)
