"""Reads OpenDocument spreadsheets, in which one element may stand for a million empty cells."""

import re
from datetime import datetime, timedelta
from zipfile import ZipFile

from instructions.exchange.decoding import UnreadableError
from instructions.exchange.vocabulary import names_kilometres

from ..grids import MAX_COLUMNS, NO_RESULT, STRUCK_OUT, Sheet, SizeBudget, dated, failed, figure
from .zip_xml import Attributes, XmlPartReader, unprefixed

MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_CELLS = ("table-cell", "covered-table-cell")
_DURATION = re.compile(r"PT(\d+)H(\d+)M.*")
_WHITE_SPACE = {"s": " ", "tab": "\t", "line-break": "\n"}


class _Content(XmlPartReader):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self.allowance = SizeBudget()
        self.hidden_styles: set[str] = set()
        self.struck_styles: set[str] = set()
        self.merges: list[tuple[range, range]] = []
        self.cell: Attributes = {}
        self.style = ""
        self.rows, self.column = range(1), 0
        self.in_comment = self.struck = False

    def start(self, element: str, attributes: Attributes) -> None:
        # LibreOffice repeats a cell's type under a prefix of its own, which knows of errors.
        given = unprefixed(attributes)
        if element in _CELLS:
            self.cell, self.struck = given, given.get("style-name") in self.struck_styles
            self.take_text()
        elif element == "table-row":
            repeated = int(given.get("number-rows-repeated", 1))
            self.rows, self.column = range(self.rows.stop, self.rows.stop + repeated), 0
            if given.get("visibility", "visible") != "visible":
                self.sheets[-1].hidden_rows.add(self.rows.start)
        elif element == "table":
            hidden = given.get("style-name") in self.hidden_styles
            self.sheets.append(Sheet(given.get("name", ""), self.allowance, hidden))
            self.rows = range(1)
        elif element == "annotation":
            self.in_comment = True
        elif not self.in_comment:
            self._text_or_style(element, given)

    def _text_or_style(self, element: str, given: Attributes) -> None:
        if element == "p":
            self.listening = True
        elif element in _WHITE_SPACE:
            self.text.append(_WHITE_SPACE[element] * min(int(given.get("c", 1)), 200))
        elif element == "span":
            self.struck |= given.get("style-name") in self.struck_styles
        elif element == "style":
            self.style = given.get("name", "")
        elif element == "table-properties" and given.get("display") == "false":
            self.hidden_styles.add(self.style)
        elif given.get("text-line-through-style", "none") != "none":
            self.struck_styles.add(self.style)

    def end(self, element: str) -> None:
        if element == "p" and self.listening:
            self.listening = False
            self.text.append("\n")
        elif element == "annotation":
            self.in_comment = False
        elif element in _CELLS:
            self._put(self._value(self.take_text().strip()))
        elif element == "table":
            while self.merges:
                self.sheets[-1].merge(*self.merges.pop())

    def _put(self, value: str) -> None:
        columns = range(self.column, self.column + int(self.cell.get("number-columns-repeated", 1)))
        self.column = columns.stop
        if not value:
            return
        for number in self.rows:
            for column in columns[: MAX_COLUMNS + 1]:
                self.sheets[-1].put(number, column, STRUCK_OUT if self.struck else value)
        down = int(self.cell.get("number-rows-spanned", 1))
        across = int(self.cell.get("number-columns-spanned", 1))
        if down * across > 1:
            top, left = self.rows.start, columns.start
            self.merges.append((range(top, top + down), range(left, left + across)))

    def _value(self, shown: str) -> str:
        cell = self.cell
        match cell.get("value-type"):
            case "float" | "currency" if "value" in cell:
                return figure(float(cell["value"]), shown if names_kilometres(shown) else "")
            case "percentage":
                return figure(0, "%")
            case "date":
                return dated(datetime.fromisoformat(cell["date-value"]))
            case "time" if span := _DURATION.fullmatch(cell["time-value"]):
                return dated(timedelta(hours=int(span[1]), minutes=int(span[2])))
            case "boolean":
                return cell["boolean-value"]
            case "error":
                return failed(shown)
            case None if "formula" in cell and not shown:
                return NO_RESULT
        return shown or cell.get("string-value", "")


def ods_sheets(package: ZipFile) -> list[Sheet]:
    manifest = "META-INF/manifest.xml"
    if manifest in package.namelist() and b"encryption-data" in package.read(manifest):
        raise UnreadableError("the workbook is encrypted: save a copy without a password")
    content = _Content()
    content.read(package, "content.xml")
    return content.sheets
