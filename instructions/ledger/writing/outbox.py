"""Queues the events for webhooks and mail, in the transaction of the publication or void.

Only the events are written here, in two queries however many listen. `instructions.delivery`
finds their recipients when they fall due, and leaves out what a void has overtaken.
"""

from datetime import datetime, timedelta

from instructions.models import Bulletin, Event, EventType, Publication

# A bulletin recorded this long after it took effect is history, not news.
HISTORY_AFTER = timedelta(days=1)
# A run of history is announced once, when this long has passed without more of it.
HISTORY_PAUSE = timedelta(seconds=10)


def queue_void(publication: Publication) -> None:
    _event(publication, EventType.VOIDED, publication.at).save()


def queue_publication(publication: Publication, bulletin: Bulletin) -> None:
    assert bulletin.effective is not None
    now = publication.at
    published = _event(publication, EventType.PUBLISHED, now)
    if bulletin.effective < now - HISTORY_AFTER:
        Event.objects.filter(history=True, publication__railroad=bulletin.railroad_id).delete()
        published.history, published.due_at = True, now + HISTORY_PAUSE
    spans = [(start, end) for start, end in _spans(bulletin) if end is None or end > now]
    starts = sorted({start for start, _ in spans if start >= now - HISTORY_AFTER})
    ends = sorted({end for _, end in spans if end})
    Event.objects.bulk_create(
        [
            published,
            # Where one line ends as the next begins, they are told in that order.
            *(_event(publication, EventType.EXPIRED, end) for end in ends),
            *(_event(publication, EventType.TOOK_EFFECT, start) for start in starts),
        ]
    )


def _spans(bulletin: Bulletin) -> list[tuple[datetime, datetime | None]]:
    """List when a bulletin and its lines are in force. For a track bulletin, only the lines."""
    spans = list(bulletin.entries.values_list("in_force_from", "in_force_until").distinct())
    if bulletin.kind != "track_bulletin":
        spans.append((bulletin.effective, bulletin.expires))
    return [(start, end) for start, end in spans if start]


def _event(publication: Publication, kind: EventType, at: datetime) -> Event:
    return Event(publication=publication, type=kind, at=at, due_at=max(at, publication.at))
