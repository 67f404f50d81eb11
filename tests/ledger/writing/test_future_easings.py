"""Every act is judged at each moment to come."""

import pytest

from instructions.admin.workflow.speed_diff import profiles
from instructions.domain.validation.findings import RefusedError
from instructions.ledger.writing.review import review
from instructions.models import Railroad, VoidRequest
from tests.support import acts
from tests.support.acts import curve, easings, issue, loaded, order, void, void_easings
from tests.support.values import span

TWIN = span(10, 11, key="twin", mph=25)
NIGHT = span(20, 21, key="night", mph=10, when={"hours": {"from": "22:00", "to": "04:00"}})


@pytest.fixture(autouse=True)
def _two_people(demo):
    Railroad.objects.update(needs_approval=True)


def track_bulletin(form="A", on=None, until=None, text="", **lists):
    return order(on, until, "track_bulletin", {"form": form, "text": text}, **lists)


def waits(document, by):
    with pytest.raises(RefusedError, match="a second person must approve"):
        issue(document, by)
    (words,) = easings(document)
    return words


def test_restating_a_raise_with_no_expiry_eases_from_when_it_would_have_ended(cast):
    loaded(curve(40, until=2))

    words = waits(curve(40), cast.superintendent)

    assert words.endswith("; from 3 January: 25 to 40 mph, starting at 12:00 CST")


def test_a_twin_that_is_cancelled_later_covers_only_until_then(cast):
    issue(order(restrictions=[TWIN]), cast.superintendent)
    issue(order(on=2, cancel=["twin"]), cast.superintendent)

    assert "from 3 January: 25 to 49 mph" in waits(order(on=1, cancel=["curve"]), cast.second)


def test_a_change_for_later_is_judged_against_what_will_be_in_force_then(cast):
    loaded(curve(5, on=2, until=4))

    words = waits(curve(10, on=3), cast.superintendent)

    assert "from 4 January: 5 to 10 mph, starting at 12:00 CST, until 5 January at 12:00" in words


def test_each_period_has_its_own_figures(demo):
    loaded(track_bulletin(until=2, restrictions=[span(9, 12, mph=30)]))

    first, second = easings(order(cancel=["curve"]))

    assert "from now: 25 to 30 mph, until 3 January at 12:00 CST" in first
    assert "from 3 January: 25 to 49 mph" in second


def test_moving_a_station_eases_a_slow_order_that_has_not_begun(cast):
    line = {"from_station": "Alder", "to_station": "Birch", "mph": 10}
    loaded(track_bulletin(on=1, restrictions=[line]))

    moved = order(stations=[{"key": "birch", "name": "Birch", "mp": "12.0", "siding_ft": 6200}])

    assert "from 2 January: 10 to 49 mph" in waits(moved, cast.superintendent)


def test_a_subdivisions_time_zone_moves_its_night_restrictions(cast):
    loaded(order(on=1, restrictions=[NIGHT]))

    assert "hours of 10 mph" in waits(order(time_zone="America/Los_Angeles"), cast.superintendent)


def test_so_does_its_divisions(cast):
    loaded(order(restrictions=[NIGHT]))
    division = {"slug": "north", "time_zone": "America/Los_Angeles"}

    moved = order() | {"subdivisions": [], "divisions": [division]}

    assert "hours of 10 mph" in waits(moved, cast.superintendent)


def test_new_directions_free_trains_from_their_divisions_restriction(cast):
    division = {"slug": "north", "restrictions": [{"direction": "west", "mph": 30}]}
    loaded(order() | {"subdivisions": [], "divisions": [division]})

    assert "30 to 49 mph" in waits(order(directions=["south", "north"]), cast.superintendent)


def test_withdrawing_a_pending_lowering_is_an_easing_from_its_day(cast):
    pending = loaded(curve(10, on=3))

    assert "from 4 January: 10 to 25 mph" in void_easings(pending)[0]
    assert isinstance(void(pending, cast.superintendent), VoidRequest)


def test_voiding_an_order_is_judged_after_what_hides_it_has_ended(demo):
    lower = loaded(curve(10))
    loaded(curve(5, until=2))

    (words,) = void_easings(lower)

    assert "from 3 January: 10 to 25 mph" in words


@pytest.mark.parametrize(("until", "eased"), [(None, 0), (5, 0), (4, 1)])
def test_voiding_a_line_that_another_covers_for_as_long_is_no_easing(cast, until, eased):
    first = loaded(track_bulletin(until=5, restrictions=[span(5, 6, mph=10, name="Ties")]))
    loaded(track_bulletin(until=until, restrictions=[span(4, 7, mph=10, name="Rail")]))

    assert len(void_easings(first)) == eased
    asked = void(first, cast.superintendent, confirmed=bool(eased))
    assert isinstance(asked, VoidRequest) == bool(eased)


