"""Makes a backup from one snapshot, while the portal goes on serving and publishing."""

import io
import os
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.db import connection, transaction
from django.utils import timezone

from portal.backup import catalog
from portal.backup.archive import MANIFEST, BackedUpTable, Manifest, member
from portal.backup.catalog import quoted
from portal.errors import CannotRun
from portal.postgres.schema import schema_lock


def back_up(path: Path) -> Manifest:
    try:
        with _replacing(path) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            manifest = _copy_snapshot(archive)
            archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    except OSError as error:
        raise CannotRun(f"Cannot write {path}: {error.strerror}.") from error
    return manifest


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    """Yield a private file that replaces `path` once whole, so a failure keeps the last backup."""
    if path.exists() and not path.is_file():
        raise CannotRun(f"Cannot write {path}: it is not a file.")
    path = path.resolve()
    descriptor, partial = tempfile.mkstemp(dir=path.parent, prefix=".highball-", suffix=".partial")
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        Path(partial).replace(path)
    finally:
        Path(partial).unlink(missing_ok=True)


def _copy_snapshot(archive: zipfile.ZipFile) -> Manifest:
    with schema_lock(shared=True), transaction.atomic():
        catalog.run("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        catalog.use_portable_formats()
        migrations = catalog.migrations()
        if not migrations:
            raise CannotRun(
                "This database has never been used, so there is nothing to back up. "
                "Check HIGHBALL_DATA_DIR and DATABASE_URL."
            )
        tables = catalog.tables()
        return Manifest(
            made=timezone.now(),
            migrations=migrations,
            tables={name: _copy(archive, name, columns) for name, columns in tables.items()},
            next_values={name: _next_value(name) for name in catalog.sequences()},
        )


def _copy(archive: zipfile.ZipFile, table: str, columns: list[str]) -> BackedUpTable:
    with connection.cursor() as cursor, connection.wrap_database_errors:
        with (
            archive.open(member(table), "w", force_zip64=True) as entry,
            io.BufferedWriter(entry, 1 << 16) as rows,
            cursor.copy(f"COPY {quoted(table)} ({quoted(*columns)}) TO STDOUT") as copy,
        ):
            rows.writelines(copy)
        return BackedUpTable(columns=columns, rows=cursor.rowcount)


def _next_value(sequence: str) -> int:
    query = f"SELECT last_value + is_called::int FROM {quoted(sequence)}"  # noqa: S608
    return int(catalog.run(query)[0][0])
