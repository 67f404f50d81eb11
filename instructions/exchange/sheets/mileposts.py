"""Reads mileposts from cells, where a comma may part thousands or decimals."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from instructions.domain.entry.mileposts import Milepost, PlaceError

from ..vocabulary import MONTHS, THROUGH
from .cells import CellError, quoted, refuse_date
from .grids import NumberCell

_NUMBER = re.compile(r"\d{1,3}(?:[\s'’]\d{3})+(?:[.,]\d+)?|[\d.,]*\d")
_RANGE = re.compile(rf"(?i)(?<=\d)([a-z]{{0,2}}?)\s*(?:[-–—]|\b(?:{THROUGH})\b)\s*(?=\S)")
_METRIC = re.compile(r"(?i)\bk[mp]|km\b|kilomet|\d\s+m$")
_MONTH = re.compile(rf"(?i)\b(?:{'|'.join(MONTHS)})\b")
# A letter that a scanner or a typist has put for a digit.
_LETTER_FOR_DIGIT = re.compile(r"(?i)^[oil]\d|\d[oil]$")
_NOISE = Decimal("0.00005")


@dataclass(frozen=True)
class Notation:
    """The decimal marks that a table's mileposts use beyond doubt."""

    point: bool = False
    comma: bool = False
    exact: bool = False  # an export's: every digit and letter is meant

    @classmethod
    def of(cls, cells: Iterable[str], delimiter: str) -> Self:
        marks = {
            found[1]
            for cell in cells
            if not isinstance(cell, NumberCell)
            and (found := re.search(r"([.,])(?:\d{1,2}|\d{4,})(?![\d.,])", cell[:60]))
        }
        # With nothing else to go by, semicolons tell of a country that writes decimal commas.
        return cls(point="." in marks or not (marks or delimiter == ";"), comma="," in marks)

    def limits(self, cell: str) -> list[str]:
        """Read one milepost, or the two of a range."""
        refuse_date(cell, "milepost")
        if len(cell) > 60:
            raise CellError(f"{quoted(cell)} is not a milepost")
        if self.exact and _is_canonical(cell):
            return [cell]
        if _METRIC.search(cell):
            raise CellError(f"{quoted(cell)} is in kilometres, and Highball keeps mileposts")
        if _MONTH.search(cell):
            raise CellError(f"{quoted(cell)} is a date, where a milepost is needed")
        text = re.sub(r"(?i)^(?:between|from|at)\s+", "", cell)
        if joint := _RANGE.search(text):
            ends = [text[: joint.end(1)], text[joint.end() :]]
            return [self._milepost(end, cell) for end in ends]
        return [self._milepost(text, cell)]

    def _milepost(self, text: str, cell: str) -> str:
        text = re.sub(r"(?i)^(?:mile|mi\.?)\s+(?=\d)|\s*\b(?:miles?|mi\.?)$|(?<=\d)mi$", "", text)
        if _LETTER_FOR_DIGIT.search(text):
            raise CellError(f"{quoted(cell)} seems to have a letter in place of a digit")
        text = _NUMBER.sub(lambda found: self._figure(found[0], cell), text, count=1)
        try:
            return str(Milepost.parse(" ".join(text.replace("−", "-").split())))
        except PlaceError as error:
            raise CellError(str(error)) from None

    def _figure(self, written: str, cell: str) -> str:
        text = re.sub(r"[\s'’]", "", written)
        if text != written or isinstance(cell, NumberCell):
            text = text.replace(",", ".")
        elif doubtful := re.fullmatch(r"([1-9]\d?)([.,])(\d{3})", text):
            text = doubtful[1] + self._mark(doubtful[2], cell) + doubtful[3]
        elif grouped := re.fullmatch(r"(\d{1,2})(?:,(\d{3})\.|\.(\d{3}),)(\d+)", text):
            text = f"{grouped[1]}{grouped[2] or grouped[3]}.{grouped[4]}"
        else:
            text = text.replace(",", ".")
        if not re.fullmatch(r"\d{0,5}\.\d{6,}", text):
            return text
        value = Decimal(text)
        near = round(value, 3)
        noisy = abs(value - near) < _NOISE and not self.exact
        return f"{(near if noisy else round(value, 6)).normalize():f}"

    def _mark(self, mark: str, cell: str) -> str:
        """Take the mark in 1,463 or 1.463 as a decimal point, or raise if that is in doubt."""
        if (self.point, self.comma) == (mark == ".", mark == ","):
            return "."
        raise CellError(
            f"{quoted(cell)} could have decimals or thousands: "
            "write it with no thousands mark, and with one, two or four decimals"
        )


def _is_canonical(cell: str) -> bool:
    try:
        return str(Milepost.parse(cell)) == cell
    except PlaceError:
        return False
