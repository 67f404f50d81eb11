"""Runs the few queries that every request makes as prepared statements, planned only once.

Planning the head's joins takes several times as long as running them. Django's own cursors bind
parameters on the client, and so never prepare anything.
"""

from collections.abc import Sequence
from typing import Any

import psycopg
from django.db import connection


def rows(query: str, arguments: Sequence[Any]) -> list[tuple[Any, ...]]:
    connection.ensure_connection()
    # Wrapped as Django's are, so that errors are Django's and tests can count the query.
    wrap = connection.make_debug_cursor if connection.queries_logged else connection.make_cursor
    with connection.wrap_database_errors:
        cursor = wrap(_cursor_for(connection.connection, query))
        cursor.execute(query, arguments)
        found: list[tuple[Any, ...]] = cursor.fetchall()
    return found


def _cursor_for(pooled: psycopg.Connection[Any], query: str) -> Any:
    """Return the cursor kept for a query. It keeps its converters, which halves its work."""
    kept = vars(pooled).setdefault("prepared_cursors", {})
    if query not in kept:
        kept[query] = psycopg.Cursor(pooled)
        kept[query].format = psycopg.pq.Format.BINARY
    return kept[query]
