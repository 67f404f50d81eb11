import json
from argparse import ArgumentParser
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from instructions.domain.entry.entries import BULLETIN_KINDS
from instructions.domain.validation.findings import Finding, RefusedError
from instructions.exchange.importing import Choices, Imported, Proposed, draft_import, propose
from instructions.exchange.sheets.dates import DAY_FIRST, MONTH_FIRST
from instructions.exchange.sheets.grids import MAX_BYTES
from instructions.exchange.sheets.headings import UNUSED, is_role, label, role_of
from instructions.exchange.sheets.table_kinds import TABLE_KINDS
from instructions.models import Railroad

_TABLES = {name.lower(): kind for kind, name in TABLE_KINDS.items()} | {UNUSED: UNUSED}
_WARNINGS_OF_A_KIND = 50


class Command(BaseCommand):
    help = "Draft a bulletin from a spreadsheet (CSV, xlsx, xls, ods) or a text, Word or PDF file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path, metavar="FILE")
        add("--railroad", required=True, help="its slug")
        add("--subdivision", default="", help="for a file that does not name it")
        add("--dry-run", action="store_true", help="check everything, and write nothing")
        add("--json", action="store_true", help="print the bulletin file on standard output")
        add("--kind", choices=BULLETIN_KINDS, default="", help="of bulletin")
        add("--effective", default="", metavar="TIME", help="default: when it is published")
        add("--remove-missing", action="store_true", help="remove entries that the file lacks")
        add("--dates", choices=(DAY_FIRST, MONTH_FIRST), default="", help="how to read 03/04/2027")
        add("--read-as", choices=("table", "document"), default="", help="for plain text")
        add("--directions", default="", metavar="RISING,FALLING", help="of a new subdivision")
        add("--time-zone", default="", help="makes the railroad, if there is none yet")
        repeatable = partial(add, action="append", default=[])
        meaning = 'by letter or heading: "C=freight speed", "Design speed=unused"'
        repeatable("--column", metavar="COLUMN=MEANING", help=meaning)
        repeatable("--table", metavar="[SHEET=]KIND", help=f"one of {', '.join(_TABLES)}")

    def handle(self, *args: str, file: Path, dry_run: bool, **options: Any) -> None:
        choices, now = _choices(options), timezone.now()
        if not (dry_run or choices.time_zone or Railroad.objects.filter(slug=choices.railroad)):
            raise CommandError(
                f"there is no railroad {choices.railroad}: to make it, add its --time-zone"
            )
        content, name = _read(Path(file)), Path(file).name
        try:
            proposed = propose(content, name, choices, now=now, history=True, progress=self._say)
            self._describe(proposed)
            imported = draft_import(proposed, by=None, now=now, keep=not dry_run)
        except RefusedError as refusal:
            lines = [f"{file} was refused, and nothing of it was imported:"]
            raise CommandError("\n  ".join([*lines, *map(str, refusal.findings)])) from None
        self._warn(imported.warnings)
        if options["json"]:
            self.stdout.write(json.dumps(proposed.bulletin, indent=2))
        report = self._say if options["json"] else self.stdout.write
        report(f"{file}: {_outcome(imported, dry_run=dry_run)}")

    def _say(self, words: str) -> None:
        self.stderr.write(words, str)

    def _describe(self, proposed: Proposed) -> None:
        for layout in proposed.reading.layouts:
            if layout.kind not in ("", UNUSED) and not layout.table.exported:
                used = (f"{c} is {label(c.role)}" for c in layout.columns if c.role != UNUSED)
                self._say(f"{layout.table.place()}: {TABLE_KINDS[layout.kind]}: {'; '.join(used)}")
        for note in proposed.reading.notes:
            self._say(f"note: {note}")
        if counts := ", ".join(f"{name} {count:,}" for name, count in proposed.counts.items()):
            self._say(f"checking: {counts}")

    def _warn(self, warnings: list[Finding]) -> None:
        told: dict[str, int] = {}
        for finding in warnings:
            told[finding.code] = told.get(finding.code, 0) + 1
            if told[finding.code] <= _WARNINGS_OF_A_KIND:
                self.stderr.write(f"warning: {finding}", self.style.WARNING)
        if more := sum(max(count - _WARNINGS_OF_A_KIND, 0) for count in told.values()):
            self._say(f"and {more:,} more warnings like those: the draft's review lists them all")


def _read(file: Path) -> bytes:
    try:
        with file.open("rb") as stream:
            return stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{file} cannot be read: {error.strerror}") from None


def _choices(options: dict[str, Any]) -> Choices:
    directions = tuple(filter(None, options["directions"].lower().replace(" ", "").split(",")))
    if len(directions) not in (0, 2):
        raise CommandError("--directions takes two, as mileposts rise and fall: west,east")
    plain = ("railroad", "subdivision", "kind", "effective", "time_zone", "dates", "read_as")
    return Choices(
        **{name: options[name] for name in plain},
        directions=directions,
        remove_missing=options["remove_missing"],
        tables=dict(map(_table, options["table"])),
        columns=dict(map(_column, options["column"])),
    )


def _table(written: str) -> tuple[str, str]:
    sheet, _, kind = written.casefold().rpartition("=")
    if kind not in _TABLES:
        raise CommandError(f"--table {written}: the kind must be one of {', '.join(_TABLES)}")
    return sheet, _TABLES[kind]


def _column(written: str) -> tuple[str, str]:
    column, _, meaning = written.casefold().rpartition("=")
    role = meaning if is_role(meaning) else role_of(meaning)
    if not column or not is_role(role) or (role == UNUSED and meaning != UNUSED):
        raise CommandError(f'--column {written}: write it like "C=freight speed" or "C=unused"')
    return column.strip(), role


def _outcome(imported: Imported, *, dry_run: bool) -> str:
    draft, count = imported.loaded.bulletin, imported.loaded.entries
    size = (
        f"{count:,} {'entry' if count == 1 else 'entries'}"
        if count
        else "0 entries: nothing differs"
    )
    what = f"{BULLETIN_KINDS[draft.kind].lower()} of {draft.railroad}, with {size}"
    return f"would draft a {what}" if dry_run else f"drafted a {what} (draft {draft.pk})"
