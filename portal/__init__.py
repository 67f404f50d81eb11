"""The site: settings, the `highball` command, the database and the server."""

import instructions  # noqa: F401 - it makes the site's released names importable too

__version__ = "1.0.0"