@pytest.mark.parametrize(
    "document",
    [
        track_bulletin("C", rules=[{"text": "Stop and flag the crossing."}]),
        track_bulletin("C", text="Stop and flag.", restrictions=[span(10, 11, mph=30)]),
        track_bulletin(restrictions=[span(10, 11, mph=30, text="Walk the train over.")]),
        track_bulletin(restrictions=[span(10, 11, mph=30, text="5 MPH over the bridge.")]),
        track_bulletin(restrictions=[span(10, 11, mph=30, text="It must be flagged.")]),
        track_bulletin(text="Also 10 MPH at MP 3.", restrictions=[span(10, 11, mph=30)]),
        order(heading={"text": "Stop and flag every crossing."}),
    ],
)
def test_voiding_an_instruction_is_confirmed_and_waits(cast, document):
    bulletin = loaded(document)

    with pytest.raises(RefusedError, match="confirm"):
        void(bulletin, cast.superintendent, confirmed=False)
    assert isinstance(void(bulletin, cast.superintendent), VoidRequest)


@pytest.mark.parametrize(
    "document",
    [
        order(rules=[{"key": "snow", "number": "SI-14", "title": "Snow", "text": "Never mind."}]),
        order(cancel=["twc"]),
        order(cancel=["detector"]),
        order(rulebook="second"),
        track_bulletin(
            "C", rules=[{"type": "amendment", "amends": "9", "action": "deletes", "text": "."}]
        ),
    ],
)
def test_protection_in_words_needs_a_confirmation_and_a_second_person_but_no_reason(cast, document):
    books = [{"slug": slug, "name": slug} for slug in ("first", "second")]
    loaded(order(rulebook="first") | {"rulebooks": books})

    with pytest.raises(RefusedError) as refused:
        issue(document, cast.superintendent, confirmed=False, reason="")
    assert {each.code for each in refused.value.findings} == {"unconfirmed", "eased", "approval"}

    Railroad.objects.update(needs_approval=False)
    with pytest.raises(RefusedError, match="give a reason"):
        issue(document, cast.superintendent, reason="", at_desk=True)
    assert not issue(document, cast.superintendent, reason="").is_draft
    assert acts.speeds(0) == [25]


def test_an_edition_shows_the_order_in_words_that_it_ends_and_only_the_first_does(cast):
    loaded(order(heading={"text": "Stop and flag every crossing."}))
    edition = order(on=7, kind="timetable")

    assert "removes the text of General Order No. 1; from 8 January" in waits(edition, cast.second)

    loaded(edition)
    assert easings(order(on=9, kind="timetable")) == []


def test_one_foremans_limits_do_not_cover_anothers(demo):
    smith, _ = (
        loaded(track_bulletin("B", restrictions=[span(5, 6, work_limits=True, in_charge=name)]))
        for name in ("Smith", "Jones")
    )

    assert len(void_easings(smith)) == 1


@pytest.mark.parametrize("change", [{"mp": "115.0"}, {"name": "Old Summit"}])
def test_the_side_of_a_junction_that_does_not_declare_it_counts_too(demo, change):
    station = {"key": "top", "name": "Summit", "mp": "120.0"}
    valley = {"subdivisions": [{"slug": "valley", "stations": [station], "cancel": ["summit"]}]}
    loaded(order() | valley)

    changed = {"subdivisions": [{"slug": "valley", "stations": [station | change]}]}

    assert "how trains run through its junctions" in easings(order() | changed)[0]


def test_the_cause_of_a_covered_slow_order_goes_with_it_but_a_command_does_not(demo):
    loaded(track_bulletin(restrictions=[span(4, 7, mph=10, text="Soft roadbed, worse")]))
    cause, command = (
        loaded(track_bulletin(text="Rain.", restrictions=[span(5, 6, mph=15, text=text)]))
        for text in ("Soft roadbed", "Walk the train over.")
    )

    assert void_easings(cause) == []
    assert void_easings(command)[0].startswith("removes the words “Walk the train over” of 15 mph")


def test_a_new_rulebook_or_meaning_is_given_beside_the_old(demo):
    books = [{"slug": slug, "name": slug} for slug in ("first", "second")]
    loaded(order(rulebook="first", legend={"Y": "Wye"}) | {"rulebooks": books})

    (words,) = easings(order(rulebook="second", legend={"Y": "Yard"}))

    assert "“Wye” becomes “Yard”, “first” becomes “second”" in words


def test_an_easing_that_starts_later_has_a_dated_speed_profile(cast):
    loaded(curve(40, until=2))

    (first, *_) = profiles(review(acts.drafted(curve(40), None), acts.START))

    assert first.title.endswith("from 2030-01-03 12:00 CST")
    assert [each[:3] for each in first.stretches()] == [("MP 10.0 to 11.0", "25 mph", "40 mph")]
