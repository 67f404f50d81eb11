"""Renders rule text, which is Markdown with tables. HTML stays text, and nothing is fetched.

No word or figure is lost: a block whose rendering lacks one is shown as it was typed.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from .characters import showable
from .markdown_blocks import narrow_block_rules
from .markdown_inline import narrow_inline_rules
from .markdown_tables import CellAddress, label_wide_tables, link_cells

# Given plain words, the (start, end, address) of each part that should be a link, in order.
References = Callable[[str], Iterable[tuple[int, int, str]]]

# Anything else in its place is more likely words, as in "Rule 5[a](2)".
_ADDRESS = re.compile(r"https?://|mailto:|tel:|\.{0,2}/|[?#][a-z]", re.IGNORECASE)
# A figure, a word, or a sign that is never markup.
_MUST_SHOW = re.compile(r"""\d+|[^\W\d_]+|[^\w\s*`\\\[\]()<>#|:+=~"'.-]""")
_ONLY_WORDS = re.compile(r"[A-Za-z][A-Za-z0-9 .,;:'\"()/%+-]*(?<! )")
# A page's own headings come first.
_FIRST_HEADING = 4


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:  # noqa: N802 - the library's name
        return _ADDRESS.match(url) is not None

    def normalizeLink(self, url: str) -> str:  # noqa: N802
        return url

    def normalizeLinkText(self, link: str) -> str:  # noqa: N802
        return link


def _open_table(_renderer: Any, stream: Sequence[Token], n: int, *_: Any) -> str:
    table = '<table class="by-row">' if stream[n].meta.get("by_row") else "<table>"
    return f'<div class="scroll" tabindex="0" role="group" aria-label="Table">{table}\n'


def _close_table(*_: Any) -> str:
    return "</table></div>\n"


def _open_item(renderer: Any, stream: Sequence[Token], n: int, *rest: Any) -> str:
    item = stream[n]
    if item.meta.get("typed"):
        return f'<li><span class="item-marker">{item.info}{item.markup} </span>'
    return str(renderer.renderToken(stream, n, *rest))


# Without "reference" and "entity", "[Note]: 10" and "&#53;" are shown as typed.
_parser = _Parser("commonmark", {"html": False})
_parser.enable("table").disable(["image", "reference", "entity"])
_parser.use(narrow_block_rules).use(narrow_inline_rules)
_parser.add_render_rule("table_open", _open_table)
_parser.add_render_rule("table_close", _close_table)
_parser.add_render_rule("list_item_open", _open_item)


def tokens(text: str) -> list[Token]:
    """Return markdown-it's token stream, with no HTML, no image and no unsafe link in it.

    A list item with `meta["typed"]` must be shown with its own marker, `info + markup`.
    """
    if not _ONLY_WORDS.fullmatch(text):
        return list(_checked(showable(text)))
    # Most text has no markup, and a trip sheet has hundreds of pieces.
    words = [Token("text", "", 0, content=text)]
    return [
        Token("paragraph_open", "p", 1, block=True),
        Token("inline", "", 0, content=text, children=words, level=1, block=True),
        Token("paragraph_close", "p", -1, block=True),
    ]


def _checked(text: str) -> Iterator[Token]:
    """Yield each outermost block's tokens, or its lines as typed if they would lose anything."""
    stream, lines = _parser.parse(text), text.split("\n")
    for token in stream:
        token.children = token.children and list(_with_whole_links(token.children))
    # Between them the blocks answer for every line, even one that the parser passed over.
    starts = [(n, each.map[0]) for n, each in enumerate(stream) if not each.level and each.map]
    edges = [(0, 0), *starts[1:], (len(stream), len(lines))]
    for (first, top), (last, bottom) in pairwise(edges):
        block, typed = stream[first:last], "\n".join(lines[top:bottom])
        if _has_all_of(typed, block):
            yield from block
        else:
            yield Token("code_block", "code", 0, content=typed.strip("\n") + "\n", block=True)


def _has_all_of(typed: str, block: Sequence[Token]) -> bool:
    said = "".join(_said(block))
    if not said.strip():
        return not typed.strip() or any(token.type == "hr" for token in block[:1])
    shown = iter(_MUST_SHOW.findall(said))
    return all(piece in shown for piece in _MUST_SHOW.findall(typed))


def _said(stream: Sequence[Token], between_cells: str = " ") -> Iterator[str]:
    """Yield all that the tokens tell a reader, with the items' numbers and the links' addresses."""
    address = ""
    for token in stream:
        if token.type == "inline":
            yield from _said(token.children or ())
        elif token.type == "list_item_open" and (token.info or token.meta.get("typed")):
            yield f" {token.info}{token.markup} "
        elif token.type == "link_open":
            address = "" if token.markup == "autolink" else f" ({token.attrs['href']})"
        elif token.type == "link_close":
            yield address
        elif token.type in ("th_close", "td_close"):
            yield between_cells
        else:
            yield token.content + " " * (token.block or token.type.endswith("break"))


def _with_whole_links(inline: Sequence[Token]) -> Iterator[Token]:
    """Put a link's title after it, and give a link without words its address to show."""
    opened = 0
    for n, token in enumerate(inline):
        if token.type == "link_open":
            opened = n
        if token.type != "link_close":
            yield token
            continue
        link = inline[opened].attrs
        if not any(each.content.strip() for each in inline[opened:n]):
            yield Token("text", "", 0, content=str(link["href"]))
        yield token
        if title := link.pop("title", None):
            yield Token("text", "", 0, content=f' "{title}"')


def html(
    text: str,
    references: References | None = None,
    cells: Mapping[CellAddress, tuple[str, str]] | None = None,
) -> str:
    """Render a text. `cells` gives an id and a link to some of its tables' cells."""
    stream = tokens(text)
    if "|" in text:
        label_wide_tables(stream)
        link_cells(stream, cells or {})
    for token in stream:
        if token.type in ("heading_open", "heading_close"):
            token.tag = f"h{min(int(token.tag[1]) + _FIRST_HEADING - 1, 6)}"
        # The content security policy forbids the style attribute that aligns a column.
        if style := token.attrs.pop("style", None):
            token.attrs["class"] = str(style).removeprefix("text-align:")
        if references and token.children:
            token.children = list(_with_links(token.children, references))
    rendered: str = _parser.renderer.render(stream, _parser.options, {})
    return rendered


def plain(text: str) -> str:
    """Strip the markup from a text, leaving a line for each paragraph or table cell."""
    lines, marker = [], ""
    for token in tokens(text):
        if token.meta.get("typed"):
            marker += f"{token.info}{token.markup} "
        parts = token.children or [token]
        if words := "".join(each.content or " " * each.type.endswith("break") for each in parts):
            lines.append(marker + words)
            marker = ""
    return "\n".join(filter(None, [*lines, marker.strip()]))


def one_line(text: str) -> str:
    """Strip the markup from a text, leaving one line with a bar after each table cell.

    An empty cell becomes a dash, or the next figure would seem to be in its column.
    """
    stream = tokens(text)
    for opening, cell in pairwise(stream):
        if opening.type == "td_open" and not cell.content:
            cell.children = [Token("text", "", 0, content="\N{EN DASH}")]
    return " ".join("".join(_said(stream, " | ")).split())


def _with_links(inline: Sequence[Token], references: References) -> Iterator[Token]:
    inside_link = False
    for token in inline:
        if token.type in ("link_open", "link_close"):
            inside_link = token.type == "link_open"
        if token.type == "text" and not inside_link:
            yield from _linked(token.content, references)
        else:
            yield token


def _linked(words: str, references: References) -> Iterator[Token]:
    done = 0
    for start, end, address in references(words):
        yield Token("text", "", 0, content=words[done:start])
        yield Token("link_open", "a", 1, attrs={"href": address, "class": "reference"})
        yield Token("text", "", 0, content=words[start:end])
        yield Token("link_close", "a", -1)
        done = end
    yield Token("text", "", 0, content=words[done:])
