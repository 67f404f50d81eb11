"""A line of a document, and its cells, however the columns were set."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from .size_limits import LONGEST_ROW

_LEADER = re.compile(r"(?:[.…·_] ?){3,}|…+")
_SPACED = re.compile(r"\S+(?: \S+)*")
_RULING = re.compile(r"[-=_+|:─━═┼│\s]+")
_PARAGRAPH_TAG = re.compile(r"</?(?:p|b|i|u)>|<br ?/?>")


@dataclass(frozen=True)
class Cell:
    text: str
    start: int  # in characters; in a delimited line, its column
    end: int

    def distance(self, other: "Cell") -> tuple[int, int]:
        """Measure the gap between two cells of different lines, then between their middles."""
        gap = max(self.start - other.end, other.start - self.end, 0)
        return gap, abs(self.start + self.end - other.start - other.end)


@dataclass(frozen=True)
class SourceLine:
    number: int  # from 1
    text: str
    page: int | None = None
    heading: bool = False  # set in a heading style
    margin: bool = False  # a running header or footer

    @cached_property
    def delimited(self) -> bool:
        """Whether tabs or pipes part its cells, so that an empty cell can be seen."""
        return "\t" in self.text or self.text.count("|") > 1 or " | " in self.text

    @cached_property
    def columns(self) -> list[str]:
        """The cells of a delimited line, empty ones too."""
        if "\t" in self.text:
            return [column.strip() for column in self.text.split("\t")]
        inner = self.text.strip().removeprefix("|").removesuffix("|")
        return [column.strip() for column in inner.split("|")]

    @cached_property
    def cells(self) -> list[Cell]:
        """The cells that hold something, without dot leaders. Long prose has none."""
        if self.ruling or len(self.text) > 4 * LONGEST_ROW:
            return []
        if self.delimited:
            texts = (" ".join(_bare(column).split()) for column in self.columns)
            cells = [Cell(text, place, place) for place, text in enumerate(texts) if text]
        else:
            cells = [Cell(cell[0], *cell.span()) for cell in _SPACED.finditer(_bare(self.text))]
        return cells if sum(len(cell.text) for cell in cells) <= LONGEST_ROW else []

    @cached_property
    def row(self) -> str:
        """The line as its cells with a tab between them: the form that the patterns read."""
        return "\t".join(cell.text for cell in self.cells)

    @cached_property
    def words(self) -> str:
        return self.row.replace("\t", " ")

    @cached_property
    def ruling(self) -> bool:
        """Whether it is blank, or only draws a table's rule."""
        return not self.text or bool(_RULING.fullmatch(self.text))


def _bare(text: str) -> str:
    """Blank out leaders and converters' marks, leaving every other character where it was."""
    text = _PARAGRAPH_TAG.sub(_blank, text).replace("**", "  ")
    return _LEADER.sub(_blank, text)


def _blank(found: re.Match[str]) -> str:
    return " " * max(len(found[0]), 2)


def numbers(lines: Sequence[SourceLine]) -> tuple[int, ...]:
    return tuple(line.number for line in lines)
