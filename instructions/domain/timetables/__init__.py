"""The entries in force in one place, laid on its lines, and how two such sets differ."""
