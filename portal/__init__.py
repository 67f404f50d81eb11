"""The site: settings, the `highball` command, the database and the server."""

__version__ = "1.0.0"
