"""How long PDFs take, from a real server on the samples: `python benchmarks/printing.py`."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from http.client import HTTPConnection
from io import BytesIO
from pathlib import Path
from statistics import median

import psutil
from pypdf import PdfReader

MANAGE = Path(__file__).resolve().parent.parent / "manage.py"
ROUNDS = 5
# With the goal, in seconds.
DOCUMENTS = {
    "/up/modoc/print/": 1,
    "/bn/third/print/": 1,
    "/sp/del-rio/print/": 1,
    "/up/trip/print/?from=Texum&to=Alturas&train=freight": 1,
    "/bn/print/": 5,
    "/bn/print/?size=pocket": 5,
}


def fetch(port: int, path: str) -> bytes:
    connection = HTTPConnection("127.0.0.1", port, timeout=120)
    connection.request("GET", path)
    response = connection.getresponse()
    assert response.status == 200, f"{path}: {response.status}"
    return response.read()


def processor_seconds(processes: list[psutil.Process]) -> float:
    """Theirs, and that of the typesetting processes that they have waited for."""
    return sum(sum(each.cpu_times()[:4]) for each in processes)


def measure(port: int, workers: list[psutil.Process]) -> None:
    print(f"{'':54}pages   first  median     CPU  goal")
    for path, goal in DOCUMENTS.items():
        times, used = [], processor_seconds(workers)
        for _ in range(ROUNDS):
            began = time.perf_counter()
            pdf = fetch(port, path)
            times.append(time.perf_counter() - began)
        cpu = (processor_seconds(workers) - used) / ROUNDS
        pages = len(PdfReader(BytesIO(pdf)).pages)
        print(f"{path:54}{pages:5}{times[0]:7.2f}s{median(times):7.2f}s{cpu:7.2f}s{goal:5}s")
    print(f"Worker: {max(each.memory_info().rss for each in workers) >> 20} MB")


def main() -> None:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "HIGHBALL_DATA_DIR": folder, "DATABASE_URL": ""}
        command = [sys.executable, str(MANAGE), "serve", "--demo", "--workers=1", f"--port={port}"]
        with subprocess.Popen(
            command, env=environment, stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                assert server.stdout is not None
                assert any("is serving" in line for line in server.stdout), "it did not start"
                fetch(port, "/healthz")
                measure(port, psutil.Process(server.pid).children())
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
