"""Writes sheets of cells as an Excel workbook. No text becomes a formula or a date."""

import io
from collections.abc import Iterable

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font

from ..escapes import FORMULA_SIGNS, pieces
from ..grids import column_letter

_Rows = list[list[str | int]]

_WIDTHS = {"Text": 70, "Name": 32, "Title": 32, "Key": 26, "Remarks": 40, "Reason": 32, "Ends": 26}


def workbook(sheets: Iterable[tuple[str, list[str], _Rows]]) -> bytes:
    """Write a workbook from sheets that are each a title, headings and rows."""
    book, stream = Workbook(write_only=True), io.BytesIO()
    for sheet in sheets:
        _add_sheet(book, *sheet)
    book.save(stream)
    return stream.getvalue()


def _add_sheet(book: Workbook, title: str, headings: list[str], rows: _Rows) -> None:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for index, heading in enumerate(headings):
        column = sheet.column_dimensions[column_letter(index)]
        column.width = _WIDTHS.get(heading, max(len(heading[:80]) + 3, 12))
        column.number_format = "@"  # so that a 60/50 typed here does not become a date

    def text(value: str | int, font: Font | None = None) -> object:
        if not isinstance(value, str) or not (font or value.startswith((*FORMULA_SIGNS, "#", "'"))):
            return None if value == "" else value
        cell = WriteOnlyCell(sheet, value)
        cell.data_type = "s"  # openpyxl would take it for a formula or an error
        if font:
            cell.font = font
        else:
            cell.quotePrefix = True
        return cell

    sheet.append([text(pieces(heading)[0], Font(bold=True)) for heading in headings])
    for row in rows:
        sheet.append([text(value) for value in row])
