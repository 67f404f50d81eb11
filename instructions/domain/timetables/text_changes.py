"""Lines up two versions of an entry's words: prose beside prose, and tables row by row."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple, TypeVar

from ..text.description import Description
from ..text.plain_blocks import PlainTable, Row, plain_blocks

_Block = str | PlainTable
_T = TypeVar("_T")


class ProsePair(NamedTuple):
    old: str
    new: str


class RowPair(NamedTuple):
    old: Row | None
    new: Row | None


class TablePair(NamedTuple):
    headings: RowPair
    rows: list[RowPair]


def paired_blocks(
    before: Description | None, after: Description | None
) -> Iterator[ProsePair | TablePair]:
    """Yield all of both versions, in order. Paired rows have the same number of cells."""
    for old, new in _paired(_blocks(before), _blocks(after), (_whole, _headings, _width)):
        if isinstance(old, PlainTable) or isinstance(new, PlainTable):
            was, now = (each if isinstance(each, PlainTable) else None for each in (old, new))
            rows = _paired(was.rows if was else (), now.rows if now else (), _ROW_LIKENESSES)
            headings = RowPair(was.headings if was else None, now.headings if now else None)
            yield TablePair(headings, [RowPair(*pair) for pair in rows])
        else:
            yield ProsePair(old or "", new or "")


def _blocks(said: Description | None) -> list[_Block]:
    """List the tables, and the prose between them with its paragraphs joined."""
    blocks: list[_Block] = [said.without_text] if said else []
    for each in plain_blocks(said.text) if said else ():
        if isinstance(each, str) and isinstance(blocks[-1], str):
            blocks[-1] = f"{blocks[-1]}\n{each}"
        else:
            blocks.append(each)
    return blocks


def _whole(item: Hashable) -> Hashable:
    return item


def _headings(block: _Block) -> Hashable:
    return block if isinstance(block, str) else block.headings


def _width(block: _Block) -> int:
    return 0 if isinstance(block, str) else len(block.headings)


_ROW_LIKENESSES: tuple[Callable[[Row], Hashable], ...] = (_whole, lambda row: row[0])


def _paired(
    old: Sequence[_T], new: Sequence[_T], likenesses: Sequence[Callable[[_T], Hashable]]
) -> Iterator[tuple[_T | None, _T | None]]:
    """Pair items that agree by the first likeness, and those left between them by the next."""
    if not (old and new and likenesses):
        yield from ((each, None) for each in old)
        yield from ((None, each) for each in new)
        return
    like, *weaker = likenesses
    matcher = SequenceMatcher(None, [*map(like, old)], [*map(like, new)], autojunk=len(new) > 2000)
    for tag, old_from, old_to, new_from, new_to in matcher.get_opcodes():
        runs = old[old_from:old_to], new[new_from:new_to]
        yield from zip(*runs, strict=True) if tag == "equal" else _paired(*runs, weaker)
