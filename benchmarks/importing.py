"""`highball import` on generated spreadsheets, in a data folder of its own."""

import csv
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from openpyxl import Workbook

from . import Figure
from .servers import ROOT, environment

ROWS = (6_250, 12_500, 25_000, 50_000)


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def speed_zones(count: int, subdivisions: int) -> Iterator[list[object]]:
    yield ["Subdivision", "BEG MP", "END MP", "Speed", "Direction", "Reason"]
    each = -(-count // subdivisions)
    for number in range(count):
        line, zone = divmod(number, each)
        way = "EB" if number % 50 == 25 else ""
        yield [f"Line {line}", zone / 10, (zone + 1) / 10, 10 + 5 * (number % 11), way, "Curve"]


def write(file: Path, rows: Iterator[list[object]]) -> None:
    if file.suffix == ".csv":
        with file.open("w", newline="") as stream:
            csv.writer(stream).writerows(rows)
        return
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Speeds")
    for row in rows:
        sheet.append(row)
    book.save(file)


def run(folder: Path, *arguments: object) -> Cost:
    variables = environment(folder / "data")
    log, began = folder / "log", time.perf_counter()
    with log.open("w") as stream:
        command = [sys.executable, "manage.py", *map(str, arguments)]
        process = subprocess.Popen(command, cwd=ROOT, env=variables, stdout=stream, stderr=stream)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(log.read_text())
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(time.perf_counter() - began, megabytes)


def measure(home: Path) -> Iterator[Figure]:
    """A CSV file of one subdivision, and a workbook with 250 rows for each of many."""
    with tempfile.TemporaryDirectory(dir=home) as name:
        folder = Path(name)
        folder.chmod(0o711)  # under root, Postgres runs as another user
        run(folder, "migrate")
        for kind in ("csv", "xlsx"):
            for size in ROWS:
                file = folder / f"speeds.{kind}"
                write(file, speed_zones(size, 1 if kind == "csv" else size // 250))
                cost = run(folder, "import", file, f"--railroad={kind}-{size}", "--time-zone=UTC")
                yield f"{kind}, {size:,} rows", f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB"
