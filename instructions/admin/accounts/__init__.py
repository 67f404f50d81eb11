"""People, their API tokens, and what they have acknowledged."""
