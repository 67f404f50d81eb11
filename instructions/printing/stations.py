"""A line's station table, and its track chart."""

from instructions.domain.charts.svg import line_charts
from instructions.domain.entry.contents import Station
from instructions.domain.entry.entries import Entry
from instructions.domain.text.description import describe
from instructions.domain.text.wording import direction_words, sentence
from instructions.domain.timetables.lines import Equation, Line, Stop
from instructions.domain.timetables.sections import station_rows
from instructions.domain.timetables.timetable import Timetable

from .blocks import Block, Heading, Paper, Pictures, Row, column, say, span, table
from .context import PrintContext, cite, use_print_font
from .entries import cited, remarks

# In the chart's own units: two strips side by side on letter paper, one on a pocket page.
STRIP_HEIGHT = 560
_STRIP_WIDTH = 248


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
            span(f"MP {run.first} to MP {run.last} ({cite(run.entry.bulletin)}).", "small"),
            span(run.entry.content.source_note, "small", "italic"),
        )
    ]
    return [
        *table(columns, rows, [f"↓ {down}: read down", f"{up}: read up ↑"], whole=True),
        *(block for entry in line.stations_beyond for block in _beyond(entry, setting)),
        *say(*runs),
    ]


def _beyond(entry: Entry[Station], setting: PrintContext) -> list[Block]:
    said = describe(entry.content)
    phrases = [*said.details_without("line"), said.notes.get("printed_miles_to_next")]
    words = span(f"{'. '.join(filter(None, phrases))} ({cite(entry.bulletin)}).", "small")
    name = span(f"{entry.content.name}:", "bold")
    return [*say(*setting.tags(entry), name, words), *remarks(entry, setting)]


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
        cited(entry),
    ]
    return Row(cells, setting.marks(entry))


def _equation(equation: Equation, setting: PrintContext) -> Row:
    words = say(span(f"Equation: {equation}", "italic"), *setting.tags(equation.entry))
    cells = [[], words, [], [], [], [], [], cited(equation.entry)]
    return Row(cells, setting.marks(equation.entry))


def track_chart(timetable: Timetable, line: Line, paper: Paper) -> list[Block]:
    strips = line_charts(timetable, line, height=STRIP_HEIGHT)
    if not strips:
        return []
    way = direction_words(line.directions[0])
    words = f"For {way} freight trains. The tables give each speed's conditions and bulletin."
    return [
        Heading(2, f"Track chart: {line.name}" if len(timetable.lines) > 1 else "Track chart"),
        *say(span(words, "small"), sticky=True),
        chart(strips, paper),
    ]


def chart(strips: list[str], paper: Paper) -> Pictures:
    width = paper.measure if paper.narrow else _STRIP_WIDTH
    return Pictures(list(map(use_print_font, strips)), width, numbered=len(strips) > 1)
