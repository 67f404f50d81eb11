"""Reads the lines of a PDF's text layer in reading order, with columns left where they stand."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from statistics import median
from typing import Any

import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfpage import PDFPage

from instructions.exchange.decoding import UnreadableError

from ..headings import numbered_heading, scope_heading
from ..lines import SourceLine
from ..proposals import ReviewerNote
from ..size_limits import MAX_PAGES

_MARGIN = 0.08  # of the page's height, at its top and at its foot
_FIGURES = re.compile(r"\d\.\d|\bM\.?PH?\b|(?i:speed|mile ?post|freight|passenger|ward\b)")


@dataclass(frozen=True)
class _TextPiece:
    """Words that run together, or a whole ruled table with a line for each row."""

    text: str
    left: float
    right: float
    top: float
    bottom: float
    table: bool = False


_Row = list[_TextPiece]


def pdf_lines(content: bytes) -> tuple[list[SourceLine], list[ReviewerNote]]:
    try:
        pages = _pages(content)
    except UnreadableError:
        raise
    except Exception as error:  # pdfminer raises almost anything on a broken file
        if any(isinstance(cause, PDFEncryptionError) for cause in (error, *error.args)):
            raise UnreadableError("the PDF is encrypted: save a copy without a password") from None
        raise UnreadableError("the PDF is damaged: open it and save it again") from error
    if not pages:
        raise UnreadableError("the PDF is damaged: it has no pages")
    lines = _with_running_headers([line for page in pages for line in page])
    if not lines:
        raise UnreadableError(
            "the PDF is a scan with no text in it: run text recognition (OCR) on it first"
        )
    if sum("(cid:" in line.text for line in lines) > len(lines) / 3:
        raise UnreadableError("the PDF's fonts do not say what their letters are: run OCR on it")
    worded = {line.page for line in lines if line.text and not line.margin}
    return lines, [
        ReviewerNote(f"Page {page} has no text. If it is a scan, what it says was not read.")
        for page in range(1, len(pages) + 1)
        if page not in worded
    ]


def _pages(content: bytes) -> list[list[SourceLine]]:
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        if next(islice(PDFPage.create_pages(pdf.doc), MAX_PAGES, None), None):
            raise UnreadableError(f"the PDF has more than {MAX_PAGES} pages: split it")
        pages = []
        for page in pdf.pages:
            pages.append(list(_page_lines(page)))
            page.close()
        return pages


def _page_lines(page: Any) -> Iterator[SourceLine]:
    if not page.chars:
        return
    tables = [piece for table in page.find_tables() if (piece := _table(table))]
    # Splitting words where the size changes keeps a footnote mark out of the figure before it.
    words = [
        _TextPiece(word["text"], word["x0"], word["x1"], word["top"], word["bottom"])
        for word in page.extract_words(extra_attrs=["size"], x_tolerance_ratio=0.15)
    ]
    loose = [word for word in words if not any(_inside(word, table) for table in tables)]
    pitch = max(median(char["width"] for char in page.chars), 1)
    rows = [_joined(row, pitch) for row in _rows(loose)] + [[table] for table in tables]
    for column in _columns(sorted(rows, key=lambda row: row[0].top)):
        edge = min(row[0].left for row in column)
        above = column[0][0].top
        for row in column:
            first = row[0]
            if first.table or first.top - above > 0.7 * (first.bottom - first.top):
                yield SourceLine(0, "", page.page_number)
            margin = not _MARGIN < (first.top + first.bottom) / 2 / page.height < 1 - _MARGIN
            for text in first.text.split("\n") if first.table else [_spaced(row, edge, pitch)]:
                yield SourceLine(0, text, page.page_number, margin=margin and not first.table)
            above = first.bottom


def _table(table: Any) -> _TextPiece | None:
    """Read a table ruled into cells. Return None for a frame, or columns with no rules across."""
    rows = [[cell or "" for cell in row] for row in table.extract(x_tolerance_ratio=0.15)]
    cells = [cell for row in rows for cell in row]
    stacked = any(re.search(r"(?m)^[\d.]+( MPH)?\n[\d.]+( MPH)?$", cell) for cell in cells)
    if len(rows) < 2 or len(rows[0]) < 2 or stacked or any(c.count("\n") > 24 for c in cells):
        return None
    left, top, right, bottom = table.bbox
    text = "\n".join("\t".join(" ".join(cell.split()) for cell in row) for row in rows)
    return _TextPiece(text, left, right, top, bottom, table=True)


def _inside(word: _TextPiece, table: _TextPiece) -> bool:
    across, down = (word.left + word.right) / 2, (word.top + word.bottom) / 2
    return table.left <= across <= table.right and table.top <= down <= table.bottom


def _rows(words: list[_TextPiece]) -> list[_Row]:
    rows: list[_Row] = []
    for word in sorted(words, key=lambda word: word.top):
        if rows and word.top - rows[-1][0].top < 0.45 * (word.bottom - word.top):
            rows[-1].append(word)
        else:
            rows.append([word])
    return [sorted(row, key=lambda word: word.left) for row in rows]


def _joined(words: _Row, pitch: float) -> _Row:
    pieces = words[:1]
    for word in words[1:]:
        last = pieces[-1]
        if word.left - last.right < max(1.4 * pitch, 0.65 * (word.bottom - word.top)):
            pieces[-1] = replace(last, text=f"{last.text} {word.text}", right=word.right)
        else:
            pieces.append(word)
    return pieces


def _spaced(row: _Row, edge: float, pitch: float) -> str:
    text = ""
    for piece in row:
        column = min(round((piece.left - edge) / pitch), 400)
        text = (f"{text}  " if text else "").ljust(column) + piece.text
    return text


def _columns(rows: list[_Row]) -> list[list[_Row]]:
    """Split a page into columns, in reading order. A row across the gutter starts a new band."""
    if not rows:
        return []
    start, end = min(row[0].left for row in rows), max(row[-1].right for row in rows)
    from_centre = sorted(range(40, 71), key=lambda percent: abs(percent - 50))
    places = (start + (end - start) * percent / 100 for percent in from_centre)
    gutter = min(places, key=lambda place: sum(_crosses(row, place) for row in rows))
    columns: list[list[_Row]] = [[]]
    band: list[_Row] = []
    for row in [*rows, []]:
        if row and not _crosses(row, gutter):
            band.append(row)
            continue
        left = [side for each in band if (side := [p for p in each if p.right <= gutter])]
        right = [side for each in band if (side := [p for p in each if p.right > gutter])]
        if _stands_alone(left, gutter - start) and _stands_alone(right, end - gutter):
            columns += [left, right, []]
        else:
            columns[-1] += band
        columns[-1] += [row] if row else []
        band = []
    return [column for column in columns if column]


def _crosses(row: _Row, gutter: float) -> bool:
    return any(piece.left < gutter < piece.right for piece in row)


def _stands_alone(side: list[_Row], width: float) -> bool:
    """Whether this is a column of the page, and not half of a wide table."""
    texts = [" ".join(piece.text for piece in row) for row in side]
    full = sum(
        len(row) == 1 and row[0].right - row[0].left > 0.75 * width and len(text.split()) > 4
        for row, text in zip(side, texts, strict=True)
    )
    headed = any(
        scope_heading(text) or ((found := numbered_heading(text)) and found.style != "decimal")
        for row, text in zip(side, texts, strict=True)
        if len(row) <= 2
    )
    speeds = sum(bool(re.search(r"\d\.\d.{1,30}\d\.\d.* \d\d\b(?!\.\d)", text)) for text in texts)
    return any(row[0].table for row in side) or headed or full > 2 or speeds > 1


def _with_running_headers(lines: list[SourceLine]) -> list[SourceLine]:
    """Mark the lines that recur near an edge as running headers. A table's row is never one."""

    def shape(line: SourceLine) -> str:
        return re.sub(r"\d+", "0", " ".join(line.text.split()))

    def running(line: SourceLine) -> bool:
        row = sum(cell.text.isdigit() for cell in line.cells) > 1 or _FIGURES.search(line.text)
        return seen[shape(line)] > 1 and not row and not numbered_heading(line.words)

    seen = Counter(text for text, _ in {(shape(line), line.page) for line in lines if line.margin})
    return [replace(line, margin=line.margin and running(line)) for line in lines]
