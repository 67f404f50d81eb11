"""Claims deliveries from the queue and records their outcomes, on any number of servers at once."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from instructions.models import Delivery, Webhook

State = Delivery.State
# A webhook's id, or MAIL. Each lane is worked by itself, so that none waits for another.
Lane = int | None
MAIL: Lane = None

# A claim hides a delivery for this long. If its server dies, another then takes it up.
LEASE = timedelta(seconds=60)
# The wait after each failure, nearly three days in all.
BACK_OFF = [
    *(timedelta(seconds=seconds) for seconds in (5, 30)),
    *(timedelta(minutes=minutes) for minutes in (2, 10, 30)),
    *(timedelta(hours=hours) for hours in (1, 2, 5, 10, 24, 24)),
]
KEPT_FOR = timedelta(days=30)


@dataclass(frozen=True, slots=True)
class DeliveryOutcome:
    delivered: bool
    words: str
    final: bool = False  # trying again would not help


def _due(now: datetime) -> QuerySet[Delivery]:
    return Delivery.objects.filter(state=State.WAITING, due_at__lte=now)


def lanes(now: datetime, *, mail: bool) -> list[Lane]:
    """Return the lanes that have a delivery due."""
    listening = Webhook.objects.filter(
        Exists(_due(now).filter(webhook=OuterRef("pk"))), active=True
    )
    mail_lane = [MAIL] if mail and _due(now).filter(webhook=None).exists() else []
    return [*mail_lane, *listening.values_list("pk", flat=True)]


def claim(lane: Lane, now: datetime) -> Delivery | None:
    """Lease a lane's next due delivery, so that no lock or connection is held while it is sent."""
    # In the index's own order, or Postgres would sort all the waiting mail for each message.
    due = _due(now).filter(webhook=lane).order_by("webhook_id", "due_at", "id")
    if lane is not MAIL:
        due = due.filter(webhook__active=True)
    with transaction.atomic():
        locked = due.select_for_update(skip_locked=True, of=["self"])
        if delivery := locked.select_related("webhook", "person", "publication").first():
            delivery.attempts += 1
            delivery.attempted_at, delivery.due_at = now, now + LEASE
            delivery.save(update_fields=["attempts", "attempted_at", "due_at"])
        return delivery


def settle(delivery: Delivery, outcome: DeliveryOutcome, now: datetime) -> None:
    state, due_at = State.DELIVERED if outcome.delivered else State.FAILED, None
    if not (outcome.delivered or outcome.final) and delivery.attempts <= len(BACK_OFF):
        state, due_at = State.WAITING, now + BACK_OFF[delivery.attempts - 1]
    words = "".join(filter(str.isprintable, outcome.words))[:300]
    # If it has been resent or claimed again meanwhile, that later attempt decides.
    ours = Delivery.objects.filter(pk=delivery.pk, due_at=delivery.due_at)
    ours.update(state=state, due_at=due_at, outcome=words)


def resend(deliveries: QuerySet[Delivery], now: datetime) -> int:
    return deliveries.update(state=State.WAITING, due_at=now, attempts=0)


def prune(now: datetime) -> None:
    Delivery.objects.filter(queued_at__lt=now - KEPT_FOR).exclude(state=State.WAITING).delete()
