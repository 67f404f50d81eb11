"""Sending to receivers that fail, stall or redirect."""

import socket
import ssl
import subprocess
from datetime import timedelta

import pytest
from django.utils import timezone

from instructions.delivery import queue, webhooks
from instructions.delivery.fan_out import announce_due
from instructions.models import Delivery, Webhook
from tests.support.ledger import publish, slow_order


@pytest.fixture(autouse=True)
def _one_event(webhook):
    Webhook.objects.update(events=["bulletin.published"])
    publish(slow_order())


def delivery():
    return Delivery.objects.get()


def test_failures_back_off_under_one_id_then_give_up_until_resent(receiver, send, clock):
    receiver.status = 503
    send()
    for attempts, wait in enumerate(queue.BACK_OFF, 1):
        clock.shift(wait - timedelta(seconds=1))
        send()
        assert len(receiver.requests) == attempts
        clock.shift(1)
        send()
    assert (delivery().state, delivery().outcome) == ("failed", "503 Service Unavailable")

    receiver.status = 200
    queue.resend(Delivery.objects.all(), timezone.now())
    send()
    assert (delivery().state, delivery().outcome) == ("delivered", "200 OK")
    assert len({(each.headers["webhook-id"], each.body) for each in receiver.requests}) == 1


def test_a_claim_that_is_never_settled_comes_back(webhook, receiver, send, clock):
    announce_due(timezone.now())
    assert queue.claim(webhook.pk, timezone.now())
    send()
    assert receiver.requests == []
    clock.shift(queue.LEASE)
    send()
    assert receiver.types == ["published"]


def test_gone_switches_the_webhook_off(receiver, send):
    receiver.status = 410
    send()
    assert (delivery().state, Webhook.objects.get().active) == ("failed", False)


def test_a_redirect_is_not_followed(receiver, new_receiver, send):
    elsewhere = new_receiver()
    redirect = f"HTTP/1.1 307 Moved\r\nLocation: {elsewhere.url}\r\n\r\n".encode()
    receiver.answer = lambda handler: handler.wfile.write(redirect)
    send()
    assert delivery().outcome == "307 Temporary Redirect: redirects are not followed"
    assert (delivery().state, elsewhere.requests) == ("waiting", [])


def test_the_environments_proxy_is_not_used(receiver, new_receiver, send, monkeypatch):
    proxy = new_receiver()
    for name in ("http_proxy", "HTTP_PROXY", "all_proxy"):
        monkeypatch.setenv(name, proxy.url.removesuffix("/hook"))
    monkeypatch.setenv("no_proxy", "")
    send()
    assert (len(receiver.requests), proxy.requests) == (1, [])


def test_a_trickle_is_cut_off(receiver, send, monkeypatch):
    def trickle(handler):
        handler.wfile.write(b"HTTP/1.1 200 OK\r\nSlow: ")
        while not receiver.closing.wait(0.02):
            handler.wfile.write(b"z")

    monkeypatch.setattr(webhooks, "TIMEOUT_SECONDS", 0.3)
    receiver.answer = trickle
    send()
    assert (delivery().state, delivery().outcome) == ("waiting", "No answer within 0.3 seconds")


@pytest.mark.parametrize(
    ("start", "outcome"),
    [(b"HTTP/1.1 200 OK\r\n\r\n", "200 OK"), (b"\x00secret", "Not an HTTP answer")],
)
def test_an_endless_answer_is_not_read(receiver, send, start, outcome):
    def endless(handler):
        handler.wfile.write(start)
        while True:
            handler.wfile.write(b"z" * 65536)

    receiver.answer = endless
    send()
    assert delivery().outcome == outcome


@pytest.mark.parametrize("trusted", [True, False])
def test_https_needs_a_certificate_that_is_trusted(receiver, send, tmp_path, monkeypatch, trusted):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "req -x509 -nodes -newkey rsa:2048 -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    command = ["openssl", *request.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    receiver.socket = context.wrap_socket(receiver.socket, server_side=True)
    if trusted:
        monkeypatch.setattr(
            webhooks, "_tls", lambda: ssl.create_default_context(cafile=certificate)
        )
    Webhook.objects.update(url=receiver.url.replace("http:", "https:"))
    send()
    assert receiver.types == (["published"] if trusted else [])
    assert ("204" if trusted else "certificate verify failed") in delivery().outcome


def test_https_is_never_sent_in_the_clear(webhook, receiver, send):
    Webhook.objects.update(url=receiver.url.replace("http:", "https:"))
    send()
    assert (delivery().state, receiver.requests) == ("waiting", [])


def test_loopback_is_refused_unless_allowed(receiver, send, settings):
    settings.WEBHOOK_NETWORKS = []
    send()
    assert "127.0.0.1 is not a public address" in delivery().outcome
    assert receiver.requests == []


@pytest.mark.parametrize("allowed", [True, False])
def test_a_name_is_resolved_once_and_judged_by_its_address(
    receiver, send, settings, monkeypatch, allowed
):
    asked = []

    def resolve(host, port, *arguments, **options):
        asked.append(host)
        return [(socket.AF_INET, socket.SOCK_STREAM, 0, "", ("127.0.0.1", port))]

    monkeypatch.setattr(socket, "getaddrinfo", resolve)
    settings.WEBHOOK_NETWORKS = settings.WEBHOOK_NETWORKS if allowed else []
    host = f"dispatch.test:{receiver.server_port}"
    Webhook.objects.update(url=f"http://{host}/é?a=1")
    send()
    assert asked.count("dispatch.test") == 1
    heard = [(request.headers["Host"], request.path) for request in receiver.requests]
    assert heard == ([(host, "/%C3%A9?a=1")] if allowed else [])


def test_settled_deliveries_are_kept_for_thirty_days(send):
    send()
    queue.prune(timezone.now() + timedelta(days=29))
    assert Delivery.objects.exists()
    queue.prune(timezone.now() + timedelta(days=31))
    assert not Delivery.objects.exists()
