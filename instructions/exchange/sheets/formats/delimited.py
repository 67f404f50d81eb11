"""Reads CSV, TSV and the like, with whichever delimiter the file uses."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from instructions.exchange.decoding import UnreadableError

from ..grids import MAX_BYTES, MAX_ROWS, TOO_MANY_ROWS, Sheet

_DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_SAMPLE_ROWS = 60

csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))


def delimited_sheet(text: str) -> Sheet:
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        delimiter = delimiter_of(text)
    if delimiter not in _DELIMITERS:
        raise UnreadableError(f"cells are parted by {delimiter!r}: use commas, semicolons or tabs")
    # Counting first refuses a huge file before anything is built from it.
    if text.count("\n") > MAX_ROWS and sum(any(r) for r in _rows(text, delimiter)) > MAX_ROWS:
        raise UnreadableError(TOO_MANY_ROWS)
    sheet = Sheet(delimiter=delimiter)
    for number, row in enumerate(_rows(text, delimiter), 1):
        if _is_joined(row, delimiter):
            sheet.joined_rows.add(number)
        for column, cell in enumerate(row):
            if cell:
                sheet.put(number, column, cell)
    return sheet


def delimiter_of(text: str) -> str:
    """Find the delimiter that parts the most rows alike. Commas, maybe decimal, lose a tie."""
    sample = "\n".join(islice(filter(str.strip, text[:200_000].split("\n")), 5 * _SAMPLE_ROWS))

    def evenness(delimiter: str) -> int:
        rows = islice(csv.reader(io.StringIO(sample), delimiter=delimiter), _SAMPLE_ROWS)
        return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    return max(_DELIMITERS, key=evenness)


def _is_joined(row: list[str], delimiter: str) -> bool:
    """Whether two of a row's lines are each a row of figures, as between two ditto marks."""
    lines = delimiter.join(row).split("\n")
    full = (line for line in lines if line.count(delimiter) >= max(len(row) - 1, 1))
    return len(lines) > 1 and sum(bool(re.search(r"\d", line)) for line in full) > 1


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        yield from io.StringIO(text)
        ended = True

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    for number, row in enumerate(reader, 1):
        # Only an open quotation mark makes the reader run past the end to finish a row.
        if ended:
            raise UnreadableError(f"row {number}: a quotation mark opens and is never closed")
        yield row
