"""Runs Typst as a separate program: a job's JSON on standard input, the PDF on standard output.

Typst cannot be interrupted and keeps the memory that it has used, but a process can be killed.
"""

import os
import resource
import sys
import traceback
from contextlib import suppress
from pathlib import Path

import typst

TEMPLATE = Path(__file__).with_name("document.typ")


def main(seconds: int, megabytes: int) -> None:
    limits = {resource.RLIMIT_CPU: seconds, resource.RLIMIT_DATA: megabytes << 20}
    for limit, most in limits.items():
        with suppress(ValueError, OSError):  # the system's own limit is lower still
            resource.setrlimit(limit, (most, most) if most else resource.getrlimit(limit))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        sys.stdout.buffer.write(_typeset())
    except typst.TypstError:
        raise
    except BaseException:  # a MemoryError, or Rust's panic at a thread that it could not start
        try:
            traceback.print_exc()
        finally:
            os.abort()


def _typeset() -> bytes:
    compiler = typst.Compiler(
        TEMPLATE,
        font_paths=typst.Fonts(include_system_fonts=False),
        sys_inputs={"job": sys.stdin.buffer.read().decode()},
    )
    pdf = compiler.compile(format="pdf", pdf_tags=False)
    assert isinstance(pdf, bytes)
    return pdf


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
