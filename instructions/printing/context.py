"""Holds what the blocks of one part share: paper, time zone, names and change marks."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from instructions.domain.entry.contents import LineName
from instructions.domain.entry.entries import Entry, Source
from instructions.domain.entry.times import stamp

from .blocks import Block, Marks, Paper, Span, say, span

_INITIALS = {"timetable": "TT", "general_order": "GO", "track_bulletin": "TB", "notice": "N"}


def cite(source: Source) -> str:
    """Abbreviate a bulletin, as "GO 12". The table of bulletins gives its name and time."""
    return f"{_INITIALS[source.kind]}\N{NO-BREAK SPACE}{source.number}"


def tag(word: str) -> Span:
    return span(word.upper(), "tag")


def use_print_font(svg: str) -> str:
    """Replace a drawing's browser fonts with one that comes with Typst."""
    return re.sub(r'font-family="[^"]*"', 'font-family="Libertinus Serif"', svg, count=1)


@dataclass(frozen=True)
class PrintContext:
    paper: Paper
    zone: ZoneInfo
    equipment: Mapping[str, str] = field(default_factory=dict)
    changed: Mapping[int, str] = field(default_factory=dict)  # a word for each entry's id
    voided: Mapping[int, str] = field(default_factory=dict)  # when and why, likewise
    upcoming: bool = False
    lines: Mapping[str, LineName] = field(default_factory=dict)
    in_sections: bool = True  # entries stand under the instructions that they belong to
    short: bool = False  # the edition is not cited, and other bulletins only with their hours

    def time(self, moment: datetime) -> str:
        return stamp(moment, self.zone)

    def marks(self, entry: Entry[Any]) -> Marks:
        return Marks(entry.id in self.changed, entry.temporary and entry.id not in self.voided)

    def tags(self, entry: Entry[Any]) -> list[Span]:
        words = {
            "void": entry.id in self.voided,
            "upcoming": self.upcoming,
            "temporary": self.marks(entry).temporary,
            self.changed.get(entry.id, ""): entry.id in self.changed,
            "example": entry.bulletin.example,
            "not yet reviewed": getattr(entry.content, "needs_review", False),
        }
        return [tag(word) for word, applies in words.items() if applies]

    def hours(self, entry: Entry[Any]) -> list[Block]:
        """Say when an entry is in force, unless that is just the edition's own effective time."""
        if entry.bulletin.kind == "timetable" and entry.starts == entry.bulletin.effective:
            return say(f"Until {self.time(entry.ends)}." if entry.ends else "")
        until = " until voided" if entry.temporary else ""
        until = f" until {self.time(entry.ends)}" if entry.ends else until
        return [
            *say(span(f"{entry.bulletin.label}, from {self.time(entry.starts)}{until}.", "small")),
            *say(span(self.voided.get(entry.id, ""), "bold")),
        ]
