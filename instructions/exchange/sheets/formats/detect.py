"""From a file's bytes to its sheets. The bytes say what kind of file it is, before the name."""

from collections.abc import Iterable
from itertools import islice
from pathlib import PurePath

from instructions.exchange.decoding import UnreadableError, decode
from instructions.exchange.documents.headings import has_instructions

from ..grids import MAX_SHEETS, Sheet
from ..tables import is_all_table
from .delimited import delimited_sheet
from .ods import MEDIA_TYPE, ods_sheets
from .zip_xml import open_package

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_TABLES = (".csv", ".tsv", ".tab", *_WORKBOOKS)


def read_sheets(content: bytes, filename: str, *, certain: bool = False) -> list[Sheet] | None:
    """None where the file is no spreadsheet. With `certain`, any plain text is one."""
    extension = PurePath(filename).suffix.lower()
    if content.startswith((_ZIP, _OLD_OFFICE)):
        return _workbook(content, extension)
    if content.startswith((b"%PDF-", b"{\\rtf")) or extension in (".pdf", ".docx"):
        return None
    text = decode(content)
    if extension in _WORKBOOKS and text.lstrip().startswith("<"):
        raise UnreadableError(f"this is a web page named {extension}: save it again as .xlsx")
    if certain or extension in _TABLES:
        return [delimited_sheet(text)]
    try:
        sheet = delimited_sheet(text)
    except UnreadableError:
        return None  # prose may have a stray quotation mark, and has limits of its own
    return [sheet] if is_all_table(sheet) and not has_instructions(text) else None


def _workbook(content: bytes, extension: str) -> list[Sheet] | None:
    try:
        found = _package(content) if content.startswith(_ZIP) else _old_office(content)
        sheets = None if found is None else list(islice(found, MAX_SHEETS + 1))
    except UnreadableError:
        raise
    except Exception as error:  # the zip, XML and Excel layers each raise their own kinds
        if extension == ".docx":
            return None
        raise UnreadableError("the workbook is damaged: open it and save it again") from error
    if sheets is None and extension in _TABLES:
        raise UnreadableError("this is not a workbook that can be read: save it as .xlsx or CSV")
    if sheets and len(sheets) > MAX_SHEETS:
        raise UnreadableError(f"the workbook has more than {MAX_SHEETS:,} sheets: split it")
    return sheets


def _package(content: bytes) -> Iterable[Sheet] | None:
    from .xlsx import WORKBOOK, xlsx_sheets

    package = open_package(content)
    members = package.namelist()
    if WORKBOOK in members:
        return xlsx_sheets(package)
    if "mimetype" in members and package.read("mimetype").startswith(MEDIA_TYPE):
        return ods_sheets(package)
    return None


def _old_office(content: bytes) -> Iterable[Sheet] | None:
    from .xls import xls_sheets

    def holds(stream: str) -> bool:
        return f"{stream}\0".encode("utf-16-le") in content

    if holds("EncryptedPackage"):
        raise UnreadableError("the file is encrypted: save a copy without a password")
    is_workbook = (holds("Workbook") or holds("Book")) and not holds("WordDocument")
    return xls_sheets(content) if is_workbook else None
