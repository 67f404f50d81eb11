from argparse import ArgumentParser
from datetime import datetime
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.entry.times import Moment, TimeError, parse_moment
from instructions.domain.timetables import query_params
from instructions.ledger.reading.heads import LedgerHead, NotFoundError, find_head
from instructions.ledger.reading.trips import read_trip_sheet
from instructions.printing import books, bulletins, render, trips
from instructions.printing.blocks import PAPERS, Document, Paper


class Command(BaseCommand):
    help = "Write a PDF: a railroad's book, or a division's, a subdivision, a bulletin or a trip."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="the PDF to write")
        parser.add_argument("--railroad", required=True, metavar="SLUG")
        what = parser.add_mutually_exclusive_group()
        what.add_argument("--division", metavar="SLUG")
        what.add_argument("--subdivision", metavar="SLUG")
        what.add_argument("--bulletin", type=int, metavar="ID", help="as in its page's address")
        what.add_argument("--trip", metavar="QUERY", help="from=Alder&to=Summit&train=freight")
        parser.add_argument("--size", choices=PAPERS, default="letter")
        parser.add_argument("--detail", choices=("short", "full"), default="short")
        parser.add_argument("--at", metavar="TIME", help="the moment to show; default: now")
        parser.add_argument("--known-at", metavar="TIME", help="leave out what was published later")

    def handle(self, *args: str, file: Path, railroad: str, size: str, **options: Any) -> None:
        named = [ScopeName(k, options[k]) for k in ("division", "subdivision") if options[k]]
        try:
            head = find_head(railroad, named[0] if named else SYSTEM)
            moment = Moment(timezone.now(), *(_time(head, options, n) for n in ("at", "known_at")))
            document = _document(head, moment, PAPERS[size], options)
        except (NotFoundError, query_params.QuestionError) as error:
            raise CommandError(error) from None
        pdf = render.pdf(document, PAPERS[size])
        try:
            Path(file).write_bytes(pdf)
        except OSError as error:
            raise CommandError(f"{file} cannot be written: {error.strerror}") from None
        self.stdout.write(f"{file}: {document.title}")


def _time(head: LedgerHead, options: dict[str, Any], name: str) -> datetime | None:
    try:
        return parse_moment(options[name], head.railroad.zone) if options[name] else None
    except TimeError as error:
        raise CommandError(f"--{name.replace('_', '-')}: {error}") from None


def _document(head: LedgerHead, moment: Moment, paper: Paper, options: dict[str, Any]) -> Document:
    full = options["detail"] == "full"
    if options["subdivision"]:
        return books.subdivision(head, moment, paper, full=full)
    if options["bulletin"] is not None:
        return bulletins.bulletin(head, moment, paper, pk=options["bulletin"])
    if options["trip"] is not None:
        given = dict(parse_qsl(options["trip"]))
        query_params.refuse_unknown(given, query_params.TRIP_PARAMETERS)
        return trips.trip(head.railroad, moment, read_trip_sheet(head, moment, given), paper)
    return books.book(head, moment, paper, full=full)
