import io
import os
import sys
from argparse import ArgumentTypeError
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import BaseCommand, CommandParser, call_command
from django.db import connection

from portal.postgres import schema
from portal.server import supervisor
from portal.server.address import Address


class Command(BaseCommand):
    help = "Migrate the database and serve the portal, until Ctrl-C."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--demo", action="store_true", help="load the sample railroads, once")
        parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
        parser.add_argument(
            "--port", type=_from_one_to(65535), default=8000, help="default: %(default)s"
        )
        parser.add_argument(
            "--workers",
            type=_from_one_to(256),
            default=min(os.cpu_count() or 1, 4),
            help="processes that answer requests; default: one a core, up to four",
        )

    def handle(self, *, demo: bool, host: str, port: int, workers: int, **options: Any) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(line_buffering=True)  # it may be a pipe to a service manager
        address = Address.resolve(host, port)
        address.check_free()
        address.adopt()
        str(settings.SECRET_KEY)  # if it cannot be kept, say so now and not at the first sign-in
        self._prepare_database(demo=demo)
        address.check_free()  # again, since the samples take a while

        def announce() -> None:
            self.stdout.write(f"Highball is serving at {address.url}/ (Ctrl-C stops it)")

        supervisor.serve(address, workers, announce)

    def _prepare_database(self, *, demo: bool) -> None:
        schema.migrate()
        if demo:
            call_command("load_samples")
        if not User.objects.exists():
            self.stdout.write(
                "Nobody can sign in yet. Make the first account with: highball createsuperuser"
            )
        connection.close()


def _from_one_to(highest: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not (text.isdecimal() and 1 <= int(text) <= highest):
            raise ArgumentTypeError(f"must be a whole number from 1 to {highest}, not {text!r}")
        return int(text)

    return whole_number
