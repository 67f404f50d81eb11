"""Fits blocks to the paper, so that nothing is clipped. Widths are in ems."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from instructions.domain.text.characters import showable

from .blocks import (
    Block,
    Column,
    Columns,
    Document,
    Group,
    Heading,
    Listing,
    Paper,
    Paragraph,
    Part,
    Pictures,
    Row,
    Span,
    Table,
)
from .glyphs import printable
from .text_width import BREAK, extent, fitted, fitted_text, joined, line_count

# These follow document.typ.
_CELL_PADDING = 0.7
_INDENT = 1.2
_GUTTER = 1.6
_HEADING_SIZES = {1: 1.9, 2: 1.2, 3: 1.0}
_COVER_SIZE = 2.6
_COVER_MEASURE = 360  # points

_LONG_WORD = 9.0  # a longer one is broken, rather than widen its column
_TWO_WORDS, _FEW_WORDS = 5.0, 10.0
_NARROWEST = 12.0  # nested lists and quotations stop indenting here
_SHORT_ROW, _SHORT_TABLE = 30, 24  # lines
# What cannot run over to another page is held to these many lines, and given whole in the body.
_HEADER_LINES, _FOOTER_LINES, _HEADING_LINES, _COLUMN_HEADING_LINES = 0.9, 11, 14, 6
_CONTENTS_MEASURE = 0.4  # of the page's
_MOST_REPEATED = 50_000  # letters of a divided table's first column, over all its parts
_MOST_BREAKS = 1_000  # in a paragraph: Typst's time grows with their square
_LINE_ENDS = re.compile("\n+")


class _Need(NamedTuple):
    least: float
    most: float


def fit(document: Document, paper: Paper) -> Document:
    paper = paper.for_document(document)
    room = paper.measure / paper.type_size
    fitter, imprint, cover = _Fitter(paper), document.imprint, document.cover
    railroad = _shortened(imprint.railroad, room * _HEADER_LINES)
    notice = _shortened(imprint.notice, room * _FOOTER_LINES)
    last_bulletin = _shortened(imprint.last_bulletin, room * _FOOTER_LINES / 3)
    in_full = [
        *_unless_same(imprint.railroad, railroad),
        *_unless_same(imprint.notice, notice),
        *_unless_same(imprint.last_bulletin, last_bulletin),
    ]
    parts = [
        Part(
            fitted_text(_shortened(part.name, room * _HEADER_LINES), room * 0.55),
            fitter.blocks([*(() if number else in_full), *part.blocks], room),
        )
        for number, part in enumerate(document.parts)
    ]
    if cover:
        cover = replace(
            cover,
            name=fitted_text(_one_line(cover.name), room / _COVER_SIZE),
            edition=fitted_text(cover.edition, room / _HEADING_SIZES[1]),
            blocks=fitter.blocks(cover.blocks, min(room, _COVER_MEASURE / paper.type_size)),
        )
    imprint = replace(
        imprint,
        railroad=fitted_text(railroad, room * 0.55),
        notice=fitted_text(notice, room),
        last_bulletin=fitted_text(last_bulletin, room - 1),
    )
    title = " ".join(showable(document.title).split())
    return Document(title, imprint, parts, cover, document.short)


def _one_line(text: str) -> str:
    return _LINE_ENDS.sub(" ", printable(text))


def _shortened(text: str, length: float) -> str:
    """Put a text on one line, and cut it short if that is longer than `length`."""
    kept = whole = _one_line(text)
    while extent([Span(kept, ("bold",))])[1] > length:
        kept = kept[: -1 - len(kept) // 10]
    return kept if kept == whole else f"{kept}…"


def _unless_same(text: str, shortened: str) -> list[Block]:
    """Return a paragraph of the whole text, if it was shortened."""
    whole = _one_line(text)
    return [] if whole == shortened else [Paragraph([Span(whole, ("bold",))])]


class _Fitter:
    def __init__(self, paper: Paper) -> None:
        self.em = paper.type_size
        self.narrow = paper.narrow
        self.measure = paper.measure / paper.type_size

    def blocks(self, blocks: Sequence[Block], room: float) -> list[Block]:
        return [each for block in blocks for each in self._block(block, room)]

    def _block(self, block: Block, room: float) -> Iterator[Block]:
        match block:
            case Paragraph():
                for spans in _split_at_breaks(fitted(block.spans, room)):
                    sticky = block.sticky and line_count(spans, room) <= _HEADING_LINES
                    yield Paragraph(spans, sticky)
            case Heading():
                yield from self._heading(block, room)
            case Pictures():
                yield replace(block, width=min(block.width, room * self.em))
            case Group():
                indented = block.indented and room - _INDENT > _NARROWEST
                blocks = _led_by(">", block.blocks) if block.indented > indented else block.blocks
                inner = self.blocks(blocks, room - _INDENT * indented)
                yield Group(inner, block.marks, indented)
            case Listing():
                yield from self._listing(block, room)
            case Table():
                for part in self._divided(block, room):
                    yield self._table(part, room)
            case Columns():
                half = (room - _GUTTER) / 2
                if self.narrow or any(self._too_wide(each, half) for each in block.blocks):
                    yield from self.blocks(block.blocks, room)
                elif block.blocks:
                    yield Columns(self.blocks(block.blocks, half))

    def _too_wide(self, block: Block, room: float) -> bool:
        if isinstance(block, Group):
            return any(self._too_wide(each, room) for each in block.blocks)
        return isinstance(block, Table) and len(list(islice(self._divided(block, room), 2))) > 1

    def _heading(self, heading: Heading, room: float) -> Iterator[Block]:
        width = (room * 0.7 - 1) / _HEADING_SIZES[heading.level]
        text = _shortened(heading.text, width * _HEADING_LINES)
        aside = _shortened(heading.aside, room * 0.3 * _HEADING_LINES)
        if heading.level < 3 and not self.narrow:  # the contents are in two columns
            width = min(width, self.measure * _CONTENTS_MEASURE)
        yield replace(
            heading,
            text=fitted_text(text, width),
            aside=fitted_text(aside, room * 0.3),
            in_contents=fitted_text(_shortened(heading.in_contents, room), width),
        )
        in_full = _unless_same(heading.text, text) + _unless_same(heading.aside, aside)
        yield from self.blocks(in_full, room)

    def _listing(self, listing: Listing, room: float) -> Iterator[Block]:
        markers = listing.markers or [
            "•" if listing.start is None else f"{number}."
            for number, _ in enumerate(listing.items, listing.start or 0)
        ]
        inner = room - _INDENT - max((len(marker) - 1 for marker in markers), default=0) * 0.5
        if inner > _NARROWEST:
            yield replace(listing, items=[self.blocks(item, inner) for item in listing.items])
            return
        for marker, item in zip(markers, listing.items, strict=True):
            yield from self.blocks(_led_by(marker, item), room)

    def _divided(self, table: Table, room: float, *, numbered: bool = False) -> Iterator[Table]:
        if not table.divisible:
            yield table
            return
        least = [min(need.least, _LONG_WORD) + _CELL_PADDING for need in self._needs(table)]
        groups: list[list[int]] = [[0]]
        for n in range(1, len(least)):
            if len(groups[-1]) > 1 and sum(least[m] for m in [*groups[-1], n]) > room:
                groups.append([0])
            groups[-1].append(n)
        first = [b for row in table.rows for b in row.cells[0] if isinstance(b, Paragraph)]
        spans = [*table.columns[0].heading, *(each for block in first for each in block.spans)]
        repeated = sum(len(each.text) for each in spans)
        if repeated * (len(groups) - 1) > _MOST_REPEATED and not numbered:
            yield from self._divided(_with_row_numbers(table), room, numbered=True)
            return
        for number, group in enumerate(groups, 1):
            rows = [Row([row.cells[n] for n in group]) for row in table.rows]
            caption = [f"Table, part {number} of {len(groups)}", ""] if len(groups) > 1 else []
            yield Table([table.columns[n] for n in group], rows, caption)

    def _table(self, table: Table, room: float) -> Table:
        inside = room - _CELL_PADDING * len(table.columns)
        widths = _share(self._needs(table), table.columns, inside)
        columns = [
            replace(each, heading=fitted(each.heading, width), width=width + _CELL_PADDING)
            for each, width in zip(table.columns, widths, strict=True)
        ]
        body = list(table.rows)
        headings = (line_count(c.heading, w) for c, w in zip(columns, widths, strict=True))
        if max(headings) > _COLUMN_HEADING_LINES:  # too tall to repeat
            body.insert(0, Row([[Paragraph(_bold(each.heading))] for each in table.columns]))
            columns = [replace(each, heading=()) for each in columns]
        rows, tall = [], 0.0
        for row in body:
            cells = [self.blocks(*each) for each in zip(row.cells, widths, strict=True)]
            lines = max(map(self._lines, cells, widths))
            tall += lines
            rows.append(Row(cells, row.marks, lines <= _SHORT_ROW))
        caption = [fitted_text(side, room / 2) for side in table.caption]
        return Table(columns, rows, caption, whole=table.whole and tall <= _SHORT_TABLE)

    def _needs(self, table: Table) -> list[_Need]:
        needs = []
        for n, each in enumerate(table.columns):
            cells = [self._need(block) for row in table.rows for block in row.cells[n]]
            word, line = extent(each.heading)
            least = max([word, 1, *(need.least for need in cells)])
            # A heading wraps before it widens a column of figures, but not without end.
            most = max([least, min(line, 3 + line / 3), *(need.most for need in cells)])
            needs.append(_Need(least, max(least, min(most, _TWO_WORDS)) if each.tight else most))
        return needs

    def _need(self, block: Block) -> _Need:
        match block:
            case Paragraph():
                return _Need(*extent(block.spans))
            case Pictures():
                each = block.width / self.em + 0.4
                return _Need(each, each * min(len(block.svgs), 3))
        return _Need(_NARROWEST, 100)

    def _lines(self, cell: Sequence[Block], width: float) -> float:
        """Estimate a cell's lines, on the high side. What is hard to judge counts as a tall row."""
        lines = 0.0
        for block in cell:
            if isinstance(block, Paragraph):
                lines += line_count(block.spans, width)
            else:
                lines += 3 * len(block.svgs) if isinstance(block, Pictures) else _SHORT_ROW + 1
        return lines


