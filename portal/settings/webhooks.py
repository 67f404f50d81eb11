"""Where webhooks may be sent, besides the public internet."""

from ipaddress import ip_network

from portal.errors import CannotRun
from portal.settings import environment

try:
    WEBHOOK_NETWORKS = [ip_network(n) for n in environment.listed("HIGHBALL_WEBHOOK_NETWORKS")]
except ValueError as error:
    raise CannotRun(
        f"HIGHBALL_WEBHOOK_NETWORKS must list networks, like 10.20.0.0/16,127.0.0.1: {error}."
    ) from None
