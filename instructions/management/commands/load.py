from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from instructions.domain.validation.findings import RefusedError
from instructions.exchange.bulletin_file import read_path
from instructions.ledger.writing.loading import load_draft, load_published


class Command(BaseCommand):
    help = "Load bulletin files (YAML or JSON) in the order given, each whole or not at all."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="file or folder")
        parser.add_argument("--publish", action="store_true", help="publish instead of drafting")

    def handle(self, *args: str, files: list[Path], publish: bool, **options: Any) -> None:
        for number, file in enumerate(files):
            try:
                self._load(Path(file), publish=publish)
            except RefusedError as refusal:
                lines = [f"{file} was refused, and nothing of it was loaded:"]
                lines += [f"  {finding}" for finding in refusal.findings]
                lines += [f"{later} was not tried." for later in files[number + 1 :]]
                raise CommandError("\n".join(lines)) from None

    def _load(self, file: Path, *, publish: bool) -> None:
        now = timezone.now()
        proposed = read_path(file, now)
        if publish:
            loaded = load_published(proposed, now)
        else:
            loaded = load_draft(proposed, by=None, now=now)
        for finding in loaded.warnings:
            self.stderr.write(f"{file}: warning: {finding}", self.style.WARNING)
        count = loaded.bulletin.entries.count()
        label = loaded.bulletin.label.replace("Draft ", "a ")
        self.stdout.write(
            f"{file}: {'published' if publish else 'drafted'} {label} "
            f"of {loaded.bulletin.railroad}, with {count} {'entry' if count == 1 else 'entries'}"
        )
