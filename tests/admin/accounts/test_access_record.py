"""The two-person rule's own switch, roles, tokens and password links."""

import pytest
from django.db import IntegrityError
from django.utils import timezone

from instructions.ledger.accounts import access_log
from instructions.models import AccessChange, Membership, Railroad, Token
from tests.support import ledger
from tests.support.screens import desk


@pytest.fixture(autouse=True)
def _two_people(demo):
    Railroad.objects.update(needs_approval=True)


def needs_approval():
    return Railroad.objects.get().needs_approval


def switch(user, *, on):
    form = desk(user, "instructions_railroad_change", Railroad.objects.get().pk)
    return form.send(needs_approval=["on"] * on)


def person_page(by, user):
    return desk(by, "instructions_membership_change", user.memberships.get().pk)


def link_page(by, user):
    return desk(by, "password-link", user.memberships.get().pk)


def test_one_superintendent_can_only_ask_to_turn_approval_off(cast):
    for _ in range(2):
        assert "stays on until a second" in switch(cast.superintendent, on=False).text
    own = desk(cast.superintendent, "index").follow("Turn off Needs approval")
    assert "Turn it off" not in own.text
    own.send(act="approve")
    assert needs_approval()

    desk(cast.second, "index").follow("Turn off Needs approval").send(act="approve")
    assert not needs_approval()

    switch(cast.superintendent, on=True)
    record = desk(cast.editor, "record").text
    acts = [
        "turned on by superintendent",
        "turned off by superintendent, approved by second",
        "asked for",
    ]
    assert sorted(acts, key=record.index) == acts


def test_a_request_that_was_dropped_gives_no_second_voice(cast):
    switch(cast.superintendent, on=False)
    desk(cast.second, "index").follow("Turn off Needs approval").send(act="drop")

    switch(cast.second, on=False)
    assert needs_approval()
    switch(cast.superintendent, on=False)
    assert not needs_approval()


def test_the_only_superintendent_turns_it_off_alone_and_on_the_record(cast):
    person_page(cast.superintendent, cast.second).send(role="editor")

    switch(cast.superintendent, on=False)

    assert not needs_approval()
    record = desk(cast.superintendent, "record").text
    assert "Needs approval: turned off by superintendent" in record
    assert "Role changed by superintendent From superintendent to editor." in record
    assert "Role changed" not in desk(cast.editor, "record").text


def test_tokens_go_on_the_record_which_never_changes(cast):
    desk(cast.superintendent, "tokens").send(name="Slow orders", system="Car", access="draft")
    page = desk(cast.second, "tokens")
    page.client.post(f"/admin/tokens/{Token.objects.get().pk}/revoke/")

    record = desk(cast.second, "record").text
    assert "API token made by superintendent “Slow orders”" in record
    assert "API token revoked by second" in record
    with pytest.raises(IntegrityError, match="never changes"):
        AccessChange.objects.update(detail="")


def test_the_record_pages_through_both_kinds_without_loss(demo, cast):
    for number in range(60):
        now, detail = timezone.now(), f"Change {number}."
        access_log.record(demo.pk, AccessChange.Action.ROLE, by=None, now=now, detail=detail)
        if number in (9, 10):
            ledger.publish(ledger.slow_order())

    first = desk(cast.superintendent, "record")
    both = first.text + first.follow("Earlier").text

    assert [both.count(f"Change {number}.") for number in range(60)] == [1] * 60
    assert both.count("Published by") == 3


def test_a_superintendent_is_not_shown_anothers_link_and_cannot_redirect_it(cast):
    page = link_page(cast.superintendent, cast.second)
    assert "never shown another's link" in page.text
    assert "/accounts/reset/" not in page.send().html

    person_page(cast.superintendent, cast.second).send(email="me@example.com")
    cast.second.refresh_from_db()
    assert cast.second.email == "second@example.com"
    assert "/accounts/reset/" in link_page(cast.superintendent, cast.crew).send().html


def test_nor_when_the_mail_fails(cast, settings, mailoutbox):
    settings.SMTP_CONFIGURED = True
    assert "has been sent" in link_page(cast.superintendent, cast.second).send().text
    assert [mail.to for mail in mailoutbox] == [["second@example.com"]]

    cast.second.email = "two\nlines@example.com"
    cast.second.save()
    failed = link_page(cast.superintendent, cast.second).send()
    assert "could not be sent" in failed.text and "/accounts/reset/" not in failed.html


def test_nor_after_demoting_him(cast):
    person_page(cast.superintendent, cast.second).send(role="crew")

    assert Membership.objects.get(user=cast.second).role == "crew"
    assert "/accounts/reset/" not in link_page(cast.superintendent, cast.second).send().html