def _led_by(marker: str, blocks: Sequence[Block]) -> list[Block]:
    """Put a marker before blocks that have no room to be indented."""
    if blocks and isinstance(blocks[0], Paragraph):
        return [Paragraph([Span(f"{marker} "), *blocks[0].spans]), *blocks[1:]]
    return [Paragraph([Span(marker)], sticky=True), *blocks]


def _bold(spans: Sequence[Span]) -> list[Span]:
    return [Span(each.text, tuple(dict.fromkeys([*each.styles, "bold"]))) for each in spans]


def _split_at_breaks(spans: list[Span]) -> list[list[Span]]:
    """Split a paragraph inside its long words, if they run to pages."""
    if sum(each.text.count(BREAK) for each in spans) <= _MOST_BREAKS:
        return [spans]
    paragraphs: list[list[Span]] = [[]]
    count = 0
    for each in spans:
        for n, piece in enumerate(each.text.split(BREAK)):
            count += n > 0
            if n and count % _MOST_BREAKS == 0:
                paragraphs.append([])
            paragraphs[-1].append(Span(BREAK * (n > 0) + piece, each.styles))
    return list(map(joined, paragraphs))


def _with_row_numbers(table: Table) -> Table:
    rows = [Row([[Paragraph([Span(str(n))])], *row.cells]) for n, row in enumerate(table.rows, 1)]
    return replace(table, columns=[Column([Span("Row")]), *table.columns], rows=rows)


