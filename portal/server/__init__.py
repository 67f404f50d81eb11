"""`highball serve`: a supervising process, and the workers that answer requests."""
