"""Turns Markdown into printed blocks, from the same tokens as the pages' HTML."""

from collections.abc import Iterator, Sequence

from markdown_it.tree import SyntaxTreeNode

from instructions.domain.text import markdown

from .blocks import Align, Block, Column, Group, Listing, Paragraph, Row, Span, Style, Table

_STYLES: dict[str, Style] = {"strong": "bold", "em": "italic"}
_ALIGNS: dict[object, Align] = {"text-align:right": "right", "text-align:center": "center"}
_MOST_CELLS = 12_000  # in one text: Typst needs about 15 kB for each


def prose(text: str) -> list[Block]:
    stream = markdown.tokens(text) if text else []
    for token in stream:
        # Kept flat, since emphasis can be nested deeper than Python's stack.
        token.meta["inline"], token.children = token.children or [], None
    if sum(token.type == "td_open" for token in stream) > _MOST_CELLS:
        for token in stream:
            token.meta["as_lines"] = True
    return _blocks(SyntaxTreeNode(stream).children)


def _blocks(nodes: Sequence[SyntaxTreeNode]) -> list[Block]:
    return [_block(node) for node in nodes]


def _block(node: SyntaxTreeNode) -> Block:
    match node.type:
        case "paragraph":
            return Paragraph(_spans(node))
        case "heading":
            return Paragraph(_spans(node, "bold"), sticky=True)
        case "bullet_list" | "ordered_list":
            start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
            markers = [item.info + item.markup for item in node.children if item.meta.get("typed")]
            return Listing([_blocks(item.children) for item in node.children], start, markers)
        case "blockquote":
            return Group(_blocks(node.children), indented=True)
        case "table":
            return _as_lines(node) if node.meta.get("as_lines") else _table(node)
        case "hr":
            return Paragraph([Span("———")])
    return Paragraph([Span(node.content.rstrip("\n").expandtabs(4), ("code",))])


def _table(node: SyntaxTreeNode) -> Table:
    head, *body = (row.children for part in node.children for row in part.children)
    columns = [Column(_spans(cell), _ALIGNS.get(cell.attrs.get("style"), "left")) for cell in head]
    rows = [Row([[Paragraph(_spans(cell))] for cell in row]) for row in body]
    return Table(columns, rows, divisible=True)


def _as_lines(table: SyntaxTreeNode) -> Paragraph:
    """Write a table as a line for each row, with a bar after each cell."""
    spans: list[Span] = []
    for row in (row for part in table.children for row in part.children):
        spans += [each for cell in row.children for each in (*_spans(cell), Span(" | "))]
        spans.append(Span("\n"))
    return Paragraph(spans[:-1])


def _spans(node: SyntaxTreeNode, *styles: Style) -> list[Span]:
    return [each for inline in node.children for each in _inline(inline, styles)]


def _inline(inline: SyntaxTreeNode, outer: tuple[Style, ...]) -> Iterator[Span]:
    styles, address = list(outer), ""
    for token in inline.meta["inline"]:
        name, _, edge = token.type.rpartition("_")
        if name in _STYLES and edge == "open":
            styles.append(_STYLES[name])
        elif name in _STYLES:
            styles.pop()
        elif token.type == "link_open":
            address = "" if token.markup == "autolink" else str(token.attrs.get("href", ""))
        elif token.type == "link_close":
            if address:  # paper cannot be clicked
                yield Span(f" ({address})", ("small",))
        elif token.type in ("softbreak", "hardbreak"):
            yield Span(" " if token.type == "softbreak" else "\n")
        elif token.content:
            code: list[Style] = ["code"] if token.type == "code_inline" else []
            yield Span(token.content, tuple(dict.fromkeys([*styles, *code])))
