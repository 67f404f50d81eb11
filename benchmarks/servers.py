"""Real servers on loopback, and asking them one question at a time or many at once."""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).resolve().parent.parent
CONNECTIONS = 16


class Ask(NamedTuple):
    path: str
    headers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Server:
    port: int
    pid: int

    def fetch(self, ask: Ask, body: object = None) -> bytes:
        """With a body, it is a POST. Anything but success stops the benchmark."""
        headers = dict(each.split(": ") for each in ask.headers)
        headers["Content-Type"] = "application/json"
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            sent = None if body is None else json.dumps(body).encode()
            connection.request("GET" if sent is None else "POST", ask.path, sent, headers)
            response = connection.getresponse()
            content = response.read()
        assert response.status < 300, f"{ask.path}: {response.status} {content[:500]!r}"
        return content

    def milliseconds(self, asks: Iterable[Ask]) -> list[float]:
        """One after another, each on a new connection."""
        times = []
        for ask in asks:
            began = time.perf_counter()
            self.fetch(ask)
            times.append((time.perf_counter() - began) * 1000)
        return times

    def rate(self, asks: Sequence[Ask], seconds: int) -> float:
        """Requests a second, from wrk."""
        with tempfile.NamedTemporaryFile("w") as listed:
            listed.writelines("\t".join([path, *headers]) + "\n" for path, headers in asks)
            listed.flush()
            command = ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "--timeout=60s"]
            command += [f"-s{ROOT}/benchmarks/spread.lua", f"http://127.0.0.1:{self.port}"]
            output = subprocess.check_output([*command, "--", listed.name], text=True)
        requests, microseconds, errors = map(int, output.split()[-3:])
        assert not errors, f"{errors} errors in {requests} requests like {asks[0].path}"
        return requests / microseconds * 1e6

    @property
    def workers(self) -> list[psutil.Process]:
        children = psutil.Process(self.pid).children()
        return [each for each in children if "--multiprocessing-fork" in each.cmdline()]

    def worker_megabytes(self) -> float:
        return float(max(each.memory_info().rss for each in self.workers)) / 2**20


def environment(folder: Path) -> dict[str, str]:
    """A data folder's own embedded database, whatever the shell names."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("HIGHBALL_", "DATABASE"))}
    return inherited | {
        "DJANGO_SETTINGS_MODULE": "benchmarks.site.settings",
        "HIGHBALL_DATA_DIR": str(folder),
        "HIGHBALL_RATE_LIMIT": "off",
    }


@contextmanager
def highball(folder: Path, *options: str) -> Iterator[Server]:
    command = [sys.executable, "manage.py", "serve", *options]
    with running(command, environment(folder), "/healthz") as server:
        yield server


@contextmanager
def running(command: list[str], variables: Mapping[str, str], probe: str) -> Iterator[Server]:
    """A program that takes `--port`, once it answers at `probe`. Its log goes to a file."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with (
        tempfile.TemporaryFile("w+") as log,
        subprocess.Popen(
            [*command, f"--port={port}"], cwd=ROOT, env=variables, stdout=log, stderr=log
        ) as process,
    ):
        server = Server(port, process.pid)
        try:
            while process.poll() is None and not _answers(server, probe):
                time.sleep(0.1)
            if process.poll() is not None:
                log.seek(0)
                sys.exit(log.read())
            yield server
        finally:
            process.terminate()


def _answers(server: Server, path: str) -> bool:
    with suppress(ConnectionError):
        server.fetch(Ask(path))
        return True
    return False
