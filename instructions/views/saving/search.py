"""Lists what a device searches with no signal, which static/offline/search.js reads."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Any

from instructions.domain.entry.contents import Content, Facts, Rule, Run
from instructions.domain.entry.entries import Entry, Source, anchor
from instructions.domain.entry.times import stamp
from instructions.domain.search import synonyms
from instructions.domain.search.index_terms import index_bulletin, index_entry
from instructions.domain.text.description import describe
from instructions.domain.text.markdown import one_line, tokens
from instructions.domain.text.rule_numbers import plain_number, rule_numbers
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.accounts.acknowledgments import scope_names

from .. import links

_Passage = dict[str, Any]


def short_forms() -> dict[str, list[str]]:
    """Map each short form or spoken phrase to the wordings that the server's search tries."""
    return {
        " ".join(said): [" ".join(phrase) for phrase in printed]
        for said, printed in synonyms.MEANINGS.items()
    }


def entry_passages(pages: dict[str, Timetable]) -> Iterator[_Passage]:
    """Yield each entry once, from timetables by the address of their saved page."""
    names, seen = scope_names(pages.values()), set()
    amended = {
        number
        for timetable in pages.values()
        for entry in timetable.of(Rule)
        for number in map(plain_number, entry.content.amends)
    }
    for page, timetable in pages.items():
        for entry in timetable.entries:
            if entry.id not in seen and not isinstance(entry.content, Run):
                seen.add(entry.id)
                is_facts = isinstance(entry.content, Facts)  # they are the page's own heading
                yield _passage(entry, timetable, amended) | {
                    "where": names.get(entry.scope, entry.scope.slug),
                    "address": page if is_facts else f"{page}#{anchor(entry.scope, entry.key)}",
                }


def _passage(entry: Entry[Content], timetable: Timetable, amended: set[str]) -> _Passage:
    content, kind = entry.content, entry.scope.kind
    said, indexed = describe(content, timetable), index_entry(content, kind)
    numbers = list(rule_numbers(content, kind)) if isinstance(content, Rule) else []
    notes = [f"{each}." for each in said.remarks]
    if entry.temporary:
        until = f" until {stamp(entry.ends, timetable.zone)}" if entry.ends else ""
        notes.append(f"{entry.bulletin.label}{until}.")
    if isinstance(content, Rule) and not content.amends and amended.intersection(numbers):
        notes.append("This rule has been amended: search for its number.")
    return {
        "title": said.heading,
        "notes": " ".join(notes),
        **_text_and_rows(said.text),
        "words": f"{indexed.title} {indexed.body}".replace(said.text or " ", " "),
        "numbers": [*numbers, plain_number(getattr(content, "number", ""))],
        "temporary": entry.temporary,
    }


def _text_and_rows(markdown: str) -> _Passage:
    """Split a text into its prose and its tables' rows, with each cell after its heading."""
    prose: list[str] = []
    rows: list[str] = []
    headings: list[str] = []
    cells: list[str] | None = None
    for token in tokens(markdown):
        if token.type == "tr_open":
            cells = []
        elif token.type == "thead_open":
            headings = []
        elif token.type == "tr_close" and cells is not None:
            if headings:
                pairs = zip_longest(headings, cells, fillvalue="")
                rows.append(" · ".join(": ".join(filter(None, pair)) for pair in pairs if pair[1]))
            headings, cells = headings or cells, None
        elif token.type == "inline" or token.content:
            words = "".join(each.content or " " for each in token.children or [token])
            (prose if cells is None else cells).append(" ".join(words.split()))
    return {"text": " ".join(prose), "rows": rows} if rows else {"text": one_line(markdown)}


def bulletin_passages(railroad: str, bulletins: Iterable[Source]) -> Iterator[_Passage]:
    for each in bulletins:
        yield {
            "title": index_bulletin(each).title.strip(),
            **_text_and_rows(each.text),
            "words": "bulletin",
            "address": links.bulletin_page(railroad, each.id),
        }
