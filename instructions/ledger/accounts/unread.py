"""The lines of the bulletins that a person has still to read, each beside what it replaces."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.db.models import Q

from instructions.domain.entry.entries import Record
from instructions.models import Bulletin

from ..cache import TimedLRUCache
from ..reading import records
from ..reading.register import RegisterLine
from .acknowledgments import Assignment, BulletinToRead

# An edition may hold a whole railroad. The rest is counted, and read on its own pages.
MOST_LINES = 40

_replaced: TimedLRUCache[dict[object, Record]] = TimedLRUCache(10_000)


@dataclass(frozen=True, slots=True)
class UnreadBulletin:
    reading: BulletinToRead
    items: list[RegisterLine]
    more: int  # lines left out


def is_todays(reading: BulletinToRead, now: datetime, zone: ZoneInfo) -> bool:
    """Tell whether a bulletin takes effect on the railroad's date, or was voided on it."""

    def day(moment: datetime) -> date:
        return moment.astimezone(zone).date()

    times = (reading.bulletin.effective, *(void.at for void in reading.new_voids))
    return day(now) in map(day, times)


def reading_ranks(
    work: Assignment, due: Sequence[BulletinToRead], now: datetime
) -> dict[int, tuple[bool, ...]]:
    """Give each bulletin's sort key, by its id: today's orders, earlier ones, then later ones.

    In each, track bulletins come first and voided bulletins last. An edition is long, so it comes
    after them all, with the orders that it has taken in.
    """
    standing = {source.id for each in work.timetables.values() for source in each.bulletins}

    def rank(reading: BulletinToRead) -> tuple[bool, ...]:
        source, today = reading.bulletin, is_todays(reading, now, work.head.railroad.zone)
        later = source.effective > now
        over = not (later or reading.voids or source.id in standing)
        last = source.kind == "timetable" or (source.kind == "general_order" and over)
        void = reading.whole_void is not None
        return last, not today, later and not today, void, source.kind != "track_bulletin"

    return {each.bulletin.id: rank(each) for each in due}


def news(work: Assignment, due: Sequence[BulletinToRead], now: datetime) -> list[UnreadBulletin]:
    """List each due bulletin's lines, restrictions first; of an edition, only the reader's own."""
    editions = [each.bulletin.id for each in due if each.bulletin.kind == "timetable"]
    others = [each.bulletin.id for each in due if each.bulletin.kind != "timetable"]
    rows = records.published(work.head.serial)
    own_scopes = set(work.scope_ids)
    listed = rows.filter(Q(bulletin__in=others) | Q(bulletin__in=editions, scope__in=own_scopes))
    ranked = defaultdict(list)
    for bulletin, scope, kind, pk in listed.values_list("bulletin", "scope", "kind", "pk"):
        ranked[bulletin].append((scope not in own_scopes, kind != "restriction", pk))
    first = _first_editions(editions, work)
    shown = {
        bulletin: [] if bulletin in first else [pk for *_, pk in sorted(lines)[:MOST_LINES]]
        for bulletin, lines in ranked.items()
    }
    wanted = rows.filter(pk__in=[pk for lines in shown.values() for pk in lines])
    read = {record.id: record for record in records.read(wanted, now)}
    found = []
    for reading in due:
        lines = [read[pk] for pk in shown.get(reading.bulletin.id, ())]
        before = _before(reading, lines) if lines else {}
        items = [RegisterLine(line, before.get(line.identity)) for line in lines]
        found.append(UnreadBulletin(reading, items, len(ranked[reading.bulletin.id]) - len(lines)))
    return found


def _first_editions(editions: list[int], work: Assignment) -> set[int]:
    """Return the id of the first edition, whose lines are not listed: they are the timetable."""
    if not editions:
        return set()
    covering = Bulletin.objects.filter(kind="timetable", coverage__scope__in=work.scope_ids)
    in_order = covering.exclude(publication=None).order_by("publication__serial")
    return set(in_order.values_list("pk", flat=True)[:1])


def _before(reading: BulletinToRead, lines: list[Record]) -> dict[object, Record]:
    source = reading.bulletin
    if source.kind == "track_bulletin":  # it only adds
        return {}
    key = (reading.act, *(line.id for line in lines))
    found = _replaced.get(key, source.effective)
    if found is None:
        own = Bulletin.objects.select_related("publication").get(pk=source.id)
        assert own.publication is not None
        shown = own.entries.filter(pk__in=[line.id for line in lines])
        found = records.replaced_by(shown, own.publication.serial - 1, source.effective)
        _replaced.put(key, found, source.effective, None, len(found) + 1)
    return found
