"""Reads the tables of a Markdown text, and marks their cells for a page."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from markdown_it.token import Token

# A cell, by the line of the text that holds its row, and its column.
CellAddress = tuple[int, int]

_PHONE_LETTERS = 38  # across a phone, with two for each cell's padding
_MOST_LABEL_LETTERS = 200_000


@dataclass(frozen=True, slots=True)
class TextTable:
    headings: list[str]
    rows: dict[int, list[str]]  # by line


def _cells(stream: Sequence[Token]) -> Iterator[tuple[Token, CellAddress, Token, Token]]:
    """Yield each cell's table, its address, its opening token and its content."""
    table, line, column = Token("", "", 0), 0, 0
    for n, token in enumerate(stream):
        if token.type == "table_open":
            table = token
        elif token.type == "tr_open" and token.map:
            line, column = token.map[0], 0
        elif token.type in ("th_open", "td_open"):
            yield table, (line, column), token, stream[n + 1]
            column += 1


def _words(inline: Token) -> str:
    return "".join(each.content for each in inline.children or ())


def _tables(stream: Sequence[Token]) -> dict[int, TextTable]:
    found: dict[int, TextTable] = {}
    for opening, (line, _), cell, inline in _cells(stream):
        table = found.setdefault(id(opening), TextTable([], {}))
        row = table.headings if cell.tag == "th" else table.rows.setdefault(line, [])
        row.append(_words(inline))
    return found


def text_tables(stream: Sequence[Token]) -> list[TextTable]:
    return list(_tables(stream).values())


def label_wide_tables(stream: Sequence[Token]) -> None:
    """Give each cell of a table too wide for a phone its heading, so that rows can be stacked."""
    wide = {key: table for key, table in _tables(stream).items() if _needs_labels(table)}
    for opening, (_, column), cell, _ in _cells(stream):
        if table := wide.get(id(opening)):
            opening.meta["by_row"] = True
            if cell.tag == "td" and table.headings[column]:
                cell.attrs["data-label"] = table.headings[column]


def _needs_labels(table: TextTable) -> bool:
    columns = zip(table.headings, *table.rows.values(), strict=False)
    longest = (max(map(len, " ".join(cells).split()), default=0) for cells in columns)
    labels = len("".join(table.headings)) * len(table.rows)
    return sum(each + 2 for each in longest) > _PHONE_LETTERS and 0 < labels < _MOST_LABEL_LETTERS


def link_cells(stream: Sequence[Token], links: Mapping[CellAddress, tuple[str, str]]) -> None:
    """Give cells an id, and a link if one is given and they have none of their own."""
    for _, address, cell, inline in _cells(stream):
        if address in links:
            cell.attrs["id"], href = links[address]
            children = inline.children or []
            if href and not any(each.type == "link_open" for each in children):
                opening = Token("link_open", "a", 1, attrs={"href": href, "class": "history"})
                inline.children = [opening, *children, Token("link_close", "a", -1)]
