"""The outgoing queue: events waiting for their time, who listens, and what each is sent."""

import base64
import secrets
import uuid

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.utils import timezone

from .bulletins import Publication
from .railroads import Railroad, Scope


class EventType(models.TextChoices):
    PUBLISHED = "bulletin.published", "Published"
    VOIDED = "bulletin.voided", "Voided"
    TOOK_EFFECT = "bulletin.took_effect", "Took effect"
    EXPIRED = "bulletin.expired", "Expired"


def every_event() -> list[str]:
    return list(EventType.values)


def new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


class Webhook(models.Model):
    railroad = models.ForeignKey(Railroad, models.CASCADE, related_name="webhooks")
    name = models.CharField(max_length=100, help_text="The system that listens.")
    url = models.CharField("address", max_length=2000)
    # Kept as it is, unlike a token: signing needs the secret itself.
    secret = models.CharField(max_length=100, default=new_secret, editable=False)
    events = ArrayField(models.CharField(max_length=24, choices=EventType), default=every_event)
    subdivisions = models.ManyToManyField(
        Scope,
        blank=True,
        related_name="webhooks",
        limit_choices_to={"kind": "subdivision"},
        help_text="Only bulletins that speak to these. Empty: the whole railroad.",
    )
    active = models.BooleanField(default=True)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    def __str__(self) -> str:
        return self.name


class Event(models.Model):
    """Written with its publication. When it falls due it becomes deliveries, and goes."""

    publication = models.ForeignKey(Publication, models.CASCADE, related_name="+", db_index=False)
    type = models.CharField(max_length=24, choices=EventType)
    at = models.DateTimeField()
    due_at = models.DateTimeField(db_index=True)
    history = models.BooleanField(default=False)  # it stands for a run of backdated bulletins

    class Meta:
        indexes = [models.Index(fields=["id"], condition=Q(history=True), name="event_history")]

    def __str__(self) -> str:
        return f"{self.type} at {self.at}"


class Delivery(models.Model):
    """One message to one webhook, or one e-mail to one person."""

    class State(models.TextChoices):
        WAITING = "waiting"
        DELIVERED = "delivered"
        FAILED = "failed"

    # The same on every attempt, so that a receiver can tell a repeat.
    message_id = models.UUIDField(default=uuid.uuid4, editable=False)
    publication = models.ForeignKey(Publication, models.CASCADE, related_name="+", db_index=False)
    type = models.CharField("event", max_length=24, choices=EventType)
    webhook = models.ForeignKey(Webhook, models.CASCADE, null=True, related_name="deliveries")
    person = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+"
    )
    body = models.TextField(blank=True)  # a webhook's; mail is written when it is sent
    queued_at = models.DateTimeField(db_index=True)

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    due_at = models.DateTimeField("next attempt", null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    attempted_at = models.DateTimeField("last attempt", null=True)
    outcome = models.CharField(max_length=300, blank=True)

    class Meta:
        verbose_name_plural = "deliveries"
        constraints = [
            models.CheckConstraint(
                condition=Q(webhook=None) ^ Q(person=None), name="delivery_one_recipient"
            ),
            models.CheckConstraint(
                condition=Q(state="waiting") ^ Q(due_at=None), name="delivery_due_while_waiting"
            ),
        ]
        indexes = [
            models.Index(
                fields=["webhook", "due_at", "id"],
                condition=Q(state="waiting"),
                name="delivery_waiting",
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_type_display()}, to {self.webhook or self.person}"
