"""Measure Highball. It needs wrk, and a machine with nothing else to do."""

import argparse
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from . import Figure, importing, samples, serving, speed_profile

# Each takes a folder to work in.
PARTS: dict[str, Callable[[Path], Iterator[Figure]]] = {
    "profile": lambda _: speed_profile.measure(),
    "samples": samples.measure,
    "import": importing.measure,
    "tenth": partial(serving.measure, name="tenth"),
    "history": serving.measure_history,
    "full": partial(serving.measure, name="full"),
}


def pace() -> float:
    """Milliseconds for a fixed piece of Python. On a shared machine, it shows a slow spell."""
    began = time.perf_counter()
    for number in range(1_000_000):
        str(number)
    return (time.perf_counter() - began) * 1000


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", action="append", choices=PARTS, help="default: each in turn")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the railroads between runs")
    options = parser.parse_args()
    parts = options.only or list(PARTS)
    if {"tenth", "full"} & set(parts) and not shutil.which("wrk"):
        sys.exit("The benchmark needs wrk: apt install wrk, or brew install wrk.")
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch).chmod(0o711)  # under root, Postgres runs as another user
        home = options.keep.resolve() if options.keep else Path(scratch)
        home.mkdir(parents=True, exist_ok=True)
        for name in parts:
            print(f"\n{name}", flush=True)
            for work, figure in PARTS[name](home):
                print(f"  {work:40}{figure:52}pace {pace():.0f}", flush=True)


if __name__ == "__main__":
    main()
