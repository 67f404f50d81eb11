"""Measure Highball on generated railroads. It needs wrk, and a machine with nothing else to do."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from . import serving
from .geography import SIZES


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--size", action="append", choices=SIZES, help="default: each in turn")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the railroads between runs")
    options = parser.parse_args()
    if not shutil.which("wrk"):
        sys.exit("The benchmark needs wrk: apt install wrk, or brew install wrk.")
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch).chmod(0o711)  # under root, Postgres runs as another user
        home = options.keep.resolve() if options.keep else Path(scratch)
        home.mkdir(parents=True, exist_ok=True)
        for name in options.size or SIZES:
            serving.generated(home, name)
            print(f"\n{name}: {SIZES[name]}")
            for work, figure in serving.measure(home, name):
                print(f"  {work:34}{figure}", flush=True)


if __name__ == "__main__":
    main()
