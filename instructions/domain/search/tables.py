"""Finds the rows of a text's tables that match a search, to be shown under their headings."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from markdown_it.token import Token

from ..text.characters import showable
from ..text.markdown import tokens
from .index_terms import plain_words
from .snippets import Piece, readable, snippet

_MOST_ROWS = 5
_MOST_TABLES = 2
_LONGEST_CELL = 400
_LONGEST_CACHED = 10_000

_Row = tuple[str, ...]
_Marked = tuple[Piece, ...]
_Marker = Callable[[str], list[tuple[int, int]]]


class _TextTable(NamedTuple):
    lead: str  # the paragraph before it, which says what it is a table of
    headings: _Row
    rows: tuple[_Row, ...]


class _SplitText(NamedTuple):
    """A text, parted into its tables and all the rest on one line."""

    prose: str
    tables: tuple[_TextTable, ...]
    words: frozenset[str]  # of the tables


@dataclass(frozen=True, slots=True)
class TableExcerpt:
    """Some rows of a table, with what matched marked."""

    lead: _Marked
    headings: tuple[_Marked, ...]
    rows: tuple[tuple[_Marked, ...], ...]
    row_count: int  # of the whole table
    more: bool  # other rows match as well as these, in this table or in one that is not shown

    @property
    def text(self) -> str:
        cells = (self.lead, *self.headings, *(cell for row in self.rows for cell in row))
        return " | ".join("".join(piece.text for piece in cell) for cell in cells)

    def in_words(self) -> Iterator[Piece]:
        """Yield the first row on one line, each cell after its heading."""
        for n, (heading, cell) in enumerate(zip(self.headings, self.rows[0], strict=True)):
            yield from (Piece("; " if n else "", False), *heading)
            yield from (Piece(": " if heading else "", False), *cell)
        yield Piece(" …" if self.row_count > 1 else "", False)


def split_tables(markdown: str) -> _SplitText:
    if "|" not in markdown:
        return _SplitText(readable(markdown), (), frozenset())
    return (_split if len(markdown) < _LONGEST_CACHED else _split.__wrapped__)(markdown)


@lru_cache(maxsize=256)
def _split(markdown: str) -> _SplitText:
    stream, lines = tokens(markdown), showable(markdown).split("\n")
    tables = []
    for n, token in enumerate(stream):
        if token.type == "table_open" and token.map:
            headings, *rows = _rows(stream[n:])
            if rows:
                led = n > 1 and stream[n - 1].type in ("paragraph_close", "heading_close")
                tables.append(
                    _TextTable(_text(stream[n - 2]) if led else "", headings, tuple(rows))
                )
                start, end = token.map
                lines[start:end] = [""] * (end - start)
    cells = (cell for each in tables for row in (each.headings, *each.rows) for cell in row)
    words = plain_words(" ".join([*cells, *(each.lead for each in tables)]))
    return _SplitText(readable("\n".join(lines)), tuple(tables), frozenset(words))


def _rows(stream: Sequence[Token]) -> Iterator[_Row]:
    cells: list[str] = []
    for token in stream:
        if token.type == "inline":
            cells.append(_text(token))
        elif token.type == "tr_close":
            yield tuple(cells)
            cells = []
        elif token.type == "table_close":
            return


def _text(inline: Token) -> str:
    parts = inline.children or [inline]
    return "".join(each.content or " " * each.type.endswith("break") for each in parts)


def marked_words(text: str, mark: _Marker) -> set[str]:
    return {word for start, end in mark(text) for word in plain_words(text[start:end])}


def table_excerpts(text: _SplitText, title: str, mark: _Marker) -> tuple[TableExcerpt, ...]:
    """Cut out the rows that have the most of the words, unless the prose alone answers better.

    If only a table's headings or the entry's title match, the table's first rows are shown.
    """
    if not text.tables:
        return ()
    in_title, in_prose = marked_words(title, mark), marked_words(text.prose, mark)
    matches = [_best_rows(table, in_title, mark) for table in text.tables]
    best = max(each.score for each in matches)
    if best.with_title < len(in_title | in_prose) or (in_prose and not best.in_table):
        return ()
    chosen = [each for each in matches if each.score == best]
    *others, last = shown = chosen[: _MOST_TABLES if best.in_table else 1]
    more = len(chosen) > len(shown)
    return (*(_excerpt(each, mark) for each in others), _excerpt(last, mark, more_tables=more))


class _Score(NamedTuple):
    """How many of the words are in a row with its headings and the title, and in less than that."""

    with_title: int
    in_row: int
    in_table: int


class _Match(NamedTuple):
    score: _Score
    table: _TextTable
    rows: list[_Row]


def _best_rows(table: _TextTable, in_title: set[str], mark: _Marker) -> _Match:
    in_headings = marked_words(" | ".join(table.headings), mark)
    around = in_title | in_headings | marked_words(table.lead, mark)
    groups: list[list[_Row]] = []
    for row in table.rows:
        # A row with a blank first cell goes on from the one above it.
        if row[0] or not groups:
            groups.append([])
        groups[-1].append(row)
    scored = []
    for group in groups:
        for n, row in enumerate(group):
            found = marked_words(" | ".join([group[0][0], *row]), mark)
            # "Hot box" in one row of a table of hot boxes does not single that row out.
            score = _Score(len(found | around), len(found - around), len(found | in_headings))
            scored.append((score, (group[0], row) if n else (row,)))
    best = max(score for score, _ in scored)
    equal = [(score, pair) for score, pair in scored if score[:2] == best[:2]]
    if len(equal) > _MOST_ROWS:
        equal = [(score, pair) for score, pair in equal if score == best]
    rows = {id(row): row for _, pair in equal for row in pair}
    return _Match(best, table, list(rows.values()))


def _excerpt(match: _Match, mark: _Marker, *, more_tables: bool = False) -> TableExcerpt:
    def cell(text: str) -> _Marked:
        return snippet(text, mark(text), _LONGEST_CELL)

    table = match.table
    rows = (tuple(cell(each or "\N{EN DASH}") for each in row) for row in match.rows[:_MOST_ROWS])
    headings = tuple(map(cell, table.headings))
    more = more_tables or len(match.rows) > _MOST_ROWS
    return TableExcerpt(cell(table.lead), headings, tuple(rows), len(table.rows), more)
