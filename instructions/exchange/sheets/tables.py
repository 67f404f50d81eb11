"""Finds the tables on a sheet, among its titles, blank rows and footnotes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

from .grids import NumberCell, Sheet
from .headings import UNUSED, exported_role, is_speed, role_of

Row = tuple[int, list[str]]

_NUMERIC = re.compile(r"(?i)(?:m\.?p\.? ?)?-?\.?\d[\d.,+/ :-]*(?:mph|[a-z]{1,2})?")
# Every table says where, or what, in one of these.
_KEY_ROLES = {"from", "to", "mp", "station", "from_station", "place", "name", "text", "title"}
_ALL_TABLE = 0.8


@dataclass
class SheetTable:
    sheet: Sheet
    header_row: int
    headings: list[str]
    titles: list[Row] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    @cached_property
    def exported(self) -> bool:
        """Whether Highball made it, so that every cell means exactly what it says."""
        return "based_on" in map(exported_role, self.headings)

    @cached_property
    def width(self) -> int:
        return max([len(self.headings), *(len(cells) for _, cells in self.rows)])

    def cells(self, column: int) -> Iterator[str]:
        """Yield a column's cells that hold something, skipping rows that are only a caption."""
        for _, cells in self.rows:
            if column < len(cells) and cells[column] and not caption(cells):
                yield cells[column]

    def place(self, row: int | None = None) -> str:
        parts = (self.sheet.name and f"sheet {self.sheet.name}", f"row {row or self.header_row}")
        return ", ".join(filter(None, parts))


def is_numeric(cell: str) -> bool:
    return isinstance(cell, NumberCell) or (len(cell) < 40 and bool(_NUMERIC.fullmatch(cell)))


def caption(cells: list[str]) -> str:
    """Return the words of a row that holds nothing else, in one cell or merged over several."""
    last = cells[-1]
    return last if all(cell in ("", last) for cell in cells) and not is_numeric(last) else ""


def _recognised(cells: list[str]) -> int:
    """Count the different roles that a row names, or return 0 if it cannot be a header."""
    if any(map(is_numeric, cells)):
        return 0
    roles = {role_of(cell[:200]) for cell in cells if cell} - {UNUSED}
    return len(roles) if roles & _KEY_ROLES or "metric" in roles else 0


def _stacked(upper: list[str], lower: list[str]) -> list[str]:
    """Join two rows of headings, such as `Speed` above `Psgr` and `Frt`."""
    headings, above = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        above = top or (above if bottom else "")
        both = " ".join(dict.fromkeys(filter(None, (above, bottom))))
        alone = not top and role_of(both[:200]) == UNUSED and not is_speed(role_of(bottom[:200]))
        headings.append(bottom if alone else both)
    return headings


def _header(rows: list[Row], index: int, *, first: bool) -> tuple[list[str], int]:
    """Return the headings that begin at this row, and how many rows they take: 0, 1 or 2."""
    number, cells = rows[index]
    if any(map(is_numeric, cells)) or caption(cells):
        return [], 0
    options = [(cells, 1)]
    if index + 1 < len(rows) and rows[index + 1][0] == number + 1:
        lower = rows[index + 1][1]
        named = any(role_of(cell[:200]) != UNUSED for cell in cells if cell)
        if named and _is_lower_header(cells, lower):
            options.insert(0, (_stacked(cells, lower), 2))
    for headings, depth in options:
        count = _recognised(headings)
        if count > 1 and (first or 2 * count >= len(set(headings) - {""})):
            return headings, depth
    return [], 0


def _is_lower_header(upper: list[str], lower: list[str]) -> bool:
    words = [cell for cell, top in zip_longest(lower, upper) if cell and cell != top]
    if not words or any(map(is_numeric, lower)) or (caption(lower) and len(lower) == 1):
        return False
    units = ("mph", "(mph)", "feet", "(ft)", "(feet)", "ft", "miles", "(miles)", "post")
    known = sum(role_of(cell[:200]) != UNUSED or cell.casefold() in units for cell in words)
    # A whole header under a row of titles is not the lower half of one.
    whole = _recognised(lower) >= _recognised(_stacked(upper, lower)) > _recognised(upper)
    spans = len(set(filter(None, upper))) < len(lower)
    qualifies = any(is_speed(role_of(cell[:200])) for cell in upper if cell)
    return known == len(words) and (qualifies or (not whole and (spans or len(words) > 1)))


def find_tables(sheet: Sheet) -> list[SheetTable]:
    rows = sorted(sheet.rows.items())
    tables: list[SheetTable] = []
    loose: list[Row] = []
    index = 0
    while index < len(rows):
        if tables and tables[-1].exported:
            headings, depth = rows[index][1], int(rows[index][1] == tables[-1].headings)
        else:
            headings, depth = _header(rows, index, first=not tables)
        if depth:
            titles = _take_titles(loose) if tables else loose
            tables.append(SheetTable(sheet, rows[index][0], headings, titles))
            loose = tables[-1].rows
        else:
            loose.append(rows[index])
        index += depth or 1
    return tables or _unrecognised(sheet, rows)


def _take_titles(rows: list[Row]) -> list[Row]:
    """Remove and return the captions that end `rows`: they are titles of the next table."""
    titles: list[Row] = []
    while rows and caption(rows[-1][1]):
        titles.append(rows.pop())
    return titles[::-1]


def _unrecognised(sheet: Sheet, rows: list[Row]) -> list[SheetTable]:
    """Make a table of rows with no known header, so that a person can name its columns."""
    if not rows:
        return []
    first = next((at for at, (_, cells) in enumerate(rows) if not caption(cells)), 0)
    number, cells = rows[first]
    if any(map(is_numeric, cells)):
        return [SheetTable(sheet, number, [], rows[:first], rows[first:])]
    return [SheetTable(sheet, number, cells, rows[:first], rows[first + 1 :])]


def is_all_table(sheet: Sheet) -> bool:
    """Whether plain text is a table with a title or two, and not a document with tables in it."""
    tables = [table for table in find_tables(sheet) if _recognised(table.headings) > 1]
    if not tables or len(tables[0].titles) > 5:
        return False
    full = sum(
        not caption(cells) and len(cells) <= len(table.headings)
        for table in tables
        for _, cells in table.rows
    )
    rows = sum(len(table.rows) + len(table.titles) for table in tables) - len(tables[0].titles)
    return full >= _ALL_TABLE * rows
