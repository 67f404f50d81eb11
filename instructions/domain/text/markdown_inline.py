"""Narrows CommonMark's inline rules, so that a sign is markup only where it can be nothing else."""

import re
from itertools import accumulate

from markdown_it import MarkdownIt, rules_inline
from markdown_it.rules_inline import StateInline

_RUN = re.compile(r"\*+|_+|`+")
_LONGEST_EMPHASIS = 3
# Only what could be taken for markup needs an escape: `\*`, `\- at a line's start`, `1985\. `.
_ESCAPE = re.compile(r"\\[\\`*_\[\]<>|~&#\n]|(?<!\S)\\[-+=:]|(?<=\d)\\[.)](?!\w)")
_WORD = re.compile(r"\S+")
_BACKSLASH = re.compile(r"\\.?")


def narrow_inline_rules(parser: MarkdownIt) -> None:
    parser.inline.ruler.at("escape", _escape)
    parser.inline.ruler.at("backticks", _code)
    parser.inline.ruler.at("emphasis", _emphasis)
    parser.inline.ruler2.after("balance_pairs", "doubtful_pairs", _undo_doubtful_pairs)


def _as_text(state: StateInline, end: int, silent: bool) -> bool:
    if not silent:
        state.pending += state.src[state.pos : end]
    state.pos = end
    return True


def _run_end(state: StateInline) -> int:
    run = _RUN.match(state.src, state.pos, state.posMax)
    return run.end() if run else state.pos


def _escape(state: StateInline, silent: bool) -> bool:
    r"""Read an escape, unless it is needless or stands in a word such as `\\server\share`."""
    if state.src[state.pos] != "\\":
        return False
    literal = state.env.setdefault("backslashes", {})
    if state.src not in literal:
        literal[state.src] = _literal_backslashes(state.src)
    return state.pos not in literal[state.src] and rules_inline.escape(state, silent)


def _literal_backslashes(text: str) -> set[int]:
    """Find every backslash in the words that have one which escapes nothing."""
    found: set[int] = set()
    for word in _WORD.finditer(text):
        slashes = _BACKSLASH.finditer(text, *word.span())
        if not all(_ESCAPE.match(text, each.start()) for each in slashes):
            found.update(range(*word.span()))
    return found


def _code(state: StateInline, silent: bool) -> bool:
    """Read a code span, unless a backtick touches a word outside it, as a mark for feet does."""
    start = state.pos
    if state.src[start] != "`":
        return False
    end = _run_end(state)
    rules_inline.backtick(state, True)
    outside = state.src[start - 1 : start], state.src[state.pos : state.pos + 1]
    state.pos = start
    if any(map(str.isalnum, outside)):
        return _as_text(state, end, silent)
    return rules_inline.backtick(state, silent)


def _emphasis(state: StateInline, silent: bool) -> bool:
    """Read stars or underscores that open or close whole words: not `5*10*2`, `(*)` or a blank."""
    start = state.pos
    if silent or state.src[start] not in "*_":
        return False
    end = _run_end(state)
    if end - start > _LONGEST_EMPHASIS:
        return _as_text(state, end, silent)
    rules_inline.emphasis.tokenize(state, silent)
    before, after = state.src[start - 1 : start], state.src[end : end + 1]
    unit = end - start > 1 and before.isdigit() and after.isalpha()  # **25**mph
    for mark in state.delimiters[start - end :]:
        mark.open = mark.open and not mark.close and before not in (")", "]", "%")
        mark.close = mark.close and (unit or not after.isalnum())
    return True


def _undo_doubtful_pairs(state: StateInline) -> None:
    """Leave as text the pairs that may be footnote marks or blanks.

    Such a pair holds no word, or has a like mark left over nearby, or is a single star on each
    of two lines.
    """
    groups = [state.delimiters, *(meta["delimiters"] for meta in state.tokens_meta if meta)]
    if not any(groups):
        return
    words = list(accumulate(any(map(str.isalnum, token.content)) for token in state.tokens))
    lines = list(accumulate(token.type.endswith("break") for token in state.tokens))
    for marks in groups:
        closers = {mark.end for mark in marks}
        left_over = {
            (mark.marker, mark.length)
            for n, mark in enumerate(marks)
            if (mark.open or mark.close) and mark.end < 0 and n not in closers
        }
        for mark in (each for each in marks if each.end >= 0):
            first, last, kind = mark.token, marks[mark.end].token, (mark.marker, mark.length)
            apart = kind == (ord("*"), 1) and lines[first] != lines[last]
            if apart or kind in left_over or words[first] == words[last]:
                mark.end = -1
