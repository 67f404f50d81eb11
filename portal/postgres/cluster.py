"""One embedded Postgres cluster: creating it, starting it and stopping it.

It listens on no network address. Its only socket is inside its own folder, which no other user
can enter. `embedded` lets one caller at a time start or stop it.
"""

import fcntl
import locale
import os
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import psutil
from psycopg import pq
from psycopg.conninfo import make_conninfo

from portal.data_dir import open_private
from portal.errors import CannotRun
from portal.postgres import programs
from portal.postgres.programs import MAJOR_VERSION, Account

ADDRESS = {"dbname": "highball", "user": "highball", "port": "5432"}

_SOCKET = f".s.PGSQL.{ADDRESS['port']}"
_LONGEST_SOCKET_PATH = 103  # macOS's limit; Linux allows 107
_TIMEOUT_SECONDS = 300  # recovery after a crash replays up to a gigabyte of log
_LONGEST_LOG_BYTES = 10_000_000
_SETTINGS = {
    "listen_addresses": "",
    "unix_socket_directories": ".",
    "unix_socket_permissions": "0700",
    "port": ADDRESS["port"],
    # A failed statement may hold a password's hash or a webhook's secret.
    "log_min_error_statement": "panic",
    "log_error_verbosity": "terse",
    "log_checkpoints": "off",
}


