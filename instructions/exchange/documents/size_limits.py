"""The limits on a document's size. A whole system's timetable fits several times over."""

from ..decoding import MEGABYTE

MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_PAGES = 500
MAX_LINES = 100_000
MAX_CHARACTERS = 10_000_000

# A longer line is prose. No pattern that looks for a heading or a row is run on it.
LONGEST_ROW = 400
