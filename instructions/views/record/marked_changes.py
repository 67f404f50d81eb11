"""Writes two versions of an entry as one piece of HTML, with the old words in brackets.

The words "was", "now", "added" and "removed" carry the change, since a screen reader and copied
text drop the striking and underlining.
"""

from collections.abc import Iterable, Iterator

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from instructions.domain.text.description import Description
from instructions.domain.timetables.changes import changed_words
from instructions.domain.timetables.text_changes import RowPair, TablePair, paired_blocks

_UNSEEN = '<span class="visually-hidden">{} </span>'
_REPLACED = '<span class="was">[was <del>{}</del>]</span> '
_REMOVED = '<span class="was">[removed: <del>{}</del>]</span>'
_TABLE = (
    '<div class="prose"><div class="scroll" tabindex="0" role="group" aria-label="Table">'
    '<table class="{}"><thead>{}</thead><tbody>{}</tbody></table></div></div>'
)
# With more, a phone stacks each row, so that no changed cell is out of sight.
_MOST_COLUMNS = 2


def marked_changes(before: Description | None, after: Description | None) -> SafeString:
    """Mark what differs. An entry that is all new is plain, and one that is gone is all struck."""
    blocks = paired_blocks(before or after, after)
    return _joined(
        _table(each) if isinstance(each, TablePair) else _words(*each) if after else _gone(each.old)
        for each in blocks
    )


def _joined(pieces: Iterable[str]) -> SafeString:
    return format_html_join("", "{}", ((each,) for each in pieces))


def _gone(words: str) -> SafeString:
    return format_html(_UNSEEN + "<del>{}</del>", "Struck out:", words)


def _words(old: str, new: str) -> SafeString:
    return _joined(_runs(old, new))


def _runs(old: str, new: str) -> Iterator[str]:
    runs = changed_words(old, new)
    marks = ["same", *(mark for mark, _ in runs), "same"]
    for (mark, words), earlier, later in zip(runs, marks, marks[2:], strict=False):
        bare = words.lstrip()
        space = words.removesuffix(bare)
        if mark == "same":
            yield words
        elif mark == "old":
            yield space
            yield format_html(_REPLACED if later == "new" else _REMOVED, bare)
        else:
            yield "" if earlier == "old" else space
            yield format_html(_UNSEEN, "now" if earlier == "old" else "added:")
            yield format_html("<ins>{}</ins>", bare)


def _table(table: TablePair) -> SafeString:
    labels = table.headings.new or table.headings.old or ()
    headings = format_html_join("", '<th scope="col">{}</th>', zip(_cells(table.headings)))
    rows = (
        format_html_join("", '<td data-label="{}">{}</td>', zip(labels, _cells(row), strict=True))
        for row in table.rows
    )
    # A stacked table hides its headings, which must show if they changed.
    renamed = all(table.headings) and table.headings.old != table.headings.new
    return format_html(
        _TABLE,
        "by-row" if len(labels) > _MOST_COLUMNS and not renamed else "",
        format_html("<tr>{}</tr>", headings),
        format_html_join("", "<tr>{}</tr>", zip(rows)),
    )


def _cells(row: RowPair) -> list[SafeString]:
    if row.old and row.new:
        return [_words(*pair) for pair in zip(row.old, row.new, strict=True)]
    label, form = ("Removed", "<del>{}</del>") if row.old else ("Added", "<ins>{}</ins>")
    first, *rest = (format_html(form if each else "{}", each) for each in row.old or row.new or ())
    return [format_html('<span class="tag">{}</span> {}', label, first), *rest]
