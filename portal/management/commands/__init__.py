"""The `highball` commands that serve, back up and restore."""
