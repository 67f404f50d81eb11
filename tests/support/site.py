"""Highball as an operator runs it: real processes on a data folder of their own."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import psycopg
import requests

from portal.postgres.cluster import ADDRESS, Cluster

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 90  # seconds; only a failing test waits so long
# Without bytecode, each of the many processes would compile all of Highball again.
_NOT_INHERITED = ("HIGHBALL_", "DJANGO_", "DATABASE_URL", "PYTHONDONTWRITEBYTECODE")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting until {what}"
        time.sleep(0.05)
    return result


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Site:
    """One installation. Keyword arguments are its environment variables."""

    def __init__(self, folder, logs, **variables):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(_NOT_INHERITED)}
        self.environment = {**inherited, "HIGHBALL_DATA_DIR": str(folder), **variables}
        self.folder = folder
        self.cluster = Cluster(folder)
        self._logs = logs
        self._servers = []

    def start(self, *arguments, **options):
        """Start a command, and do not wait for it."""
        defaults = {
            "stdin": subprocess.DEVNULL,
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
        }
        return subprocess.Popen(
            [sys.executable, ROOT / "manage.py", *map(str, arguments)],
            env=self.environment,
            text=True,
            start_new_session=True,
            **{**defaults, **options},
        )

    def run(self, *arguments):
        """Run a command that must succeed, and return its standard output."""
        status, output, errors = self._finish(arguments)
        assert status == 0, errors
        return output

    def refuse(self, *arguments):
        """Run a command that must fail without a traceback, and return its complaint."""
        status, output, errors = self._finish(arguments)
        assert status != 0, output
        assert "Traceback" not in output + errors, output + errors
        return errors

    def python(self, code):
        """Run Python with the models imported, and return what it prints."""
        return self.run("shell", "-v0", "--command", code).strip()

    def serve(self, *arguments, port=None, workers=1, wait=True):
        port = port or free_port()
        log = self._logs / f"serve-{port}-{len(self._servers)}.log"
        with log.open("w") as output:
            options = ["--port", port, "--workers", workers, *arguments]
            process = self.start("serve", *options, stdout=output, stderr=output)
        server = Server(process, port, log)
        self._servers.append(server)
        if wait:
            server.wait_until_ready()
        return server

    def connect(self):
        """The site's database. An embedded one must be running, as it is under a server."""
        url = self.environment.get("DATABASE_URL", "")
        embedded = {} if url else {**ADDRESS, "host": self.cluster.host}
        return psycopg.connect(url, autocommit=True, **embedded)

    def sql(self, statement, parameters=None):
        with self.connect() as connection:
            cursor = connection.execute(statement, parameters)
            return cursor.fetchall() if cursor.description is not None else None

    def close(self):
        for server in self._servers:
            server.stop()
        if self.cluster.postmaster():
            self.cluster.stop()

    def _finish(self, arguments):
        with self.start(*arguments) as process:
            try:
                output, errors = process.communicate(timeout=PATIENCE)
            finally:
                process.terminate()
        return process.returncode, output, errors


class Server:
    """A running `highball serve`."""

    def __init__(self, process, port, log):
        self.process = process
        self.port = port
        self.url = f"http://127.0.0.1:{port}"
        self._log = log

    @property
    def output(self):
        return self._log.read_text()

    def get(self, path, **options):
        return self._request("GET", path, **options)

    def post(self, path, body, token, **headers):
        headers["Authorization"] = f"Bearer {token}"
        return self._request("POST", path, json=body, headers=headers)

    def _request(self, method, path, **options):
        with requests.Session() as session:
            session.trust_env = False  # no proxy stands between a test and its own server
            url = self.url + path
            return session.request(method, url, timeout=PATIENCE, allow_redirects=False, **options)

    def wait_until_ready(self):
        def announced():
            assert self.process.poll() is None, self.output
            return "Highball is serving" in self.output

        wait_until(announced, "the server is ready")

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def interrupt(self):
        """Ctrl-C, which a terminal sends to the whole process group."""
        os.killpg(self.process.pid, signal.SIGINT)
        return self.process.wait(PATIENCE)

    def kill(self):
        """`kill -9` of the supervising process alone."""
        self.process.kill()
        self.process.wait()

    def stop(self):
        self.process.terminate()
        return self.process.wait(PATIENCE)
