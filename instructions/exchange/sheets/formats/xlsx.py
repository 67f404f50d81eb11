"""Reads Excel workbooks. A cell's format, strike and formula decide whether it is trusted."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from ..grids import NO_RESULT, STRUCK_OUT, DateCell, Sheet, SizeBudget, dated, failed, figure
from .zip_xml import Attributes, XmlPartReader, unprefixed

WORKBOOK = "xl/workbook.xml"
_YES = ("1", "true")


@dataclass(frozen=True)
class _Style:
    number_format: str = ""
    is_date: bool = False
    struck: bool = False


class _Book(XmlPartReader):
    """Reads the workbook's small parts: its list of sheets, where they are, and the styles."""

    def __init__(self) -> None:
        super().__init__()
        self.epoch = WINDOWS_EPOCH
        self.sheets: list[Attributes] = []
        self.relations: dict[str, Attributes] = {}
        self.styles: list[_Style] = []
        self._formats = dict(BUILTIN_FORMATS)
        self._struck: list[bool] = []
        self._within = ""

    def start(self, element: str, attributes: Attributes) -> None:
        if element in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
            self._within = element
        elif element == "workbookPr" and attributes.get("date1904") in _YES:
            self.epoch = MAC_EPOCH
        elif element == "sheet":
            self.sheets.append(unprefixed(attributes))
        elif element == "Relationship":
            self.relations[attributes["Id"]] = attributes
        else:
            self._style(f"{self._within}/{element}", attributes)

    def _style(self, path: str, attributes: Attributes) -> None:
        if path == "numFmts/numFmt":
            self._formats[int(attributes["numFmtId"])] = attributes["formatCode"]
        elif path == "fonts/font":
            self._struck.append(False)
        elif path == "fonts/strike":
            self._struck[-1] = attributes.get("val", "1") in _YES
        elif path == "cellXfs/xf":
            code = self._formats.get(int(attributes.get("numFmtId", 0)), "")
            font = int(attributes.get("fontId", 0))
            struck = any(self._struck[font : font + 1])
            self.styles.append(_Style(code, is_date_format(code), struck))

    def members(self, kind: str) -> dict[str, str]:
        return {
            name: posixpath.normpath(posixpath.join("/xl", relation["Target"])).lstrip("/")
            for name, relation in self.relations.items()
            if relation["Type"].endswith(f"/{kind}")
        }


class _TextReader(XmlPartReader):
    """Reads text without its phonetic guide. Text with a part struck out becomes a bad cell."""

    def __init__(self) -> None:
        super().__init__()
        self._phonetic = self._struck = False

    def start(self, element: str, attributes: Attributes) -> None:
        self.listening = element in ("t", "v") and not self._phonetic
        if element == "rPh":
            self._phonetic = True
        elif element == "strike" and attributes.get("val", "1") in _YES:
            self._struck = True

    def end(self, element: str) -> None:
        self.listening = False
        if element == "rPh":
            self._phonetic = False

    def take_text(self) -> str:
        text, struck, self._struck = super().take_text(), self._struck, False
        return STRUCK_OUT if struck else text


class _SharedStrings(_TextReader):
    def __init__(self) -> None:
        super().__init__()
        self.strings: list[str] = []

    def end(self, element: str) -> None:
        super().end(element)
        if element == "si":
            self.strings.append(self.take_text())


class _Cells(_TextReader):
    def __init__(self, sheet: Sheet, book: _Book, strings: list[str]) -> None:
        super().__init__()
        self.sheet, self.book, self.strings = sheet, book, strings
        self.row, self.column = 0, -1
        self.cell: Attributes = {}
        self.formula = False

    def start(self, element: str, attributes: Attributes) -> None:
        if element == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            self.column = column_index_from_string(letters) - 1 if letters else self.column + 1
            self.cell, self.formula = attributes, False
        elif element == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), -1
            if attributes.get("hidden") in _YES:
                self.sheet.hidden_rows.add(self.row)
        elif element == "f":
            self.formula = True
        elif element == "mergeCell":
            left, top, right, bottom = (edge or 1 for edge in range_boundaries(attributes["ref"]))
            self.sheet.merge(range(top, bottom + 1), range(left - 1, right))
        else:
            super().start(element, attributes)

    def end(self, element: str) -> None:
        super().end(element)
        if element == "c":
            number = int(self.cell.get("s", 0))
            style = self.book.styles[number] if number < len(self.book.styles) else _Style()
            value = self._value(self.take_text(), self.cell.get("t", "n"), style)
            struck = style.struck and value.strip()
            self.sheet.put(self.row, self.column, STRUCK_OUT if struck else value)

    def _value(self, text: str, kind: str, style: _Style) -> str:
        if not text:
            return NO_RESULT if self.formula and kind != "str" else ""
        if kind == "n" and style.is_date:
            try:
                return dated(from_excel(float(text), self.book.epoch))
            except (OverflowError, ValueError):
                return failed("of an impossible date")
        match kind:
            case "n":
                return figure(float(text), style.number_format)
            case "s":
                return self.strings[int(text)]
            case "b":
                return "true" if text in _YES else "false"
            case "d":
                return DateCell(text.replace("T", " ").removesuffix(" 00:00:00"))
            case "e":
                return failed(text)
        return text


def xlsx_sheets(package: ZipFile) -> Iterator[Sheet]:
    book, shared, allowance = _Book(), _SharedStrings(), SizeBudget()
    book.read(package, WORKBOOK)
    book.read(package, "xl/_rels/workbook.xml.rels")
    for member in book.members("styles").values():
        book.read(package, member)
    for member in book.members("sharedStrings").values():
        shared.read(package, member)
    worksheets = book.members("worksheet")
    for listed in book.sheets:
        if member := worksheets.pop(listed["id"], ""):  # else a chart
            sheet = Sheet(listed["name"], allowance, listed.get("state", "visible") != "visible")
            _Cells(sheet, book, shared.strings).read(package, member)
            yield sheet
