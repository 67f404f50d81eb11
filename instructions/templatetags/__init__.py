"""Template tags and filters. Django finds each library by the name of its file."""
