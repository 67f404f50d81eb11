"""Works out which bulletins a person has still to read, and records acknowledgments.

An acknowledgment names the bulletin's publication or its latest void. A later void makes it due
again, and one sent from an old saved copy covers only what that copy showed.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from uuid import UUID

from django.contrib.auth.models import User
from django.db.models import Exists, F, OuterRef, Q

from instructions.domain.entry.contents import Facts
from instructions.domain.entry.entries import SYSTEM, ScopeName, Source
from instructions.domain.entry.times import Moment
from instructions.domain.timetables.timetable import Timetable
from instructions.models import Acknowledgment, Bulletin, Coverage, Membership, Publication

from ..reading import in_force, records
from ..reading.declared_names import published_names
from ..reading.heads import LedgerHead, NotFoundError, find_heads
from . import people

# A void is shown for this long even to somebody who never acknowledged what it voids.
_VOID_IS_NEWS = timedelta(days=7)
# How long somebody may be away, and still be shown the orders that an edition has taken in.
_LONGEST_ABSENCE = timedelta(days=180)


@dataclass(frozen=True, slots=True)
class BulletinToRead:
    """One bulletin, as it stands for one person."""

    bulletin: Source
    act: UUID  # the last publication in it: what an acknowledgment would name
    voids: tuple[Publication, ...]
    acknowledgment: Acknowledgment | None  # this person's latest

    @property
    def new_voids(self) -> tuple[Publication, ...]:
        seen = self.acknowledgment.void_id if self.acknowledgment else None
        order: list[UUID | None] = [void.pk for void in self.voids]
        return self.voids[order.index(seen) + 1 :] if seen in order else self.voids

    @property
    def due(self) -> bool:
        return self.acknowledgment is None or bool(self.new_voids)

    @property
    def whole_void(self) -> Publication | None:
        return next((void for void in self.voids if void.entry_id is None), None)

    @property
    def may_lapse_at(self) -> list[datetime]:
        """The times at which it may become too old to be listed, unless it is still in force."""
        published = self.bulletin.published_at or self.bulletin.effective
        return [published + _LONGEST_ABSENCE, *(void.at + _VOID_IS_NEWS for void in self.voids)]


@dataclass(frozen=True)
class Assignment:
    """Where a person works on one railroad, at one reading of the ledger."""

    member: Membership
    heads: dict[ScopeName, LedgerHead]  # the railroad, its rulebooks, and the chosen subdivisions
    timetables: dict[ScopeName, Timetable]

    @property
    def head(self) -> LedgerHead:
        return self.heads[SYSTEM]

    @cached_property
    def scopes(self) -> dict[ScopeName, int]:
        """The id of each scope that applies to this person, including the divisions above."""
        return {each.scope: each.scope_id for head in self.heads.values() for each in head.stamps}

    @property
    def scope_ids(self) -> list[int]:
        return list(self.scopes.values())

    @cached_property
    def names(self) -> dict[ScopeName, str]:
        return scope_names(self.timetables.values())

    def names_of(self, scopes: Iterable[ScopeName], at: datetime) -> dict[ScopeName, str]:
        """Name these scopes, whether or not the person works there and they are in effect."""
        others = set(scopes) - self.names.keys()
        slugs = {each: each.slug for each in others}
        return slugs | published_names(self.head, others, at) | self.names

    @property
    def subdivisions(self) -> list[Timetable]:
        return [each for each in self.timetables.values() if each.scope.kind == "subdivision"]


def scope_names(timetables: Iterable[Timetable]) -> dict[ScopeName, str]:
    """The published names of these scopes and of those above them."""
    facts = (entry for timetable in timetables for entry in timetable.of(Facts))
    return {entry.scope: entry.content.name for entry in facts} | {SYSTEM: "All subdivisions"}


def assignment(member: Membership, moment: Moment) -> Assignment:
    found = find_heads(member.railroad.slug, member.subdivisions.values_list("slug", flat=True))
    heads = {scope: head for scope, head in found.items() if scope.kind != "division"}
    timetables = {scope: in_force.timetable_or_empty(head, moment) for scope, head in heads.items()}
    return Assignment(member, heads, timetables)


def readings(work: Assignment, moment: Moment) -> list[BulletinToRead]:
    """List a person's bulletins, latest first: in force, to come, or ended but still unread."""
    standing = {source.id for each in work.timetables.values() for source in each.bulletins}
    for head in work.heads.values():
        standing.update(each.bulletin.id for each in in_force.upcoming(head, moment))
    gone = {*_voided(work, moment.now), *_incorporated(work, moment.now)}
    found = read_by(work.member.user, standing | gone, work.head.serial, moment.now)
    return [each for each in found if each.due or each.bulletin.id in standing]


