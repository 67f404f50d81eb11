"""Sends a webhook as one POST, signed by the Standard Webhooks scheme.

`http.client` follows no redirect and knows no proxy, and it lets us choose the socket.
"""

import socket
import ssl
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import datetime
from functools import cache
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, responses

from django.conf import settings
from standardwebhooks import Webhook as Signer

from instructions.models import Delivery, Webhook

from .address_guard import Target, TargetError
from .queue import DeliveryOutcome

TIMEOUT_SECONDS = 15.0  # for the whole exchange


def post(delivery: Delivery, webhook: Webhook, now: datetime) -> DeliveryOutcome:
    message_id = f"msg_{delivery.message_id.hex}"
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "Highball",
        "Connection": "close",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Signer(webhook.secret).sign(message_id, now, delivery.body),
    }
    deadline = time.monotonic() + TIMEOUT_SECONDS
    try:
        status = _exchange(Target.parse(webhook.url), headers, delivery.body.encode(), deadline)
    except TargetError as error:
        return DeliveryOutcome(False, str(error))
    except (OSError, HTTPException) as error:
        if time.monotonic() >= deadline:
            return DeliveryOutcome(False, f"No answer within {TIMEOUT_SECONDS:g} seconds")
        # An HTTPException quotes whatever the other end said.
        cause = str(error) if isinstance(error, OSError) else "Not an HTTP answer"
        return DeliveryOutcome(False, cause)
    words = f"{status} {responses.get(status, '')}".strip()
    if 300 <= status < 400:
        words += ": redirects are not followed"
    return DeliveryOutcome(200 <= status < 300, words, final=status == HTTPStatus.GONE)


def _exchange(target: Target, headers: dict[str, str], body: bytes, deadline: float) -> int:
    """POST and return the status. The body is never read, and `http.client` limits the headers."""
    with ExitStack() as stack:
        sock = stack.enter_context(_connect(target, deadline))
        stack.enter_context(_cut_off_at(deadline, sock))
        connection = stack.enter_context(closing(HTTPConnection(target.host, target.port)))
        if target.secure:
            sock = _tls().wrap_socket(sock, server_hostname=target.host)
            connection.default_port = 443
        connection.sock = sock
        connection.request("POST", target.path, body, headers)
        status = stack.enter_context(connection.getresponse()).status
        if time.monotonic() >= deadline:  # headers that were cut off look complete
            raise TimeoutError
        return status


def _connect(target: Target, deadline: float) -> socket.socket:
    """Connect to the first address that answers. Each gets a share of the time that is left."""
    *others, last = target.resolve(settings.WEBHOOK_NETWORKS)[:4]
    for address in others:
        with suppress(OSError):
            return socket.create_connection((str(address), target.port), _left(deadline) / 3)
    return socket.create_connection((str(last), target.port), _left(deadline))


def _left(deadline: float) -> float:
    return max(deadline - time.monotonic(), 0.001)


@contextmanager
def _cut_off_at(deadline: float, sock: socket.socket) -> Iterator[None]:
    """Shut the socket at the deadline. Its own timeout restarts with every byte received."""
    sock.settimeout(_left(deadline))
    with sock.dup() as handle:  # TLS takes the original over

        def cut() -> None:
            with suppress(OSError):
                handle.shutdown(socket.SHUT_RDWR)

        timer = threading.Timer(_left(deadline), cut)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()


_tls = cache(ssl.create_default_context)
