"""Narrows CommonMark's block rules, so that they drop no sign, cell, number or line."""

import re
from collections.abc import Iterator, Sequence

from markdown_it import MarkdownIt, rules_block
from markdown_it.rules_block import StateBlock
from markdown_it.rules_block.table import escapedSplit, getLine
from markdown_it.rules_core import StateCore
from markdown_it.token import Token

_DEEPEST = 24  # a quotation is one level, and a list two
_LARGEST_COUNTED = 99  # a wider number would hang off the page's edge
_CELLS_PER_LETTER, _FEW_CELLS = 2, 1_000

# While a text is parsed, controls stand in for the signs that are not markup. It has no others.
_SIGNS, _STAND_INS = ">#_=-", "\x01\x02\x03\x04\x05"
_HIDE, _RESTORE = str.maketrans(_SIGNS, _STAND_INS), str.maketrans(_STAND_INS, _SIGNS)

_FIGURE = r"[*_(]{0,3}[$.]?[\d¼-¾⅐-⅞]"
_NUMBER_WORD = (
    r"(?i:zero|half|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve"
    r"|(?:twen|thir|for|four|fif|six|seven|eigh|nine)t(?:y|een)|(?:a )?hundred)\b"
)
_STARTS_WITH_FIGURE = re.compile(_FIGURE)
_STARTS_WITH_QUANTITY = re.compile(rf"\s*(?:=|(?:[-+±~≈] ?|MP ?)?{_FIGURE}|{_NUMBER_WORD})")
_MARKERS = re.compile(r"(?:[ \t]*+(?:>|(?:[-+*]|\d{1,9}[.)])(?=[ \t])))*+[ \t]*")
_QUOTES = re.compile(r">[> \t]*")
# "# 2 track" and "# of cars"; a heading of nothing; a blank to fill in; too short an underline.
_NOT_MARKUP = re.compile(r"#\s+(?:\d++(?!\. )|of\b)|#+\s*$|_[_\s]*$|(?:==?|--?)\s*$")
_OWN_LINE = re.compile(rf"[{_STAND_INS}|]|\d{{1,9}}[.)] ")
_COLUMNS = re.compile(r"[^\s.:;?!](?: ?\t| {2})[ \t]*+\d")  # a figure after a gap within a line
_HEADING = re.compile(r"#{1,6}(?=\s)")


def narrow_block_rules(parser: MarkdownIt) -> None:
    parser.options["maxNesting"] = _DEEPEST + 4
    parser.core.ruler.before("block", "hide_signs", _hide_signs)
    parser.core.ruler.push("restore_signs", _restore_signs)
    parser.core.ruler.push("mark_items", _mark_items)
    parser.block.ruler.before("table", "too_deep", _too_deep)
    parser.block.ruler.at("table", _table, {"alt": ["paragraph"]})


def _hide_signs(state: StateCore) -> None:
    state.src = "\n".join(map(_with_signs_hidden, state.src.split("\n")))


def _with_signs_hidden(line: str) -> str:
    markers = _MARKERS.match(line)
    start = markers.end() if markers else 0
    for quote in _QUOTES.finditer(line, 0, start):
        if _STARTS_WITH_QUANTITY.match(line, quote.end()):  # it means "more than"
            return _hidden(line, quote.start())
    if _NOT_MARKUP.match(line, start):
        return _hidden(line, start)
    if heading := _HEADING.match(line, start):
        words = line.rstrip()
        closing = len(words) - len(words.rstrip("#"))
        if closing and not closing == len(heading[0]) > 1:  # "## Car #", but not "## Cars ##"
            return _hidden(line, len(words) - 1)
    return line


def _hidden(line: str, at: int) -> str:
    return line[:at] + line[at].translate(_HIDE) + line[at + 1 :]


