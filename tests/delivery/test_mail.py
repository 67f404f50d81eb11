"""E-mail to crews."""

import smtplib

import pytest
from django.core.mail.backends.locmem import EmailBackend
from django.utils import timezone

from instructions.delivery.fan_out import announce_due
from instructions.ledger.writing.voiding import void
from instructions.models import Bulletin, Delivery, Membership, Railroad
from tests.support.ledger import order, person, publish, slow_order


@pytest.fixture
def hire(demo, clock, settings):
    settings.SMTP_CONFIGURED = True

    def crew_member(name, *subdivisions):
        user = person(name, demo)
        user.memberships.get().subdivisions.set(demo.scopes.filter(slug__in=subdivisions))
        return user

    return crew_member


def test_each_active_person_on_the_subdivision_gets_one_letter(hire, send, mailoutbox):
    hire("both", "hill", "valley")
    hire("valley", "valley")
    hire("nowhere")
    hire("left", "hill").memberships.update(active=False)
    for name, change in (("closed", {"is_active": False}), ("unlisted", {"email": ""})):
        user = hire(name, "hill")
        type(user).objects.filter(pk=user.pk).update(**change)
    bulletin = publish(slow_order(name="Ties", direction="west", ends="12:00"))
    assert not Delivery.objects.exists()  # the publisher does not wait for the crews to be found
    send()
    send("2025-03-04 00:00")
    (letter,) = mailoutbox
    assert letter.to == ["both@example.com"]
    assert letter.subject == "Demo Lines: Track Bulletin No. 1 (Form A)"
    assert "Hill Subdivision: Ties: 10 mph, MP 5.0 to MP 6.0. For westward trains." in letter.body
    assert "Until 2025-03-03 12:00 CST" in letter.body
    assert f"/demo/bulletins/{bulletin.pk}/" in letter.body


def test_an_order_for_the_whole_railroad_reaches_everyone_once(hire, send, mailoutbox):
    hire("both", "hill", "valley")
    hire("valley", "valley")
    rules = {"rules": [{"title": "Deer", "text": "Watch for them."}]}
    publish({"railroad": "demo", "kind": "general_order", "effective": "now", "system": rules})
    send()
    assert sorted(each.to[0] for each in mailoutbox) == ["both@example.com", "valley@example.com"]


def test_users_text_stays_out_of_the_headers(hire, send, mailoutbox):
    hire("crew", "hill")
    Railroad.objects.update(name="Demo\r\nBcc: other@example.com\u2028")
    publish(order(heading={"title": "Deer", "text": "Watch for them."}))
    send()
    message = mailoutbox[0].message()
    assert message["Subject"] == "Demo Bcc: other@example.com : General Order No. 1: Deer"
    assert mailoutbox[0].recipients() == ["crew@example.com"]


def test_history_and_a_portal_without_smtp_send_nothing(hire, send, settings):
    hire("crew", "hill")
    publish(slow_order(effective="2024-06-01 00:01"))
    publish(slow_order(effective="2025-03-03 01:00", ends="02:00"))
    send("2025-03-03 09:00")
    settings.SMTP_CONFIGURED = False
    publish(slow_order())
    send()
    assert not Delivery.objects.exists()


@pytest.mark.parametrize("meanwhile", ["left", "voided"])
def test_a_letter_overtaken_in_the_queue_is_not_sent(hire, send, mailoutbox, meanwhile):
    hire("crew", "hill")
    publish(slow_order())
    announce_due(timezone.now())
    if meanwhile == "left":
        Membership.objects.update(active=False)
    else:
        void(Bulletin.objects.get(form="A"), by=None, now=timezone.now(), reason="Repaired")
    send()
    assert mailoutbox == []
    assert Delivery.objects.get().outcome.startswith("Not sent")


@pytest.mark.parametrize(
    ("error", "letters"),
    [(ConnectionRefusedError(), 1), (smtplib.SMTPRecipientsRefused({"crew": (550, b"Who?")}), 0)],
)
def test_only_a_passing_failure_is_retried(hire, send, mailoutbox, monkeypatch, error, letters):
    def fail(*arguments):
        raise error

    hire("crew", "hill")
    publish(slow_order())
    with monkeypatch.context() as patch:
        patch.setattr(EmailBackend, "send_messages", fail)
        send()
    send("2025-03-03 08:01")
    assert len(mailoutbox) == letters
