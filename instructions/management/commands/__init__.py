"""The `highball` commands that load, import, export and print, and that issue tokens."""
