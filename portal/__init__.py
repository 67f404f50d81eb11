"""The site: settings, the `highball` command, the database and the server."""
