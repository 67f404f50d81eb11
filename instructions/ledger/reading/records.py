"""Queries over published entries, and their rows as domain values."""

import sys
from collections.abc import Iterable
from dataclasses import MISSING, fields
from datetime import UTC, datetime
from typing import Any

from django.db.models import F, JSONField, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.expressions import RawSQL
from django.db.models.functions import Coalesce
from django.db.models.lookups import GreaterThan

from instructions.domain.entry.contents import KINDS, Content
from instructions.domain.entry.entries import Record, ScopeName, Source
from instructions.models import DETAILS, Bulletin, Entry, Publication

# An entry's row in its typed table, so that every kind comes back from one query.
_CONTENT = "CASE instructions_entry.kind {} END".format(
    " ".join(
        f"WHEN '{kind}' THEN (SELECT to_jsonb(detail) - 'entry_id' "  # noqa: S608 - table names
        f"FROM {model._meta.db_table} detail WHERE detail.entry_id = instructions_entry.id)"
        for kind, model in DETAILS.items()
    )
)
_BLANK: dict[str, dict[str, object]] = {
    kind: {field.name: [] if field.default == () else field.default for field in fields(shape)}
    for kind, shape in KINDS.items()
}
_NEVER = datetime.max.replace(tzinfo=UTC)


def voids(serial: int) -> QuerySet[Publication]:
    return Publication.objects.filter(action=Publication.Action.VOID, serial__lte=serial)


def whole_void(serial: int, bulletin: str = "pk") -> QuerySet[Publication]:
    """Return a subquery of the void, if any, of the whole bulletin that the outer query names."""
    return voids(serial).filter(bulletin=OuterRef(bulletin), entry=None)


def published(serial: int) -> QuerySet[Entry]:
    """The entries known once publication `serial` was made, each with its `voided_at`.

    Bounding every query by one serial gives them all the same view of the ledger, whatever is
    published while they run.
    """
    its_voids = voids(serial).filter(
        Q(entry=None) | Q(entry=OuterRef("pk")), bulletin=OuterRef("bulletin")
    )
    voided_at = Subquery(its_voids.order_by("at").values("at")[:1])
    return Entry.objects.filter(serial__lte=serial).annotate(voided_at=voided_at)


def not_over(entries: QuerySet[Entry], at: datetime) -> QuerySet[Entry]:
    """Filter entries to those that are neither expired nor voided at `at`."""
    return entries.filter(Q(in_force_until=None) | Q(in_force_until__gt=at)).filter(
        unless_voided_by(at)
    )


def unless_voided_by(at: datetime | F) -> Q:
    """Match rows not voided by `at`, in one comparison so that Postgres finds each void once."""
    return Q(GreaterThan(Coalesce("voided_at", Value(_NEVER)), at))


def winners(entries: QuerySet[Entry], at: datetime) -> QuerySet[Any]:
    """For each key, the entry in force: the latest to take effect, then the latest published.

    Cancels are among them. Filter `entries` only by what all of a key's versions share.
    """
    return (
        not_over(entries.filter(in_force_from__lte=at), at)
        .order_by("scope_id", "key", "-in_force_from", "-serial")
        .distinct("scope_id", "key")
    )


def read(entries: QuerySet[Entry], now: datetime) -> list[Record]:
    """Read rows as records, in the query's order. `now` is when an undated draft takes effect."""
    extra = ["voided_at"] if "voided_at" in entries.query.annotations else []
    return _records(_rows(entries, *extra), now)


def read_winners(entries: QuerySet[Entry], at: datetime) -> list[Record]:
    """Read the entry in force for each key, without fetching the content of the other versions."""
    won: dict[int, datetime | None] = dict(winners(entries, at).values_list("pk", "voided_at"))
    if not won:
        return []
    chosen = Entry.objects.filter(pk__in=RawSQL("SELECT unnest(%s::bigint[])", [list(won)]))
    rows = {row["id"]: row for row in _rows(chosen)}
    return _records([rows[pk] | {"voided_at": void} for pk, void in won.items()], at)


def replaced_by(lines: QuerySet[Entry], serial: int, at: datetime) -> dict[object, Record]:
    """Map the identity of each line to what its key said at `at`, as known at `serial`."""
    earlier = published(serial).filter(scope__in=lines.values("scope"), key__in=lines.values("key"))
    return {record.identity: record for record in read_winners(earlier, at) if record.content}


def _rows(entries: QuerySet[Entry], *extra: str) -> list[dict[str, Any]]:
    return list(
        entries.annotate(content=RawSQL(_CONTENT, (), JSONField())).values(  # noqa: S611
            *("id", "key", "kind", "cancels", "content", "bulletin_id", "scope__kind"),
            *("scope__slug", "starts", "ends", "in_force_from", "in_force_until"),
            *("carried_past_id", *extra),
        )
    )


def _records(rows: list[dict[str, Any]], now: datetime) -> list[Record]:
    bulletins = sources({row["bulletin_id"] for row in rows}, now)
    scopes = {(row["scope__kind"], row["scope__slug"]) for row in rows}
    names = {scope: ScopeName(*scope) for scope in scopes}
    return [
        _record(row, names[row["scope__kind"], row["scope__slug"]], bulletins[row["bulletin_id"]])
        for row in rows
    ]


def sources(ids: Iterable[int], now: datetime) -> dict[int, Source]:
    bulletins = Bulletin.objects.filter(pk__in=ids).select_related("publication")
    return {bulletin.pk: bulletin.source(now) for bulletin in bulletins}


def _content(kind: str, columns: dict[str, Any]) -> Content:
    """Build content from its columns, skipping defaults, which need no validation."""
    blank = _BLANK[kind]
    filled = {name: value for name, value in columns.items() if value != blank.get(name, MISSING)}
    return KINDS[kind].read(filled, by_name=True)


def _record(row: dict[str, Any], scope: ScopeName, bulletin: Source) -> Record:
    # A row that cannot be read raises: a restriction is never skipped.
    content = None if row["cancels"] else _content(row["kind"], row["content"])
    starts, ends = row["in_force_from"], row["in_force_until"]
    if starts is None:
        starts = max(filter(None, (row["starts"], bulletin.effective)))
        ends = min(filter(None, (row["ends"], bulletin.expires)), default=None)
    if starts == bulletin.effective:
        starts = bulletin.effective  # one object for all its lines: a worker holds many
    return Record(
        id=row["id"],
        key=sys.intern(row["key"]),  # the same few recur on every subdivision
        kind=row["kind"],
        scope=scope,
        content=content,
        bulletin=bulletin,
        starts=starts,
        ends=ends,
        voided_at=row.get("voided_at"),
        carried=row["carried_past_id"] is not None,
    )
