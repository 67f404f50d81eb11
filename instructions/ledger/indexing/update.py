"""Updates the search index, in the same transaction as each publication and each void."""

import json
from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.db import connection
from django.db.models import Case, F, OuterRef, Q, QuerySet, Subquery, When
from django.db.models.functions import Least

from instructions.domain.entry.entries import Record
from instructions.domain.search.index_terms import Indexed, index_bulletin, index_entry, plain_words
from instructions.models import Bulletin, Coverage, Entry, Passage, Publication

from ..reading import records, register

_BATCH = 2000

# The name of an entry's scope is among its words, so that "hill yard limits" narrows.
_ADD = """
    INSERT INTO instructions_passage (railroad_id, bulletin_id, scope_id, entry_id, serial, starts,
        over_at, settled, prominence, labels, title, words)
    SELECT bulletin.railroad_id, bulletin.id, entry.scope_id, entry.id, publication.serial,
        COALESCE(entry.in_force_from, bulletin.effective), entry.in_force_until, 0,
        new.prominence, new.labels, to_tsvector('english', new.title),
        setweight(to_tsvector('english', new.title), 'A')
            || setweight(to_tsvector('english', new.body), 'C')
            || to_tsvector('english', CASE WHEN scope.kind <> 'railroad'
                THEN translate(scope.slug || ' ' || scope.name, '-_/', '   ') ELSE '' END)
    FROM jsonb_to_recordset(%s::jsonb) AS new(
        bulletin bigint, entry bigint, prominence float, labels text[], title text, body text
    )
    JOIN instructions_bulletin bulletin ON bulletin.id = new.bulletin
    JOIN instructions_publication publication ON publication.id = bulletin.publication_id
    LEFT JOIN LATERAL (SELECT * FROM instructions_entry WHERE id = new.entry LIMIT 1) entry ON TRUE
    LEFT JOIN instructions_scope scope ON scope.id = entry.scope_id
"""

# An entry is over at its expiry, at its void, or when a permanent and unvoided one replaces it.
_SETTLE = """
    WITH touched AS MATERIALIZED (
        SELECT DISTINCT scope_id, key FROM instructions_entry WHERE bulletin_id = ANY(%(bulletins)s)
    ), ends AS MATERIALIZED (
        SELECT version.* FROM touched, LATERAL (
            SELECT entry.id, LEAST(
                entry.in_force_until,
                void.at,
                min(entry.in_force_from)
                    FILTER (WHERE entry.in_force_until IS NULL AND void.at IS NULL)
                    OVER (ORDER BY entry.in_force_from DESC, entry.serial DESC
                        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
            ) AS over_at
            FROM instructions_entry entry, LATERAL (
                SELECT min(at) AS at FROM instructions_publication
                WHERE action = 'void' AND bulletin_id = entry.bulletin_id
                    AND (entry_id IS NULL OR entry_id = entry.id)
            ) void
            WHERE entry.scope_id = touched.scope_id AND entry.key = touched.key
                AND entry.serial IS NOT NULL
        ) version
    ), moved AS MATERIALIZED (
        SELECT * FROM ends WHERE over_at IS DISTINCT FROM
            (SELECT over_at FROM instructions_passage WHERE entry_id = ends.id)
    )
    UPDATE instructions_passage SET over_at = moved.over_at, settled = %(serial)s
    FROM moved WHERE entry_id = moved.id
"""

_NEXT_CHANGE = """
    SELECT LEAST(
        (SELECT min(starts) FROM instructions_passage WHERE railroad_id = %s AND starts > %s),
        (SELECT min(over_at) FROM instructions_passage WHERE railroad_id = %s AND over_at > %s)
    )
"""


