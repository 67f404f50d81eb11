"""Writes source lines as Markdown, escaped so that each of their characters stays text."""

import re
from collections.abc import Iterator
from itertools import groupby

from .lines import SourceLine

_SPECIAL = re.compile(r"[\\`*_\[\]<>|~]|&(?=#?\w{1,32};)")
_OPENS_BLOCK = re.compile(r"^(\d{1,9}(?=[.)](?:\s|$))|(?=[-+#=:]))")
# Converters leave these in plain text. They part paragraphs, and say nothing themselves.
_BREAK_TAG = re.compile(r"</?p>|<br ?/?>")
_WIDEST_TABLE = 40
_LONGEST_PIECE = 40_000  # escaped, it still fits an entry


def escaped(text: str) -> str:
    return _OPENS_BLOCK.sub(r"\1\\", _SPECIAL.sub(r"\\\g<0>", " ".join(text.split())))


def markdown(lines: list[SourceLine]) -> str:
    blocks = []
    printed = [line for line in lines if not (line.ruling and line.text.strip())]
    for kind, group in groupby(printed, _kind):
        block = list(group)
        if kind == "delimited" or (kind == "spaced" and len(block) > 1):
            blocks.append(_table(block))
        elif kind:
            blocks.append(_prose(block))
    return "\n\n".join(filter(None, blocks))


def batches(lines: list[SourceLine]) -> Iterator[list[SourceLine]]:
    """Split the lines into batches that are each short enough for one entry."""
    batch: list[SourceLine] = []
    size = 0
    for line in lines:
        for start in range(0, len(line.text) or 1, _LONGEST_PIECE):
            text = line.text[start : start + _LONGEST_PIECE]
            weight = len(text) + (2 * _WIDEST_TABLE if _kind(line) else 0)
            if batch and size + weight > _LONGEST_PIECE:
                yield batch
                batch, size = [], 0
            batch.append(line if text == line.text else SourceLine(line.number, text))
            size += weight
    yield batch


def _kind(line: SourceLine) -> str:
    if line.ruling:
        return ""
    if line.delimited:
        return "delimited" if len(line.columns) <= _WIDEST_TABLE else "prose"
    # Typists put two spaces after a sentence, which makes no table.
    sentences = re.search(r"[a-z][.:?]  [A-Z]\w* \w", line.text)
    spaced = 1 < len(line.cells) <= _WIDEST_TABLE and not sentences
    return "spaced" if spaced and "<" not in line.text else "prose"


def _table(lines: list[SourceLine]) -> str:
    widest = max(lines, key=lambda line: len(line.cells))
    rows = [line.columns if line.delimited else _under(line, widest) for line in lines]
    used = [at for at in range(max(map(len, rows))) if any(any(row[at : at + 1]) for row in rows)]
    if len(used) < 2:
        return _prose(lines)
    cells = [
        [escaped(_BREAK_TAG.sub(" ", "".join(row[at : at + 1]))) for at in used] for row in rows
    ]
    if any(re.fullmatch(r"[\d.,]+(?: MPH\.?)?", cell) for cell in rows[0]):  # figures head nothing
        cells.insert(0, [""] * len(used))
    cells.insert(1, ["---"] * len(used))
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def _under(line: SourceLine, widest: SourceLine) -> list[str]:
    """Put each cell of a row set with spaces in the nearest column that keeps their order."""
    row = [""] * len(widest.cells)
    first = 0
    for count, cell in enumerate(line.cells):
        free = range(first, len(row) - len(line.cells) + count + 1)
        at = min((cell.distance(widest.cells[at]), at) for at in free)[1]
        row[at], first = cell.text, at + 1
    return row


def _prose(lines: list[SourceLine]) -> str:
    """Write lines as paragraphs. A break is kept, unless the next line goes on in lower case."""
    paragraphs = []
    for paragraph in _BREAK_TAG.split("\n".join(line.text for line in lines)):
        texts = [text for text in map(escaped, paragraph.split("\n")) if text]
        broken = [("\n" if text[0].islower() else "  \n") + text for text in texts]
        paragraphs.append("".join(broken).strip())
    return "\n\n".join(filter(None, paragraphs))
