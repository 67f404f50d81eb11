"""Lists Highball's tables, sequences and migrations from Postgres, not from today's models.

A backup made just before an upgrade has tables that the new models no longer describe.
"""

from typing import Any

from django.apps import apps
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

_COLUMNS = """
    SELECT relname, array_agg(attname::text ORDER BY attnum)
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relkind = 'r' AND relnamespace = to_regnamespace(quote_ident(current_schema()))
        AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    GROUP BY relname ORDER BY relname
"""
_SEQUENCES = "SELECT sequencename FROM pg_sequences WHERE schemaname = current_schema()"
# So that neither server's own settings shape the text, nor cut a long copy short.
_PORTABLE = """
    SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; SET LOCAL extra_float_digits = 3;
    SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0
"""


def run(statement: str) -> list[tuple[Any, ...]]:
    """Execute a statement, and return its rows if it has any."""
    with connection.cursor() as cursor:
        cursor.execute(statement)
        return cursor.fetchall() if cursor.description else []


def use_portable_formats() -> None:
    run(_PORTABLE)


def migrations() -> set[tuple[str, str]]:
    return set(MigrationRecorder(connection).applied_migrations())


def tables() -> dict[str, list[str]]:
    """List each table's stored columns. The record of migrations is left to `migrations`."""
    return {name: columns for name, columns in run(_COLUMNS) if _is_ours(name)}


def sequences() -> list[str]:
    return [name for (name,) in run(_SEQUENCES) if _is_ours(name)]


def _is_ours(name: str) -> bool:
    prefixes = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    return name.startswith(prefixes) and not name.startswith("django_migrations")


def quoted(*names: str) -> str:
    return ", ".join('"{}"'.format(name.replace('"', '""')) for name in names)
