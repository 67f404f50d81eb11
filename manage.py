#!/usr/bin/env python3
"""The `highball` command, run from a checkout."""

from portal.command import main

if __name__ == "__main__":
    main()
