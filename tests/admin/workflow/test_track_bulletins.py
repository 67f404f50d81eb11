import pytest

from instructions.models import Bulletin
from tests.support import ledger
from tests.support.screens import desk, line, only_draft, place, review

SLOW = line(start="5", end="6", mph="10")


def form(user, letter="A"):
    return desk(user, "track-bulletin", form=letter, subdivision=place())


def temporary(at=None):
    return [entry.content for entry in ledger.timetable(at=at).entries if entry.temporary]


def track_bulletins():
    return Bulletin.objects.filter(kind="track_bulletin")


def test_several_lines_are_live_from_one_screen(cast):
    second = line(1, start="Birch", end="14", mph="20", direction="west", flag_mp="12")
    done = form(cast.superintendent).send(SLOW | second, act="publish")
    assert "Track Bulletin No. 1 (Form A) is published" in done.text
    assert [(each.mph, each.direction) for each in temporary()] == [(10, None), (20, "west")]


def test_lowering_never_waits_for_a_second_person(cast, demo):
    type(demo).objects.update(needs_approval=True)
    form(cast.superintendent).send(SLOW, act="publish")
    assert len(temporary()) == 1


def test_the_form_shows_place_names_and_the_present_speed(cast):
    shown = form(cast.editor).send(line(start="9", end="10.5"), preview="").text
    assert "6.0 miles east of Birch to 4.5 miles east of Birch, 1.5 miles long" in shown
    assert "Present speed: 25 mph and 49 mph." in shown
    assert "required" not in shown
    assert "MP 60.0 is not on" in form(cast.editor).send(line(start="60"), preview="").text


def test_a_double_click_publishes_once_but_other_lines_are_another_bulletin(cast):
    screen = form(cast.superintendent)
    for _ in range(2):
        assert "No. 1 (Form A) is published" in screen.send(SLOW, act="publish").text
    screen.send(line(start="5", end="6", mph="5"), act="publish")
    assert track_bulletins().count() == 2


def test_a_warning_must_be_confirmed(cast):
    asked = form(cast.superintendent).send(line(start="10", end="11", mph="30"), act="publish")
    assert "lowers nothing" in asked.text
    assert not track_bulletins().exists()
    asked.send(confirmed=True, act="publish")
    assert len(temporary()) == 1


def test_form_b_runs_past_midnight(cast):
    hours = {"starts": "2099-05-01T22:00", "ends": "2099-05-02T04:00"}
    typed = line(start="5", end="8", in_charge="The foreman", stop=True, **hours)
    form(cast.superintendent, "B").send(typed, act="publish")
    assert temporary() == temporary(ledger.local("2099-05-02 04:00")) == []
    [limits] = temporary(ledger.local("2099-05-02 01:00"))
    assert (limits.work_limits, limits.stop, limits.in_charge) == (True, True, "The foreman")


def test_form_c_instructs_or_takes_track_out_of_service(cast):
    typed = line(text="Bad footing.", start="Birch") | line(1, text="Washout.", prohibited=True)
    screen = form(cast.superintendent, "C").add("lines")
    for _ in range(2):
        screen.send(typed | line(1, start="20", end="21"), act="publish")
    rule, closed = temporary()
    assert (rule.text, rule.station, closed.speed) == ("Bad footing.", "Birch", 0)


def test_an_ambiguous_time_is_settled_in_the_form(cast):
    asked = form(cast.superintendent).send(SLOW, effective="2099-11-01T01:30", act="publish")
    assert "The first, 01:30 CDT The second, 01:30 CST" in asked.text
    assert not track_bulletins().exists()
    asked.send(effective_which="2099-11-01T01:30:00-06:00", act="publish")
    assert track_bulletins().get().effective == ledger.local("2099-11-01T07:30Z")


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        (line(end="60"), "MP 60.0 is not on the main line"),
        (line(end="Nowhere"), "neither a milepost nor a station"),
        (line(end=""), "required"),
        (line(1, mph="10"), "required"),
        (line(direction="north"), "Select a valid choice"),
        (line(ends="2020-01-01T00:00"), "That time has passed"),
        ({"effective": "2020-01-01T00:00"}, "is in the past"),
        ({"effective": "2099-03-08T02:30"}, "no such time"),
        ({"effective": "2099-01-02T00:00", "expires": "2099-01-01T00:00"}, "must come after"),
        ({"subdivision": ""}, "Choose the subdivision"),
    ],
)
def test_a_refusal_keeps_what_was_typed_and_leaves_no_draft(cast, typed, told):
    refused = form(cast.superintendent).send(SLOW | typed, act="publish")
    assert told in refused.text
    assert refused.value("lines-0-mph") == "10"
    assert not track_bulletins().exists()


def test_an_empty_form_is_refused(cast):
    assert "at least one line" in form(cast.superintendent).send(act="publish").text


def test_an_editor_sends_it_to_a_superintendent(cast):
    assert form(cast.editor).send(SLOW, act="publish").status == 403
    assert "not in force until" in form(cast.editor).send(SLOW, act="ask").text
    assert review(cast.editor).send(act="publish").status == 403
    assert only_draft().approval_asked_at
    desk(cast.superintendent, "index").follow("Draft track bulletin").send(act="publish")
    assert len(temporary()) == 1
