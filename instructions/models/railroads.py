"""Identity only. All that a crew reads, names included, is an entry in a bulletin."""

from typing import ClassVar, Self
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.db.models import Q

from instructions.domain.entry.entries import ScopeName
from instructions.domain.entry.fields import SLUG
from instructions.domain.entry.times import TimeError, zone_named
from instructions.domain.proposals import RESERVED_RAILROADS, RESERVED_SUBDIVISIONS

from .triggers import identity_fixed

_slug = RegexValidator(SLUG, "Use small letters, digits and hyphens.")


class Railroad(models.Model):
    slug = models.CharField("short name", max_length=60, unique=True, validators=[_slug])
    name = models.CharField(max_length=300)
    time_zone = models.CharField(max_length=60)
    public = models.BooleanField(default=False, help_text="Anyone may read it without signing in.")
    notice = models.CharField(max_length=300, blank=True, help_text="Shown on every page.")
    needs_approval = models.BooleanField(
        default=False, help_text="A second person must approve raising or lifting a restriction."
    )
    latest = models.ForeignKey(
        "Publication", models.PROTECT, null=True, editable=False, related_name="+", db_index=False
    )

    class Meta:
        ordering = ["name"]
        triggers = identity_fixed("id", "slug", "time_zone")

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def clean(self) -> None:
        errors = {}
        if self.slug in RESERVED_RAILROADS:
            errors["slug"] = f"the portal uses the address /{self.slug}/ itself: choose another"
        try:
            if self.time_zone:  # a missing one is the field's own fault
                zone_named(self.time_zone)
        except TimeError as error:
            errors["time_zone"] = str(error)
        if errors:
            raise ValidationError(errors)


class Scope(models.Model):
    """What a key belongs to: a subdivision, a division, a rulebook or the whole railroad."""

    class Kind(models.TextChoices):
        RAILROAD = "railroad"
        DIVISION = "division"
        SUBDIVISION = "subdivision"
        RULEBOOK = "rulebook"

    railroad = models.ForeignKey(Railroad, models.CASCADE, related_name="scopes", db_index=False)
    kind = models.CharField(max_length=12, choices=Kind, editable=False)
    slug = models.CharField("short name", max_length=60, validators=[_slug])
    name = models.CharField(max_length=300, help_text="In the admin. Crews see the published name.")
    division = models.ForeignKey(
        "self",
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="subdivisions",
        limit_choices_to={"kind": "division"},
    )
    # The last publication that touched it: one look tells whether a cached answer still holds.
    latest = models.ForeignKey(
        "Publication", models.PROTECT, null=True, editable=False, related_name="+", db_index=False
    )

    objects: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["railroad", "kind", "slug"], name="scope_slug_unique"),
            models.CheckConstraint(
                condition=Q(kind="subdivision") | Q(division=None), name="scope_division_fits"
            ),
        ]
        triggers = identity_fixed("id", "railroad_id", "kind", "slug", "division_id")

    def __str__(self) -> str:
        return self.name

    @property
    def scope_name(self) -> ScopeName:
        return ScopeName(self.kind, self.slug)

    def clean(self) -> None:
        if self.kind == self.Kind.SUBDIVISION and self.slug in RESERVED_SUBDIVISIONS:
            message = f"the portal uses the address {self.slug}/ itself: choose another"
            raise ValidationError({"slug": message})


class OfKind(models.Manager[Scope]):
    """A proxy's rows: the scopes whose kind is its name."""

    def get_queryset(self) -> models.QuerySet[Scope]:
        return super().get_queryset().filter(kind=self.model._meta.model_name)


class Division(Scope):
    objects: ClassVar[OfKind] = OfKind()

    class Meta:
        proxy = True


class Subdivision(Scope):
    objects: ClassVar[OfKind] = OfKind()

    class Meta:
        proxy = True


class Rulebook(Scope):
    objects: ClassVar[OfKind] = OfKind()

    class Meta:
        proxy = True
