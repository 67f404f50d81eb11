"""Measurements of speed. docs/performance.md has the figures and their method."""

Figure = tuple[str, str]  # what was measured, and the result