def _share(needs: list[_Need], columns: Sequence[Column], room: float) -> list[float]:
    """Share out the width: first for longest words, then for whole lines, then what is left."""
    widths = [min(need.least, _LONG_WORD) for need in needs]
    if sum(widths) > room:
        return _raised([0.0] * len(widths), widths, room)
    widths = _raised(widths, [min(need.least, 2 * _LONG_WORD) for need in needs], room)
    # A column that grows, or has long text, is served before the others take over a few words.
    few = min(_FEW_WORDS, room / 5) if any(n.most > room for n in needs) else _FEW_WORDS
    first = [
        n.most if c.grows or n.most > room else min(n.most, few)
        for n, c in zip(needs, columns, strict=True)
    ]
    widths = _raised(_raised(widths, first, room), [need.most for need in needs], room)
    growing = sum(each.grows for each in columns)
    spare = (
        (room - sum(widths)) / growing if growing else min((room - sum(widths)) / len(widths), 2)
    )
    return [
        w + spare * (each.grows or not growing) for w, each in zip(widths, columns, strict=True)
    ]


def _raised(widths: list[float], wanted: list[float], room: float) -> list[float]:
    """Widen the columns by equal shares of the spare room, none beyond what it wants."""
    widths, spare = list(widths), room - sum(widths)
    modest_first = sorted(range(len(widths)), key=lambda n: wanted[n] - widths[n])
    for done, n in enumerate(modest_first):
        given = max(min(wanted[n] - widths[n], spare / (len(widths) - done)), 0)
        widths[n] += given
        spare -= given
    return widths