class Cluster:
    def __init__(self, folder: Path, *, durable: bool = True) -> None:
        self.folder = folder
        self.path = folder / "postgres"
        self.log = folder / "postgres.log"
        self.durable = durable

    @cached_property
    def host(self) -> str:
        """The socket's folder, under a name that libpq can use: short, and with no comma."""
        path = str(self.path)
        if len(os.fsencode(f"{path}/{_SOCKET}")) <= _LONGEST_SOCKET_PATH and "," not in path:
            return path
        if programs.DESCRIPTORS.is_dir():
            return f"/proc/{os.getpid()}/fd/{os.open(self.folder, os.O_RDONLY)}/{self.path.name}"
        self._shortcuts = tempfile.TemporaryDirectory(prefix="highball-")
        shortcut = Path(self._shortcuts.name) / "pg"
        shortcut.symlink_to(self.path)
        return str(shortcut)

    def answers(self) -> bool:
        conninfo = make_conninfo(host=self.host, connect_timeout=2, **ADDRESS)
        return pq.PGconn.ping(os.fsencode(conninfo)) == pq.Ping.OK

    def has_processes(self) -> bool:
        lock = self._take_process_lock()
        if lock is not None:
            os.close(lock)
        return lock is None

    def start(self) -> None:
        """Return once Postgres answers, whether it was absent, dead, dying or running."""
        if not self.path.exists():
            self._create()
        self._check_usable()
        deadline = time.monotonic() + _TIMEOUT_SECONDS
        launched = False
        while not self.answers():
            if time.monotonic() > deadline or (launched and not self.has_processes()):
                raise CannotRun(f"The embedded Postgres did not start. {self._end_of_log()}")
            launched = launched or self._launch()
            time.sleep(0.02)

    def stop(self) -> None:
        deadline = time.monotonic() + _TIMEOUT_SECONDS
        asked = False
        while self.has_processes() and time.monotonic() < deadline:
            # One that is only just starting has not recorded its pid yet.
            if not asked and (postmaster := self.postmaster()):
                asked = True
                with suppress(psutil.NoSuchProcess):
                    postmaster.send_signal(signal.SIGINT)  # Postgres's "fast" shutdown
            time.sleep(0.02)

    def postmaster(self) -> psutil.Process | None:
        """Find the server's main process. After a crash, its recorded pid may be another's."""
        with suppress(OSError, ValueError, psutil.Error):
            recorded = (self.path / "postmaster.pid").read_bytes().partition(b"\n")[0]
            process = psutil.Process(int(recorded))
            if process.name() == "postgres" and self._is_cluster_of(process):
                return process
        return None

    def _is_cluster_of(self, process: psutil.Process) -> bool:
        if process.status() == psutil.STATUS_ZOMBIE:
            return False
        try:
            return self.path.samefile(process.cwd())
        except psutil.AccessDenied:  # root in a container may not look into others' processes
            return bool(process.uids().real == self.path.stat().st_uid)

    def _take_process_lock(self) -> int | None:
        """Take the lock that all Postgres processes inherit, or return None while any runs."""
        lock = open_private(self.folder / "postgres.lock")
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(lock)
            return None
        return lock

    def _launch(self) -> bool:
        lock = self._take_process_lock()
        if lock is None:
            return False
        with os.fdopen(lock), os.fdopen(open_private(self.log), "ab") as log:
            if self.log.stat().st_size > _LONGEST_LOG_BYTES:
                log.truncate(0)
            if not self.postmaster():
                # Postgres itself would take a zombie, or a reused pid, for a running server.
                (self.path / "postmaster.pid").unlink(missing_ok=True)
                (self.path / f"{_SOCKET}.lock").unlink(missing_ok=True)
            settings = _SETTINGS if self.durable else {**_SETTINGS, "fsync": "off"}
            server = programs.start(
                "postgres",
                [f"--{name}={value}" for name, value in settings.items()],
                self.path,
                Account.for_folder(self.folder),
                inherit=[lock],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        threading.Thread(target=server.wait, name="postgres-reaper", daemon=True).start()
        return True

    def _create(self) -> None:
        """Build the cluster aside and rename it, so that one cut off halfway is never used."""
        for abandoned in self.folder.glob("postgres.new-*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        staged = Path(tempfile.mkdtemp(dir=self.folder, prefix="postgres.new-"))
        options = [f"--username={ADDRESS['user']}", "--encoding=UTF8", "--data-checksums"]
        options += ["--locale=C", f"--lc-ctype={_unicode_locale()}"]
        options += ["--auth-local=trust", "--auth-host=reject"]
        self._run("initdb", options if self.durable else [*options, "--no-sync"], staged)
        statement = f"CREATE DATABASE {ADDRESS['dbname']}"
        self._run("postgres", ["--single", "--exit_on_error=on", "postgres"], staged, statement)
        staged.rename(self.path)

    def _run(self, program: str, arguments: list[str], cluster: Path, script: str = "") -> None:
        account = Account.for_folder(self.folder)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with programs.start(
            program, arguments, cluster, account.named() if account else None, (), **pipes
        ) as process:
            try:
                output, _ = process.communicate(script.encode())
            finally:
                process.terminate()
        if process.returncode:
            said = output.decode(errors="replace").strip()
            raise CannotRun(f"Could not create the embedded Postgres in {self.folder}:\n{said}")

    def _check_usable(self) -> None:
        try:
            version = (self.path / "PG_VERSION").read_text().strip()
        except OSError as error:
            raise CannotRun(
                f"Cannot use {self.path} as a Postgres cluster (PG_VERSION: {error.strerror})."
            ) from error
        if version != MAJOR_VERSION:
            raise CannotRun(
                f"{self.path} holds a Postgres {version} cluster, and this Highball runs Postgres "
                f"{MAJOR_VERSION}. Back it up with the Highball that made it, and restore the "
                "backup into a new data folder."
            )

    def _end_of_log(self) -> str:
        lines = self.log.read_text(errors="replace").splitlines() if self.log.exists() else []
        return "\n".join([f"The end of {self.log}:", *lines[-5:]])


def _unicode_locale() -> str:
    """A locale in which Postgres can fold the case of accented letters, for search."""
    current = locale.setlocale(locale.LC_CTYPE)
    for name in ("C.UTF-8", "en_US.UTF-8"):
        with suppress(locale.Error):
            locale.setlocale(locale.LC_CTYPE, name)
            locale.setlocale(locale.LC_CTYPE, current)
            return name
    return "C"
