"""Defines a line of the short trip sheet, and a list of lines under a title."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, Literal, get_args

from ..entry.entries import Entry
from ..trips.course import CoursePart
from .phrases import phrases

# Lines at one spot are listed in this order.
LineKind = Literal[
    "leg", "anywhere", "equation", "station", "speed", "authority", "note", "flag", "crossing",
    "detector",
]  # fmt: skip
_KINDS: tuple[LineKind, ...] = get_args(LineKind)

UNKNOWN, STOP = "?", "Stop"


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
    holds_train: bool = False  # its text gives a stop or a speed, so paper has it however long
    also_on: tuple[CoursePart, ...] = ()  # the parts of the lines that were merged into it

    @property
    def after_lead(self) -> str:
        """The stop that goes between the lead and the words, where both are sentences."""
        runs_on = self.kind == "station" or self.lead.endswith(".")
        return "." if self.lead and self.words and not runs_on else ""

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
    on_paper: Literal["texts", "prose", "short texts", "names"] = "short texts"  # how much it has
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


def with_places(placed: Iterable[tuple[SheetLine, str]]) -> list[SheetLine]:
    """Put each line's place before its words, merging those of a leg that differ only in that."""
    groups: dict[object, list[tuple[SheetLine, str]]] = {}
    for number, (_, alike) in enumerate(groupby(placed, key=_but_for_place)):
        for line, place in alike:
            # Those with mileposts stay in travel order, so only neighbors are merged.
            key = number if line.mp else _but_for_place((line, place))
            groups.setdefault(key, []).append((line, place))
    lines = []
    for group in groups.values():
        first, place = group[0]
        if group[1:]:
            places = (f"MP {e.mp} {at}".strip() if e.mp else at for e, at in group)
            place = "; ".join(dict.fromkeys(places))
            entries = tuple(dict.fromkeys(entry for e, _ in group for entry in e.entries))
            first = replace(first, mp="", entries=entries)
        lines.append(replace(first, words=phrases(place, first.words)))
    return lines


def _but_for_place(placed: tuple[SheetLine, str]) -> object:
    line, place = placed
    texts = tuple(entry.content.text for entry in line.text_entries)
    return line.part, line.lead, line.words, texts, bool(line.mp), bool(line.mp or place)
