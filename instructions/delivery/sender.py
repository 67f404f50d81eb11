"""Runs the loop that sends webhooks and mail, beside the workers of `highball serve`."""

import logging
import threading
import time

from django.conf import settings
from django.core.mail import get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.db import InterfaceError, OperationalError, connection
from django.utils import timezone

from instructions.models import Delivery, Webhook

from . import mail, queue, webhooks
from .fan_out import announce_due
from .queue import DeliveryOutcome, Lane

logger = logging.getLogger(__name__)

_POLL_SECONDS = 0.5
_PRUNE_SECONDS = 3600
_GRACE_SECONDS = 2  # what is still in flight after that is sent again when its lease ends
_OUTAGE = (OperationalError, InterfaceError)


def run(stop: threading.Event) -> None:
    """Send until `stop` is set. Each lane with work gets a thread, for as long as it has any."""
    threads: dict[Lane, threading.Thread] = {}
    next_pruning, reachable = time.monotonic(), True
    while not stop.is_set():
        more = False
        try:
            threads = {lane: thread for lane, thread in threads.items() if thread.is_alive()}
            more = announce_due(timezone.now())
            for lane in set(queue.lanes(timezone.now(), mail=settings.SMTP_CONFIGURED)):
                if lane not in threads:
                    threads[lane] = threading.Thread(target=_work, args=(lane, stop), daemon=True)
                    threads[lane].start()
            if time.monotonic() >= next_pruning:
                queue.prune(timezone.now())
                next_pruning = time.monotonic() + _PRUNE_SECONDS
            reachable = True
        except _OUTAGE as error:
            if reachable:
                logger.warning("Webhooks and mail wait for the database: %s", type(error).__name__)
            reachable = False
        finally:
            connection.close()
        stop.wait(0 if more else _POLL_SECONDS)
    deadline = time.monotonic() + _GRACE_SECONDS
    for thread in threads.values():
        thread.join(max(deadline - time.monotonic(), 0))


def _work(lane: Lane, stop: threading.Event) -> None:
    try:
        send_due(lane, stop)
    except _OUTAGE:
        return  # `run` reports it, and the lease brings the delivery back
    finally:
        connection.close()


def send_due(lane: Lane, stop: threading.Event) -> None:
    server = get_connection()
    try:
        while not stop.is_set() and (delivery := queue.claim(lane, timezone.now())):
            outcome = _attempt(delivery, server)
            queue.settle(delivery, outcome, timezone.now())
            if not outcome.delivered:
                logger.warning("Delivery %s failed, at attempt %s", delivery.pk, delivery.attempts)
            if outcome.final and delivery.webhook_id:
                Webhook.objects.filter(pk=delivery.webhook_id).update(active=False)
    finally:
        mail.close_connection(server)


def _attempt(delivery: Delivery, server: BaseEmailBackend) -> DeliveryOutcome:
    try:
        if delivery.webhook:
            _release_connection()
            return webhooks.post(delivery, delivery.webhook, timezone.now())
        message = mail.build_message(delivery, timezone.now())
        _release_connection()
        return message if isinstance(message, DeliveryOutcome) else mail.send(message, server)
    except _OUTAGE:
        raise
    except Exception:  # one bad delivery must not stop those behind it
        logger.exception("Delivery %s could not be made", delivery.pk)
        return DeliveryOutcome(False, "A fault in Highball: see the server's log")


def _release_connection() -> None:
    """Return the database connection to the pool, which slow receivers would otherwise drain."""
    if not connection.in_atomic_block:
        connection.close()
