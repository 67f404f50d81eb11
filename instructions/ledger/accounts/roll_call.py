"""Who has acknowledged a bulletin and who has not, as far as one superintendent may see."""

from dataclasses import dataclass
from datetime import datetime

from django.contrib.auth.models import User
from django.db.models import Count, F, FilteredRelation, Q, QuerySet

from instructions.domain.entry.times import Moment
from instructions.models import Bulletin, Coverage, Membership, Railroad, Scope

from .. import rights
from ..reading import register
from ..reading.heads import LedgerHead, find_head
from ..rights import Role

_Works = Membership.subdivisions.through
_FOR_EVERYBODY = ("railroad", "rulebook")


@dataclass(frozen=True, slots=True)
class Tally:
    bulletin: Bulletin
    status: register.Status
    asked: int
    acknowledged: int

    @property
    def waiting(self) -> int:
        return self.asked - self.acknowledged


@dataclass(frozen=True, slots=True)
class RollCall:
    head: LedgerHead
    moment: Moment
    territory: QuerySet[Scope] | None  # None: the whole railroad

    @classmethod
    def of(cls, by: User, railroad: Railroad, now: datetime) -> "RollCall":
        rights.require(by, Role.SUPERINTENDENT, railroad)
        own = rights.scopes(by, Role.SUPERINTENDENT).filter(railroad=railroad)
        territory = None
        if not rights.unlimited(by, Role.SUPERINTENDENT, railroad):
            territory = Scope.objects.filter(pk__in=list(own.values_list("pk", flat=True)))
        return cls(find_head(railroad.slug), Moment(now), territory)

    def bulletins(self) -> QuerySet[Bulletin]:
        """Return the territory's bulletins, latest first, as `asked` and `tally` need them."""
        found = register.bulletins(self.head, self.moment)
        if self.territory is None:
            return found
        covered = Q(scope__in=self.territory) | Q(scope__kind__in=_FOR_EVERYBODY)
        return found.filter(pk__in=Coverage.objects.filter(covered).values("bulletin"))

    def _people(self) -> QuerySet[Membership]:
        return Membership.objects.filter(railroad=self.head.railroad, active=True)

    def asked(self, bulletin: Bulletin) -> QuerySet[Membership]:
        """Return who now works where a bulletin applies, with any `made_at` and `received_at`."""
        people = self._people()
        covered = bulletin.scopes.all()
        places = self.territory
        if not any(scope.kind in _FOR_EVERYBODY for scope in covered):
            ids = [scope.pk for scope in covered]
            places = Scope.objects.all() if places is None else places
            places = places.filter(Q(pk__in=ids) | Q(division__in=ids))
        if places is not None:
            working = _Works.objects.filter(scope__in=list(places.values_list("pk", flat=True)))
            people = people.filter(pk__in=working.values("membership"))
        voids = register.voids_of(bulletin)
        current = Q(
            user__acknowledgments__bulletin=bulletin.pk,
            user__acknowledgments__void=voids[-1].pk if voids else None,
        )
        return people.annotate(
            done=FilteredRelation("user__acknowledgments", condition=current),
            made_at=F("done__made_at"),
            received_at=F("done__received_at"),
        )

    def tally(self, bulletin: Bulletin) -> Tally:
        counts = self.asked(bulletin).aggregate(asked=Count("*"), acknowledged=Count("made_at"))
        return Tally(bulletin, register.status(bulletin, self.head.at(self.moment)), **counts)

    def unplaced(self) -> int:
        """Count the crew who have chosen no subdivision, and so are asked for hardly anything."""
        return self._people().filter(role=Role.CREW, subdivisions=None).count()


def outstanding(by: User, now: datetime, latest: int = 6) -> list[Tally]:
    """Tally those of each railroad's latest bulletins that somebody has yet to acknowledge."""
    worked = Membership.objects.filter(active=True).values("railroad")
    own = rights.railroads(by, Role.SUPERINTENDENT).filter(pk__in=worked).exclude(latest=None)
    calls = (RollCall.of(by, railroad, now) for railroad in own)
    tallies = (call.tally(each) for call in calls for each in call.bulletins()[:latest])
    return [each for each in tallies if each.waiting and each.status in ("in_force", "pending")]
