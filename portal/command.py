"""The `highball` command: Django's own, but it migrates first and reports errors plainly."""

import io
import logging
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import BaseCommand, ManagementUtility, get_commands
from django.db import Error, InterfaceError, NotSupportedError, OperationalError
from django.db.migrations.exceptions import MigrationSchemaMissing
from psycopg.errors import InsufficientPrivilege

import portal
from portal import gc_tuning
from portal.errors import CannotRun
from portal.postgres import schema

# Commands of these apps, and these of Django's, work on tables, so migrations come first.
_APPS_WITH_TABLES = {"instructions", "axes", "django.contrib.auth", "django.contrib.sessions"}
_COMMANDS_WITH_TABLES = {"shell", "dbshell", "dumpdata", "runserver"}


class Highball(ManagementUtility):
    def execute(self) -> None:
        if self.argv[1:] in (["--version"], ["version"]):  # Django would give its own
            sys.stdout.write(f"Highball {portal.__version__}\n")
        else:
            super().execute()

    def fetch_command(self, subcommand: str) -> BaseCommand:
        command = super().fetch_command(subcommand)
        gc_tuning.exempt_what_is_loaded()
        if subcommand != "serve":
            _log_to_stderr()
        # `execute` runs once the arguments are parsed, so --help and typos start no database.
        if subcommand == "migrate":
            command.execute = schema.schema_lock()(command.execute)  # type: ignore[method-assign]
        elif subcommand in _COMMANDS_WITH_TABLES or get_commands()[subcommand] in _APPS_WITH_TABLES:
            command.execute = _after_migrating()(command.execute)  # type: ignore[method-assign]
        return command


def _log_to_stderr() -> None:
    """Send logs to stderr, since another program may be reading a command's stdout."""
    for handler in logging.getLogger().handlers:
        if isinstance(handler, logging.StreamHandler):
            handler.setStream(sys.stderr)


@contextmanager
def _after_migrating() -> Iterator[None]:
    schema.migrate_if_behind()
    yield


def _operator_can_fix(error: Error) -> bool:
    """Whether the server is down, too old or denies a right. Anything else is a bug in Highball."""
    kinds = (OperationalError, InterfaceError, NotSupportedError, MigrationSchemaMissing)
    return isinstance(error, kinds) or isinstance(error.__cause__, InsufficientPrivilege)


def _exit_on_signals() -> None:
    """Make SIGTERM exit through the exit handlers, which stop the embedded Postgres."""

    def signal_again(lost: "sys.UnraisableHookArgs") -> None:
        # Python drops an exception that strikes while a finalizer is running.
        if issubclass(lost.exc_type, (SystemExit, KeyboardInterrupt)):
            threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGTERM]).start()
        else:
            sys.__unraisablehook__(lost)

    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    sys.unraisablehook = signal_again


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    if isinstance(sys.stdout, io.TextIOWrapper):  # as on stderr: a name must not stop a report
        sys.stdout.reconfigure(errors="backslashreplace")
    _exit_on_signals()
    gc_tuning.run_less_often()
    try:
        Highball(["highball", *sys.argv[1:]]).execute()
    except CannotRun as error:
        sys.exit(str(error))
    except Error as error:
        if "--traceback" in sys.argv or not _operator_can_fix(error):
            raise
        where = "that DATABASE_URL names" if os.environ.get("DATABASE_URL") else "(embedded)"
        sys.exit(f"Cannot use the database {where}: {str(error).strip()}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
