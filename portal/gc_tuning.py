"""Tunes Python's garbage collector for a process that loads much and keeps it."""

import gc


def run_less_often() -> None:
    """Raise the collector's threshold. At the default of 700, it takes a tenth of the time."""
    gc.set_threshold(20_000)


def exempt_what_is_loaded() -> None:
    """Freeze the objects loaded so far. They stay for good, so the collector need not scan them."""
    gc.freeze()
