"""Times `highball import` on generated spreadsheets, in a data folder of its own.

    python benchmarks/importing.py [ROWS ...]

The goal: 25,000 rows in under 15 seconds and 500 MB, and time in line with size.
"""

import argparse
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

MANAGE = Path(__file__).resolve().parent.parent / "manage.py"
GOAL_ROWS, GOAL_SECONDS, GOAL_MEGABYTES = 25_000, 15, 500


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float  # without Postgres's, unless the command started it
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
    environment = os.environ | {"HIGHBALL_DATA_DIR": str(folder / "data")}
    environment.pop("DATABASE_URL", None)
    log, began = folder / "log", time.perf_counter()
    with log.open("w") as stream:
        command = [sys.executable, str(MANAGE), *map(str, arguments)]
        process = subprocess.Popen(command, env=environment, stdout=stream, stderr=stream)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(log.read_text())
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, megabytes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[6_250, 12_500, GOAL_ROWS, 50_000])
    missed = False
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o711)  # under root, Postgres runs as another user
        run(folder, "migrate")
        print("type   rows  subdivisions  seconds    CPU    MB  ms a row")
        for size in parser.parse_args().sizes:
            for suffix, subdivisions in ((".csv", 1), (".xlsx", max(size // 250, 1))):
                file = folder / f"speeds{suffix}"
                write(file, speed_zones(size, subdivisions))
                railroad = f"{suffix[1:]}-{size}"
                cost = run(folder, "import", file, "--railroad", railroad, "--time-zone", "UTC")
                print(
                    f"{suffix[1:]:4} {size:6} {subdivisions:13} {cost.seconds:8.1f} "
                    f"{cost.cpu_seconds:6.1f} {cost.megabytes:5.0f} "
                    f"{1000 * cost.seconds / size:9.2f}"
                )
                over = cost.seconds > GOAL_SECONDS or cost.megabytes > GOAL_MEGABYTES
                missed |= over and size == GOAL_ROWS
    sys.exit("The goal was missed." if missed else 0)


if __name__ == "__main__":
    main()
