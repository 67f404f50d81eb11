"""Suspends the ledger's triggers, for the two jobs that replace a whole database."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

_TRIGGERS = """
    SELECT tgrelid::regclass::text, quote_ident(tgname), tgenabled
    FROM pg_trigger
    WHERE NOT tgisinternal AND tgenabled <> 'D' AND pg_table_is_visible(tgrelid)
"""
_ENABLE = {"O": "ENABLE", "A": "ENABLE ALWAYS", "R": "ENABLE REPLICA"}


@contextmanager
def triggers_suspended() -> Iterator[None]:
    """Open a transaction in which no trigger fires. Foreign keys and constraints still hold.

    It needs the tables' owner, not a superuser, and no other session ever sees the triggers off.
    """
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(_TRIGGERS)
        triggers = cursor.fetchall()
        for table, trigger, _ in triggers:
            cursor.execute(f"ALTER TABLE {table} DISABLE TRIGGER {trigger}")
        yield
        connection.check_constraints()  # a table with checks pending cannot be altered
        for table, trigger, mode in triggers:
            cursor.execute(f"ALTER TABLE {table} {_ENABLE[mode]} TRIGGER {trigger}")
