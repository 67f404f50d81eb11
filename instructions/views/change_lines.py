"""Labels the lines of a bulletin for somebody who knew the timetable before: new, changed, gone."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from instructions.domain.entry.contents import Content
from instructions.domain.entry.entries import Entry, Record, ScopeName
from instructions.domain.timetables.changes import Change
from instructions.domain.timetables.sections import milepost_order
from instructions.ledger.accounts.acknowledgments import Assignment, BulletinToRead
from instructions.ledger.accounts.unread import UnreadBulletin
from instructions.ledger.reading.register import RegisterLine

Version = Entry[Content] | Record


@dataclass(frozen=True, slots=True)
class ChangeLine:
    label: str
    scope: ScopeName
    place: str
    before: Version | None
    after: Version | None
    remark: str = ""


@dataclass(frozen=True, slots=True)
class BulletinChanges:
    reading: BulletinToRead
    lines: list[ChangeLine]
    more: int


def told(work: Assignment, news: list[UnreadBulletin], at: datetime) -> list[BulletinChanges]:
    in_force = {entry.id for each in work.timetables.values() for entry in each.entries}
    names = work.names_of((item.record.scope for each in news for item in each.items), at)
    return [
        BulletinChanges(
            each.reading,
            [_line(item, work, names, in_force, at) for item in _in_order(each, work)],
            each.more,
        )
        for each in news
    ]


def _in_order(news: UnreadBulletin, work: Assignment) -> list[RegisterLine]:
    """List the lines to show, scope by scope: what restricts first, in milepost order."""
    scopes = list(dict.fromkeys(item.record.scope for item in news.items))

    def place(item: RegisterLine) -> tuple[int, ...]:
        record, timetable = item.record, work.timetables.get(item.record.scope)
        content = record.content or (item.before.content if item.before else None)
        restricts = record.kind == "restriction" or record.bulletin.temporary
        along = milepost_order(timetable, content) if timetable else ()
        return scopes.index(record.scope), not restricts, *along

    return sorted((item for item in news.items if _is_news(item, news)), key=place)


def _is_news(item: RegisterLine, news: UnreadBulletin) -> bool:
    """Whether to show a line. After an acknowledgment, only those voided since are shown."""
    voided = {void.entry_id for void in news.reading.new_voids}
    return news.reading.acknowledgment is None or bool(voided & {None, item.record.id})


def _line(
    item: RegisterLine,
    work: Assignment,
    names: Mapping[ScopeName, str],
    in_force: set[int],
    at: datetime,
) -> ChangeLine:
    record, before = item.record, item.before
    scope, place = record.scope, names[record.scope]
    if record.voided_at or (record.ends and record.ends <= at):
        back = before if before and before.id in in_force else None
        gone = record if record.content else None
        remark = "What it replaced is in force again." if back else ""
        label = "Void" if record.voided_at else "Expired"
        return ChangeLine(label, scope, place, gone, back, remark)
    remark = ""
    if record.starts > at:
        # The bulletin's own heading says so, unless this line starts later than the rest.
        remark = "Not yet in effect." if record.starts > record.bulletin.effective else ""
    elif record.content and scope in work.scopes and record.id not in in_force:
        remark = "Changed again by a later bulletin."
    if record.content is None:
        return ChangeLine("Removed", scope, place, before, None, remark)
    return ChangeLine("Changed" if before else "New", scope, place, before, record, remark)


def changed_line(change: Change, names: Mapping[ScopeName, str]) -> ChangeLine:
    label = {"added": "New", "changed": "Changed", "removed": "Ended"}[change.action]
    scope = change.entry.scope
    return ChangeLine(label, scope, names.get(scope, scope.slug), change.before, change.after)
