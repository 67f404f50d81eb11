"""Which rulebook governs a place, and the defined terms in a text."""
