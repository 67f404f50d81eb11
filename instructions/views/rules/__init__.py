"""Pages of rulebooks, rules, signals and search."""
