"""Parts a Markdown text into plain prose and tables, for outputs that lay them out themselves."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markdown_it.token import Token

from .markdown import tokens

Row = tuple[str, ...]


class PlainTable(NamedTuple):
    headings: Row
    rows: tuple[Row, ...]


def plain_blocks(text: str) -> list[str | PlainTable]:
    """List a text's paragraphs and tables in order, with items' numbers and links' addresses."""
    blocks: list[str | PlainTable] = []
    rows: list[list[str]] = []
    marker = ""
    for token in tokens(text):
        if token.type == "list_item_open":
            numbered = token.info or token.meta.get("typed")
            marker += f"{token.info}{token.markup} " if numbered else "\N{BULLET} "
        elif token.type == "tr_open":
            rows.append([])
        elif token.type == "table_close":
            blocks.append(PlainTable(tuple(rows[0]), tuple(map(tuple, rows[1:]))))
            rows = []
        elif token.type == "inline" and rows:
            rows[-1].append("".join(_words(token.children or ())))
        elif token.content or (marker and token.type in ("list_item_close", "table_open")):
            blocks.append((marker + "".join(_words(token.children or [token]))).strip())
            marker = ""
    return blocks


def _words(inline: Sequence[Token]) -> Iterator[str]:
    address = ""
    for token in inline:
        if token.type == "link_open":
            address = "" if token.markup == "autolink" else f" ({token.attrs['href']})"
        elif token.type == "link_close":
            yield address
        else:
            yield "\n" if token.type.endswith("break") else token.content
