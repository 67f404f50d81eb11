"""The search index: keeping it up to date, and querying it."""
