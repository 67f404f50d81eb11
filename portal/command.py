"""The `highball` command: Django's own, with the database made ready and faults put plainly."""

import os
import signal
import sys
from collections.abc import Callable
from typing import Any

from django.core.management import BaseCommand, ManagementUtility, get_commands
from django.db import InterfaceError, NotSupportedError, OperationalError

from portal.errors import CannotRun
from portal.postgres import schema

# Commands of these apps, and these of Django's, work on tables, so migrations come first.
_APPS_WITH_TABLES = {"instructions", "axes", "django.contrib.auth", "django.contrib.sessions"}
_COMMANDS_WITH_TABLES = {"shell", "dbshell", "dumpdata", "runserver"}


class Highball(ManagementUtility):
    def fetch_command(self, subcommand: str) -> BaseCommand:
        command = super().fetch_command(subcommand)
        # `execute` runs once the arguments are parsed, so --help and typos start no database.
        if subcommand == "migrate":
            command.execute = schema.schema_lock()(command.execute)  # type: ignore[method-assign]
        elif subcommand in _COMMANDS_WITH_TABLES or get_commands()[subcommand] in _APPS_WITH_TABLES:
            command.execute = _after_migrating(command.execute)  # type: ignore[method-assign]
        return command


def _after_migrating(execute: Callable[..., str | None]) -> Callable[..., str | None]:
    def migrate_and_execute(*args: Any, **options: Any) -> str | None:
        schema.migrate()
        return execute(*args, **options)

    return migrate_and_execute


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    # Leave by way of the exit handlers, which stop the embedded Postgres.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        Highball(["highball", *sys.argv[1:]]).execute()
    except CannotRun as error:
        sys.exit(str(error))
    except (OperationalError, InterfaceError, NotSupportedError) as error:
        if "--traceback" in sys.argv:
            raise
        where = "that DATABASE_URL names" if os.environ.get("DATABASE_URL") else "(embedded)"
        sys.exit(f"Cannot use the database {where}: {str(error).strip()}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
