"""Lists what a device searches with no signal, which static/offline/search.js reads."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import groupby
from typing import Any
from zoneinfo import ZoneInfo

from instructions.domain.entry.contents import Content, Facts, Feature, Restriction, Rule, Run
from instructions.domain.entry.entries import Entry, Record, Source, anchor
from instructions.domain.entry.times import stamp
from instructions.domain.search import synonyms
from instructions.domain.search.index_terms import (
    SLOW_ORDER,
    index_bulletin,
    index_entry,
    plain_words,
)
from instructions.domain.search.partial import PartialQuery
from instructions.domain.text.description import describe
from instructions.domain.text.plain_blocks import PlainTable, plain_blocks
from instructions.domain.text.rule_numbers import plain_number, rule_numbers
from instructions.domain.timetables.table_notices import TableNotice, gives_figures, table_notice
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.accounts.acknowledgments import scope_names
from instructions.ledger.reading.in_force import Upcoming

from .. import links

_Passage = dict[str, Any]
# Where a detector stands comes after any instruction about detectors.
_PLACE_ONLY = -0.9


def short_forms() -> dict[str, list[str]]:
    """Map each short form or spoken phrase to the wordings that the server's search tries."""
    return {
        " ".join(said): [" ".join(phrase) for phrase in printed]
        for said, printed in synonyms.MEANINGS.items()
    }


def entry_passages(
    pages: dict[str, Timetable],
    upcoming: Mapping[str, Sequence[Upcoming]],
    bulletin_pages: Mapping[int, str],
) -> Iterator[_Passage]:
    """Yield each entry once, in force or to come. Both are given by their saved page's address."""
    names, seen = scope_names(pages.values()), set()
    amended = {
        number
        for timetable in pages.values()
        for entry in timetable.of(Rule)
        for number in map(plain_number, entry.content.amends)
    }
    for page, timetable in pages.items():
        later = _changes(timetable, upcoming[page])
        ahead = _timetables_ahead(timetable, later)
        changes_to = defaultdict(list)
        for record in later:
            changes_to[record.identity].append(record)
        found = [(entry, _address(page, entry), False) for entry in timetable.entries]
        found += [
            (entry, bulletin_pages.get(entry.bulletin.id, page), True)
            for record in later
            if (entry := record.entry)
        ]
        for entry, address, to_come in found:
            if entry.id not in seen and not isinstance(entry.content, Run):
                seen.add(entry.id)
                changes = (
                    each for each in changes_to[entry.identity] if each.starts > entry.starts
                )
                change = next(changes, None)
                notes = [*_times(entry, timetable.zone, change, to_come=to_come)]
                its_own = ahead[entry.starts] if to_come else timetable
                notes += _notices_ahead(entry, its_own, ahead)
                yield _passage(entry, its_own, amended, notes) | {
                    "where": names.get(entry.scope, entry.scope.slug),
                    "address": address,
                    "starts": entry.starts if to_come else None,
                    "ends": entry.ends,
                    "replaced": change and {"starts": change.starts, "ends": change.ends},
                }


def _changes(timetable: Timetable, upcoming: Sequence[Upcoming]) -> list[Record]:
    """List the lines to come, soonest first, without those that only restate an entry."""
    held: dict[object, object] = {
        entry.identity: (entry.content, entry.ends) for entry in timetable.entries
    }
    changes = []
    for record in (record for each in upcoming for record in each.records):
        if held.get(record.identity) != (record.content, record.ends):
            held[record.identity] = (record.content, record.ends)
            changes.append(record)
    return changes


def _timetables_ahead(timetable: Timetable, later: Sequence[Record]) -> dict[datetime, Timetable]:
    """Give the timetable with the lines to come applied, for each time at which some start."""
    ahead = {}
    for starts, records in groupby(later, key=lambda each: each.starts):
        ahead[starts] = timetable = timetable.changed(records)
    return ahead


def _notice(entry: Entry[Any], timetable: Timetable) -> TableNotice:
    if gives_figures(entry.content) and entry.scope.kind != "rulebook":
        return table_notice(entry, timetable)
    return TableNotice(getattr(entry.content, "text", ""))


