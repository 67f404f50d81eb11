"""Python's cycle collector, set for a process that loads much and keeps it."""

import gc


def run_less_often() -> None:
    """At the default of 700 new objects, a tenth of the time goes to looking for cycles."""
    gc.set_threshold(20_000)


def exempt_what_is_loaded() -> None:
    """It stays for good, so the collector need not walk it, at exit least of all."""
    gc.freeze()
