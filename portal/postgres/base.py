"""Django's Postgres backend, with an embedded server on demand and a pool that fails fast."""

import atexit
import select
from typing import Any

import psycopg
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.postgresql import base, features
from psycopg_pool import ConnectionPool

from portal.postgres import embedded


class DatabaseFeatures(features.DatabaseFeatures):
    minimum_database_version = (15,)


class DatabaseWrapper(base.DatabaseWrapper):
    features_class = DatabaseFeatures

    def get_connection_params(self) -> dict[str, Any]:
        if not self.settings_dict["HOST"] and (share := embedded_share()):
            self.settings_dict["HOST"] = share.cluster.host
        return super().get_connection_params()

    def _configure_connection(self, connection: psycopg.Connection[Any]) -> bool:
        # Queries here take milliseconds. Compiling one, or starting helpers for it, takes longer.
        connection.execute("SET jit = off; SET max_parallel_workers_per_gather = 0", prepare=False)
        # Each trigger reads this for each row, and while it is unset, pays for a caught error.
        connection.execute("SET pgtrigger.ignore = '{}'", prepare=False)
        super()._configure_connection(connection)  # type: ignore[misc]
        return True  # to be committed

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        pool: ConnectionPool[Any] | None = self.pool
        if pool is None:
            return super().get_new_connection(conn_params)
        if pool.closed:
            atexit.register(pool.close)
        while True:
            if not pool.get_stats()["pool_available"]:
                # The pool connects in the background, and would only time out. Trying here
                # fails at once when the database is down, and with the true cause.
                psycopg.connect(**conn_params).close()
            connection = super().get_new_connection(conn_params)
            if not _closed_by_server(connection):
                return connection
            connection.close()
            pool.putconn(connection)


def embedded_share() -> embedded.Share | None:
    """The site's embedded Postgres, started if need be; None with an external database."""
    options = connections[DEFAULT_DB_ALIAS].settings_dict.get("EMBEDDED")
    return embedded.share(**options) if options else None


def _closed_by_server(connection: psycopg.Connection[Any]) -> bool:
    """Whether the server closed this idle connection. It sends nothing else, so a poll tells."""
    poll = select.poll()
    poll.register(connection.fileno(), select.POLLIN)
    return bool(poll.poll(0))
