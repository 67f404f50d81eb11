"""Checks a webhook's address, so that whoever types it cannot reach the server's own network."""

import socket
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address
from urllib.parse import quote, urlsplit

Address = IPv4Address | IPv6Address
Network = IPv4Network | IPv6Network

_PORTS = {"http": 80, "https": 443}
_NAT64 = IPv6Network("64:ff9b::/96")
_LIKE = "write it like https://dispatch.example.com/highball"


class TargetError(ValueError):
    """The address is malformed, or leads where webhooks may not go."""


def permitted(address: Address, allowed: Iterable[Network]) -> bool:
    """Whether an address is public, or in one of the networks that the operator allows."""
    if isinstance(address, IPv6Address):
        # These are other spellings of an IPv4 address.
        translated = IPv4Address(address.packed[-4:]) if address in _NAT64 else None
        address = address.ipv4_mapped or translated or address
    if any(address in network for network in allowed):
        return True
    if isinstance(address, IPv6Address) and (
        address.is_site_local or address.sixtofour or address.teredo
    ):
        return False
    return address.is_global and not (address.is_multicast or address.is_reserved)


@dataclass(frozen=True, slots=True)
class Target:
    secure: bool
    host: str
    port: int
    path: str

    @classmethod
    def parse(cls, url: str) -> "Target":
        try:
            parts = urlsplit(url)
            host, port = (parts.hostname or "").encode("idna").decode(), parts.port
        except ValueError:
            raise TargetError(f"Its host or port is not valid: {_LIKE}.") from None
        if parts.scheme not in _PORTS or not host or port == 0:
            raise TargetError(f"That is not a web address: {_LIKE}.")
        if " " in url or not url.isprintable():
            raise TargetError("An address cannot hold spaces or control characters.")
        if "@" in parts.netloc:
            raise TargetError("Leave out the name and password: the signature shows who sends.")
        path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
        path = quote(path, safe="%/?:@!$&'()*+,;=[]")
        return cls(parts.scheme == "https", host, port or _PORTS[parts.scheme], path)

    def check(self, allowed: list[Network]) -> None:
        """Refuse a host that is plainly private, without a DNS lookup. `resolve` is the guard."""
        addresses: list[Address] = []
        if self.host.rstrip(".").rpartition(".")[2] == "localhost":
            addresses = [IPv4Address("127.0.0.1"), IPv6Address("::1")]
        with suppress(ValueError):
            addresses = [ip_address(self.host)]
        if addresses:
            self._only_permitted(addresses, allowed)

    def resolve(self, allowed: list[Network]) -> list[Address]:
        """Return the permitted addresses. Connect to these: a second lookup could differ."""
        found = socket.getaddrinfo(self.host, self.port, type=socket.SOCK_STREAM)
        return self._only_permitted([ip_address(each[4][0]) for each in found], allowed)

    def _only_permitted(self, addresses: list[Address], allowed: list[Network]) -> list[Address]:
        if kept := [address for address in addresses if permitted(address, allowed)]:
            return kept
        raise TargetError(
            f"{self.host} is not a public address. "
            "The operator can allow it with HIGHBALL_WEBHOOK_NETWORKS."
        )
