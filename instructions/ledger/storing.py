"""Writing a draft's entries to their tables. Callers hold the lock on the draft."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db import connection
from django.db.models import JSONField, Model

from instructions.domain.contents import Content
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
            details[row.kind].append((row.pk, proposal.content))
    for kind, contents in details.items():
        _copy(DETAILS[kind], contents)


def _copy(model: type[Model], contents: list[tuple[int, Content]]) -> None:
    """By COPY: `bulk_create` took a third of a large import's time over these wide rows."""
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    names = [field.name for field in fields]
    encoded = [field.name for field in fields if isinstance(field, JSONField)]
    columns = ", ".join(map(connection.ops.quote_name, ["entry_id", *names]))
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(f"COPY {model._meta.db_table} ({columns}) FROM STDIN") as copy,
    ):
        for pk, content in contents:
            row = content.written(by_name=True, whole=True)
            row |= {name: json.dumps(row[name]) for name in encoded if row[name] is not None}
            copy.write_row([pk, *(row[name] for name in names)])


def kinds_of(scope: Scope, keys: Iterable[str]) -> dict[str, str]:
    """The kind of each of these keys that has ever been published here."""
    known = scope.entries.filter(key__in=list(keys), serial__isnull=False)
    return dict(known.values_list("key", "kind").distinct())
