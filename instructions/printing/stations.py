"""A line's station table, and its track chart."""

from collections.abc import Sequence
from typing import Any

from instructions.domain.charts.svg import line_charts
from instructions.domain.entry.contents import Station
from instructions.domain.entry.entries import Entry
from instructions.domain.text.description import describe
from instructions.domain.text.wording import direction_words, sentence
from instructions.domain.timetables.lines import Equation, Line, Stop
from instructions.domain.timetables.sections import station_rows, stations_beyond_in_groups
from instructions.domain.timetables.short_sections import needs_citing
from instructions.domain.timetables.timetable import Timetable

from .blocks import Block, Heading, Paper, Pictures, Row, column, say, span, table
from .context import PrintContext, cite, use_print_font
from .entries import cited, remarks

# In the chart's own units: two strips side by side on letter paper, one on a pocket page.
STRIP_HEIGHT = 560
COLUMN_STRIP_HEIGHT = 416  # two fit in a column
_STRIP_WIDTH = 248  # points, at which a strip's labels are of the smallest type


def needs_whole_width(timetable: Timetable) -> bool:
    """Tell whether the station tables have more columns than half a page can hold."""
    stations = [entry.content for entry in timetable.stations]
    optional = ("siding_ft", "number", "control_point", "symbols")
    return sum(any(getattr(each, name) for each in stations) for name in optional) > 1


def station_table(line: Line, setting: PrintContext) -> list[Block]:
    down, up = (sentence(direction_words(name)) for name in line.directions)
    columns = [
        column("MP", "right"),
        column("Station", grows=True),
        column("Miles to next", "right"),
        column("Siding, feet", "right"),
        *map(column, ("Station number", "Control point", "Symbols", "By")),
    ]
    rows = [
        _station(each, setting) if isinstance(each, Stop) else _equation(each, setting)
        for each in station_rows(line)
    ]
    runs = [
        piece
        for run in line.runs
        for piece in (
            *setting.tags(run.entry),
            span(f"MP {run.first} to MP {run.last}{_source(run.entry, setting)}.", "small"),
            span(run.entry.content.source_note, "small", "italic"),
        )
    ]
    groups = stations_beyond_in_groups(line)
    beyond = groups if setting.short else [[entry] for entry in line.stations_beyond]
    caption = [f"↓ {down}: read down", f"{up}: read up ↑"]
    return [
        *table(columns, rows, caption, whole=not setting.short),
        *(block for group in beyond for block in _beyond(group, setting)),
        *say(span("Mileposts:" if runs else "", "small"), *runs),
    ]


def _source(entry: Entry[Any], setting: PrintContext) -> str:
    return f" ({cite(entry.bulletin)})" if needs_citing(entry) or not setting.short else ""


def _beyond(group: Sequence[Entry[Station]], setting: PrintContext) -> list[Block]:
    entry, said = group[0], describe(group[0].content)
    phrases = [*said.details_without("line"), said.notes.get("printed_miles_to_next")]
    words = span(f"{'. '.join(filter(None, phrases))}{_source(entry, setting)}.", "small")
    names = span(f"{', '.join(each.content.name for each in group)}:", "bold")
    return [*say(*setting.tags(entry), names, words), *remarks(entry, setting)]


def _station(stop: Stop, setting: PrintContext) -> Row:
    entry, station = stop.entry, stop.entry.content
    aside = [station.number, station.control_point, " ".join(station.symbols)]
    name = say(span(station.name, "bold"), *setting.tags(entry))
    if setting.paper.narrow:  # they go under its name instead of beside it
        labels = ("No. ", "Control point ", "")
        said = (label + words for label, words in zip(labels, aside, strict=True) if words)
        name, aside = name + say(span(" · ".join(said), "small")), ["", "", ""]
    cells = [
        say(span(station.mp or "", "bold")),
        [
            *name,
            *say(span(" ".join(f"{words}." for words in stop.remarks.values()), "small")),
            *remarks(entry, setting),
        ],
        say("" if stop.miles_to_next is None else str(stop.miles_to_next)),
        say(f"{station.siding_ft:,}" if station.siding_ft else ""),
        *map(say, aside),
        [] if setting.short else cited(entry),
    ]
    return Row(cells, setting.marks(entry))


def _equation(equation: Equation, setting: PrintContext) -> Row:
    words = say(span(f"Equation: {equation}", "italic"), *setting.tags(equation.entry))
    by = cited(equation.entry) if needs_citing(equation.entry) or not setting.short else []
    cells = [[], words, [], [], [], [], [], by]
    return Row(cells, setting.marks(equation.entry))


def track_chart(
    timetable: Timetable, line: Line, paper: Paper, height: int = STRIP_HEIGHT
) -> list[Block]:
    strips = line_charts(timetable, line, height=height)
    if not strips:
        return []
    way = direction_words(line.directions[0])
    words = f"For {way} freight trains. The tables govern."
    return [
        Heading(2, f"Track chart: {line.name}" if len(timetable.lines) > 1 else "Track chart"),
        *say(span(words, "small"), sticky=True),
        chart(strips, paper),
    ]


def chart(strips: list[str], paper: Paper) -> Pictures:
    width = paper.measure if paper.narrow else _STRIP_WIDTH
    return Pictures(list(map(use_print_font, strips)), width, numbered=len(strips) > 1)
