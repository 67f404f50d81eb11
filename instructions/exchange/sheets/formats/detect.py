"""Reads a workbook in whichever format it is. The bytes say which, before the file's name."""

from collections.abc import Iterable
from itertools import islice

from instructions.exchange.decoding import ZIP, UnreadableError

from ..grids import MAX_SHEETS, Sheet
from .ods import MEDIA_TYPE, ods_sheets
from .zip_xml import open_package

WORKBOOK_EXTENSIONS = (".xlsx", ".xlsm", ".xls", ".ods")
TABLE_EXTENSIONS = (".csv", ".tsv", ".tab", *WORKBOOK_EXTENSIONS)


def read_workbook(content: bytes, extension: str) -> list[Sheet] | None:
    """Read the sheets of a zip or old Office file, or return None if it may be a document."""
    try:
        found = _package(content) if content.startswith(ZIP) else _old_office(content)
        sheets = None if found is None else list(islice(found, MAX_SHEETS + 1))
    except UnreadableError:
        raise
    except Exception as error:  # the zip, XML and Excel layers each raise their own kinds
        if extension == ".docx":
            return None
        raise UnreadableError("the workbook is damaged: open it and save it again") from error
    if sheets is None and extension in TABLE_EXTENSIONS:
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
