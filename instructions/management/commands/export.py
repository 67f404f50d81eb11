import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.entry.times import Moment, TimeError, parse_moment
from instructions.exchange.exporting import MEDIA_TYPES, export
from instructions.ledger.reading.heads import NotFoundError, find_head


class Command(BaseCommand):
    help = "Export what is in force on a railroad or a subdivision, for editing or for keeping."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", nargs="?", type=Path, metavar="FILE", help="default: standard output")
        add("--railroad", required=True, help="its slug")
        add("--subdivision", default="", help="default: the whole railroad")
        add("--format", choices=MEDIA_TYPES, help="default: by FILE's extension, else yaml")
        add("--at", default="", metavar="TIME", help="default: now")
        add("--known-at", default="", metavar="TIME", help="leave out what was published later")

    def handle(self, *args: str, file: Path | None, subdivision: str, **options: Any) -> None:
        extension = Path(file).suffix.lower()[1:].replace("yml", "yaml") if file else "yaml"
        file_type = options["format"] or extension
        if file_type not in MEDIA_TYPES:
            raise CommandError(
                f"{file}: end its name with one of {', '.join(MEDIA_TYPES)}, or give --format"
            )
        if file is None and file_type == "xlsx" and sys.stdout.isatty():
            raise CommandError("a workbook cannot be shown on a terminal: name a FILE")
        try:
            scope = ScopeName("subdivision", subdivision) if subdivision else SYSTEM
            head = find_head(options["railroad"], scope)
            times = (options["at"], options["known_at"])
            asked = (parse_moment(each, head.railroad.zone) if each else None for each in times)
            made = export(head, Moment(timezone.now(), *asked))
        except (NotFoundError, TimeError) as error:
            raise CommandError(str(error)) from None
        self._write(made.content(file_type), file)
        self.stderr.write(made.bulletin["source_note"], str)

    def _write(self, content: bytes, file: Path | None) -> None:
        if file is None:
            sys.stdout.buffer.write(content)
            return
        try:
            Path(file).write_bytes(content)
        except OSError as error:
            raise CommandError(f"{file} cannot be written: {error.strerror}") from None
