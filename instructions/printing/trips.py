"""The trip sheet, in the order of its page."""

from collections.abc import Iterator, Mapping, Sequence

from instructions.domain.charts.svg import trip_charts
from instructions.domain.entry.entries import Source
from instructions.domain.entry.times import Moment
from instructions.domain.short_sheet.sheet import short_sheet
from instructions.domain.text.wording import sentence
from instructions.domain.trips.rows import TripRow
from instructions.domain.trips.sheet import TripSheet
from instructions.models import Railroad

from .blocks import Block, Document, Heading, Marks, Paper, Part, Row, column, say, span, table
from .chapters import bulletin_table
from .context import PrintContext, cite, tag
from .markdown import prose
from .page_labels import imprint
from .short_trip import short_trip
from .stations import STRIP_HEIGHT, chart

_CHECK = "Check before you go"
_TAGS = {"check": "check", "work_limits": "work limits", "starts": "upcoming"}


def trip(railroad: Railroad, moment: Moment, sheet: TripSheet, paper: Paper) -> Document:
    """Lay out the short sheet, or the long form if that was asked for."""
    rows = (*sheet.prohibitions, *sheet.check, *sheet.coming, *sheet.rows, *sheet.unplaced)
    cited = [*sheet.editions, *(each.source for each in sheet.bulletins), *sheet.later_bulletins]
    cited += (s for row in (*rows, *sheet.other_tracks, *sheet.not_lowest) for s in row.sources)
    sources = list({source.id: source for source in cited}.values())
    blocks = _in_full(sheet, sources, paper) if sheet.in_full else short_trip(short_sheet(sheet))
    foot = imprint(railroad, moment, sheet.departure, sheet.zone, sources)
    name = f"Trip sheet: {sheet.title}"
    return Document(f"{railroad.name}: {name}", foot, [Part(name, blocks)])


def _in_full(sheet: TripSheet, sources: list[Source], paper: Paper) -> list[Block]:
    setting = PrintContext(paper, sheet.zone)
    first = {sheet.prohibition_heading: sheet.prohibitions}
    after: dict[str, Sequence[TripRow]] = {
        "Bulletin lines on this route": [row for each in sheet.bulletins for row in each.rows],
        _CHECK: sheet.check,
        "Instructions for this train’s equipment": sheet.for_equipment,
        f"Starting or ending by {setting.time(sheet.horizon)}": sheet.coming,
        "In travel order": sheet.rows,
        "Also on this route, at no exact place": sheet.no_exact_place,
        "On other tracks": sheet.other_tracks,
        "In force, but not the lowest speed at departure": sheet.not_lowest,
    }
    return [
        Heading(1, sheet.title),
        *say(span(f"{sheet.train_words}.", "bold"), f"Departing {setting.time(sheet.departure)}."),
        *say(*sheet.notes),
        *say("Instructions that name no place also govern: they are in the timetable."),
        *say(_if_equipped(sheet)),
        *_sections(first, sheet, setting),
        Heading(2, "Bulletins"),
        *say("" if sheet.bulletins else "Bulletins in force on this route: none."),
        *bulletin_table(sources, setting),
        *_sections(after, sheet, setting),
        *(_left_off(sheet) if sheet.explain else ()),
        Heading(2, "Track chart"),
        chart(trip_charts(sheet, STRIP_HEIGHT), paper),
    ]


def _if_equipped(sheet: TripSheet) -> str:
    titles = "; ".join(dict.fromkeys(row.title for row in sheet.if_equipped))
    return titles and f"The equipment was not given, so these may apply: {titles}."


def _left_off(sheet: TripSheet) -> Iterator[Block]:
    yield Heading(2, "Left off this sheet, and why")
    for reason, entries in sheet.set_aside:
        yield Heading(3, sentence(reason))
        yield from (block for words in entries for block in say(words))


def _sections(
    sections: Mapping[str, Sequence[TripRow]], sheet: TripSheet, setting: PrintContext
) -> Iterator[Block]:
    columns = [
        column("MP", "right"),
        column("MPH", "right"),
        column("What, where and for whom", grows=True),
        column("By"),
    ]
    for title, rows in sections.items():
        if title == _CHECK and not rows:
            yield Heading(2, title)
            settled = "Nothing: every restriction on this route is settled for this train."
            yield from say("Nothing but the notes above." if sheet.notes else settled)
        if rows:
            yield Heading(2, title)
            # Out of travel order, a milepost alone does not say which subdivision it is on.
            named = len(sheet.course.timetables) > 1 and rows is not sheet.rows
            yield from table(columns, [_row(row, setting, named=named) for row in rows])


def _row(row: TripRow, setting: PrintContext, *, named: bool) -> Row:
    """Lay out a row. Only a governing speed goes in the MPH column: others are given in words."""
    tags = [_TAGS.get(row.kind), row.temporary and "temporary", row.drop and f"drop of {row.drop}"]
    tags.append(row.other_track and "other track")
    strong = row.kind not in ("territory", "territory_ends", "feature", "equation")
    title = span(row.title, "stop" if row.prohibited else "bold" if strong else "italic")
    where = ", ".join(filter(None, (row.place.words, row.part.leg.timetable.name * named)))
    what = say(*(tag(word) for word in tags if word), title, span(where, "small"))
    for words in row.details:
        what += say(words)
    what += say(span(sentence(row.reason), "italic"))
    for text in row.texts:
        what += prose(text)
    what += [block for entry in row.entries if entry.temporary for block in setting.hours(entry)]
    cells = [
        say(span(row.place.mp, "bold")),
        say(span(row.mph, "figure")) if row.kind == "speed" and row.mph else [],
        what,
        [block for source in row.sources for block in say(span(cite(source), "small"))],
    ]
    return Row(cells, Marks(temporary=row.temporary))
