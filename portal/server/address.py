"""Where the server listens."""

import errno
import ipaddress
import os
import socket
import time
from dataclasses import dataclass

from django.conf import settings

from portal.errors import CannotRun
from portal.settings import environment

_WAIT_FOR_PORT_SECONDS = 2  # the workers of a server that was just killed are still leaving


@dataclass(frozen=True)
class Address:
    host: str
    ip: ipaddress.IPv4Address | ipaddress.IPv6Address
    port: int

    @classmethod
    def resolve(cls, host: str, port: int) -> "Address":
        host = host.strip("[]")
        try:
            found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        except (OSError, UnicodeError) as error:
            raise CannotRun(f"--host {host!r} is not a known address or name: {error}") from error
        ipv4_first = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        return cls(host, ipaddress.ip_address(ipv4_first[4][0]), port)

    @property
    def url(self) -> str:
        return f"http://{self._name}:{self.port}"

    @property
    def _name(self) -> str:
        if self.ip.is_unspecified:
            return "localhost"
        return f"[{self.host}]" if ":" in self.host else self.host

    def check_free(self) -> None:
        """Refuse a port that is in use. Granian would silently share it with the other server."""
        family = socket.AF_INET if self.ip.version == 4 else socket.AF_INET6
        deadline = time.monotonic() + _WAIT_FOR_PORT_SECONDS
        while True:
            try:
                with socket.socket(family) as probe:
                    probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                    probe.bind((str(self.ip), self.port))
                return
            except OSError as error:
                if error.errno != errno.EADDRINUSE or time.monotonic() > deadline:
                    raise CannotRun(
                        f"Cannot listen on {self.host} port {self.port}: {error.strerror}. "
                        "Choose another with --host or --port."
                    ) from error
            time.sleep(0.05)

    def accepts(self) -> bool:
        loopback = "127.0.0.1" if self.ip.version == 4 else "::1"
        host = loopback if self.ip.is_unspecified else str(self.ip)
        try:
            socket.create_connection((host, self.port), timeout=1).close()
        except OSError:
            return False
        return True

    def adopt(self) -> None:
        """Set the allowed hosts and public URL for this address, here and in the workers."""
        hosts = environment.listed("HIGHBALL_ALLOWED_HOSTS")
        named = environment.text("HIGHBALL_URL")
        # On every interface and with no name given, there is no telling what people will type.
        hosts.append("*" if self.ip.is_unspecified and not (hosts or named) else self._name)
        os.environ["HIGHBALL_ALLOWED_HOSTS"] = ",".join(hosts)
        if not named:
            os.environ["HIGHBALL_URL"] = settings.PUBLIC_URL = self.url
