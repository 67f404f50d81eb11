"""Restores a backup in one transaction: its tables as they then were, its rows, then migrations."""

import zipfile
from pathlib import Path

from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from portal.backup import catalog
from portal.backup.archive import BackedUpTable, Manifest, member, opened
from portal.backup.catalog import quoted
from portal.errors import CannotRun
from portal.postgres import schema
from portal.postgres.triggers import triggers_suspended

# Merely starting Highball, or visiting it, fills these tables. They hold nobody's work.
_BOOKKEEPING = ("auth_group", "auth_permission", "axes_", "django_")


class _Mismatch(Exception):
    """The archive's checksums are right, but it does not hold what its manifest says."""


def restore(path: Path, *, overwrite: bool) -> Manifest:
    with opened(path) as (archive, manifest):
        _check_migrations_known(path, manifest)
        try:
            with schema.schema_lock(), transaction.atomic():
                catalog.use_portable_formats()
                _clear(manifest, overwrite=overwrite)
                _migrate_to(manifest.migrations)
                _fill(archive, manifest)
                _migrate_to(set(MigrationLoader(None).graph.nodes))
                schema.migrate()  # nothing is left to apply, but new models need permissions
                _execute("ANALYZE {}", *catalog.tables())
        except (_Mismatch, DataError, IntegrityError) as error:
            raise CannotRun(f"{path} is damaged: {error}\nNothing was changed.") from error
    return manifest


def _check_migrations_known(path: Path, manifest: Manifest) -> None:
    loader = MigrationLoader(None)
    squashed = {key for migration in loader.replacements.values() for key in migration.replaces}
    if unknown := manifest.migrations - set(loader.disk_migrations) - squashed:
        raise CannotRun(
            f"{path} was made by a later Highball: it needs the migration "
            f"{'.'.join(min(unknown))}. Upgrade, then restore it."
        )


def _clear(manifest: Manifest, *, overwrite: bool) -> None:
    tables = catalog.tables()
    # Looked at before locking too, so that a refusal never holds up a running portal.
    _check_may_replace(overwrite=overwrite)
    _execute("LOCK {}", *tables)
    _check_may_replace(overwrite=overwrite)
    if catalog.migrations() <= manifest.migrations:
        with triggers_suspended():
            _execute("TRUNCATE {}", *tables)
    else:
        _execute("DROP TABLE {} CASCADE", "django_migrations", *tables)
        _execute("DROP SEQUENCE {}", *catalog.sequences())


def _check_may_replace(*, overwrite: bool) -> None:
    if overwrite:
        return
    for table in catalog.tables():
        if not table.startswith(_BOOKKEEPING) and catalog.run(f"TABLE {quoted(table)} LIMIT 1"):
            raise CannotRun(
                f"The database already holds data (in {table}), so nothing was restored. "
                "To replace all of it with the backup, add --overwrite."
            )


def _migrate_to(wanted: set[tuple[str, str]]) -> None:
    def check_constraints(*progress: object) -> None:
        # All in one transaction, a migration's deferred checks would block the next one's DDL.
        connection.check_constraints()

    executor = MigrationExecutor(connection, progress_callback=check_constraints)
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
    plan = [step for step in everything if (step[0].app_label, step[0].name) in wanted]
    executor.migrate(None, plan=plan)


def _fill(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    tables = catalog.tables()
    expected = {name: set(table.columns) for name, table in manifest.tables.items()}
    for name in sorted(tables.keys() | expected.keys()):
        if set(tables.get(name, ())) != expected.get(name):
            raise _Mismatch(f"its table {name} is not as its migrations make it.")
    with triggers_suspended():
        _execute("TRUNCATE {}", *tables)  # migrations may have put in rows of their own
        for name, table in manifest.tables.items():
            _copy(archive, name, table)
        # Unlike setval(), RESTART is undone if the transaction fails.
        for sequence in manifest.next_values.keys() & catalog.sequences():
            restart = manifest.next_values[sequence]
            catalog.run(f"ALTER SEQUENCE {quoted(sequence)} RESTART WITH {restart:d}")


def _copy(archive: zipfile.ZipFile, name: str, table: BackedUpTable) -> None:
    with connection.cursor() as cursor, connection.wrap_database_errors:
        statement = f"COPY {quoted(name)} ({quoted(*table.columns)}) FROM STDIN"
        with archive.open(member(name)) as rows, cursor.copy(statement) as copy:
            while chunk := rows.read(1 << 16):
                copy.write(chunk)
        if cursor.rowcount != table.rows:
            raise _Mismatch(f"it has {cursor.rowcount} rows of {name}, not {table.rows}.")


def _execute(statement: str, *names: str) -> None:
    if names:
        catalog.run(statement.format(quoted(*names)))