def _voided(work: Assignment, now: datetime) -> Iterable[int]:
    own = Acknowledgment.objects.filter(user=work.member.user)
    covering = Coverage.objects.filter(scope__in=work.scope_ids)
    voids = records.voids(work.head.serial).filter(
        Q(entry=None) | Q(entry__scope__in=work.scope_ids),
        railroad=work.head.railroad,
        bulletin__in=covering.values("bulletin"),
    )
    recent = voids.filter(at__gt=now - _VOID_IS_NEWS)
    unacknowledged = voids.filter(bulletin__in=own.values("bulletin")).filter(
        ~Exists(own.filter(bulletin=OuterRef("bulletin"), void__serial__gte=OuterRef("serial")))
    )
    return recent.values_list("bulletin", flat=True).union(unacknowledged.values_list("bulletin"))


def _incorporated(work: Assignment, now: datetime) -> Iterable[int]:
    """Return the ids of missed editions and orders, since a later edition does not repeat them."""
    own = Acknowledgment.objects.filter(
        user=work.member.user, bulletin__railroad=work.head.railroad
    )
    began = own.order_by("received_at").values_list("received_at", flat=True).first()
    if began is None:
        return ()
    return (
        Bulletin.objects.filter(
            ~Exists(records.whole_void(work.head.serial)),
            coverage__scope__in=work.scope_ids,
            kind__in=("timetable", "general_order"),
            expires=None,
            publication__at__gt=max(began, now - _LONGEST_ABSENCE),
            publication__serial__lte=work.head.serial,
        )
        .exclude(pk__in=own.values("bulletin"))
        .values_list("pk", flat=True)
    )


def read_by(
    user: User, bulletins: Collection[int], serial: int, now: datetime
) -> list[BulletinToRead]:
    """Return these bulletins with a person's acknowledgments, latest publication or void first."""
    voids = defaultdict(list)
    for void in records.voids(serial).filter(bulletin__in=bulletins).order_by("serial"):
        voids[void.bulletin_id].append(void)
    own = Acknowledgment.objects.filter(user=user, bulletin__in=bulletins)
    last = {
        each.bulletin_id: each for each in own.order_by(F("void__serial").asc(nulls_first=True))
    }
    found = {}
    for bulletin in Bulletin.objects.filter(pk__in=bulletins).select_related("publication"):
        assert bulletin.publication is not None
        its_voids = tuple(voids[bulletin.pk])
        act = its_voids[-1] if its_voids else bulletin.publication
        found[act.serial] = BulletinToRead(
            bulletin.source(now), act.pk, its_voids, last.get(bulletin.pk)
        )
    return [found[serial] for serial in sorted(found, reverse=True)]


def acknowledge(
    user: User, act: UUID, *, now: datetime, made_at: datetime | None = None
) -> Acknowledgment:
    """Record an acknowledgment, once. The device's `made_at` is clamped from publication to now."""
    own = Publication.objects.filter(railroad__in=people.memberships(user).values("railroad"))
    publication = own.filter(pk=act).first()
    if publication is None:
        raise NotFoundError("That bulletin is not on a railroad you work for.")
    return Acknowledgment.objects.get_or_create(
        user=user,
        bulletin_id=publication.bulletin_id,
        void=publication if publication.action == Publication.Action.VOID else None,
        defaults={"made_at": min(max(made_at or now, publication.at), now), "received_at": now},
    )[0]
