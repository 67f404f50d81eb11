"""Fits blocks to the paper, so that nothing is clipped. Widths are in ems."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from .blocks import (
    Block,
    Column,
    Document,
    Group,
    Heading,
    Listing,
    Paper,
    Paragraph,
    Pictures,
    Row,
    Span,
    Table,
)
from .text_width import extent, fitted, fitted_text, line_count

# These follow document.typ.
_CELL_PADDING = 0.7
_INDENT = 1.2
_HEADING_SIZES = {1: 1.9, 2: 1.2, 3: 1.0}
_COVER_SIZE = 2.6
_COVER_MEASURE = 360  # points

_LONG_WORD = 9.0  # a longer one is broken, rather than widen its column
_TWO_WORDS, _FEW_WORDS = 5.0, 10.0
_NARROWEST = 12.0  # nested lists and quotations stop indenting here
_SHORT_ROW, _SHORT_TABLE = 30, 24  # lines


class _Need(NamedTuple):
    least: float
    most: float


def fit(document: Document, paper: Paper) -> Document:
    room = paper.measure / paper.type_size
    fitter, imprint, cover = _Fitter(paper), document.imprint, document.cover
    parts = [
        replace(part, name=_running(part.name, room), blocks=fitter.blocks(part.blocks, room))
        for part in document.parts
    ]
    if cover:
        cover = replace(
            cover,
            name=fitted_text(cover.name, room / _COVER_SIZE),
            edition=fitted_text(cover.edition, room / _HEADING_SIZES[1]),
            blocks=fitter.blocks(cover.blocks, min(room, _COVER_MEASURE / paper.type_size)),
        )
    imprint = replace(
        imprint,
        railroad=_running(imprint.railroad, room),
        notice=fitted_text(imprint.notice, room),
        last_bulletin=fitted_text(imprint.last_bulletin, room),
    )
    return Document(document.title, imprint, parts, cover)


def _running(name: str, room: float) -> str:
    """Shorten a name to two lines of a page's header. It is given in full elsewhere."""
    kept = name
    while extent([Span(kept, ("bold",))])[1] > room * 0.9:
        kept = kept[: -1 - len(kept) // 10]
    return fitted_text(kept if kept == name else f"{kept}…", room * 0.55)


class _Fitter:
    def __init__(self, paper: Paper) -> None:
        self.em = paper.type_size

    def blocks(self, blocks: Sequence[Block], room: float) -> list[Block]:
        return [each for block in blocks for each in self._block(block, room)]

    def _block(self, block: Block, room: float) -> Iterator[Block]:
        match block:
            case Paragraph():
                yield Paragraph(fitted(block.spans, room), block.sticky)
            case Heading():
                text = fitted_text(block.text, room * 0.7 / _HEADING_SIZES[block.level])
                yield Heading(block.level, text, fitted_text(block.aside, room * 0.3))
            case Pictures():
                yield replace(block, width=min(block.width, room * self.em))
            case Group():
                indented = block.indented and room - _INDENT > _NARROWEST
                inner = self.blocks(block.blocks, room - _INDENT * indented)
                yield Group(inner, block.marks, indented)
            case Listing():
                yield from self._listing(block, room)
            case Table():
                for part in self._divided(block, room):
                    yield self._table(part, room)

    def _listing(self, listing: Listing, room: float) -> Iterator[Block]:
        digits = 0 if listing.start is None else len(str(listing.start + len(listing.items)))
        inner = room - _INDENT - digits * 0.5
        if inner > _NARROWEST:
            yield Listing([self.blocks(item, inner) for item in listing.items], listing.start)
            return
        for number, item in enumerate(listing.items, listing.start or 0):
            label = Span("• " if listing.start is None else f"{number}. ")
            if item and isinstance(item[0], Paragraph):
                yield from self.blocks([Paragraph([label, *item[0].spans]), *item[1:]], room)
            else:
                yield from self.blocks([Paragraph([label], sticky=True), *item], room)

    def _divided(self, table: Table, room: float) -> Iterator[Table]:
        if not table.divisible:
            yield table
            return
        least = [min(need.least, _LONG_WORD) + _CELL_PADDING for need in self._needs(table)]
        groups: list[list[int]] = [[0]]
        for n in range(1, len(least)):
            if len(groups[-1]) > 1 and sum(least[m] for m in [*groups[-1], n]) > room:
                groups.append([0])
            groups[-1].append(n)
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
        rows, tall = [], 0.0
        for row in table.rows:
            cells = list(zip(row.cells, widths, strict=True))
            lines = max(self._lines(cell, width) for cell, width in cells)
            tall += lines
            rows.append(Row([self.blocks(*cell) for cell in cells], row.marks, lines <= _SHORT_ROW))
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


def _share(needs: list[_Need], columns: Sequence[Column], room: float) -> list[float]:
    """Share out the width: first for longest words, then for whole lines, then what is left."""
    widths = [min(need.least, _LONG_WORD) for need in needs]
    if sum(widths) > room:
        return _raised([0.0] * len(widths), widths, room)
    widths = _raised(widths, [min(need.least, 2 * _LONG_WORD) for need in needs], room)
    # A column that grows is served before the others may take more than a few words.
    first = [
        n.most if c.grows else min(n.most, _FEW_WORDS) for n, c in zip(needs, columns, strict=True)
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
