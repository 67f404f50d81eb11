"""The first release's review at a single instant, now asking the review of the whole future."""

from dataclasses import dataclass, replace
from datetime import datetime

from instructions.domain.easings.finding import easings_between
from instructions.domain.entry.contents import Content, Restriction
from instructions.domain.entry.entries import Entry
from instructions.domain.timetables.changes import Change
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.reading.heads import LedgerHead
from instructions.ledger.writing.future_checks import read_future
from instructions.ledger.writing.review import Effect
from instructions.models import Entry as EntryRow


def eased(before: Timetable, after: Timetable) -> list[Change]:
    """List the restrictions eased. With no future to look at, only a lasting one can cover."""
    kept = {entry.identity for entry in before.entries}

    def counts(entry: Entry[Content]) -> bool:
        lasting = not entry.temporary and entry.starts <= entry.bulletin.effective
        return lasting or entry.identity in kept or not isinstance(entry.content, Restriction)

    found = easings_between(before, replace(after, entries=tuple(filter(counts, after.entries))))
    return [Change(each.before, each.after) for each in found if not each.in_words]


def effect_eased(self: Effect) -> list[Change]:
    own = self.scope.scope_name
    return [change for change in eased(self.before, self.after) if change.entry.scope == own]


@dataclass(frozen=True, slots=True)
class Without:
    bulletin_id: int
    entry_id: int | None = None


def timetable_without(head: LedgerHead, at: datetime, without: Without) -> Timetable:
    line = {"pk": without.entry_id} if without.entry_id else {}
    rows = EntryRow.objects.filter(bulletin=without.bulletin_id, **line)
    left_out = set(rows.values_list("pk", flat=True))
    return read_future(head, at, at, rows).without(lambda record: record.id in left_out).at(at)
