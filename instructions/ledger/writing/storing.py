"""Writing a draft's entries to their tables. Callers hold the lock on the draft."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import starmap

from django.db import connection
from django.db.models import JSONField, Model

from instructions.domain.easings.carrying import CarriedLine
from instructions.domain.entry.contents import Content
from instructions.domain.proposals import Proposal
from instructions.models import DETAILS, Bulletin, Entry, Scope

_COLUMNS = (
    *("bulletin_id", "scope_id", "based_on", "key", "kind", "cancels", "starts", "ends"),
    "carried_past_id",
)


def store(bulletin: Bulletin, scope: Scope, proposals: Sequence[Proposal], based_on: int) -> None:
    """Store proposals in a draft, each in place of whatever the draft had for its key."""
    bulletin.entries.filter(scope=scope, key__in=[each.key for each in proposals]).delete()
    kinds = kinds_of(scope, (each.key for each in proposals if each.content is None))
    rows = []
    for each in proposals:
        kind = each.content.kind if each.content else kinds[each.key]
        own = (each.key, kind, each.content is None, each.starts, each.ends, None)
        rows.append(((bulletin.pk, scope.pk, based_on, *own), each.content))
    _insert(rows)


def store_carried(bulletin: Bulletin, lines: Sequence[CarriedLine], based_on: int) -> None:
    """Add the lines that carry a draft's lowerings past pending bulletins."""
    scopes = {scope.scope_name: scope.pk for scope in bulletin.scopes.all()}
    rows = []
    for line, past in lines:
        own = (line.key, line.kind, line.content is None, line.starts, line.ends, past.id)
        rows.append(((bulletin.pk, scopes[line.scope], based_on, *own), line.content))
    _insert(rows)


def _insert(rows: Sequence[tuple[Sequence[object], Content | None]]) -> None:
    """Insert entries, each given as its values of `_COLUMNS` and its content."""
    numbered = list(zip(_new_ids(len(rows)), rows, strict=True))
    _copy(Entry, ("id", *_COLUMNS), ((pk, *values) for pk, (values, _) in numbered))
    details = defaultdict(list)
    for pk, (_, content) in numbered:
        if content:
            details[content.kind].append((pk, content))
    for kind, contents in details.items():
        _store_details(DETAILS[kind], contents)


def _new_ids(count: int) -> list[int]:
    """Reserve ascending entry ids, since a draft's entries are listed in the order of their ids."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval(counter) FROM CAST(pg_get_serial_sequence(%s, 'id') AS regclass) "
            "counter, generate_series(1, %s)",
            [Entry._meta.db_table, count],
        )
        return sorted(pk for (pk,) in cursor.fetchall())


def _store_details(model: type[Model], contents: list[tuple[int, Content]]) -> None:
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    names = [field.name for field in fields]
    encoded = [field.name for field in fields if isinstance(field, JSONField)]

    def row(pk: int, content: Content) -> list[object]:
        values = content.written(by_name=True, whole=True)
        values |= {name: json.dumps(values[name]) for name in encoded if values[name] is not None}
        return [pk, *(values[name] for name in names)]

    _copy(model, ["entry_id", *names], starmap(row, contents))


def _copy(model: type[Model], columns: Iterable[str], rows: Iterable[Sequence[object]]) -> None:
    """Insert rows by COPY, since `bulk_create` would take a third of a large import's time."""
    listed = ", ".join(map(connection.ops.quote_name, columns))
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(f"COPY {model._meta.db_table} ({listed}) FROM STDIN") as copy,
    ):
        for row in rows:
            copy.write_row(row)


def kinds_of(scope: Scope, keys: Iterable[str]) -> dict[str, str]:
    """The kind of each of these keys that has ever been published here."""
    known = scope.entries.filter(key__in=list(keys), serial__isnull=False)
    return dict(known.values_list("key", "kind").distinct())
