"""`python -m benchmarks.site SIZE` generates the railroad in HIGHBALL_DATA_DIR."""

import sys

import django

from benchmarks.geography import SIZES

if __name__ == "__main__":
    django.setup()
    from .generate import generate  # its models need the setup

    generate(SIZES[sys.argv[1]])
