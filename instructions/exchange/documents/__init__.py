"""Reads a timetable in plain text, Word or PDF, and proposes entries for a person to review.

`formats` turns the file into lines, `outline` the lines into scopes and instructions, and `tables`
the clear rows into entries. `subdivisions` places those, and `reading` keeps the rest as text.
"""

from .reading import read_document

__all__ = ["read_document"]
