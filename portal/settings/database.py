"""The database: the one that DATABASE_URL names, or else the embedded one."""

from pathlib import Path
from typing import Any

from psycopg import ProgrammingError
from psycopg.conninfo import conninfo_to_dict

from portal.errors import CannotRun
from portal.postgres.cluster import ADDRESS

_POOL = {
    "min_size": 1,
    "max_size": 16,
    "timeout": 5,
    # The pool's retries back off. Giving up early lets the next request try afresh, so that
    # service returns as soon as the database does.
    "reconnect_timeout": 2,
}
# Notice within seconds a server that has vanished without closing its connections.
_NETWORK = {
    "connect_timeout": "3",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "keepalives_count": "3",
    "tcp_user_timeout": "10000",
}
_EXAMPLE = "postgres://USER:PASSWORD@HOST:5432/DATABASE"


def configure(url: str, folder: Path) -> dict[str, Any]:
    parameters = _parse(url) if url else dict(ADDRESS)
    return {
        "ENGINE": "portal.postgres",
        "EMBEDDED": None if url else {"folder": folder},
        "NAME": parameters.pop("dbname"),
        "USER": parameters.pop("user", ""),
        "PASSWORD": parameters.pop("password", ""),
        "HOST": parameters.pop("host", ""),
        "PORT": parameters.pop("port", ""),
        "OPTIONS": {
            "application_name": "highball",
            **parameters,
            "pool": dict(_POOL),
            "prepare_threshold": 0,  # only `ledger.prepared_sql` has a cursor that can prepare
        },
    }


def _parse(url: str) -> dict[str, str]:
    """Parse the URL with libpq, so all of its forms work: several hosts, sockets, TLS options."""
    if not url.startswith(("postgres://", "postgresql://")):
        raise CannotRun(f"DATABASE_URL must name a Postgres database, like {_EXAMPLE}.")
    try:
        given = {name: str(value) for name, value in conninfo_to_dict(url).items()}
    except (ProgrammingError, UnicodeError) as error:
        cause = str(error).partition('"')[0].strip(": \n")  # what it quotes may be the password
        raise CannotRun(f"DATABASE_URL is not like {_EXAMPLE}: {cause}.") from None
    if "@" in given.get("host", "").lstrip("@") or not _are_ports(given.get("port", "")):
        raise CannotRun(
            "DATABASE_URL has a bad host or port. In a password, write @ as %40 and / as %2F."
        )
    if not given.get("dbname"):
        raise CannotRun(f"DATABASE_URL names no database. It should be like {_EXAMPLE}.")
    # A standby lags, and what is read from it could be stale.
    return {**_NETWORK, "target_session_attrs": "read-write", **given}


def _are_ports(ports: str) -> bool:
    return all(port.isdecimal() and int(port) < 65536 for port in ports.split(",") if port)
