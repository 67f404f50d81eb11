import threading
from contextlib import ExitStack, closing
from ipaddress import ip_network

import pytest
import time_machine
from django.conf import settings as site_settings
from django.utils import timezone

from instructions.delivery import queue, sender
from instructions.delivery.fan_out import announce_due
from instructions.models import Event, Webhook
from tests.support.ledger import local
from tests.support.receiver import Receiver


@pytest.fixture
def new_receiver():
    with ExitStack() as stack:
        yield lambda: stack.enter_context(closing(Receiver()))


@pytest.fixture
def receiver(new_receiver):
    return new_receiver()


@pytest.fixture
def clock(demo):
    """Stands at 2025-03-03 08:00 on Demo Lines, with nothing queued."""
    Event.objects.all().delete()
    with time_machine.travel(local("2025-03-03 08:00"), tick=False) as traveller:
        yield traveller


@pytest.fixture
def webhook(demo, clock, receiver, settings):
    settings.WEBHOOK_NETWORKS = [ip_network("127.0.0.1")]
    return Webhook.objects.create(railroad=demo, name="Dispatch", url=receiver.url)


@pytest.fixture
def send(clock):
    """One round of the sender, now or at a later local time."""

    def one_round(at=None):
        if at:
            clock.move_to(local(at))
        while announce_due(timezone.now()):
            pass
        for lane in queue.lanes(timezone.now(), mail=site_settings.SMTP_CONFIGURED):
            sender.send_due(lane, threading.Event())

    return one_round
