"""Bulletins, and the publications that put them in force or void them."""

import uuid
from dataclasses import fields
from datetime import datetime

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q

from instructions.domain.entry.entries import BULLETIN_KINDS, Source, bulletin_label
from instructions.domain.proposals import ProposedHeading

from .railroads import Railroad, Scope
from .triggers import fixed_when, fixed_with_bulletin

USER = settings.AUTH_USER_MODEL


class Bulletin(models.Model):
    """A draft until it has a publication. A person left empty is the operator, at a terminal."""

    class Form(models.TextChoices):
        A = "A", "Form A: speed restrictions"
        B = "B", "Form B: work limits"
        C = "C", "Form C: anything else"

    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="bulletins", db_index=False)
    kind = models.CharField(max_length=16, choices=BULLETIN_KINDS)
    form = models.CharField(max_length=1, choices=Form, blank=True)
    number = models.CharField(max_length=60, blank=True)
    sequence = models.PositiveBigIntegerField(null=True, editable=False)  # a number of digits only
    title = models.CharField(max_length=300, blank=True)
    text = models.TextField(blank=True)
    effective = models.DateTimeField(null=True, blank=True, help_text="Empty: when published.")
    expires = models.DateTimeField(null=True, blank=True)
    issued = models.DateField(null=True, blank=True)
    supersedes = models.CharField(max_length=300, blank=True)
    source_note = models.TextField(blank=True)
    example = models.BooleanField(default=False)
    scopes = models.ManyToManyField(Scope, through="Coverage", related_name="bulletins")

    revision = models.PositiveIntegerField(default=1)  # every edit of a draft adds one
    drafted_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+")
    drafted_at = models.DateTimeField()
    edited_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+")
    edited_at = models.DateTimeField()
    # The ids of all who have edited it. Whoever made a system's token stands for the system.
    authors = ArrayField(models.IntegerField(), default=list)
    reason = models.TextField(blank=True)  # for raising or lifting a restriction
    approval_asked_at = models.DateTimeField(null=True)
    approved_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)
    easings_digest = models.CharField(max_length=16, blank=True)  # of those asked for, or approved
    covers = models.JSONField(default=list)  # `Review.covers`, when it was approved
    publication = models.OneToOneField("Publication", models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["railroad", "kind", "number"],
                condition=Q(publication__isnull=False),
                name="bulletin_number_unique",
            ),
            models.CheckConstraint(
                condition=Q(publication=None) | (Q(effective__isnull=False) & ~Q(number="")),
                name="bulletin_published_whole",
            ),
            models.CheckConstraint(
                condition=Q(expires__gt=F("effective")), name="bulletin_expires_later"
            ),
            models.CheckConstraint(
                condition=Q(kind="track_bulletin", form__in=["A", "B", "C"])
                | (~Q(kind="track_bulletin") & Q(form="")),
                name="bulletin_form_fits",
            ),
        ]
        indexes = [
            models.Index(fields=["railroad", "kind", "sequence"], name="bulletin_sequence"),
            models.Index(fields=["railroad", "effective"], name="bulletin_effective"),
            models.Index(
                fields=["railroad", "effective"],
                condition=Q(kind="timetable"),
                name="bulletin_editions",
            ),
            models.Index(fields=["railroad", "expires"], name="bulletin_expires"),
            models.Index(
                fields=["railroad"], condition=Q(publication=None), name="bulletin_drafts"
            ),
        ]
        triggers = fixed_when("OLD.publication_id IS NOT NULL")

    def __str__(self) -> str:
        return f"{self.label}: {self.title}" if self.title else self.label

    @property
    def label(self) -> str:
        return bulletin_label(self.kind, self.number, self.form)

    @property
    def is_draft(self) -> bool:
        return self.publication_id is None

    @property
    def heading(self) -> ProposedHeading:
        return ProposedHeading(
            **{field.name: getattr(self, field.name) for field in fields(ProposedHeading)}
        )

    def source(self, now: datetime) -> Source:
        """`now` stands in for the effective time of a draft that takes effect when published."""
        return Source(
            id=self.pk,
            kind=self.kind,
            form=self.form,
            number=self.number,
            title=self.title,
            text=self.text,
            effective=self.effective or now,
            expires=self.expires,
            published_at=self.publication.at if self.publication else None,
            example=self.example,
        )


class Coverage(models.Model):
    """A bulletin speaks to a scope, even if it changes no entry there."""

    bulletin = models.ForeignKey(Bulletin, models.CASCADE, db_index=False)
    scope = models.ForeignKey(Scope, models.PROTECT)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["bulletin", "scope"], name="coverage_once")]
        triggers = fixed_with_bulletin()

    def __str__(self) -> str:
        return f"{self.bulletin} on {self.scope}"


class Publication(models.Model):
    """One act on the record: a bulletin published, or it or one of its lines voided.

    Serials are taken under a lock, so their order is commit order. A restore can rewind them,
    so whatever must never confuse two histories compares the random id instead.
    """

    class Action(models.TextChoices):
        PUBLISH = "publish"
        VOID = "void"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    railroad = models.ForeignKey(
        Railroad, models.PROTECT, related_name="publications", db_index=False
    )
    serial = models.PositiveBigIntegerField()
    action = models.CharField(max_length=8, choices=Action)
    bulletin = models.ForeignKey(Bulletin, models.PROTECT, related_name="publications")
    entry = models.ForeignKey("Entry", models.PROTECT, null=True, related_name="voids")
    at = models.DateTimeField()
    by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+")
    approved_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["railroad", "serial"], name="publication_serial_unique"
            ),
            models.UniqueConstraint(
                fields=["action", "bulletin", "entry"],
                nulls_distinct=False,
                name="publication_once",
            ),
            models.CheckConstraint(
                condition=Q(action="publish", entry=None) | (Q(action="void") & ~Q(reason="")),
                name="publication_void_has_reason",
            ),
        ]
        indexes = [
            models.Index(fields=["railroad", "at", "serial"], name="publication_time"),
            # Every entry that is read asks whether it is void, and this answers without the table.
            models.Index(
                fields=["bulletin", "at"],
                include=["entry", "serial"],
                condition=Q(action="void"),
                name="publication_voids",
            ),
        ]
        triggers = fixed_when("TRUE")

    def __str__(self) -> str:
        return f"{self.action} {self.bulletin}"


class VoidRequest(models.Model):
    """A void that waits for a second person. Its publication keeps both names, and it goes."""

    bulletin = models.ForeignKey(Bulletin, models.PROTECT, related_name="void_requests")
    entry = models.ForeignKey("Entry", models.PROTECT, null=True, related_name="+")
    reason = models.TextField()
    asked_by = models.ForeignKey(USER, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField()
    authors = ArrayField(models.IntegerField(), default=list)  # as a bulletin's
    easings_digest = models.CharField(max_length=16, blank=True)  # of those that were confirmed
    covers = models.JSONField(default=list)  # as a bulletin's

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["bulletin", "entry"], nulls_distinct=False, name="void_request_once"
            )
        ]

    def __str__(self) -> str:
        return f"void {self.bulletin}"
