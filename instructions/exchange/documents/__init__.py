"""Reads a timetable in plain text, Word or PDF, and proposes entries for a person to review.

`sources` turns the file into lines, and `outline` the lines into scopes and instructions.
`stations`, `speeds` and `listings` type the rows that they are sure of, `runs` lays those on a
line of mileposts, and `reading` keeps everything else as text.
"""

from .reading import read_document

__all__ = ["read_document"]