def add(bulletins: QuerySet[Bulletin], serial: int) -> None:
    """Index published bulletins, any number at once. `serial` is their railroad's last."""
    published = list(bulletins.select_related("publication"))
    now = max(filter(None, (bulletin.effective for bulletin in published)))
    _insert((each.pk, None, index_bulletin(each.source(now))) for each in published)
    ids = list(Entry.objects.filter(bulletin__in=published).order_by("pk").values_list("pk"))
    for start in range(0, len(ids), _BATCH):
        batch = [pk for (pk,) in ids[start : start + _BATCH]]
        lines = records.read(Entry.objects.filter(pk__in=batch).order_by("pk"), now)
        _insert((line.bulletin.id, line.id, _indexed(line)) for line in lines)
    _settle(published, serial)


def note_void(void: Publication) -> None:
    """Update the index after a void: what it voids is over, and what that replaced may be back."""
    _settle([void.bulletin], void.serial)


def _indexed(line: Record) -> Indexed:
    """Return what to index for a line. A cancel gets an empty row, for `next_change` to see."""
    return index_entry(line.content, line.scope.kind) if line.content else Indexed()


def _insert(rows: Iterable[tuple[int, int | None, Indexed]]) -> None:
    shaped = [
        {
            "bulletin": bulletin,
            "entry": entry,
            "prominence": indexed.prominence,
            "labels": sorted(indexed.labels),
            "title": " ".join(plain_words(indexed.title)),
            "body": " ".join(plain_words(indexed.body)),
        }
        for bulletin, entry, indexed in rows
    ]
    with connection.cursor() as cursor:
        cursor.execute(_ADD, [json.dumps(shaped)])


def _settle(bulletins: list[Bulletin], serial: int) -> None:
    ids = [bulletin.pk for bulletin in bulletins]
    with connection.cursor() as cursor:
        cursor.execute(_SETTLE, {"bulletins": ids, "serial": serial})
    headings = Q(bulletin__in=ids)
    if editions := [bulletin for bulletin in bulletins if bulletin.kind == "timetable"]:
        headings = Q(bulletin__in=[*ids, *_under(editions)])
    over_at = _bulletins_over(serial).filter(pk=OuterRef("bulletin")).values("over_at")
    Passage.objects.filter(headings, entry=None).update(over_at=Subquery(over_at), settled=serial)


def _under(editions: list[Bulletin]) -> QuerySet[Any]:
    """The bulletins that these editions may end, or, once withdrawn, may bring back."""
    scopes = Coverage.objects.filter(bulletin__in=editions).values("scope")
    shared = Bulletin.objects.filter(register.PERMANENT, coverage__scope__in=scopes)
    first = min(filter(None, (edition.effective for edition in editions)))
    headings = Passage.objects.filter(Q(over_at=None) | Q(over_at__gte=first), entry=None)
    return headings.filter(bulletin__in=shared).values_list("bulletin", flat=True)


def _bulletins_over(serial: int) -> QuerySet[Any]:
    """Bulletins with `over_at`: expired, void, incorporated, or with every line over."""
    void = records.whole_void(serial).values("at")
    edition = register.later_editions(serial).order_by("effective").values("effective")[:1]
    its_over = Passage.objects.filter(entry=OuterRef("pk")).values("over_at")
    lines = Entry.objects.filter(bulletin=OuterRef("pk")).annotate(over_at=Subquery(its_over))
    last_line = lines.order_by(F("over_at").desc(nulls_first=True)).values("over_at")[:1]
    outlived = Case(
        When(kind="track_bulletin", then=Subquery(last_line)),
        When(register.PERMANENT, then=Subquery(edition)),
    )
    return Bulletin.objects.annotate(over_at=Least("expires", Subquery(void), outlived))


def next_change(railroad_id: int, at: datetime) -> datetime | None:
    """Return the next time after `at` when anything on the railroad starts or ends."""
    with connection.cursor() as cursor:
        cursor.execute(_NEXT_CHANGE, [railroad_id, at] * 2)
        change: datetime | None = cursor.fetchone()[0]
    return change