def _restore_signs(state: StateCore) -> None:
    """Put the hidden signs back, and keep the line ends that may mean something.

    A line stays a line if it starts with such a sign, a bar or a number, or is set in columns.
    """
    for token in state.tokens:
        if token.type == "fence" and token.info.strip():
            token.content, token.info = f"{token.info.strip()}\n{token.content}", ""
        token.content = token.content.translate(_RESTORE)
        children = token.children or []
        in_columns = children and _COLUMNS.search(token.content)
        for n, child in enumerate(children):
            starts_line = n and children[n - 1].type == "softbreak"
            if starts_line and (in_columns or _OWN_LINE.match(child.content)):
                children[n - 1].type = "hardbreak"
            child.content = child.content.translate(_RESTORE)


def _as_typed(state: StateBlock, start: int, end: int) -> bool:
    token = state.push("code_block", "code", 0)
    token.content, token.map = state.getLines(start, end, state.blkIndent, True), [start, end]
    state.line = end
    return True


def _too_deep(state: StateBlock, start: int, end: int, _silent: bool) -> bool:
    """Show as typed what is nested too deeply. The library would drop it, and all that follows."""
    if state.level < _DEEPEST:
        return False
    outside = (n for n in range(start + 1, end) if state.sCount[n] < state.blkIndent)
    return _as_typed(state, start, next((n for n in outside if not state.isEmpty(n)), end))


def _table(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Read a table with as many columns as its longest row has cells."""
    if not rules_block.table(state, start, end, True):
        return False
    if silent:
        return True
    rows: dict[int, list[str]] = {}
    for line in range(start, end):
        if line > start and (state.isEmpty(line) or state.sCount[line] < state.blkIndent):
            break
        rows[line] = _cells(getLine(state, line))
    letters = state.eMarks[max(rows)] - state.bMarks[start]
    if len(rows) * max(map(len, rows.values())) > _FEW_CELLS + _CELLS_PER_LETTER * letters:
        return _as_typed(state, start, max(rows) + 1)  # filling it out would take millions of cells
    first = len(state.tokens)
    rules_block.table(state, start, end, False)
    width = max(len(cells) for line, cells in rows.items() if line < state.line)
    if width > len(rows[start]):
        state.tokens[first:] = list(_widened(state.tokens[first:], rows, width))
    return True


def _cells(row: str) -> list[str]:
    cells = escapedSplit(row.strip())
    return cells[not cells[0] : len(cells) - (not cells[-1])]


def _widened(table: Sequence[Token], rows: dict[int, list[str]], width: int) -> Iterator[Token]:
    headings, cells, tag = len(rows[min(rows)]), [""], "th"
    for token in table:
        if token.type == "tr_open" and token.map:
            cells = rows[token.map[0]] + [""] * width
        elif token.type == "tr_close":
            for cell in cells[headings:width]:
                yield Token(f"{tag}_open", tag, 1, level=token.level + 1, block=True)
                yield Token("inline", "", 0, content=cell.strip(), level=token.level + 2)
                yield Token(f"{tag}_close", tag, -1, level=token.level + 1, block=True)
            tag = "td"
        yield token


def _mark_items(state: StateCore) -> None:
    """Give the class "typed" to each list whose markers say more than bullets or a count would."""
    words = "".join(child.content for token in state.tokens for child in token.children or ())
    signs = {"+", *("*" if "*" in words else "")}  # "+ or - 5", and a footnote's mark
    lists: list[list[tuple[Token, str]]] = []  # each open list, then its items with their words
    for n, token in enumerate(state.tokens):
        if token.type.endswith("list_open"):
            lists.append([(token, "")])
        elif token.type == "list_item_open":
            lists[-1].append((token, "".join(t.content for t in state.tokens[n + 1 : n + 3])))
        elif token.type.endswith("list_close"):
            (opening, _), *items = lists.pop()
            if _says_more(items, signs):
                opening.attrs = {"class": "typed"}
                for item, _ in items:
                    item.meta["typed"] = True


def _says_more(items: Sequence[tuple[Token, str]], signs: set[str]) -> bool:
    first = items[0][0]
    if first.info:
        count = range(int(first.info), _LARGEST_COUNTED + 1)[: len(items)]
        return [item.info + item.markup for item, _ in items] != [f"{n}." for n in count]
    is_sign = first.markup in signs or (first.markup != "-" and len(items) == 1)
    return is_sign or any(_STARTS_WITH_FIGURE.match(words) for _, words in items)
