"""Years of bulletins on every subdivision.

Publishing a million entries would take hours. So one subdivision of a second railroad lives
through those years by the ledger's own functions, and SQL copies its rows to all the others.
"""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.db import connection
from django.db.models import Max, Model

from benchmarks.geography import CURVES, Json, curve, rule, slug
from instructions.exchange.bulletin_file import read_document
from instructions.ledger.writing import voiding
from instructions.ledger.writing.loading import load_published
from instructions.models import DETAILS, Bulletin, Coverage, Entry, Passage, Publication, Railroad
from portal.postgres.triggers import triggers_suspended

PATTERN = "pattern"
_ROUNDS_A_YEAR = 10  # of 15 or 16 entries each
_OPEN_SLOW_ORDERS = 9


def publish(document: Json, now: datetime) -> Bulletin:
    return load_published(read_document(document, now), now).bulletin


def live_through(began: datetime, years: int) -> None:
    """On the pattern: slow orders voided, work limits expired, general orders and editions."""
    chance, step = random.Random(1), timedelta(days=365 / _ROUNDS_A_YEAR)
    for number in range(years * _ROUNDS_A_YEAR):
        now = began + number * step + timedelta(days=1)
        if number % _ROUNDS_A_YEAR == _ROUNDS_A_YEAR // 2:
            publish(_bulletin("timetable"), now)
        now += timedelta(days=1)
        slow = publish(_track_bulletin("A", 5, chance, mph=25, name="Track condition"), now)
        now += timedelta(days=1)
        lines = 5 if number % 3 else 6
        work = _track_bulletin("B", lines, chance, work_limits=True, in_charge="Track foreman")
        publish(work | {"expires": (now + timedelta(hours=10)).isoformat()}, now)
        curves = [curve(index, chance) for index in chance.sample(range(CURVES), 4)]
        rules = [rule(chance.randrange(10), chance, 0)]
        now += timedelta(days=1)
        publish(_bulletin("general_order", restrictions=curves, rules=rules), now)
        voiding.void(slow, by=None, now=now + timedelta(days=20), reason="Repaired", confirmed=True)
    for number in range(_OPEN_SLOW_ORDERS):
        now = began + timedelta(days=365 * years - 10 + number)
        publish(_track_bulletin("A", 1, chance, mph=10, name="Defective rail"), now)


def _bulletin(kind: str, **lists: list[Json]) -> Json:
    subdivisions = [{"slug": slug(0), **lists}]
    return {"railroad": PATTERN, "kind": kind, "effective": "now", "subdivisions": subdivisions}


def _track_bulletin(form: str, lines: int, chance: random.Random, **says: object) -> Json:
    starts = chance.sample(range(99), lines)
    rows = [{"from": f"{start}.2", "to": f"{start}.9", **says} for start in starts]
    return _bulletin("track_bulletin", restrictions=rows) | {"form": form}


def copy_to(railroad: Railroad) -> None:
    """Each act is repeated on every subdivision in turn, so a subdivision's rows lie scattered."""
    count = railroad.scopes.filter(kind="subdivision").count()
    models: tuple[type[Model], ...] = (Publication, Bulletin, Coverage, Entry, Passage)
    after = {model: model._default_manager.aggregate(n=Max("pk"))["n"] for model in models[1:]}

    def spread(column: str, first: int) -> str:
        return f"{first} + source.{column} * {count} + target.number"

    serial = railroad.publications.count()
    bulletin, entry = (spread(f"{m._meta.model_name}_id", after[m]) for m in (Bulletin, Entry))
    moved = {"railroad_id": str(railroad.pk), "scope_id": "target.id"}
    moved |= {"bulletin_id": bulletin, "entry_id": entry}
    # The pattern's first edition, which is not copied, has its first serial.
    moved |= {"serial": spread("serial", serial + 1 - 2 * count)}
    moved["settled"] = f"GREATEST({spread('settled', serial + 1 - 2 * count)}, 0)"
    number = spread("sequence", serial)
    acts = f"SELECT id FROM instructions_bulletin WHERE {_LATER}"
    with triggers_suspended(), connection.cursor() as cursor, _unindexed(*models):
        cursor.execute("SET LOCAL session_replication_role = replica")  # no foreign key checks
        cursor.execute(_TARGETS, [railroad.pk])
        for model in models:
            own = moved | {"id": spread("id", after.get(model, 0))}
            if model is Publication:
                own["id"] = _publication("id")
            elif model is Bulletin:
                own |= {"publication_id": _publication("publication_id")}
                own |= {"sequence": number, "number": f"({number})::text"}
            cursor.execute(_copy(model, own, "id" if model is Bulletin else "bulletin_id", acts))
        lines = f"SELECT id FROM instructions_entry WHERE bulletin_id IN ({acts})"
        for detail in DETAILS.values():
            cursor.execute(_copy(detail, moved, "entry_id", lines))
        for statement in _FINISHING:
            cursor.execute(statement, {"railroad": railroad.pk})
        for model in models[1:]:
            table = model._meta.db_table
            cursor.execute(
                f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), max(id)) FROM {table}"
            )


