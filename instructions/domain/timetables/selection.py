"""Narrows a timetable to a line, a stretch or a direction. Whatever might apply there stays."""

from dataclasses import dataclass

from ..entry.contents import Content, Located, Run
from ..entry.entries import Entry
from .extents import extent_of, lines_of
from .lines import ANYWHERE, Line, Stretch
from .timetable import Timetable


@dataclass(frozen=True)
class Selection:
    timetable: Timetable
    line: Line | None = None  # None: every line
    stretch: Stretch = ANYWHERE
    direction: str = ""

    def keeps(self, entry: Entry[Content]) -> bool:
        if self.line is None and not self.direction:
            return True
        lines = [self.line] if self.line else self.timetable.lines.values()
        return any(
            self._faces(entry.content, line) and self._overlaps(self._reach(entry, line))
            for line in lines
        )

    def _faces(self, content: Content, line: Line) -> bool:
        """Whether an entry may apply in the chosen direction: it is not plainly for the other."""
        if not (isinstance(content, Located) and content.direction and self.direction):
            return True
        return {line.heading(content.direction), line.heading(self.direction)} != {True, False}

    def _overlaps(self, reach: Stretch | None) -> bool:
        return bool(reach and reach.low <= self.stretch.high and self.stretch.low <= reach.high)

    def _reach(self, entry: Entry[Content], line: Line) -> Stretch | None:
        """Return the stretch of a line that an entry might cover, or None if it is not on it."""
        content = entry.content
        if isinstance(content, Located):
            lines = lines_of(content, self.timetable.lines, local=entry.scope.kind == "subdivision")
            return extent_of(content, line).possible if line in lines else None
        if isinstance(content, Run):
            return next((Stretch(r.start, r.end) for r in line.runs if r.entry is entry), None)
        if entry in line.stations_beyond:
            return extent_of(Located(station=entry.key), line).possible
        return next((stop.bounds for stop in line.stops if stop.entry is entry), None)
