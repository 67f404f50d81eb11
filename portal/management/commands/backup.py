from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from portal.backup.write import back_up


class Command(BaseCommand):
    help = "Write the whole database to one file. The portal can go on serving meanwhile."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="replaced, if it exists, once the new is whole")

    def handle(self, *, file: Path, **options: Any) -> None:
        manifest = back_up(Path(file))
        self.stdout.write(f"Backed up {manifest.rows:,} rows to {file}.")
