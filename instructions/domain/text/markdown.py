"""Renders rule text, which is Markdown with tables. HTML stays text, and nothing is fetched."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

# Given plain words, the (start, end, address) of each part that should be a link, in order.
References = Callable[[str], Iterable[tuple[int, int, str]]]

_SAFE_LINK = re.compile(r"(https?://|mailto:|tel:|[^:]*([/?#]|$))", re.IGNORECASE)
_ONLY_WORDS = re.compile(r"[A-Za-z][A-Za-z0-9 .,;:'\"()/%+-]*(?<! )")
# A page's own headings come first.
_FIRST_HEADING = 4


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:  # noqa: N802 - the library's name
        return _SAFE_LINK.match(url.strip()) is not None


def _open_table(*_: Any) -> str:
    return '<div class="scroll" tabindex="0" role="group" aria-label="Table"><table>\n'


def _close_table(*_: Any) -> str:
    return "</table></div>\n"


# Without "reference", a line such as "[Note]: 10" is shown rather than swallowed.
_parser = _Parser("commonmark", {"html": False}).enable("table").disable(["image", "reference"])
_parser.add_render_rule("table_open", _open_table)
_parser.add_render_rule("table_close", _close_table)


def tokens(text: str) -> list[Token]:
    """markdown-it's token stream, with no HTML, no image and no unsafe link in it."""
    if not _ONLY_WORDS.fullmatch(text):
        return _parser.parse(text)
    # Most text has no markup, and a trip sheet has hundreds of pieces.
    words = [Token("text", "", 0, content=text)]
    return [
        Token("paragraph_open", "p", 1, block=True),
        Token("inline", "", 0, content=text, children=words, level=1, block=True),
        Token("paragraph_close", "p", -1, block=True),
    ]


def html(text: str, references: References | None = None) -> str:
    stream = tokens(text)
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
    blocks = (
        "".join(child.content or " " * child.type.endswith("break") for child in token.children)
        if token.children
        else token.content
        for token in tokens(text)
    )
    return "\n".join(filter(None, blocks))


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
