"""Turns each event that has fallen due into a delivery for each of its recipients."""

from datetime import datetime

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet

from instructions.models import Delivery, Event, EventType, Membership, Scope, Webhook

from .payloads import EventPayload, is_current, news_of

_BATCH = 50


def announce_due(now: datetime) -> bool:
    """Queue the deliveries for one batch of due events, and return whether more may be due."""
    due = Event.objects.filter(due_at__lte=now).order_by("due_at", "id")
    with transaction.atomic():
        locked = due.select_for_update(skip_locked=True, of=["self"])
        events = list(locked.select_related("publication__bulletin__railroad")[:_BATCH])
        for event in events:
            _announce(event, now)
        if events:
            Event.objects.filter(pk__in=[event.pk for event in events]).delete()
    return len(events) == _BATCH


def _announce(event: Event, now: datetime) -> None:
    publication = event.publication
    # A webhook hears nothing of what happened before it was made.
    webhooks = Webhook.objects.filter(
        railroad=publication.railroad_id,
        active=True,
        events__contains=[event.type],
        created_at__lte=event.due_at,
    )
    mail = settings.SMTP_CONFIGURED and event.type == EventType.PUBLISHED and not event.history
    if not (mail or webhooks.exists()) or (payload := news_of(event)) is None:
        return
    if not (event.history or payload.for_everyone):
        webhooks = webhooks.filter(Q(subdivisions=None) | Q(subdivisions__in=_reached(payload)))
    common = {"publication": publication, "type": event.type, "queued_at": now, "due_at": now}
    body = payload.body()
    deliveries = [Delivery(webhook=each, body=body, **common) for each in webhooks.distinct()]
    if mail and is_current(publication.bulletin, now):
        deliveries += [Delivery(person_id=person, **common) for person in _crews(payload)]
    Delivery.objects.bulk_create(deliveries, batch_size=1000)


def _reached(payload: EventPayload) -> QuerySet[Scope]:
    subdivisions = Scope.objects.filter(railroad=payload.bulletin.railroad_id, kind="subdivision")
    if payload.for_everyone:
        return subdivisions
    ids = [scope.pk for scope in payload.scopes]
    return subdivisions.filter(Q(pk__in=ids) | Q(division__in=ids))


def _crews(payload: EventPayload) -> list[int]:
    working = Membership.objects.filter(
        railroad=payload.bulletin.railroad_id,
        active=True,
        user__is_active=True,
        subdivisions__in=_reached(payload),
    )
    return list(working.exclude(user__email="").values_list("user", flat=True).distinct())
