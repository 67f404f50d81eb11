"""Tells a spreadsheet from a document, and reads either into items."""

from functools import partial
from pathlib import PurePath

from instructions.domain.entry.entries import SYSTEM, ScopeName

from ..decoding import OLD_OFFICE, PDF, RTF, ZIP, UnreadableError, check_size, decode
from ..documents import read_document
from ..documents.headings import has_instructions
from ..documents.proposals import DocumentProposal, ParsedDocument
from ..sheets.formats.delimited import delimited_sheet
from ..sheets.formats.detect import TABLE_EXTENSIONS, WORKBOOK_EXTENSIONS, read_workbook
from ..sheets.grids import Sheet
from ..sheets.tables import is_all_table
from .items import Choices, ImportItem, ParsedFile, Progress
from .spreadsheets import read_spreadsheet


def read_source(content: bytes, filename: str, choices: Choices, progress: Progress) -> ParsedFile:
    check_size(content)
    if PurePath(filename).suffix.lower() in (".yaml", ".yml", ".json"):
        raise UnreadableError("this is a bulletin file: load it with highball load")
    if choices.read_as != "document":
        sheets = read_sheets(content, filename, certain=choices.read_as == "table")
        if sheets is not None:
            return read_spreadsheet(sheets, filename, choices, progress)
    return _document_reading(read_document(content, filename, choices.subdivision or None))


def read_sheets(content: bytes, filename: str, *, certain: bool = False) -> list[Sheet] | None:
    """Read a file's sheets, or return None for a document. With `certain`, any text is a sheet."""
    extension = PurePath(filename).suffix.lower()
    if content.startswith((ZIP, OLD_OFFICE)):
        return read_workbook(content, extension)
    if content.startswith((PDF, RTF)) or extension in (".pdf", ".docx"):
        return None
    text = decode(content)
    if extension in WORKBOOK_EXTENSIONS and text.lstrip().startswith("<"):
        raise UnreadableError(f"this is a web page named {extension}: save it again as .xlsx")
    if certain or extension in TABLE_EXTENSIONS:
        return [delimited_sheet(text)]
    try:
        sheet = delimited_sheet(text)
    except UnreadableError:
        return None  # prose may have a stray quotation mark, and has limits of its own
    return [sheet] if is_all_table(sheet) and not has_instructions(text) else None


def _document_reading(document: ParsedDocument) -> ParsedFile:
    reading = ParsedFile(items=list(map(_item, document.proposals)), document=document)
    for note in document.notes:
        reading.note("document", note.message, _lines(note.lines))
    return reading


def _item(proposal: DocumentProposal) -> ImportItem:
    scope, kind, fields = proposal.scope, proposal.content.kind, proposal.content.written()
    if kind == "facts" and scope.division:
        fields["division"] = scope.division
    return ImportItem(
        kind=kind,
        fields=fields,
        place=partial(_lines, proposal.lines),
        scope=SYSTEM if scope.kind == "system" else ScopeName(scope.kind, scope.slug),
        subdivision=scope.name,
        proposed_key=proposal.key,
    )


def _lines(numbers: tuple[int, ...], field: str = "") -> str:
    if not numbers:
        return ""
    first, last = min(numbers), max(numbers)
    return f"line {first}" if first == last else f"lines {first} to {last}"
