"""Which events a webhook hears, and when."""

import pytest
from django.db import transaction
from django.utils import timezone
from standardwebhooks import Webhook as Verifier

from instructions.exchange.serializers.entries import source_json
from instructions.ledger.writing import outbox
from instructions.ledger.writing.voiding import void
from instructions.models import Delivery, Event, Webhook
from tests.support.ledger import DEMO, order, publish, slow_order

pytestmark = pytest.mark.usefixtures("webhook")

TWO_LINES = order(
    kind="track_bulletin",
    heading={"form": "A"},
    restrictions=[
        {"key": "day", "mp": "5.0", "mph": 10, "starts": "09:00", "ends": "12:00"},
        {"key": "night", "mp": "7.0", "mph": 15, "starts": "22:00", "ends": "04:00"},
    ],
)


def keys(event):
    return [line["key"] for line in event["data"]["lines"]]


def strike(bulletin, key=None):
    line = bulletin.entries.get(key=key) if key else None
    void(bulletin, line, by=None, now=timezone.now(), reason="Repaired")


def test_a_slow_order_is_signed_and_says_what_it_is(demo, webhook, receiver, send):
    bulletin = publish(slow_order(key="ties", name="Défaut"))
    send()
    assert receiver.types == ["published", "took_effect"]
    request = receiver.requests[0]
    event = Verifier(webhook.secret).verify(request.body, request.headers)
    assert event["timestamp"] == "2025-03-03T08:00:00-06:00"
    cited = source_json(bulletin.source(timezone.now()), demo.zone)
    assert event["data"]["bulletin"] == cited | {"title": ""}
    assert event["data"]["serial"] == 2
    assert event["data"]["scopes"] == [{"kind": "subdivision", "slug": "hill"}]
    assert event["data"]["lines"][0]["summary"] == "Défaut: 10 mph, MP 5.0 to MP 6.0"
    send()
    assert len(receiver.requests) == 2


def test_a_bulletin_takes_effect_and_expires_on_time(receiver, send):
    words = {"text": "Watch for deer.", "expires": "2025-03-05 00:01"}
    publish(order(effective="2025-03-04 00:01", heading=words))
    send("2025-03-04 00:00:59")
    assert receiver.types == ["published"]
    send("2025-03-04 00:01")
    send("2025-03-05 00:00:59")
    assert receiver.types == ["published", "took_effect"]
    send("2025-03-05 00:01")
    assert receiver.types == ["published", "took_effect", "expired"]
    assert not Event.objects.exists()


def test_lines_keep_their_own_hours_even_after_a_long_stop(receiver, send):
    publish(TWO_LINES)
    send("2025-03-10 00:00")
    assert list(zip(receiver.types, map(keys, receiver.events), strict=True)) == [
        ("published", ["day", "night"]),
        ("took_effect", ["day"]),
        ("expired", ["day"]),
        ("took_effect", ["night"]),
        ("expired", ["night"]),
    ]
    assert receiver.events[-1]["timestamp"] == "2025-03-04T04:00:00-06:00"


def test_a_voided_line_neither_takes_effect_nor_expires(receiver, send):
    strike(publish(TWO_LINES), "night")
    send("2025-03-10 00:00")
    assert receiver.types == ["published", "voided", "took_effect", "expired"]
    assert [keys(event) for event in receiver.events[1:]] == [["night"], ["day"], ["day"]]
    assert receiver.events[1]["data"]["reason"] == "Repaired"


def test_a_withdrawn_bulletin_is_heard_of_no_more(receiver, send):
    words = {"text": "Watch for deer.", "expires": "2025-03-05 00:01"}
    strike(publish(order(effective="2025-03-04 00:01", heading=words)))
    send("2025-03-10 00:00")
    assert receiver.types == ["published", "voided"]


def test_what_happened_before_a_void_is_still_told(receiver, send, clock):
    bulletin = publish(TWO_LINES)
    clock.shift(2 * 3600)
    strike(bulletin)
    send("2025-03-10 00:00")
    assert receiver.types == ["published", "took_effect", "voided"]


def test_a_run_of_history_is_told_once_and_what_is_to_come_in_full(receiver, send):
    publish(slow_order(effective="2024-02-01 00:01", ends="2025-04-01 00:01"))
    for month in range(3, 9):
        last = publish(slow_order(effective=f"2024-0{month}-01 00:01", ends="12:00"))
        send()
    send("2025-03-03 08:01")
    assert receiver.types == ["published"]
    told = receiver.events[0]["data"]
    assert (told["history"], told["serial"]) == (True, last.publication.serial)
    send("2025-04-02 00:00")
    assert receiver.types == ["published", "expired"]


def test_a_publication_that_is_rolled_back_is_not_told(receiver, send):
    with transaction.atomic():
        publish(slow_order())
        assert Event.objects.count() == 2
        transaction.set_rollback(True)
    send()
    assert receiver.requests == []


def test_a_webhook_hears_only_its_events_subdivisions_and_railroad(demo, webhook, receiver, send):
    webhook.events = ["bulletin.published"]
    webhook.save()
    webhook.subdivisions.set(demo.scopes.filter(slug="hill"))
    rule = {"rules": [{"title": "Deer", "text": "Watch for them."}]}
    general = {"railroad": "demo", "kind": "general_order", "effective": "now"}
    publish(slow_order("110.0", "111.0", subdivision="valley"))
    publish(DEMO.replace("slug: demo", "slug: other").replace('"2024-01-08 00:01"', "now"))
    heard = [
        publish(slow_order()),
        publish(general | {"divisions": [{"slug": "north", **rule}]}),
        publish(general | {"system": rule}),
    ]
    send()
    assert [event["data"]["bulletin"]["id"] for event in receiver.events] == [b.pk for b in heard]


def test_a_new_webhook_hears_only_what_happens_from_then_on(demo, receiver, send, clock):
    Webhook.objects.update(active=False)
    publish(slow_order(ends="12:00"))
    clock.shift(60)
    Webhook.objects.create(railroad=demo, name="Late", url=receiver.url)
    send("2025-03-03 13:00")
    assert receiver.types == ["expired"]
    assert Delivery.objects.count() == 1


def test_queueing_takes_two_queries(django_assert_num_queries):
    bulletin = publish(TWO_LINES)
    with django_assert_num_queries(2):
        outbox.queue_publication(bulletin.publication, bulletin)
