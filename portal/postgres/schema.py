"""Brings the database's tables up to date, once, however many processes start together."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.core.management import call_command
from django.db import Error, connection
from django.db.migrations.executor import MigrationExecutor

_LOCK = int.from_bytes(b"highball")


@contextmanager
def schema_lock(*, shared: bool = False) -> Iterator[None]:
    """Hold the schema's lock: exclusive to change the tables, or shared to rely on them."""
    mode = "_shared" if shared else ""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT pg_advisory_lock{mode}(%s)", [_LOCK])
    try:
        yield
    finally:
        # A connection that broke has lost its lock already.
        with suppress(Error), connection.cursor() as cursor:
            cursor.execute(f"SELECT pg_advisory_unlock{mode}(%s)", [_LOCK])


def migrate() -> None:
    with schema_lock():
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def migrate_if_behind() -> None:
    with schema_lock(shared=True):
        executor = MigrationExecutor(connection)
        behind = executor.migration_plan(executor.loader.graph.leaf_nodes())
    if behind:
        migrate()
