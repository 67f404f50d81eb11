"""People, their API tokens, and what they have read and acknowledged."""
