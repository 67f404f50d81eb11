"""Draws the track chart as SVG. It runs down the page, so that it reads on a phone and on paper.

It has no style of its own but presentation attributes, and draws in `currentColor`. A stylesheet
may colour the classes `chart-temporary` and `chart-stop`: shapes and words say the same.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from html import escape
from math import ceil

from ..entry.conditions import Train, TrainClass
from ..entry.contents import Content, Feature, Restriction, Station, Territory
from ..entry.entries import Entry
from ..speeds.train_facts import at_any_hour
from ..text.wording import direction_words, mph_words, speed_words, track_words
from ..timetables.lines import Line
from ..timetables.timetable import Timetable
from ..trips.course import Course, CoursePart, mostly_by_milepost
from ..trips.rows import TripRow
from ..trips.sheet import TripSheet, trip_sheet
from ..trips.upcoming_rows import Movement
from .layout import LINE, ChartLayout, ChartMark, ems, lay_out, middle, wrapped

WIDTH = 360
SIZE = 11  # of the type
_PAPER_SIZE = 13.2  # 9 points or more, in a strip 248 points wide
# From left to right: mileposts, speeds, the profile, restrictions, the track, territories, words.
_MP_END, _FIGURE_END, _ZERO, _TOP_SPEED, _BAR, _TRACK, _LANES, _WORDS = (
    50, 80, 85, 150, 158, 172, (186, 191, 196), 203,
)  # fmt: skip
_DASHES = ("none", "6 3", "1.5 2.5")
_WIDE_IN_PRINT = re.compile(r"[A-Zmw@%]{3}|[^ -~]")
_TIMED = "At certain hours"
_ANY_TIME = datetime(2000, 1, 1, tzinfo=UTC)


def line_chart(
    timetable: Timetable, line: Line, *, forward: bool = True, train: TrainClass = "freight"
) -> str:
    """Draw a whole line for a class of train at any hour. Blank if there is nothing to draw."""
    return "".join(line_charts(timetable, line, forward=forward, train=train))


def line_charts(
    timetable: Timetable,
    line: Line,
    *,
    forward: bool = True,
    train: TrainClass = "freight",
    height: int | None = None,
) -> list[str]:
    """Draw a whole line in strips of at most `height`, for paper."""
    if not line.runs and len(line.stops) < 2:
        return []
    vague = len(line.stops) > 1 and any(stop.position is None for stop in line.stops)
    by_station = not line.runs or (vague and not mostly_by_milepost(timetable, line))
    if timetable.timed:
        timetable = replace(timetable, entries=tuple(map(_untimed, timetable.entries)))
        line = timetable.lines[line.slug]
    part = CoursePart.whole(timetable, line, forward=forward, by_station=by_station)
    sheet = trip_sheet(Course.of([part]), Movement(Train(kind=train), "", _ANY_TIME, _ANY_TIME), {})
    way = direction_words(line.direction(forward))
    return _Chart(sheet, f"{part.leg.title}, {way} {train} trains", height).strips()


def trip_chart(sheet: TripSheet) -> str:
    return "".join(trip_charts(sheet))


def trip_charts(sheet: TripSheet, height: int | None = None) -> list[str]:
    return _Chart(sheet, sheet.title, height).strips()


def _untimed(entry: Entry[Content]) -> Entry[Content]:
    """Rewrite a timed restriction so that it is drawn beside the speed profile, not in it."""
    content = entry.content
    if not isinstance(content, Restriction) or not content.timed:
        return entry
    strictest = at_any_hour(content)
    if any(test.timed for test in content.when):
        strictest = replace(strictest, somewhere=True, name=_TIMED)
    return replace(entry, content=strictest)


def _words(row: TripRow) -> str:
    """The label beside the track, if the row has one."""
    content = row.entries[0].content if row.entries else None
    if row.kind in ("leg", "station", "equation"):
        return row.title
    if isinstance(content, Territory) and row.kind in ("territory", "territory_ends"):
        return row.title if content.type == "other" else row.title.partition(":")[0]
    if isinstance(content, Feature) and content.type == "detector" and row.kind == "feature":
        return f"Detector {content.symbol}"
    if row.kind == "speed" and not row.mph:
        return row.title
    return _restriction_words(row)


def _restriction_words(row: TripRow) -> str:
    restrictions = [e.content for e in row.entries if isinstance(e.content, Restriction)]
    if row.kind == "speed":
        restrictions = [
            each for each, e in zip(restrictions, row.entries, strict=True) if e.temporary
        ]
    speeds = " or ".join(dict.fromkeys(map(speed_words, restrictions)))
    speeds = speeds.replace("no figure on record", "speed not shown")
    if speeds and (tracks := track_words(restrictions[0].track)):
        speeds += f" on {tracks}"
    if row.kind == "starts" and speeds:
        return f"Later: {speeds}"
    if speeds and all(each.name == _TIMED for each in restrictions):
        return f"{_TIMED}: {speeds}"
    if row.kind in ("speed", "restriction", "check", "work_limits") and row.temporary:
        return f"Temporary: {speeds}"
    if row.kind in ("check", "work_limits") and row.mph != 0:
        return f"Some trains: {speeds}" if row.needs else f"Check: {speeds}"
    return ""


class _Chart:
    def __init__(self, sheet: TripSheet, name: str, height: int | None) -> None:
        """With a `height` it is for paper: in strips, and in type that is never made smaller."""
        self.sheet, self.name, self.height = sheet, name, height
        self.size = _PAPER_SIZE if height else SIZE
        widest = max((ems(row.place.mp) * self._em(row.place.mp) for row in sheet.rows), default=0)
        self.shift = max(ceil(widest) - _MP_END, 0) if height else 0  # room for long mileposts
        self.length = sheet.course.parts[-1].end
        self.segments = sheet.profile.segments
        several = len(sheet.course.parts) > 1
        self.rows = [row for row in sheet.rows if _words(row) and (several or row.kind != "leg")]
        # Paper is not spent on a scale where there are no mileposts.
        scaled = not height or any(row.place.mp for row in sheet.rows)
        self.layout: ChartLayout = lay_out(self._marks(), self.length, 2, to_scale=scaled)

    def _em(self, text: str) -> float:
        """Return what each of a text's `ems` takes. Small letters and figures print narrower."""
        if not self.height:
            return SIZE
        return self.size * (1 if _WIDE_IN_PRINT.search(text) else 0.8)

    def _marks(self) -> Iterator[ChartMark]:
        for row in self.sheet.rows:
            if row.kind == "speed":
                yield ChartMark(
                    row.run, row.place.mp, {None: "?", 0: "×"}.get(row.mph, str(row.mph))
                )
        seen = set()
        for row in self.rows:
            label = _words(row)
            words = wrapped(label, (WIDTH - _WORDS - self.shift) / self._em(label))
            if (row.run, words) not in seen:
                seen.add((row.run, words))
                mp = "" if row.kind == "equation" else row.place.mp
                yield ChartMark(row.run, mp, words=words, kind=_kind(row))

    def strips(self) -> list[str]:
        body = "".join([*self._profile(), *self._track()])
        labels = list(self._labels())
        speeds = [segment.mph for segment in self.segments]
        said = ", ".join(mph_words(mph) for mph in speeds[:40]) + (", …" if speeds[40:] else "")
        name = _text(f"Track chart: {self.name}")
        drawn = []
        for first, last in self.layout.strips(self.height and self.height // LINE):
            top = max(first - 1, 0) * LINE
            tall, box = last * LINE - top, f"{-self.shift} {top} {WIDTH} {last * LINE - top}"
            own = "".join(label for line, label in labels if first <= line < last)
            drawn.append(
                f'<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" '
                f'aria-label="{name}" width="{WIDTH}" height="{tall}" viewBox="{box}" '
                f'fill="currentColor" font-family="system-ui, Helvetica, Arial, sans-serif" '
                f'font-size="{self.size}">'
                f"<title>{name}</title><desc>From top to bottom, the speeds are: {said}.</desc>"
                f"{body}{self._carried(first)}{own}</svg>"
            )
        return drawn

    def _carried(self, first: int) -> str:
        """Label the line above a strip's first with the speed that holds as the strip begins."""
        before = [(n, mark.figure) for n, mark in self.layout.cells if mark.figure and n < first]
        if not before:
            return ""
        _, figure = max(before)
        words = {"?": "No speed on record", "×": "Prohibited"}.get(
            figure, f"{figure} mph continues"
        )
        return self._figure(first - 1, figure) + _label(_WORDS, first - 1, words, _ITALIC)

    def _figure(self, line: int, figure: str) -> str:
        return _label(_FIGURE_END, line, figure, f'{_RIGHT} {_BOLD} font-size="{self.size + 1}"')

    def _profile(self) -> Iterator[str]:
        fastest = max(segment.mph or 1 for segment in self.segments)
        path = [f"M{_ZERO} {self.layout.y(0)}"]
        for segment in self.segments:
            across = _ZERO + (_TOP_SPEED - _ZERO) * (segment.mph or 0) / fastest
            path.append(f"H{across:.0f}V{self.layout.y(segment.end)}")
        shape = f'd="{"".join(path)}H{_ZERO}Z"'
        yield f'<path {shape} fill-opacity=".13" stroke="currentColor" stroke-width="1.5"/>'

    def _track(self) -> Iterator[str]:
        yield self._stroke(_TRACK, 0, self.length, 'stroke-width="2.5"')
        free = [-1] * len(_LANES)
        for row in self.rows:
            if row.kind == "territory" and row.until > row.run:
                lane = min(range(len(free)), key=lambda n: (free[n] > row.run, n))
                free[lane] = max(free[lane], row.until)
                pen = f'stroke-width="1.5" stroke-dasharray="{_DASHES[lane]}"'
                yield self._stroke(_LANES[lane], row.run, row.until, pen)
            elif _kind(row) == "check" and (row.run, row.until) != (row.part.offset, row.part.end):
                yield self._stroke(
                    _BAR, row.run, row.until, 'stroke-width="4" stroke-dasharray="2 2"'
                )
            elif _kind(row) == "temporary" and row.kind not in ("speed", "restriction"):
                yield self._stroke(_BAR, row.run, row.until, _TEMPORARY)
        for reach in self.sheet.profile.applying:
            if reach.entry.temporary:
                yield self._stroke(_BAR, reach.start, max(reach.end, reach.start), _TEMPORARY)

    def _stroke(self, x: int, start: int, end: int, pen: str) -> str:
        top, bottom = self.layout.y(start) - 3, self.layout.y(end) + 3
        return f'<path d="M{x} {top:.0f}V{bottom:.0f}" stroke="currentColor" {pen}/>'

    def _labels(self) -> Iterator[tuple[int, str]]:
        """Yield each label with its line number, so that a strip can take only its own."""
        if self.layout.mileposts:
            yield 0, _label(_MP_END, 0, "MP", _RIGHT)
        yield 0, _label(_FIGURE_END, 0, "mph", _RIGHT)
        for line, mp in self.layout.mileposts.items():
            size = SIZE if self.height else min(SIZE, int(10 * _MP_END / ems(mp)) / 10)
            yield line, _label(_MP_END, line, mp, _RIGHT + (f' font-size="{size}"' * (size < SIZE)))
        for line, mark in self.layout.cells:
            if mark.figure:
                yield line, self._figure(line, mark.figure)
            if mark.kind in _SYMBOLS:
                place = f"translate({_TRACK} {middle(line)})"
                yield line, f'<g transform="{place}">{_SYMBOLS[mark.kind]}</g>'
            for number, words in enumerate(mark.words, line):
                yield number, _label(_WORDS, number, words, _FACES.get(mark.kind, ""))


def _kind(row: TripRow) -> str:
    content = row.entries[0].content if row.entries else None
    if isinstance(content, Station) and row.kind == "station":
        return "siding" if content.siding_ft else "station"
    if row.kind in ("leg", "equation", "territory", "territory_ends", "feature"):
        return row.kind
    if row.prohibited:
        return "stop"
    return "temporary" if row.temporary else "speed" if row.kind == "speed" else "check"


_RIGHT, _BOLD, _ITALIC = 'text-anchor="end"', 'font-weight="700"', 'font-style="italic"'
_TEMPORARY = 'class="chart-temporary" stroke-width="7"'
_PEN = 'fill="none" stroke="currentColor" stroke-width="1.5"'
_FACES = {
    "leg": f'{_BOLD} text-decoration="underline"',
    "station": _BOLD,
    "siding": _BOLD,
    "territory": _ITALIC,
    "territory_ends": _ITALIC,
    "temporary": f'class="chart-temporary" {_BOLD} {_ITALIC}',
    "stop": f'class="chart-stop" {_BOLD}',
}
_SYMBOLS = {
    "station": '<circle r="4"/>',
    "siding": f'<circle r="4"/><path d="M0-8 9-4V4L0 8" {_PEN}/>',
    "feature": f'<path d="M-2 0-9-4V4Z" {_PEN}/>',
    "equation": f'<path d="M-8-2H8M-8 2H8" {_PEN}/>',
}


def _text(words: str) -> str:
    """Escape text for XML, with a space for each control character, which XML cannot hold."""
    if words.isprintable():
        return escape(words)
    return escape("".join(letter if letter.isprintable() else " " for letter in words))


def _label(x: int, line: int, words: str, face: str) -> str:
    return f'<text x="{x}" y="{middle(line) + 4:.0f}" {face}>{_text(words)}</text>'
