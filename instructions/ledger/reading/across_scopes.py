"""What is in force now in many scopes at once, for lists that the database sorts and pages."""

from collections.abc import Collection
from datetime import datetime

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import BooleanField, F, Func, Max, Q, QuerySet

from instructions.domain.entry.contents import FACTS_KEY, Facts
from instructions.domain.entry.times import CLOCK_SKEW
from instructions.domain.timetables.timetable import Timetable
from instructions.models import Entry, Passage, Scope

from . import records

# Each railroad has its own serials. One statement sees one state of them all, so needs no bound.
_ANY_SERIAL = 2**63 - 1


class _IsAnyOf(Func):
    """`x = ANY(array)`. Unlike with `IN`, Postgres always looks each one up in the index."""

    template = "%(expressions)s)"
    arg_joiner = " = ANY("
    output_field = BooleanField()


def present_instant(scopes: QuerySet[Scope], now: datetime) -> datetime:
    """Return `now`, or the time of a later publication by a faster clock, as `LedgerHead.at`."""
    credible = scopes.filter(latest__at__lte=now + CLOCK_SKEW)
    return max(now, credible.aggregate(last=Max("latest__at"))["last"] or now)


def ids_in_force(scopes: QuerySet[Scope], kind: str, at: datetime) -> list[int]:
    """List the entries of one kind that are in force in these scopes, in one query.

    The search index passes over history that has ended for good, and `records.winners` decides
    among the rest. All of a key's versions share its kind.
    """
    open_ended = Passage.objects.filter(
        Q(over_at=None) | Q(over_at__gt=at),
        railroad__in=scopes.values("railroad"),
        scope__in=scopes,
    )
    proposed = _IsAnyOf(F("pk"), ArraySubquery(open_ended.values("entry")))
    versions = records.published(_ANY_SERIAL).filter(proposed, kind=kind)
    found = records.winners(versions, at).values_list("pk", "cancels")
    return [pk for pk, cancels in found if not cancels]


def facts_in_force(scopes: Collection[Scope], at: datetime) -> dict[int, Facts]:
    """Map each scope's id to its facts, with what it inherits from its division and railroad."""
    railroads = {scope.railroad_id for scope in scopes}
    systems = Scope.objects.filter(railroad__in=railroads, kind="railroad")
    system_of = dict(systems.values_list("railroad", "pk"))
    chains = {
        scope: [scope.pk]
        if scope.kind in ("railroad", "rulebook")
        else [scope.pk, scope.division_id, system_of.get(scope.railroad_id)]
        for scope in scopes
    }
    wanted = {pk for chain in chains.values() for pk in chain if pk}
    rows = records.published(_ANY_SERIAL).filter(scope__in=wanted, key=FACTS_KEY)
    scope_of = dict(records.winners(rows, at).values_list("pk", "scope"))
    read = records.read(Entry.objects.filter(pk__in=scope_of), at)
    headings = {scope_of[record.id]: record.entry for record in read}
    return {
        scope.pk: Timetable(
            railroad=scope.railroad.slug,
            scope=scope.scope_name,
            railroad_zone=scope.railroad.zone,
            entries=tuple(filter(None, map(headings.get, chain))),
        ).facts
        for scope, chain in chains.items()
    }
