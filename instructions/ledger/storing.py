"""Writing a draft's entries to their tables. Callers hold the lock on the draft."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from instructions.domain.manuscript import Proposal
from instructions.models import DETAILS, Bulletin, Entry, Scope

_BATCH = 1000


def store(bulletin: Bulletin, scope: Scope, proposals: Sequence[Proposal], based_on: int) -> None:
    """Each proposal takes the place of whatever the draft had for its key."""
    bulletin.entries.filter(scope=scope, key__in=[each.key for each in proposals]).delete()
    kinds = kinds_of(scope, (each.key for each in proposals if each.content is None))
    rows = [
        Entry(
            bulletin=bulletin,
            scope=scope,
            key=each.key,
            kind=each.content.kind if each.content else kinds[each.key],
            cancels=each.content is None,
            starts=each.starts,
            ends=each.ends,
            based_on=based_on,
        )
        for each in proposals
    ]
    Entry.objects.bulk_create(rows, _BATCH)
    details = defaultdict(list)
    for row, proposal in zip(rows, proposals, strict=True):
        if proposal.content:
            columns = proposal.content.written(by_name=True, whole=True)
            details[row.kind].append(DETAILS[row.kind](entry=row, **columns))
    for kind, batch in details.items():
        DETAILS[kind]._default_manager.bulk_create(batch, _BATCH)


def kinds_of(scope: Scope, keys: Iterable[str]) -> dict[str, str]:
    """The kind of each of these keys that has ever been published here."""
    known = scope.entries.filter(key__in=list(keys), serial__isnull=False)
    return dict(known.values_list("key", "kind").distinct())
