"""Reads Excel workbooks from before 2007."""

import io
from collections.abc import Iterator

import xlrd
from xlrd.sheet import Cell

from ..grids import STRUCK_OUT, Sheet, SizeBudget, dated, failed, figure


def xls_sheets(content: bytes) -> Iterator[Sheet]:
    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),  # it would print its remarks on standard output
    )
    allowance = SizeBudget()
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        sheet = Sheet(source.name, allowance, hidden=bool(source.visibility))
        for row in range(source.nrows):
            for column, cell in enumerate(source.row(row)):
                sheet.put(row + 1, column, _value(book, cell))
        sheet.hidden_rows = {row + 1 for row, look in source.rowinfo_map.items() if look.hidden}
        for top, below, left, beyond in source.merged_cells:
            sheet.merge(range(top + 1, below + 1), range(left, beyond))
        book.unload_sheet(index)
        yield sheet


def _value(book: xlrd.Book, cell: Cell) -> str:
    if cell.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
        return ""
    style = book.xf_list[cell.xf_index or 0]
    if book.font_list[style.font_index].struck_out:
        return STRUCK_OUT
    if isinstance(cell.value, str):
        return cell.value
    match cell.ctype:
        case xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return dated(moment.time() if cell.value < 1 else moment)
        case xlrd.XL_CELL_BOOLEAN:
            return "true" if cell.value else "false"
        case xlrd.XL_CELL_ERROR:
            return failed(xlrd.error_text_from_code.get(int(cell.value), "#VALUE!"))
    return figure(cell.value, book.format_map[style.format_key].format_str or "")
