"""Telling a spreadsheet from a document, and reading either into items."""

from functools import partial
from pathlib import PurePath

from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.validation.findings import Finding

from ..decoding import UnreadableError
from ..documents import DocumentProposal, ParsedDocument, read_document
from ..import_items import Choices, ImportItem, ParsedFile, Progress
from ..sheets.formats.detect import read_sheets
from ..sheets.grids import MAX_BYTES, MEGABYTE
from ..sheets.reading import read_spreadsheet


def read_source(content: bytes, filename: str, choices: Choices, progress: Progress) -> ParsedFile:
    if len(content) > MAX_BYTES:
        raise UnreadableError(f"the file is larger than {MAX_BYTES // MEGABYTE} MB: split it")
    if PurePath(filename).suffix.lower() in (".yaml", ".yml", ".json"):
        raise UnreadableError("this is a bulletin file: load it with highball load")
    if choices.read_as != "document":
        sheets = read_sheets(content, filename, certain=choices.read_as == "table")
        if sheets is not None:
            return read_spreadsheet(sheets, filename, choices, progress)
    return _document_reading(read_document(content, filename, choices.subdivision or None))


def _document_reading(document: ParsedDocument) -> ParsedFile:
    notes = [
        Finding("document", note.message, False, place=_lines(note.lines))
        for note in document.notes
    ]
    return ParsedFile(items=list(map(_item, document.proposals)), notes=notes, document=document)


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
