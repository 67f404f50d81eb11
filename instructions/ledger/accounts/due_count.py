"""Counts the bulletins that a person has still to acknowledge, on all of his railroads.

Counting takes several queries, so a worker keeps each count. It is used again only while
`COUNT_STATE` reads the same, and until the clock alone could change it.
"""

from datetime import datetime

from instructions.domain.entry.times import Moment
from instructions.models import Membership

from .. import prepared_sql
from ..cache import TimedLRUCache
from . import acknowledgments

# An SQL expression for all that is stored and that the count of `person` depends on.
# Acknowledgments are never changed or removed, so their number stands for them.
COUNT_STATE = """(
    SELECT count(*) FROM instructions_acknowledgment WHERE user_id = person.id
) || ' ' || ARRAY(
    SELECT concat(held.id, ' ', road.latest_id, ' ', ARRAY(
        SELECT scope_id FROM instructions_membership_subdivisions
        WHERE membership_id = held.id ORDER BY scope_id
    ))
    FROM instructions_membership held
    JOIN instructions_railroad road ON road.id = held.railroad_id
    WHERE held.user_id = person.id AND held.active ORDER BY held.id
)::text"""
_STATE_ALONE = f"SELECT {COUNT_STATE} FROM auth_user person WHERE person.id = %s"  # noqa: S608

_counts: TimedLRUCache[tuple[str, int | None]] = TimedLRUCache(25_000)


def due_count(user_id: int, now: datetime, state: str | None = None) -> int | None:
    """Return a person's count, or None if he works for no railroad.

    `state` is the value of `COUNT_STATE`, if this request has already read it.
    """
    if state is None:
        state = "".join(row[0] for row in prepared_sql.rows(_STATE_ALONE, [user_id]))
    if (kept := _counts.get(user_id, now)) and kept[0] == state:
        return kept[1]
    moment, counts, edges = Moment(now), [], []
    held = Membership.objects.filter(user=user_id, active=True).select_related("railroad", "user")
    for member in held:
        work = acknowledgments.assignment(member, moment)
        due = [each for each in acknowledgments.readings(work, moment) if each.due]
        counts.append(len(due))
        edges += [each.valid_until for each in work.timetables.values() if each.valid_until]
        edges += [edge for each in due for edge in each.may_lapse_at if edge > now]
    count = sum(counts) if counts else None
    _counts.put(user_id, (state, count), now, min(edges, default=None))
    return count
