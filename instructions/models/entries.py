"""Entries: one narrow table that says what is in force, and a typed table for each kind.

A typed table has the fields of its class in `domain.entry.contents`, which validates them.
Mileposts are kept as written, because they are labels.
"""

from decimal import Decimal

from django.db import models
from django.db.models import F, Q

from instructions.domain.entry.contents import KINDS

from .bulletins import Bulletin
from .railroads import Scope
from .triggers import fixed_with_bulletin


class Entry(models.Model):
    bulletin = models.ForeignKey(Bulletin, models.CASCADE, related_name="entries", db_index=False)
    scope = models.ForeignKey(Scope, models.PROTECT, related_name="entries", db_index=False)
    key = models.CharField(max_length=100, db_collation="C")
    kind = models.CharField(max_length=12, choices={kind: kind for kind in KINDS})
    cancels = models.BooleanField(default=False)
    starts = models.DateTimeField(null=True)  # a line's own hours
    ends = models.DateTimeField(null=True)
    # The railroad's last serial when this was drafted: its author saw nothing later.
    based_on = models.PositiveBigIntegerField()

    # Set at publication, so that finding what is in force needs no other table but the voids.
    serial = models.PositiveBigIntegerField(null=True)
    in_force_from = models.DateTimeField(null=True)
    in_force_until = models.DateTimeField(null=True)
    # On a line added at publication: the pending one that it starts with, and overrides. That is
    # published and so never deleted, and a constraint would slow every deletion from a draft.
    carried_past = models.ForeignKey(
        "self", models.DO_NOTHING, null=True, related_name="+", db_constraint=False, db_index=False
    )

    class Meta:
        verbose_name_plural = "entries"
        constraints = [
            models.UniqueConstraint(
                fields=["bulletin", "scope", "key", "carried_past"],
                nulls_distinct=False,
                name="entry_key_once",
            ),
            models.CheckConstraint(
                condition=Q(serial=None) | Q(in_force_from__isnull=False),
                name="entry_published_whole",
            ),
            models.CheckConstraint(
                condition=Q(in_force_until__gt=F("in_force_from")), name="entry_ends_later"
            ),
        ]
        indexes = [
            models.Index(
                fields=["scope", "key", "-in_force_from", "-serial"], name="entry_versions"
            ),
            models.Index(fields=["scope", "in_force_from"], name="entry_starts"),
            # These two find the next line to begin or end anywhere, for pages that are left open.
            models.Index(fields=["starts"], condition=~Q(starts=None), name="entry_own_start"),
            models.Index(fields=["ends"], condition=~Q(ends=None), name="entry_own_end"),
        ]
        triggers = fixed_with_bulletin()

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"


def _words(length: int = 300) -> "models.CharField[str, str]":
    return models.CharField(max_length=length, blank=True)


def _optional(length: int) -> "models.CharField[str | None, str | None]":
    return models.CharField(max_length=length, null=True)


def _milepost() -> "models.CharField[str | None, str | None]":
    return _optional(24)


def _number() -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(max_digits=15, decimal_places=6, null=True)


class Detail(models.Model):
    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="+")
    under = _words(60)
    source_note = models.TextField(blank=True)

    class Meta:
        abstract = True
        triggers = fixed_with_bulletin(through_entry=True)

    def __str__(self) -> str:
        return str(self.entry)


class Facts(Detail):
    name = _words()
    number = _words(60)
    directions = models.JSONField(null=True)
    lines = models.JSONField(default=dict)
    radio = models.JSONField(default=list)
    time_zone = _words(60)
    rulebook = _optional(121)
    legend = models.JSONField(default=dict)
    equipment = models.JSONField(default=dict)
    printed_length_miles = _number()
    text = models.TextField(blank=True)


class Run(Detail):
    from_mp = models.CharField(max_length=24)
    to_mp = models.CharField(max_length=24)
    prefix = _words(4)
    suffix = _words(4)
    line = models.CharField(max_length=60)
    order = _number()


class Station(Detail):
    name = models.CharField(max_length=300)
    mp = _milepost()
    between = models.JSONField(null=True)
    beyond = _optional(20)
    line = models.CharField(max_length=60)
    order = _number()
    number = _words(60)
    control_point = _words(60)
    siding_ft = models.PositiveIntegerField(null=True)
    symbols = models.JSONField(default=list)
    printed_miles_to_next = _number()
    junctions = models.JSONField(default=list)
    text = models.TextField(blank=True)


class Located(Detail):
    line = _optional(60)
    mp = _milepost()
    from_mp = _milepost()
    to_mp = _milepost()
    station = _words()
    from_station = _words()
    to_station = _words()
    place = _words()
    somewhere = models.BooleanField(default=False)
    direction = _optional(20)
    track = _words(60)
    text = models.TextField(blank=True)

    class Meta(Detail.Meta):
        abstract = True


class Restriction(Located):
    mph = models.PositiveSmallIntegerField(null=True)
    named_speed = _words(60)
    prohibited = models.BooleanField(default=False)
    work_limits = models.BooleanField(default=False)
    no_figure = models.BooleanField(default=False)
    train = _optional(12)
    head_end_only = models.BooleanField(default=False)
    when = models.JSONField(default=list)
    unless = models.JSONField(default=list)
    name = _words()
    flag_mp = _milepost()
    in_charge = _words()
    stop = models.BooleanField(default=False)

    class Meta(Located.Meta):
        constraints = [
            models.CheckConstraint(condition=Q(mph__gt=0), name="restriction_speed_above_zero"),
            models.CheckConstraint(
                condition=Q(mph__isnull=False)
                | ~Q(named_speed="")
                | Q(prohibited=True)
                | Q(work_limits=True)
                | Q(no_figure=True),
                name="restriction_restricts",
            ),
        ]


class Territory(Located):
    type = models.CharField(max_length=20)
    name = _words()
    track_class = models.PositiveSmallIntegerField(null=True)
    tracks = models.JSONField(default=list)
    owner = _words()
    rulebook = _optional(121)


class Feature(Located):
    type = models.CharField(max_length=20)
    name = _words()
    symbol = _words(60)
    number = _words(60)


class Rule(Located):
    type = models.CharField(max_length=20)
    number = _words(60)
    title = _words()
    amends = models.JSONField(default=list)
    action = _optional(12)
    part = _words()
    rulebook = _optional(121)
    equipment = models.JSONField(default=list)
    aspects = models.JSONField(default=list)
    order = _number()
    needs_review = models.BooleanField(default=False)


DETAILS: dict[str, type[Detail]] = {
    "facts": Facts,
    "run": Run,
    "station": Station,
    "restriction": Restriction,
    "territory": Territory,
    "feature": Feature,
    "rule": Rule,
}
