"""Reads settings from environment variables, and refuses bad ones by name."""

import os
from urllib.parse import SplitResult, urlsplit

from portal.errors import CannotRun

_SHORTEST_SECRET = 32
_SWITCH = {"on": True, "true": True, "1": True, "off": False, "false": False, "0": False}


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def switch(name: str, *, default: bool) -> bool:
    value = text(name).lower()
    if value and value not in _SWITCH:
        raise CannotRun(f"{name} must be on or off, not {value!r}.")
    return _SWITCH.get(value, default)


def secret(name: str) -> str:
    if 0 < len(text(name)) < _SHORTEST_SECRET:
        raise CannotRun(f"{name} is too short to be safe. Make one with: openssl rand -hex 32")
    return text(name)


def listed(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def url(name: str, *, schemes: tuple[str, ...], example: str) -> SplitResult | None:
    if not text(name):
        return None
    try:
        parts = urlsplit(text(name))
        valid = parts.scheme in schemes and parts.hostname and parts.port != 0
        if valid and parts.path in ("", "/") and not parts.query and not parts.fragment:
            return parts
    except ValueError:
        pass
    # The value is not repeated, since it may hold a password.
    raise CannotRun(f"{name} must be an address like {example}, with no path.")
