"""Queries the search index for candidates, of which `entries_in_force` keeps those in force."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import OuterRef, Subquery

from instructions.domain.entry.contents import Content
from instructions.domain.entry.entries import Entry
from instructions.domain.entry.times import Moment
from instructions.domain.search.index_terms import SLOW_ORDER
from instructions.domain.search.partial import Held
from instructions.domain.search.query import QueryTerms

from ..reading import records
from ..reading.heads import LedgerHead

# A common word is in tens of thousands of entries. Only so many are ranked for each way of
# matching, so those with the number or the title asked for are never crowded out.
MOST_RANKED = 1000
_MOST_COUNTED = 50

# A passage's entry and bulletin. A bulletin's own heading has no entry.
_Key = tuple[int | None, int]


@dataclass(frozen=True, slots=True)
class SearchScope:
    """What a search covers: one railroad at one moment, or with `scopes` only those scopes."""

    head: LedgerHead
    at: datetime
    known: int
    scopes: tuple[int, ...] | None = None
    headings: bool = True  # whether bulletins themselves may be found

    @classmethod
    def of(cls, head: LedgerHead, moment: Moment) -> "SearchScope":
        """Cover the whole railroad, or for any other head the scopes that its page shows."""
        whole = head.scope.kind == "railroad"
        scopes = None if whole else tuple(stamp.scope_id for stamp in head.stamps)
        return cls(head, head.at(moment), head.known(moment), scopes, head.scope.kind != "rulebook")

    def parameters(self) -> dict[str, Any]:
        return {
            "railroad": self.head.railroad.pk,
            "at": self.at,
            "known": self.known,
            "scopes": None if self.scopes is None else list(self.scopes),
            "headings": self.headings,
        }


class Candidate(NamedTuple):
    score: float
    entry_id: int | None
    bulletin_id: int
    labels: list[str]  # those of the question's that it has


def _fetch(sql: str, parameters: Mapping[str, Any]) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return list(cursor.fetchall())


def _matching(test: str) -> str:
    """Build SQL for the current passages that pass `test`, in two halves with an index each."""
    passages = f"""
        SELECT * FROM instructions_passage
        WHERE {test} AND railroad_id = %(railroad)s AND starts <= %(at)s AND serial <= %(known)s
            AND (%(scopes)s::bigint[] IS NULL OR scope_id = ANY(%(scopes)s::bigint[])
                OR (entry_id IS NULL AND %(headings)s))
    """  # noqa: S608 - `test` is this module's own
    return (
        f"{passages} AND over_at IS NULL UNION ALL "
        f"{passages} AND over_at IS NOT NULL AND (over_at > %(at)s OR settled > %(known)s)"
    )


_LABELLED = "labels && %(labels)s::text[]"
_BESIDE = f"{_LABELLED} AND (%(beside)s = '' OR words @@ NULLIF(%(beside)s, '')::tsquery)"
# MATERIALIZED hides the limit from the planner, which would otherwise read the table from its
# oldest row in the hope of reaching the limit soon. Equal scores keep the ledger's order: the
# index's own depends on the plan that wrote it.
_RANKED = f"""
    WITH by_label AS MATERIALIZED ({_matching(_BESIDE)}),
        by_title AS MATERIALIZED ({_matching("title @@ %(every)s::tsquery")}),
        by_words AS MATERIALIZED ({_matching("words @@ %(every)s::tsquery")}),
        found AS (
            SELECT DISTINCT ON (id) * FROM (
                (SELECT *, 0 AS way FROM by_label LIMIT %(most)s)
                UNION ALL (SELECT *, 1 FROM by_title LIMIT %(most)s)
                UNION ALL (SELECT *, 2 FROM by_words LIMIT %(most)s)
            ) every_way ORDER BY id, way
        )
    SELECT prominence
            + COALESCE((title @@ %(every)s::tsquery)::int * 2, 0)
            + COALESCE((words @@ %(phrase)s::tsquery)::int * 0.7, 0)
            + COALESCE(ts_rank(title, %(any)s::tsquery, 2) * 20, 0)
            + COALESCE(ts_rank(words, %(any)s::tsquery) * 3, 0),
        entry_id, bulletin_id,
        CASE WHEN way = 0
            THEN ARRAY(SELECT each FROM unnest(%(labels)s::text[]) each WHERE each = ANY(labels))
            ELSE '{{}}'
        END
    FROM found ORDER BY bulletin_id, entry_id NULLS FIRST