_PATTERN = f"(SELECT id FROM instructions_railroad WHERE slug = '{PATTERN}')"
_LATER = f"railroad_id = {_PATTERN} AND NOT (kind = 'timetable' AND number = '1')"
_TARGETS = """
    CREATE TEMPORARY TABLE target ON COMMIT DROP AS
    SELECT id, row_number() OVER (ORDER BY id) - 1 AS number FROM instructions_scope
    WHERE railroad_id = %s AND kind = 'subdivision'
"""
_FINISHING = (
    """UPDATE instructions_scope scope SET latest_id = latest.id FROM (
        SELECT DISTINCT ON (scope_id) scope_id, publication.id
        FROM instructions_publication publication JOIN instructions_coverage USING (bulletin_id)
        WHERE railroad_id = %(railroad)s ORDER BY scope_id, serial DESC
    ) latest WHERE scope.id = latest.scope_id""",
    """UPDATE instructions_railroad SET latest_id = (
        SELECT id FROM instructions_publication WHERE railroad_id = %(railroad)s
        ORDER BY serial DESC LIMIT 1
    ) WHERE id = %(railroad)s""",
    # What the copied orders replaced is over, for search.
    f"""UPDATE instructions_passage passage SET over_at = replaced.at FROM (
        SELECT entry.id, later.at FROM instructions_entry entry
        JOIN instructions_bulletin first ON first.id = bulletin_id AND first.kind = 'timetable'
        JOIN target ON target.id = scope_id
        JOIN (SELECT key, min(in_force_from) AS at FROM instructions_entry
            WHERE bulletin_id IN (SELECT id FROM instructions_bulletin WHERE {_LATER})
            GROUP BY key) later USING (key)
    ) replaced WHERE passage.entry_id = replaced.id""",
)


def _publication(column: str) -> str:
    return f"md5(source.{column}::text || target.number)::uuid"


def _copy(model: type[Model], changed: dict[str, str], column: str, among: str) -> str:
    names = [str(field.column) for field in model._meta.concrete_fields]
    values = [changed.get(name, f'source."{name}"') for name in names]
    listed = ", ".join(f'"{name}"' for name in names)
    return (
        f"INSERT INTO {model._meta.db_table} ({listed}) SELECT {', '.join(values)} "
        f"FROM {model._meta.db_table} source, target WHERE source.{column} IN ({among}) "
        f"ORDER BY source.{column}, target.number"
    )


@contextmanager
def _unindexed(*models: type[Model]) -> Iterator[None]:
    """An index is built far faster than it is grown."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT indexname, indexdef FROM pg_indexes "
            "WHERE tablename = ANY(%s) AND indexdef NOT LIKE 'CREATE UNIQUE%%'",
            [[model._meta.db_table for model in models]],
        )
        indexes = cursor.fetchall()
        for name, _ in indexes:
            cursor.execute(f"DROP INDEX {name}")
        yield
        cursor.execute("SET LOCAL maintenance_work_mem = '512MB'")
        for _, definition in indexes:
            cursor.execute(definition)
