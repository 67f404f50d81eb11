"""Publishing and voiding on Demo Lines at days counted from one fixed start."""

from datetime import timedelta

from instructions.ledger.writing import publishing, voiding
from instructions.ledger.writing.review import review
from tests.support import ledger
from tests.support.values import ask, span

START = ledger.local("2030-01-01 12:00")


def day(number):
    return START + timedelta(days=number)


def order(on=None, until=None, kind="general_order", heading=None, **lists):
    heading = (heading or {}) | ({"expires": day(until).isoformat()} if until else {})
    return ledger.order("hill", day(on).isoformat() if on else "now", kind, heading, **lists)


def curve(mph, on=None, until=None, kind="general_order", **fields):
    entry = span(10, 11, key="curve", name="Curve", mph=mph) | fields
    return order(on, until, kind, restrictions=[entry])


def loaded(document):
    """Put a bulletin on the record as the operator does, with no second person and no carrying."""
    return ledger.publish(document, START)


def drafted(document, by):
    return ledger.draft(document, by, START)


def publish(draft, by, now=START, **options):
    options = {"confirmed": True, "reason": "Decided"} | options
    publishing.publish(draft, by=by, now=now, **options)
    return draft


def issue(document, by, **options):
    return publish(drafted(document, by), by, **options)


def void(bulletin, by, key=None, **options):
    line = bulletin.entries.filter(key=key).earliest("pk") if key else None
    options = {"confirmed": True, "reason": "Repaired"} | options
    return voiding.void(bulletin, line, by=by, now=START, **options)


def easings(document):
    checked = review(drafted(document, None), START)
    return [checked.easing_words(each) for each in checked.eased]


def void_easings(bulletin, key=None):
    line = bulletin.entries.get(key=key) if key else None
    checked = voiding.review_void(bulletin, line, START)
    return [checked.easing_words(each) for each in checked.eased]


def speeds(*days, mp="10.5", direction=None, **facts):
    return [ask(ledger.timetable(at=day(n)), mp, direction, at=day(n), **facts).mph for n in days]
