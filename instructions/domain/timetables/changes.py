"""What differs between two timetables, and between two texts."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Literal

from ..entry.contents import Content, Restriction
from ..entry.entries import Entry


@dataclass(frozen=True, slots=True)
class Change:
    before: Entry[Content] | None
    after: Entry[Content] | None

    @property
    def action(self) -> Literal["added", "changed", "removed"]:
        return "added" if self.before is None else "removed" if self.after is None else "changed"

    @property
    def entry(self) -> Entry[Content]:
        entry = self.after or self.before
        assert entry is not None
        return entry


def compare(before: Iterable[Entry[Content]], after: Iterable[Entry[Content]]) -> list[Change]:
    """List the added, changed and removed entries, restrictions first. Restating is no change."""
    old = {entry.identity: entry for entry in before}
    changes = []
    for entry in after:
        was = old.pop(entry.identity, None)
        if was is None or (was.content, was.ends) != (entry.content, entry.ends):
            changes.append(Change(was, entry))
    changes += [Change(entry, None) for entry in old.values()]
    return sorted(changes, key=lambda change: not isinstance(change.entry.content, Restriction))


def changed_words(before: str, after: str) -> list[tuple[Literal["same", "old", "new"], str]]:
    old, new = (re.findall(r"\s*(?:\w+(?:[.,+:]\w+)*|\S)", text) for text in (before, after))
    marked: list[tuple[Literal["same", "old", "new"], str]] = []
    matcher = SequenceMatcher(None, old, new, autojunk=len(new) > 2000)
    for tag, old_from, old_to, new_from, new_to in matcher.get_opcodes():
        removed, added = "".join(old[old_from:old_to]), "".join(new[new_from:new_to])
        marked += [("same", added)] if tag == "equal" else [("old", removed), ("new", added)]
    return [(mark, words) for mark, words in marked if words]
