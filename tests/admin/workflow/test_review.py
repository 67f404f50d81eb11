import pytest

from instructions.models import Bulletin, Railroad
from tests.support import ledger
from tests.support.screens import change, desk, only_draft, place, review


def curve(at=None):
    return next(e.content.mph for e in ledger.timetable(at=at).restrictions if e.key == "curve")


@pytest.fixture
def two_people(demo):
    Railroad.objects.update(needs_approval=True)


def test_it_shows_before_and_after_and_calls_out_an_easing(cast):
    change(cast.editor).send(mph="35")
    page = review(cast.editor)
    assert "Before: Curve: 25 mph" in page.text and "After: Curve: 35 mph" in page.text
    assert "Hill Subdivision: this eases Curve: 25 mph" in page.text
    assert "the speeds are: 49 mph, 25 mph, 49 mph" in page.text
    assert "the speeds are: 49 mph, 35 mph, 49 mph" in page.text


def test_it_says_what_speed_a_lifted_restriction_leaves(cast):
    desk(cast.editor, "remove", place(), "restriction", "curve").send()
    adding = desk(cast.editor, "add", place(), "restriction", draft=only_draft().pk)
    adding.send(start="31X", mph="5")
    shown = review(cast.editor).text
    lifted, added = "25 mph 49 mph ▲ Raised", "MP 31.0X 49 mph 5 mph"
    assert f"westward trains Limits Before After MP 10.0 to 11.0 {lifted} {added} Charts" in shown
    assert f"eastward trains Limits Before After {added} MP 11.0 to 10.0 {lifted} Charts" in shown


def test_it_shows_the_crews_page_as_it_will_look_and_changes_nothing(cast, client):
    change(cast.editor).send(name="Reverse curves")
    page = review(cast.editor).follow("Hill Subdivision")
    assert "Preview: not in force" in page.text
    assert "Reverse curves" in page.text and "Raise the flanger blades" in page.text
    assert b"Reverse curves" not in client.get("/demo/hill/").content


def test_an_order_that_took_effect_under_a_draft_is_not_undone_unseen(cast, time_machine):
    time_machine.move_to(ledger.local("2030-01-01 12:00"))
    lower = {"key": "curve", "from": "10.0", "to": "11.0", "mph": 10}
    ledger.publish(ledger.order(restrictions=[lower], effective="2030-01-02 00:01"))
    form = change(cast.editor)
    assert "General Order No. 1 makes this: 10 mph" in form.text
    form.send(name="Reverse curves")
    time_machine.move_to(ledger.local("2030-01-03 12:00"))
    assert "after this draft was begun, and this replaces that" in review(cast.editor).text


def test_raising_needs_a_reason_and_a_confirmation(cast):
    change(cast.superintendent).send(mph="35")
    page = review(cast.superintendent)
    assert "Give a reason" in page.send(act="publish", confirmed=True).text
    refused = page.send(act="publish", reason="New rail")
    assert curve() == 25
    for _ in range(2):
        assert "No. 1 is published" in refused.send(act="publish", confirmed=True).text
    assert curve() == 35
    assert Bulletin.objects.get(kind="general_order").publication.reason == "New rail"


def test_a_draft_edited_after_the_review_was_read_is_not_published(cast):
    change(cast.editor).send(mph="20")
    page = review(cast.superintendent)
    change(cast.editor, draft=only_draft().pk).send(mph="5")
    assert "changed this draft after you opened it" in page.send(act="publish").text
    assert curve() == 25


@pytest.mark.usefixtures("two_people")
def test_a_second_person_approves_and_an_edit_withdraws_that(cast):
    change(cast.superintendent).send(mph="35")
    own = review(cast.superintendent)
    assert "second person" in own.send(act="publish", reason="New rail", confirmed="x").text
    assert "other than its author" in own.send(act="approve").text
    own.send(act="ask", reason="New rail")
    desk(cast.second, "index").follow("Draft general order").send(act="approve")
    assert only_draft().approved_by == cast.second
    change(cast.superintendent, draft=only_draft().pk).send(mph="40")
    assert only_draft().approved_by is None
    done = review(cast.second).send(act="approve").send(act="publish", confirmed=True)
    assert curve() == 40
    assert "Drafted by superintendent" in done.text and "Approved by second" in done.text
    record = desk(cast.editor, "record").text
    assert "Published by second, approved by second" in record
    assert "Drafted by superintendent" in record


def test_a_change_of_mileposts_that_strands_an_entry_cannot_be_published(cast):
    change(cast.superintendent, "old-line", "run").send(to_mp="10.5")
    refused = review(cast.superintendent).send(act="publish")
    assert "strands “Curve: 25 mph" in refused.text
    assert only_draft()


def test_a_new_edition_incorporates_orders_and_keeps_slow_orders(cast):
    order = ledger.publish(ledger.order(restrictions=[{"key": "curve", "mp": "10", "mph": 20}]))
    ledger.publish(ledger.slow_order())
    heading = desk(cast.superintendent, "index").follow("New edition")
    draft = heading.send(title="Summer", effective="2099-06-01T00:01")
    bench = draft.follow("Hill Subdivision")
    assert "20 mph" in bench.text and "10 mph" not in bench.text
    bench.follow("Add a feature").send(type="derail", start="3")
    assert "Timetable No. 2 is published" in review(cast.superintendent).send(act="publish").text
    then = ledger.timetable(at=ledger.local("2099-06-01 00:01"))
    assert [source.label for source in then.bulletins if source.kind != "track_bulletin"] == [
        "Timetable No. 2"
    ]
    assert sorted(entry.content.mph for entry in then.restrictions) == [10, 20, 49]
    assert len(then.features) == 2
    assert "incorporated" in desk(cast.superintendent, "void", order.pk).text


def test_a_notice_needs_only_its_text(cast):
    form = desk(cast.superintendent, "new-draft", "notice")
    assert "number" not in form.text.casefold()
    assert "Tick at least one" in form.send(text="Mind the ice.").text
    form.send(text="Mind the ice.", covers=[place()]).follow("Review").send(act="publish")
    assert ledger.timetable().bulletins[-1].text == "Mind the ice."


def test_a_drafts_heading_lines_and_life(cast):
    draft = change(cast.editor).send(mph="20")
    mine, theirs = draft.follow("Title and times"), desk(cast.second, "heading", only_draft().pk)
    assert "2099-01-01 00:01 CST" in theirs.send(effective="2099-01-01T00:01").text
    assert "changed this draft" in mine.send(title="Mine").text
    line = only_draft().entries.get().pk
    assert "changed this draft" in draft.send(line=line).text
    emptied = desk(cast.editor, "instructions_bulletin_change", only_draft().pk).send(line=line)
    assert "No entries yet" in emptied.text
    emptied.follow("Discard").send()
    assert not Bulletin.objects.filter(publication=None).exists()