def _notices_ahead(
    entry: Entry[Content], timetable: Timetable, ahead: Mapping[datetime, Timetable]
) -> Iterator[str]:
    """Name each bulletin that will overtake an instruction's text while the copy is in use."""
    told = {each.bulletin.id for each in _notice(entry, timetable).conflicts}
    for starts, later in ahead.items() if gives_figures(entry.content) else ():
        stands = any(each.id == entry.id for each in later.rules)
        for each in _notice(entry, later).conflicts if stands else ():
            if each.bulletin.id not in told:
                told.add(each.bulletin.id)
                yield f"Changed by {each.bulletin.label} from {stamp(starts, timetable.zone)}."


def _address(page: str, entry: Entry[Content]) -> str:
    is_facts = isinstance(entry.content, Facts)  # they are the page's own heading
    return page if is_facts else f"{page}#{anchor(entry.scope, entry.key)}"


def _times(
    entry: Entry[Content], zone: ZoneInfo, change: Record | None, *, to_come: bool
) -> Iterator[str]:
    """Say when an entry starts, ends or gives way to `change`."""
    if to_come or entry.temporary:
        start = f" from {stamp(entry.starts, zone)}" if to_come else ""
        until = f" until {stamp(entry.ends, zone)}" if entry.ends else ""
        yield f"{entry.bulletin.label}{start}{until}."
    if change:
        done = "Changed" if change.content else "Removed"
        yield f"{done} by {change.bulletin.label} from {stamp(change.starts, zone)}."


def _passage(
    entry: Entry[Content], timetable: Timetable, amended: set[str], times: Iterable[str]
) -> _Passage:
    content, kind = entry.content, entry.scope.kind
    said, indexed = describe(content, timetable), index_entry(content, kind)
    numbers = list(rule_numbers(content, kind)) if isinstance(content, Rule) else []
    notes = [*(f"{each}." for each in said.remarks), *times]
    if isinstance(content, Rule) and not content.amends and amended.intersection(numbers):
        notes.append("This rule has been amended: search for its number.")
    notice = _notice(entry, timetable)
    conflicts = [f"{each.bulletin.label} {each.words}" for each in notice.conflicts]
    words = f"{indexed.title} {indexed.body}".replace(said.text or " ", " ")
    gives_speed = isinstance(content, Restriction) or "mph" in plain_words(said.in_full)
    return {
        "title": (content.name if isinstance(content, Facts) else "") or said.heading,
        "notes": " ".join(notes),
        **({"notice": [notice.heading, *conflicts]} if conflicts else {}),
        **_text_and_tables(notice.text),
        "words": f"{words} {SLOW_ORDER}" if entry.temporary and gives_speed else words,
        "numbers": [*numbers, plain_number(getattr(content, "number", ""))],
        "temporary": entry.temporary,
        "prominence": _PLACE_ONLY if isinstance(content, Feature) else indexed.prominence,
    }


def vocabulary(passages: Iterable[_Passage]) -> dict[str, list[str]]:
    """Sort the saved words by whether one alone is enough for a match, as the server does."""
    texts: list[str] = []
    for each in passages:
        texts += (each["title"], each["text"], each["words"])
        texts += (cell for table in each["tables"] for row in table["rows"] for cell in row)
    words = {word: word for word in plain_words(" ".join(texts))}
    stems = {word: word.removesuffix("ed").removesuffix("ly") for word in words}
    rare = PartialQuery.of((), words, stems, dict.fromkeys(words, 1)).rare
    return {"rare": sorted(rare), "common": sorted(words.keys() - rare)}


def _text_and_tables(markdown: str) -> _Passage:
    blocks = plain_blocks(markdown)
    prose = " ".join(each for each in blocks if isinstance(each, str))
    tables = [each._asdict() for each in blocks if isinstance(each, PlainTable)]
    return {"text": " ".join(prose.split()), "tables": tables}


def bulletin_passages(
    railroad: str, bulletins: Iterable[Source], now: datetime, zone: ZoneInfo
) -> Iterator[_Passage]:
    for each in bulletins:
        to_come = each.effective > now
        yield {
            "starts": each.effective if to_come else None,
            "ends": each.expires,
            "notes": f"Effective {stamp(each.effective, zone)}." if to_come else "",
            "title": index_bulletin(each).title.strip(),
            **_text_and_tables(each.text),
            "words": "bulletin",
            "address": links.bulletin_page(railroad, each.id),
        }
