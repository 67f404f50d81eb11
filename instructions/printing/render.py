"""Renders a document as a PDF, within limits of size, time and memory."""

import fcntl
import json
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, BinaryIO

from .blocks import SMALLEST_TYPE, Document, Paper
from .fitting import fit

_TYPST_PROCESS = Path(__file__).with_name("typst_process.py")
_RAISED = 1  # Python's exit status after an exception
WAIT_SECONDS = 20.0

# A worker has four threads. One sets type, two may wait for it, and one is always left for pages.
_queue_slots = threading.BoundedSemaphore(3)
_printing = threading.Lock()


class TooLargeError(Exception):
    def __init__(self, what: str) -> None:
        super().__init__(
            f"This is too large to print here: {what}. Print a division or a subdivision at a "
            "time, or ask the operator to run `highball print`, which has no limit."
        )


class BusyError(Exception):
    """A request could not get its turn, because other documents are being printed."""


@dataclass(frozen=True, slots=True)
class PrintLimits:
    """The most that one document may hold or use. Zero is no limit."""

    subdivisions: int = 0
    entries: int = 0
    seconds: int = 0
    megabytes: int = 0

    def check(self, name: str, count: int) -> None:
        if 0 < (most := getattr(self, name)) < count:
            raise TooLargeError(f"it has more than {most:,} {name}")


UNLIMITED = PrintLimits()
# For a request. A book may be larger than the rest, since a machine sets one at a time.
ONLINE = PrintLimits(subdivisions=60, entries=2_500, seconds=45, megabytes=700)
ONLINE_BOOK = replace(ONLINE, entries=6_000, megabytes=1_500)


@contextmanager
def print_slot(*, book: bool = False) -> Iterator[None]:
    """Wait for a turn to print. A process prints one document at a time, and a machine one book."""
    with ExitStack() as held:
        if not _queue_slots.acquire(blocking=False):
            raise BusyError
        held.callback(_queue_slots.release)
        if book:
            _lock(held.enter_context(_TYPST_PROCESS.open("rb")))
        if not _printing.acquire(timeout=WAIT_SECONDS):
            raise BusyError
        held.callback(_printing.release)
        yield


def _lock(file: BinaryIO) -> None:
    """Lock a file that all workers share. The lock ends with its holder, even a killed one."""
    deadline = time.monotonic() + WAIT_SECONDS
    while True:
        try:
            return fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if time.monotonic() >= deadline:
                raise BusyError from None
            time.sleep(0.1)


def pdf(document: Document, paper: Paper, limits: PrintLimits = UNLIMITED) -> bytes:
    paper = paper.for_document(document)
    sheet = _plain(paper) | {"measure": paper.measure, "narrow": paper.narrow}
    sheet["smallest_type"] = SMALLEST_TYPE
    job = json.dumps([fit(document, paper), sheet], default=_plain).encode()
    # -P keeps this folder's modules from standing in for the standard library's.
    bounds = [str(limits.seconds), str(limits.megabytes)]
    command = [sys.executable, "-P", str(_TYPST_PROCESS), *bounds]
    try:
        done = subprocess.run(
            command, input=job, capture_output=True, check=False, timeout=limits.seconds or None
        )
    except subprocess.TimeoutExpired:
        raise TooLargeError(f"it was not set in {limits.seconds} seconds") from None
    # Out of time or memory, Typst can end by a signal or with the C library's status 127.
    if done.returncode not in (0, _RAISED) and limits != UNLIMITED:
        raise TooLargeError("it needs more time or memory than one request may have")
    if done.returncode:
        raise RuntimeError(f"Typst failed: {done.stderr.decode(errors='replace')[-2000:]}")
    return done.stdout


def _plain(block: Any) -> dict[str, Any]:
    return {"kind": type(block).__name__} | {name: getattr(block, name) for name in block.__slots__}
