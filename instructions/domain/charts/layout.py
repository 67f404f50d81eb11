"""Lays out a chart's labels on a grid. Each has a cell to itself, so no two can collide.

The strip is to scale where there is room, and stretches where labels crowd.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby, pairwise
from math import ceil
from typing import NamedTuple
from unicodedata import east_asian_width

LINE = 16  # the height of a cell
_LINES_TO_SCALE = 36  # how many the whole strip would take if nothing crowded
_MOST_LINES = 3  # of one label


class ChartMark(NamedTuple):
    """Something to label. It has a `figure` in the speed column, or `words` beside the track."""

    run: int
    mp: str = ""
    figure: str = ""
    words: tuple[str, ...] = ()  # line by line
    kind: str = ""


@dataclass
class ChartLayout:
    cells: list[tuple[int, ChartMark]] = field(default_factory=list)  # the first line of each mark
    mileposts: dict[int, str] = field(default_factory=dict)
    runs: list[int] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # the first that each of `runs` has
    count: int = 0

    def y(self, run: int) -> float:
        """Return the height on the chart of any point on the track, labeled or not."""
        after = bisect_right(self.runs, run)
        if after in (0, len(self.runs)):
            return middle(self.lines[max(after - 1, 0)])
        (start, end), (top, bottom) = (v[after - 1 : after + 1] for v in (self.runs, self.lines))
        return middle(top + (bottom - top) * (run - start) / (end - start))

    def strips(self, most: int | None) -> list[tuple[int, int]]:
        """Cut the lines into strips of like length, between labels, each as (first, past last).

        A strip takes `most` lines at most, with the one above it that repeats the speed.
        """
        end = self.count + 1
        if not most or end <= most:
            return [(0, end)]
        room = max(most - 1, 1)
        inside = {n + more for n, mark in self.cells for more in range(1, len(mark.words))}
        cuts = [0]
        while (left := end - cuts[-1]) > room:
            even = cuts[-1] + ceil(left / ceil(left / room))
            nearest = sorted(range(cuts[-1] + 1, cuts[-1] + room + 1), key=lambda n: abs(n - even))
            cuts.append(next((n for n in nearest if n not in inside), even))
        return list(pairwise([*cuts, end]))


def middle(line: float) -> float:
    return round((line + 0.5) * LINE, 1)


def lay_out(
    marks: Iterable[ChartMark], length: int, first_line: int, *, to_scale: bool = True
) -> ChartLayout:
    layout = ChartLayout(count=first_line)
    ordered = sorted([ChartMark(0), *marks, ChartMark(length)], key=lambda mark: mark.run)
    for run, group in groupby(ordered, key=lambda mark: mark.run):
        top = layout.count
        if layout.runs:
            apart = _LINES_TO_SCALE * (run - layout.runs[-1]) / length if to_scale else 0
            top = max(top, layout.lines[-1] + round(apart))
        layout.runs.append(run)
        layout.lines.append(top)
        figures = words = top
        for mark in group:
            if mark.figure:
                layout.cells.append((figures, mark))
                line, figures = figures, figures + 1
            else:
                layout.cells.append((words, mark))
                line, words = words, words + len(mark.words)
            if mark.mp and mark.mp not in (layout.mileposts.get(n) for n in range(top, line)):
                layout.mileposts.setdefault(line, mark.mp)
        layout.count = max(figures, words, top + 1)
    return layout


def ems(text: str) -> float:
    """Estimate a text's width in ems, never too low for a common sans-serif face, even in bold."""
    return sum(map(_em, text))


@lru_cache(maxsize=1024)
def _em(letter: str) -> float:
    if letter in " .,:;'|ijlI":
        return 0.4
    if letter in "frt()-/!":
        return 0.5
    if letter in "MWmw@%" or not letter.isascii():
        return 1.3 if east_asian_width(letter) in "WF" else 1.1
    return 0.85 if letter.isupper() or not letter.isalnum() else 0.72


@lru_cache(maxsize=2048)
def wrapped(text: str, width: float) -> tuple[str, ...]:
    """Wrap a text to `width` ems. What will not fit in three lines ends in an ellipsis."""
    lines: list[str] = []
    for word in _pieces(text, width):
        if lines and ems(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 1 :] = [lines[_MOST_LINES - 1][:-3] + "…"]
    return tuple(lines)


def _pieces(text: str, width: float) -> Iterator[str]:
    for word in text.split():
        piece, taken = "", 0.0
        for letter in word:
            if taken + _em(letter) > width:
                yield piece
                piece, taken = "", 0.0
            piece, taken = piece + letter, taken + _em(letter)
        yield piece