"""  # noqa: S608


def ranked(
    reach: SearchScope, terms: QueryTerms, labels: Mapping[str, float], beside: str
) -> list[Candidate]:
    """Score the passages that have every term, or one of the labels and the terms `beside` it."""
    asked = {name: query or None for name, query in terms._asdict().items()}
    more = {"labels": list(labels), "beside": beside, "most": MOST_RANKED}
    return [
        Candidate(score + max((labels[each] for each in held), default=0), pk, bulletin, held)
        for score, pk, bulletin, held in _fetch(_RANKED, reach.parameters() | asked | more)
    ]


# The index does not say what is temporary, so the ledger is asked.
_SLOW_ORDERS = f"""
    WITH speeds AS MATERIALIZED ({_matching("words @@ to_tsquery('english', 'restriction | mph')")})
    SELECT speeds.entry_id, speeds.bulletin_id FROM speeds
    JOIN instructions_entry entry ON entry.id = speeds.entry_id
    JOIN instructions_bulletin bulletin ON bulletin.id = speeds.bulletin_id
    WHERE (entry.in_force_until IS NOT NULL OR bulletin.kind = 'track_bulletin')
        AND (entry.kind = 'restriction' OR speeds.words @@ 'mph'::tsquery)
        AND (speeds.words || to_tsvector('english', %(implied)s)) @@ %(every)s::tsquery
    ORDER BY speeds.bulletin_id, speeds.entry_id LIMIT %(most)s
"""  # noqa: S608


def slow_orders(reach: SearchScope, terms: QueryTerms, score: float) -> list[Candidate]:
    """Find the temporary speeds that have every term, once they are called what they are."""
    asked = {"every": terms.every or None, "implied": SLOW_ORDER, "most": MOST_RANKED}
    rows = _fetch(_SLOW_ORDERS, reach.parameters() | asked)
    return [Candidate(score, entry, bulletin, []) for entry, bulletin in rows]


def bulletins_to_come(reach: SearchScope, labels: Iterable[str]) -> list[int]:
    """Find the bulletins with one of these labels that are published, and take effect later."""
    rows = _fetch(
        f"SELECT bulletin_id FROM instructions_passage WHERE {_LABELLED} "  # noqa: S608
        "AND railroad_id = %(railroad)s AND entry_id IS NULL "
        "AND starts > %(at)s AND serial <= %(known)s",
        reach.parameters() | {"labels": list(labels)},
    )
    return [pk for (pk,) in rows]


def matched(reach: SearchScope, terms: Iterable[str], labels: Collection[str] = ()) -> set[str]:
    """Return the terms that some passage has. With `labels`, it must have one of those too."""
    passages = _matching("words @@ term::tsquery" + (f" AND {_LABELLED}" if labels else ""))
    rows = _fetch(
        "SELECT term FROM unnest(%(terms)s::text[]) term "  # noqa: S608
        f"WHERE EXISTS (WITH found AS MATERIALIZED ({passages}) SELECT FROM found)",
        reach.parameters() | {"terms": list(terms), "labels": list(labels)},
    )
    return {term for (term,) in rows}


_COUNTS = f"""
    SELECT term, (
        WITH found AS MATERIALIZED ({_matching("words @@ term::tsquery")})
        SELECT count(*) FROM (SELECT FROM found LIMIT %(most)s) some_found
    ) FROM unnest(%(terms)s::text[]) term
