"""Defines a line of the short trip sheet, and a list of lines under a title."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

from ..entry.entries import Entry
from ..trips.course import CoursePart

# Lines at one spot are listed in this order.
LineKind = Literal[
    "leg", "anywhere", "equation", "station", "authority", "speed", "note", "flag", "detector",
]  # fmt: skip
_KINDS: tuple[LineKind, ...] = get_args(LineKind)

UNKNOWN = "?"


@dataclass(frozen=True, kw_only=True, slots=True)
class SheetLine:
    """One line: a milepost, what stands in the speed column, and a few words."""

    kind: LineKind = "note"
    part: CoursePart
    run: int = 0  # from the origin
    mp: str = ""
    speed: str = ""  # set large: a figure, a word, or UNKNOWN
    at_most: int | None = None  # set small, beside a `speed` that is no figure
    starred: bool = False  # something with no exact place may be lower than the figure
    lead: str = ""  # set in bold
    words: str = ""
    warning: str = ""  # set so that it cannot be missed: "Down 30", "Too short"
    entries: tuple[Entry[Any], ...] = ()  # all that it stands for
    quoted: tuple[Entry[Any], ...] = ()  # those whose own text follows it
    temporary: bool = False
    stop: bool = False
    also_on: tuple[CoursePart, ...] = ()  # the parts of the lines that were merged into it

    @property
    def text_entries(self) -> list[Entry[Any]]:
        """One entry for each different text to show."""
        texts = {getattr(entry.content, "text", ""): entry for entry in self.quoted}
        return [entry for text, entry in texts.items() if text]


@dataclass(frozen=True, slots=True)
class SheetList:
    """Lines to look up: one tap away on screen, and set close on paper."""

    slug: str
    title: str
    groups: Mapping[str, Sequence[SheetLine]]  # by subdivision, or under "" for the whole route
    whole: bool = False  # paper has its texts however long they are
    unfolded: bool = False  # the screen shows it without a tap

    @property
    def lines(self) -> list[SheetLine]:
        return [line for group in self.groups.values() for line in group]


def in_travel_order(lines: Iterable[SheetLine]) -> tuple[SheetLine, ...]:
    return tuple(sorted(lines, key=lambda e: (e.run, e.part.offset, _KINDS.index(e.kind))))


def entry_ids(lines: Iterable[SheetLine]) -> set[int]:
    return {entry.id for line in lines for entry in line.entries}


def said_once(lines: Iterable[SheetLine]) -> tuple[SheetLine, ...]:
    """Merge lines that read the same, as when each subdivision has the same restriction."""
    kept: dict[object, SheetLine] = {}
    for line in lines:
        texts = tuple(entry.content.text for entry in line.text_entries)
        first = kept.setdefault(key := (line.mp, line.lead, line.words, texts), line)
        if first is not line:
            entries = tuple(dict.fromkeys(first.entries + line.entries))
            kept[key] = replace(first, entries=entries, also_on=(*first.also_on, line.part))
    return tuple(kept.values())
