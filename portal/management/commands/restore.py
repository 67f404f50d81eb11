from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from portal.backup.restore import restore


class Command(BaseCommand):
    help = "Fill the database from a file that `highball backup` wrote, whole or not at all."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--overwrite", action="store_true", help="replace all that the database holds now"
        )

    def handle(self, *, file: Path, overwrite: bool, **options: Any) -> None:
        manifest = restore(Path(file), overwrite=overwrite)
        self.stdout.write(
            f"Restored {manifest.rows:,} rows, as they stood at {manifest.made:%Y-%m-%d %H:%M} UTC."
        )
