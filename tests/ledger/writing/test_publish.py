from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from instructions.domain.validation.findings import RefusedError
from instructions.ledger.writing import drafting, publishing
from instructions.ledger.writing.review import review
from instructions.models import Membership
from tests.support import ledger
from tests.support.ledger import order, slow_order
from tests.support.values import ask, span


def curve(mph, effective="now"):
    return order(effective=effective, restrictions=[span(10, 11, key="curve", mph=mph)])


def publish(draft, by, **options):
    return publishing.publish(draft, by=by, now=timezone.now(), **options)


def refusal(draft, by, **options):
    with pytest.raises(RefusedError) as refused:
        publish(draft, by, **options)
    draft.refresh_from_db()
    assert draft.is_draft
    return {finding.code for finding in refused.value.findings}


def tomorrow():
    return (timezone.now() + timedelta(days=1)).isoformat()


def test_a_draft_changes_nothing_until_it_is_published(cast):
    draft = ledger.draft(slow_order(), cast.editor)
    assert ask(ledger.timetable(), "5.5").mph == 49

    publication = publish(draft, cast.superintendent)

    assert ask(ledger.timetable(), "5.5").mph == 10
    assert (draft.drafted_by, publication.by) == (cast.editor, cast.superintendent)


def test_numbers_run_on_by_kind_in_the_order_of_publication(cast):
    drafts = [ledger.draft(each, cast.editor) for each in (slow_order(), curve(20), slow_order())]

    for draft in reversed(drafts):
        publish(draft, cast.superintendent)

    assert [draft.number for draft in drafts] == ["2", "1", "1"]


def test_asking_twice_publishes_once(cast):
    draft = ledger.draft(slow_order(), cast.editor)

    assert publish(draft, cast.superintendent) == publish(draft, cast.superintendent)


@pytest.mark.parametrize("who", ["crew", "editor", "stranger"])
def test_only_a_superintendent_publishes(cast, who):
    with pytest.raises(PermissionDenied):
        publish(ledger.draft(slow_order()), getattr(cast, who))


def test_a_superintendent_of_one_division_publishes_only_there(demo, cast):
    Membership.objects.get(user=cast.second).divisions.set(demo.scopes.filter(slug="north"))

    publish(ledger.draft(slow_order()), cast.second)
    with pytest.raises(PermissionDenied, match="Valley Subdivision is outside"):
        publish(ledger.draft(slow_order("110", "111", subdivision="valley")), cast.second)


def test_only_the_operator_records_history(cast):
    assert refusal(ledger.draft(curve(20, "2024-06-01 00:01")), cast.superintendent) == {"past"}


def test_raising_a_speed_needs_a_reason_and_a_confirmation_of_what_was_shown(cast):
    draft, by = ledger.draft(curve(40), cast.editor), cast.superintendent
    shown = review(draft, timezone.now()).digest

    assert refusal(draft, by, confirmed=shown) == {"reason"}
    assert refusal(draft, by, confirmed="another", reason="Relaid") == {"unconfirmed", "eased"}
    assert publish(draft, by, confirmed=shown, reason="Relaid").reason == "Relaid"


def test_a_draft_whose_entry_has_since_changed_is_refused(cast):
    draft = ledger.draft(curve(20), cast.editor)
    ledger.publish(curve(10))

    assert "stale" in refusal(draft, cast.superintendent, confirmed=True, reason="Why not")


def test_a_pending_change_to_the_same_entry_must_be_confirmed(cast):
    ledger.publish(curve(10, tomorrow()))

    assert "pending" in refusal(ledger.draft(curve(20), cast.editor), cast.superintendent)


def test_new_mileposts_may_not_strand_a_slow_order_published_meanwhile(cast):
    shorter = order(mileposts=[span(0, 25, key="old-line")])
    draft = ledger.draft(shorter, cast.editor)
    ledger.publish(slow_order("26", "27", effective=tomorrow()))

    assert "stranded" in refusal(draft, cast.superintendent, confirmed=True, reason="Line change")


def test_an_edit_on_an_old_revision_is_a_conflict(cast):
    draft = ledger.draft(curve(20), cast.editor)
    seen = draft.revision
    drafting.set_heading(draft, draft.heading, by=cast.second, now=timezone.now(), revision=seen)

    with pytest.raises(drafting.ConflictError, match="second changed this draft"):
        drafting.drop_entries(draft, None, by=cast.editor, now=timezone.now(), revision=seen)
    assert refusal(draft, cast.superintendent, revision=seen) == {"conflict"}


class TestSecondPerson:
    @pytest.fixture(autouse=True)
    def _two_people(self, demo):
        demo.needs_approval = True
        demo.save(update_fields=["needs_approval"])

    def test_lowering_never_waits(self, cast):
        publish(ledger.draft(curve(20), cast.superintendent), cast.superintendent)

        assert ask(ledger.timetable(), "10.5").mph == 20

    def test_raising_waits_for_somebody_else(self, cast):
        by, answers = cast.superintendent, {"confirmed": True, "reason": "Relaid"}
        draft = ledger.draft(curve(40), by)

        assert refusal(draft, by, **answers) == {"approval"}
        with pytest.raises(RefusedError, match="somebody other than its author"):
            publishing.approve(draft, by=by, now=timezone.now())
        publishing.approve(draft, by=cast.second, now=timezone.now())
        assert publish(draft, by, **answers).approved_by == cast.second

    def test_an_edit_withdraws_the_approval(self, cast):
        draft = ledger.draft(curve(40), cast.editor)
        publishing.approve(draft, by=cast.second, now=timezone.now())

        drafting.set_heading(draft, draft.heading, by=cast.editor, now=timezone.now())

        assert refusal(draft, cast.superintendent, confirmed=True, reason="Relaid") == {"approval"}
