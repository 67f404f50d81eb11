"""Loads the samples that `samples.yaml` lists, with example bulletins dated from today."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from string import Template
from typing import Any

from django.db import transaction

from instructions.ledger.writing.loading import load_published
from instructions.ledger.writing.voiding import void
from instructions.models import Bulletin, Railroad

from . import yaml_json
from .bulletin_file import read_document, read_path


def load_samples(folder: Path, now: datetime) -> Iterator[Bulletin]:
    """Load each sample railroad that is missing, whole or not at all, and yield its edition."""
    index: Any = yaml_json.parse((folder / "samples.yaml").read_bytes())
    for sample in index:
        if Railroad.objects.filter(slug=sample["railroad"]).exists():
            continue
        with transaction.atomic():
            edition = load_published(read_path(folder / sample["railroad"], now), now).bulletin
            for example in sample.get("examples", ()):
                _load_example(folder / example["file"], edition.railroad, example, now)
        yield edition


def _load_example(file: Path, railroad: Railroad, example: dict[str, Any], now: datetime) -> None:
    today = now.astimezone(railroad.zone).date()
    days = {"today": today, "next_week": today + timedelta(days=7)}
    text = Template(file.read_text(encoding="utf-8")).substitute(days)
    bulletin = load_published(read_document(yaml_json.parse(text.encode()), now), now).bulletin
    for key, reason in example.get("void", {}).items():
        void(bulletin, bulletin.entries.get(key=key), by=None, now=now, reason=reason)
