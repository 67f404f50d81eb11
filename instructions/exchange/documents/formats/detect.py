"""Reads a document's lines in whichever format it is. The bytes say which, not the name."""

import re
from dataclasses import replace
from pathlib import PurePath

from ...decoding import OLD_OFFICE, PDF, RTF, ZIP, UnreadableError, check_size, decode
from ..lines import SourceLine
from ..proposals import ReviewerNote
from ..size_limits import MAX_CHARACTERS, MAX_LINES

_ODD_SPACE = re.compile("[\x00-\x08\x0b-\x1f\x7f\xa0\u2000-\u200a\u202f]")
_INVISIBLE = re.compile("[\xad\u200b-\u200f\u2060\ufeff\ud800-\udfff]")


def source_lines(content: bytes, filename: str) -> tuple[list[SourceLine], list[ReviewerNote]]:
    check_size(content)
    lines, notes = _read(content, PurePath(filename).suffix.lower())
    _check_length(len(lines), sum(len(line.text) for line in lines))
    cleaned = [
        replace(line, number=number, text=_INVISIBLE.sub("", _ODD_SPACE.sub(" ", line.text)))
        for number, line in enumerate(lines, 1)
    ]
    if all(line.ruling for line in cleaned):
        raise UnreadableError("the document has no text")
    return cleaned, notes


def _read(content: bytes, extension: str) -> tuple[list[SourceLine], list[ReviewerNote]]:
    # Imported here: their libraries would cost every worker 20 MB, and few ever read a document.
    from .pdf import pdf_lines
    from .word import word_lines

    if content.startswith(ZIP):
        return word_lines(content)
    if content.startswith(PDF) or (extension == ".pdf" and PDF in content[:1024]):
        return pdf_lines(content)
    if content.startswith(OLD_OFFICE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise UnreadableError("the document is encrypted: save a copy without a password")
        raise UnreadableError("this is an old Word file (.doc): save it as .docx")
    if content.startswith(RTF):
        raise UnreadableError("this is a Rich Text file (.rtf): save it as .docx")
    if content and extension in (".pdf", ".docx"):
        raise UnreadableError(f"the file is damaged, or is not really a {extension} file")
    text = decode(content)
    _check_length(text.count("\n"), len(text))
    return [SourceLine(0, line) for line in text.removesuffix("\n").split("\n")], []


def _check_length(lines: int, characters: int) -> None:
    if lines > MAX_LINES:
        raise UnreadableError(f"the document has more than {MAX_LINES:,} lines: split it")
    if characters > MAX_CHARACTERS:
        raise UnreadableError(f"the document has more than {MAX_CHARACTERS:,} characters: split it")
