"""Webhooks from real servers, which are killed, doubled, and left without their database."""

import signal

import pytest
from standardwebhooks import Webhook as Verifier

from instructions.models.deliveries import new_secret
from tests.support.site import wait_until

SECRET = new_secret()
WEBHOOK = """
    INSERT INTO instructions_webhook (railroad_id, name, url, secret, events, active, created_at)
    SELECT id, 'Dispatch', %s, %s, '{bulletin.published}', true, now() FROM instructions_railroad
"""
UNSENT = """
    SELECT FROM instructions_delivery WHERE state <> 'delivered'
    UNION ALL SELECT FROM instructions_event
"""


@pytest.fixture
def portal(new_site):
    site = new_site(HIGHBALL_WEBHOOK_NETWORKS="127.0.0.1")
    site.python(
        "from tests.support.ledger import *; publish(DEMO); Event.objects.all().delete()",
    )
    return site


def publish_slow_orders(site, count):
    site.python(
        f"from tests.support.ledger import *\nfor _ in range({count}): publish(slow_order())"
    )


def serials(receiver):
    return sorted(event["data"]["serial"] for event in receiver.events)


def test_a_webhook_arrives_although_the_server_is_killed(portal, receiver):
    server = portal.serve()
    portal.sql(WEBHOOK, [receiver.url, SECRET])
    receiver.answer = receiver.hang
    publish_slow_orders(portal, 2)
    # The first is in flight and will never be answered. The second has not left the queue.
    wait_until(lambda: receiver.requests, "the first is on its way")
    server.kill()
    assert serials(receiver) == [2]

    receiver.answer = None
    portal.serve()
    wait_until(lambda: serials(receiver) == [2, 3], "the second arrives")
    # As if the dead server's claim had run out.
    portal.sql("UPDATE instructions_delivery SET due_at = now() WHERE due_at > now()")
    wait_until(lambda: not portal.sql(UNSENT), "the first is sent again")
    first, again = (r for r in receiver.requests if b'"serial": 2' in r.body)
    assert first.headers["webhook-id"] == again.headers["webhook-id"]
    assert Verifier(SECRET).verify(again.body, again.headers)["type"] == "bulletin.published"


def test_two_servers_share_the_work_past_a_stalled_receiver_and_an_outage(portal, new_receiver):
    servers = [portal.serve(), portal.serve()]
    stalled, receiver = new_receiver(), new_receiver()
    stalled.answer = stalled.hang
    for each in (stalled, receiver):
        portal.sql(WEBHOOK, [each.url, SECRET])
    publish_slow_orders(portal, 20)
    delivered = "SELECT FROM instructions_delivery WHERE state = 'delivered'"
    wait_until(lambda: len(portal.sql(delivered)) == 20, "all have arrived")
    assert serials(receiver) == list(range(2, 22))
    # A server sends a receiver one at a time, so it takes both to have two unanswered.
    unanswered = "SELECT FROM instructions_delivery WHERE attempts = 1 AND outcome = ''"
    wait_until(lambda: len(portal.sql(unanswered)) == 2, "both servers are sending")

    # Not `cluster.stop`, which waits to see it gone: a server may start it again before then.
    portal.cluster.postmaster().send_signal(signal.SIGINT)
    wait_until(lambda: any("started again" in s.output for s in servers), "Postgres is back")
    publish_slow_orders(portal, 1)
    wait_until(lambda: serials(receiver) == list(range(2, 23)), "the next arrives")
    for server in servers:
        assert server.interrupt() == 0
        assert "Traceback" not in server.output


def test_a_bad_network_is_named(new_site):
    complaint = new_site(HIGHBALL_WEBHOOK_NETWORKS="yes").refuse("check")
    assert "HIGHBALL_WEBHOOK_NETWORKS must list networks" in complaint
