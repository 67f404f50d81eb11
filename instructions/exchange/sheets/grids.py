"""A sheet as rows of text, whatever file it came from, and how much a file may hold."""

from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from decimal import Decimal
from math import isfinite

from ..decoding import MAX_BYTES as MAX_BYTES
from ..decoding import MEGABYTE as MEGABYTE
from ..decoding import UnreadableError
from ..vocabulary import names_kilometres

MAX_UNPACKED_BYTES = 150 * MEGABYTE
MAX_ROWS = 200_000
MAX_COLUMNS = 256
MAX_CELLS = 10_000_000
MAX_SHEETS = 1000

TOO_MANY_ROWS = f"the file has more than {MAX_ROWS:,} rows: split it"


class NumberCell(str):
    """A cell that holds a true number, so that its point is certainly a decimal point."""

    __slots__ = ()


class DateCell(str):
    """A cell that holds a date or a time of day, written as in ISO 8601."""

    __slots__ = ()


class BadCell(str):
    """A cell whose value cannot be trusted. Its text says why."""

    __slots__ = ()


NO_RESULT = BadCell(
    "this formula has no saved result: open the file in a spreadsheet program and save it again"
)
STRUCK_OUT = BadCell("this cell is struck out: delete the row, or remove the strike")
_PERCENT = BadCell("this cell is formatted as a percentage: format it as a number, and check it")
_METRIC = BadCell("this cell is formatted in kilometres, and Highball keeps miles and mph")


def failed(code: str) -> BadCell:
    return BadCell(f"this cell holds the error {code[:20]}")


def figure(value: float, number_format: str = "") -> str:
    if "%" in number_format:
        return _PERCENT
    if names_kilometres(number_format.replace("\\", "")):
        return _METRIC
    if not isfinite(value):
        return failed(str(value))
    # A spreadsheet keeps fifteen digits: any more are noise.
    return NumberCell(f"{Decimal(f'{value:.15g}'):f}")


def dated(value: datetime | time | timedelta) -> DateCell:
    if isinstance(value, timedelta):
        hours, minutes = divmod(round(value.total_seconds() / 60), 60)
        return DateCell(f"{hours:02}:{minutes:02}")
    if isinstance(value, time):
        return DateCell(f"{value:%H:%M}")
    value = (value + timedelta(milliseconds=500)).replace(microsecond=0)
    return DateCell(value.isoformat(" ").removesuffix(" 00:00:00"))


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


@dataclass
class SizeBudget:
    """What one file has used of its limits, over all its sheets."""

    rows: int = 0
    cells: int = 0

    def spend(self, rows: int, cells: int) -> None:
        self.rows += rows
        self.cells += cells
        if self.rows > MAX_ROWS:
            raise UnreadableError(TOO_MANY_ROWS)
        if self.cells > MAX_CELLS:
            raise UnreadableError(f"the file has more than {MAX_CELLS:,} cells: split it")


@dataclass
class Sheet:
    """A sheet's rows, by their numbers from 1. Empty rows are not kept, so gaps cost nothing."""

    name: str = ""
    allowance: SizeBudget = field(default_factory=SizeBudget)
    hidden: bool = False
    delimiter: str = ""  # of a text file
    rows: dict[int, list[str]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    joined_rows: set[int] = field(default_factory=set)  # that seem to have swallowed the next

    def put(self, number: int, column: int, cell: str) -> None:
        if type(cell) is str:
            cell = cell.strip()
        if not cell:
            return
        if not 0 <= column < MAX_COLUMNS:
            where = f"sheet {self.name}, row {number}" if self.name else f"row {number}"
            raise UnreadableError(
                f"{where} has a value in column {column_letter(max(column, 0))}, "
                f"beyond the limit of {MAX_COLUMNS} columns: delete it"
            )
        row = self.rows.setdefault(number, [])
        missing = max(column + 1 - len(row), 0)
        self.allowance.spend(not row, missing or 1)
        row += [""] * missing
        row[column] = cell

    def merge(self, rows: range, columns: range) -> None:
        """Copy a merged cell's value to every cell that it covers, in the rows that are in use."""
        first = self.rows.get(rows.start, [])
        if columns.start >= len(first) or not (value := first[columns.start]):
            return
        self.allowance.spend(0, min(len(rows), len(self.rows)))
        used = rows if len(rows) < len(self.rows) else [n for n in self.rows if n in rows]
        for number in used:
            for column in columns[: MAX_COLUMNS - columns.start] if number in self.rows else ():
                self.put(number, column, value)
