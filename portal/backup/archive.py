"""The backup file: a zip of a manifest, and of each table's rows in COPY's text format."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pydantic import AwareDatetime, BaseModel, PositiveInt

from portal.errors import CannotRun

FORMAT = 1
MANIFEST = "highball-backup.json"

# What zipfile, json and pydantic raise between them for bytes that are not what they should be.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(KeyError, TypeError, ValueError),
)


class BackedUpTable(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: int = FORMAT
    made: AwareDatetime
    migrations: set[tuple[str, str]]
    tables: dict[str, BackedUpTable]
    next_values: dict[str, PositiveInt]  # of each sequence

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


def member(table: str) -> str:
    return f"tables/{table}.tsv"


@contextmanager
def opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Open a backup, verify every checksum, and yield the archive and its manifest."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise CannotRun(f"Cannot read {path}: {error.strerror}.") from error
    with file:
        try:
            archive = zipfile.ZipFile(file)
            manifest = _verified_manifest(path, archive)
        except _DAMAGE as error:
            cause = " ".join(str(error).splitlines()[:2])
            raise CannotRun(
                f"{path} is damaged, or is not a Highball backup ({cause}). Nothing was changed."
            ) from error
        yield archive, manifest


def _verified_manifest(path: Path, archive: zipfile.ZipFile) -> Manifest:
    fields = json.loads(archive.read(MANIFEST))
    if fields["format"] != FORMAT:
        raise CannotRun(f"{path} was made by a later Highball. Upgrade, then restore it.")
    manifest = Manifest.model_validate(fields)
    for table in manifest.tables:
        archive.getinfo(member(table))
    if broken := archive.testzip():
        raise zipfile.BadZipFile(f"the checksum of {broken} is wrong")
    return manifest
