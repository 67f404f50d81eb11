"""Turning each event that has fallen due into a delivery for everyone who listens."""

from datetime import datetime

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet

from instructions.models import Delivery, Event, EventType, Membership, Scope, Webhook

from .payloads import EventPayload, is_current, news_of

_BATCH = 50


def announce_due(now: datetime) -> bool:
    """Returns whether more may be due."""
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
    if not (mail or webhooks.exists()) or (news := news_of(event)) is None:
        return
    if not (event.history or news.for_everyone):
        webhooks = webhooks.filter(Q(subdivisions=None) | Q(subdivisions__in=_reached(news)))
    common = {"publication": publication, "type": event.type, "queued_at": now, "due_at": now}
    body = news.body()
    deliveries = [Delivery(webhook=each, body=body, **common) for each in webhooks.distinct()]
    if mail and is_current(publication.bulletin, now):
        deliveries += [Delivery(person_id=person, **common) for person in _crews(news)]
    Delivery.objects.bulk_create(deliveries, batch_size=1000)


def _reached(news: EventPayload) -> QuerySet[Scope]:
    subdivisions = Scope.objects.filter(railroad=news.bulletin.railroad_id, kind="subdivision")
    if news.for_everyone:
        return subdivisions
    return subdivisions.filter(Q(pk__in=[s.pk for s in news.scopes]) | Q(division__in=news.scopes))


def _crews(news: EventPayload) -> list[int]:
    working = Membership.objects.filter(
        railroad=news.bulletin.railroad_id,
        active=True,
        user__is_active=True,
        subdivisions__in=_reached(news),
    )
    return list(working.exclude(user__email="").values_list("user", flat=True).distinct())
