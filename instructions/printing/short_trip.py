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
_COLUMNS = (Column([Span("MP")], "right"), Column([Span("MPH")], "right"), Column([], grows=True))


def short_trip(short: ShortSheet) -> list[Block]:
    sheet = short.full
    facts = [short.miles, f"Leaving {stamp(sheet.departure, sheet.zone)}"]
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
    blocks += say(span(short.key, "italic"), sticky=True)
    blocks.append(Table(_COLUMNS, [_row(line) for line in short.table]))
    blocks += (block for each in short.lists for block in _list(each))
    return [*blocks, *say(span(short.closing, "italic"))]


def _bulletin(bulletin: SheetBulletin) -> Group:
    source = bulletin.source
    name = span(f"{bulletin.tag}  {source.label}{' (example)' * source.example}", "bold")
    blocks = [*say(name, bulletin.words, sticky=bool(bulletin.lines)), *prose(source.text)]
    for line in bulletin.lines:
        unit = " mph" * line.speed.isdigit()
        blocks += _what(line, span(line.speed + unit, "stop" if line.stop else "figure"))
    return Group(blocks, Marks(temporary=bulletin.temporary))


def _row(line: SheetLine) -> Row:
    style: Style = "stop" if line.stop else "bold" if line.speed.isalpha() else "figure"
    speed = [span(line.speed + "*" * line.starred, style)] if line.speed else []
    if line.at_most:
        speed.append(Span(f"\N{NO-BREAK SPACE}{line.at_most}\N{NO-BREAK SPACE}max"))
    mp = span(line.mp, "bold") if line.speed else Span(line.mp)
    cells: list[list[Block]] = [say(mp), [Paragraph(speed)] if speed else [], _what(line)]
    return Row(cells, Marks(temporary=line.temporary))


def _what(line: SheetLine, *before: Span) -> list[Block]:
    """Lay out a line's words, and its texts. A first paragraph of text runs on after the words."""
    lead = line.lead.upper() if line.kind in ("station", "leg") else line.lead
    texts = [block for entry in line.text_entries for block in prose(entry.content.text)]
    stopped = "." * bool(texts and (line.words or lead))
    spans = [
        *before,
        span(lead + stopped * (not line.words), "stop" if line.stop else "bold"),
        Span(line.words + stopped * bool(line.words)),
        span(line.warning.upper(), "bold"),
    ]
    said = say(*spans)
    if said and texts and isinstance(said[0], Paragraph) and isinstance(texts[0], Paragraph):
        return [Paragraph([*said[0].spans, Span(" "), *texts[0].spans]), *texts[1:]]
    return [*said, *texts]


def _list(listed: SheetList) -> Iterator[Block]:
    """Set a list close: its lines run on in one paragraph for each subdivision."""
    title = [span(f"{listed.title.upper()}  ", "bold")]
    for name, lines in listed.groups.items():
        spans = [*title, *([span(f"{name}: ", "bold", "italic")] if name else [])]
        yield from _run_on(spans, lines, whole=listed.whole)
        title = []


def _run_on(spans: list[Span], lines: Sequence[SheetLine], *, whole: bool) -> Iterator[Block]:
    for number, line in enumerate(lines):
        first, *rest = _item(line, whole=whole)
        assert isinstance(first, Paragraph)
        spans = [*spans, *([Span("  •  ")] if number and spans else []), *first.spans]
        if rest:
            yield from (Paragraph(spans), *rest)
            spans = []
    if spans:
        yield Paragraph(spans)


def _item(line: SheetLine, *, whole: bool) -> list[Block]:
    entries = line.text_entries
    texts = [block for entry in entries for block in prose(entry.content.text)]
    if not whole and sum(len(entry.content.text) for entry in entries) > _LONG_TEXT:
        under = entries[0].content.under
        texts = say(span(f"Read it in the timetable{under and f', {under}'}.", "italic"))
    words = ". ".join(filter(None, (line.lead, line.words))) + "." * bool(texts)
    spans = [*([span(f"{line.mp} ", "bold")] if line.mp else []), Span(words)]
    if texts and isinstance(texts[0], Paragraph):
        return [Paragraph([*spans, Span(" "), *texts[0].spans]), *texts[1:]]
    return [Paragraph(spans), *texts]
