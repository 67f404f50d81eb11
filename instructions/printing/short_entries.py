"""Entries in the short form: each is one paragraph, and only what is not the edition's is cited."""

from collections.abc import Sequence
from typing import Any

from instructions.domain.entry.contents import Restriction
from instructions.domain.entry.entries import Entry
from instructions.domain.text.description import describe
from instructions.domain.text.short_rows import name_words, what_words, where_words, whom_in_short
from instructions.domain.text.wording import sentence

from .blocks import SPEED_COLUMN, Block, Column, Row, Span, column, say, span, table
from .context import PrintContext
from .entries import remarks, speed

_ONE_LINE = 44  # letters


def _sentences(*phrases: str) -> list[str]:
    return [each if each.endswith(".") else f"{each}." for each in phrases if each]


def _placed(tags: list[Span], place: str, rest: str) -> list[Block]:
    """Put a place in bold, with the rest beside it if both fit a line, and otherwise under it."""
    gap = " " if len(place) + len(rest) < _ONE_LINE else "\n"
    return say(*tags, span(place, "bold"), rest and gap + rest)


def restriction_rows(
    entries: Sequence[Entry[Restriction]], setting: PrintContext, caption: str = ""
) -> list[Block]:
    rows = []
    for entry in entries:
        content, said = entry.content, describe(entry.content, setting)
        whom = whom_in_short(content, said).replace("; or ", ";\nor ")
        rest = _sentences(name_words(content, said), whom, *said.details.values())
        words = _placed(setting.tags(entry), where_words(content, said), " ".join(rest))
        rows.append(Row([speed(content), words + remarks(entry, setting)], setting.marks(entry)))
    columns = [SPEED_COLUMN, column("Where, and for which trains", grows=True)]
    return table(columns, rows, [caption, ""] if caption else ())


def place_rows(entries: Sequence[Entry[Any]], setting: PrintContext, heading: str) -> list[Block]:
    rows = []
    for entry in entries:
        said = describe(entry.content, setting)
        what = ". ".join(what_words(entry.content, said, heading))
        words = _placed(setting.tags(entry), sentence(said.place), what)
        rows.append(Row([words + remarks(entry, setting)], setting.marks(entry)))
    return table([Column([], grows=True)], rows)