"""  # noqa: S608
_HELD = """
    WITH asked AS MATERIALIZED (
        SELECT n::int - 1 AS n, term::tsquery
        FROM unnest(%(terms)s::text[]) WITH ORDINALITY AS each(term, n)
    )
    SELECT entry_id, bulletin_id,
        ARRAY(SELECT n FROM asked WHERE words @@ term),
        ARRAY(SELECT n FROM asked WHERE title @@ term)
    FROM instructions_passage
    WHERE entry_id = ANY(%(entries)s::bigint[])
        OR (entry_id IS NULL AND bulletin_id = ANY(%(bulletins)s::bigint[]))
"""


def passage_counts(reaches: Sequence[SearchScope], terms: Collection[str]) -> Counter[str]:
    """Count the passages that have each term, up to 50 in each scope."""
    counts: Counter[str] = Counter()
    asked = {"terms": list(set(terms)), "most": _MOST_COUNTED}
    for reach in reaches if terms else ():
        counts.update(dict(_fetch(_COUNTS, reach.parameters() | asked)))
    return counts


def terms_held(passages: Collection[_Key], terms: Iterable[str]) -> dict[_Key, Held]:
    """Tell which of the terms each of these passages has."""
    listed = list(terms)
    asked = {
        "terms": listed,
        "entries": [entry for entry, _ in passages if entry],
        "bulletins": [bulletin for entry, bulletin in passages if not entry],
    }
    return {
        (entry, bulletin): Held(*(frozenset(listed[n] for n in each) for each in places))
        for entry, bulletin, *places in _fetch(_HELD, asked)
    }


def entries_with(reach: SearchScope, terms: str, most: int) -> list[Entry[Content]]:
    """Read a few of the entries in force that match a `tsquery`."""
    rows = _fetch(
        f"WITH found AS MATERIALIZED ({_matching('words @@ %(terms)s::tsquery')}) "  # noqa: S608
        "SELECT entry_id FROM found WHERE entry_id IS NOT NULL LIMIT %(most)s",
        reach.parameters() | {"terms": terms, "most": most},
    )
    return entries_in_force(reach, [pk for (pk,) in rows])


def in_titles(reach: SearchScope, stems: Collection[str]) -> set[str]:
    """Return those of these stems that occur in a title, in one query however many there are."""
    rows = _fetch(
        f"WITH found AS MATERIALIZED ({_matching('title @@ %(any)s::tsquery')}) "  # noqa: S608
        "SELECT DISTINCT unnest(tsvector_to_array(title)) "
        "FROM (SELECT title FROM found LIMIT %(most)s) some_found",
        reach.parameters() | {"any": " | ".join(f"'{s}'" for s in stems), "most": MOST_RANKED},
    )
    return {stem for (stem,) in rows if stem in stems}


def labelled(
    reach: SearchScope, labels: Iterable[str], most: int | None = None
) -> list[Entry[Content]]:
    """Find every entry in force that has one of these labels, in the order written."""
    rows = _fetch(
        f"WITH found AS MATERIALIZED ({_matching(_LABELLED)}) "  # noqa: S608
        "SELECT entry_id FROM found WHERE entry_id IS NOT NULL LIMIT %(most)s",
        reach.parameters() | {"labels": list(labels), "most": most},
    )
    return entries_in_force(reach, [pk for (pk,) in rows])


def entries_in_force(reach: SearchScope, entry_ids: Sequence[int]) -> list[Entry[Content]]:
    """Read those of these entries that are in force."""
    if not entry_ids:
        return []
    published = records.published(reach.known)
    versions = published.filter(scope=OuterRef("scope"), key=OuterRef("key"))
    winner = records.winners(versions, reach.at).values("pk")[:1]
    rows = published.filter(pk__in=entry_ids, pk=Subquery(winner))
    found = records.read(rows.order_by("pk"), reach.at)
    return [entry for record in found if (entry := record.entry)]


def stems(words: Iterable[str]) -> dict[str, str]:
    """Map each word to its stem in the index. Stop words are left out."""
    sql = "SELECT w, tsvector_to_array(to_tsvector('english', w)) FROM unnest(%(words)s::text[]) w"
    return {word: found[0] for word, found in _fetch(sql, {"words": list(words)}) if found}
