"""A railroad's subdivisions, divisions and rulebooks, as they were named at a moment."""

from dataclasses import dataclass
from datetime import datetime

from instructions.domain.contents import FACTS_KEY, Facts
from instructions.domain.entries import ScopeName
from instructions.domain.times import Moment
from instructions.models import Scope

from . import records
from .heads import Head
from .in_force import not_in_effect


@dataclass(frozen=True, slots=True)
class Listing:
    id: int
    scope: ScopeName
    facts: Facts
    division: str | None
    since: datetime

    @property
    def slug(self) -> str:
        return self.scope.slug

    @property
    def name(self) -> str:
        return self.facts.name


def directory(head: Head, moment: Moment) -> list[Listing]:
    """Every scope in effect, in the order in which the railroad first listed them."""
    at = head.at(moment)
    scopes = Scope.objects.filter(railroad=head.railroad).exclude(kind="railroad")
    rows = records.published(head.known(moment)).filter(scope__in=scopes, key=FACTS_KEY)
    named = {record.scope: record for record in records.read(records.winners(rows, at), at)}
    listings = []
    for pk, kind, slug, division in scopes.order_by("pk").values_list(
        "pk", "kind", "slug", "division__slug"
    ):
        record = named.get(ScopeName(kind, slug))
        if record and isinstance(record.content, Facts):
            listings.append(Listing(pk, record.scope, record.content, division, record.starts))
    if not listings:
        raise not_in_effect(head, moment)
    return listings


def subdivisions(head: Head, moment: Moment) -> list[Listing]:
    return [each for each in directory(head, moment) if each.scope.kind == "subdivision"]
