"""The short trip sheet on paper, in the order of its page. It has no small type."""

from collections.abc import Iterator, Sequence

from instructions.domain.entry.times import stamp
from instructions.domain.short_sheet.bulletins import SheetBulletin
from instructions.domain.short_sheet.lines import SheetLine, SheetList
from instructions.domain.short_sheet.sheet import ShortSheet

from .blocks import (
    Block,
    Column,
    Group,
    Heading,
    Marks,
    Paragraph,
    Row,
    Span,
    Style,
    Table,
    say,
    span,
)
from .markdown import prose

_LONG_TEXT = 450  # letters: a longer instruction is only named, and is read in the timetable
_QUIET = ("station", "authority", "crossing", "detector")
_COLUMNS = (Column([Span("MP")], "right"), Column([Span("MPH")], "right"), Column([], grows=True))


def short_trip(short: ShortSheet) -> list[Block]:
    sheet = short.full
    facts = [short.miles, f"Departing {stamp(sheet.departure, sheet.zone)}"]
    facts += [edition.label for edition in sheet.editions]
    blocks: list[Block] = [
        Heading(1, sheet.title),
        *say(span(f"{short.train}.", "bold"), *(f"{each}." for each in facts if each)),
    ]
    if short.violations:
        blocks += say(span(short.violation_heading.upper(), "stop"), sticky=True)
        blocks += (block for line in short.violations for block in _what(line))
    through = span(f"Bulletins through {short.horizon}:", "bold")
    blocks += say(through, "" if short.bulletins else "none.", sticky=bool(short.bulletins))
    blocks += map(_bulletin, short.bulletins)
    if short.limits:
        blocks += say(span("Limits:", "bold"), f"{short.limits}.")
    blocks += say(*short.notes)
    blocks += say(span("   ".join(short.key), "italic"), sticky=True)
    blocks.append(Table(_COLUMNS, list(_rows(short.table))))
    blocks += (block for each in short.lists for block in _list(each))
    return [*blocks, *say(span(short.closing, "italic"))]


def _bulletin(bulletin: SheetBulletin) -> Group:
    source = bulletin.source
    name = span(f"{bulletin.tag}  {source.label}{' (example)' * source.example}", "bold")
    blocks = [*say(name, bulletin.words, sticky=bool(bulletin.lines)), *prose(source.text)]
    for line in bulletin.lines:
        speed = f"{line.speed} mph" if line.speed.isdigit() else line.speed.upper()
        blocks += _what(line, span(speed, "stop" if line.stop else "figure"))
    return Group(blocks, Marks(temporary=bulletin.temporary))


def _rows(lines: Sequence[SheetLine]) -> Iterator[Row]:
    """Lay out the table. Stations with nothing but a name follow on in the row before them."""
    groups: list[list[SheetLine]] = []
    for line in lines:
        bare = line.kind == "station" and not (line.mp or line.words)
        before = groups[-1][0] if groups else None
        if (
            bare
            and before
            and before.kind in _QUIET
            and not (before.temporary or before.text_entries)
        ):
            groups[-1].append(line)
        else:
            groups.append([line])
    for line, *stations in groups:
        then = [each for e in stations for each in (Span(" then "), span(e.lead.upper(), "bold"))]
        mp = span(line.mp, "bold") if line.speed else Span(line.mp)
        yield Row([say(mp), _speed(line), _what(line, after=then)], Marks(temporary=line.temporary))


def _speed(line: SheetLine) -> list[Block]:
    style: Style = "stop" if line.stop else "bold" if line.speed.isalpha() else "figure"
    spans = [span(line.speed + "*" * line.starred, style)]
    if line.at_most:
        spans.append(Span(f"\N{NO-BREAK SPACE}{line.at_most}\N{NO-BREAK SPACE}max"))
    return [Paragraph(spans)] if line.speed else []


def _what(line: SheetLine, *before: Span, after: Sequence[Span] = ()) -> list[Block]:
    """Lay out a line's words, and then its texts."""
    lead = line.lead.upper() if line.kind in ("station", "leg") else line.lead
    said = [
        *before,
        span(lead + line.after_lead, "stop" if line.stop else "bold"),
        Span(line.words),
        span(line.warning.upper(), "bold"),
    ]
    spans = [piece for each in said if each.text for piece in (Span(" "), each)][1:]
    return _followed_by([*spans, *([Span(",")] if after else []), *after], _texts(line))


def _texts(line: SheetLine) -> list[Block]:
    return [block for entry in line.text_entries for block in prose(entry.content.text)]


def _followed_by(spans: Sequence[Span], texts: Sequence[Block]) -> list[Block]:
    """Make a paragraph, into which a first paragraph of text runs on."""
    if texts and isinstance(texts[0], Paragraph):
        stop = Span(" " if spans and spans[-1].text.endswith(".") else ". " * bool(spans))
        return [Paragraph([*spans, stop, *texts[0].spans]), *texts[1:]]
    return [Paragraph(spans), *texts]


def _list(listed: SheetList) -> Iterator[Block]:
    """Set a list close: its lines run on, in one paragraph for each subdivision."""
    more = listed.on_paper == "names" and any(line.text_entries for line in listed.lines)
    yield Heading(3, listed.title.upper() + " (details are in the timetable)" * more)
    for name, lines in listed.groups.items():
        spans = [span(f"{name}: ", "bold", "italic")] if name else []
        for number, line in enumerate(lines):
            first, *rest = _item(line, listed)
            assert isinstance(first, Paragraph)
            spans = [*spans, *([Span("  •  ")] if number and spans else []), *first.spans]
            if rest or listed.on_paper == "prose":
                yield from (Paragraph(spans), *rest)
                spans = []
        if spans:
            yield Paragraph(spans)


def _item(line: SheetLine, listed: SheetList) -> list[Block]:
    texts, entries = _texts(line), line.text_entries
    length = sum(len(entry.content.text) for entry in entries)
    under = entries[0].content.under if entries else ""
    tabled = any(isinstance(block, Table) for block in texts)
    long = length > _LONG_TEXT and not line.holds_train
    too_long = {"short texts": long, "prose": tabled}.get(listed.on_paper)
    if listed.on_paper == "names":
        texts = []
    elif too_long:
        texts = say(span(f"Read it in the timetable{under and f', {under}'}.", "italic"))
    # What is in bold is what the eye looks for: the milepost, or else the name.
    lead = line.lead + line.after_lead
    spans = [span(f"{line.mp} ", "bold"), Span(lead)] if line.mp else [span(lead, "bold")]
    return _followed_by([*spans, *([Span(f" {line.words}")] if line.words else [])], texts)
