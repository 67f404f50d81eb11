"""Matches items to the entries that they restate or change, so a file may be imported twice."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from instructions.domain.entry import contents
from instructions.domain.entry.entries import Record

from ..documents.proposals import slug_of
from ..parsing.items import ImportItem
from ..sheets.headings import LIMIT_FIELDS

_LIMITS = {*LIMIT_FIELDS, "between", "beyond"}
_SPEED = {"mph", "named_speed", "prohibited", "no_figure"}
_LINE = ("key", "starts", "ends", "form", "division")


def is_temporary(record: Record) -> bool:
    return record.ends is not None or record.bulletin.kind == "track_bulletin"


def content_of(item: ImportItem) -> contents.Content | None:
    with suppress(ValidationError):  # it is reported when the bulletin file is read
        return contents.KINDS[item.kind].read(
            {k: v for k, v in item.fields.items() if k not in _LINE}
        )
    return None


def sameness(content: contents.Content | None) -> contents.Content | None:
    """Return the content for comparing, without its place in a list or the order of its limits."""
    if isinstance(content, contents.Run | contents.Station | contents.Rule):
        content = replace(content, order=None)
    if isinstance(content, contents.Located) and content.from_mp and content.to_mp:
        low, high = sorted((content.from_mp, content.to_mp), key=lambda mp: mp.units)
        content = replace(content, from_mp=low, to_mp=high)
    return content


def match(items: list[ImportItem], current: dict[str, Record]) -> None:
    """Give a key to every lasting item of one scope, and keep what its table has no column for."""
    claimed = {item.fields.get("key") for item in items}
    free = {
        key: record
        for key, record in current.items()
        if key not in claimed and key != contents.FACTS_KEY and not is_temporary(record)
    }
    waiting = [i for i in items if i.kind != "facts" and not {"key", "ends"} & i.fields.keys()]
    if free:
        waiting = list(_by_name(list(_by_content(waiting, free)), free))
    used: set[object] = {*claimed, *current}
    counts: Counter[str] = Counter()
    for item in waiting:
        key = stem = item.proposed_key or _stem(item)
        while key in used and not _replaces(item, free.get(key)):
            counts[stem] += 1
            key = f"{stem}_{counts[stem] + 1}"
        free.pop(key, None)
        used.add(key)
        item.fields["key"] = key
    for item in items:
        record = current.get(
            contents.FACTS_KEY if item.kind == "facts" else item.fields.get("key", "")
        )
        if record and record.kind == item.kind:
            _keep_absent_fields(item, record)


def _by_content(items: list[ImportItem], free: dict[str, Record]) -> Iterator[ImportItem]:
    keys = {sameness(record.content): key for key, record in free.items()}
    for item in items:
        if key := keys.pop(sameness(content_of(item)), None):
            content = free.pop(key).content
            assert content is not None
            hours = {name: item.fields[name] for name in _LINE if name in item.fields}
            item.fields = {**_written(content), **hours, "key": key}
        else:
            yield item


def _written(content: contents.Content) -> dict[str, Any]:
    return {name: value for name, value in content.written().items() if name != "order"}


def _name(kind: str, fields: dict[str, Any]) -> tuple[str, ...] | None:
    if kind == "station":
        return kind, fields.get("line", "main"), fields.get("name", "").casefold()
    number = fields.get("number", "")
    return (kind, number.casefold()) if kind == "rule" and number else None


def _by_name(items: list[ImportItem], free: dict[str, Record]) -> Iterator[ImportItem]:
    """Match stations by a unique name and rules by a unique number, and yield the other items."""
    names = {
        key: _name(record.kind, record.content.written())
        for key, record in free.items()
        if record.content and record.kind in ("station", "rule")
    }
    counts = Counter([*names.values(), *(_name(item.kind, item.fields) for item in items)])
    keys = {name: key for key, name in names.items() if name and counts[name] == 2}
    for item in items:
        if (name := _name(item.kind, item.fields)) and (key := keys.pop(name, None)):
            item.fields["key"] = key
            del free[key]
        else:
            yield item


def _stem(item: ImportItem) -> str:
    """Make a key from what an entry is and where, so that a changed speed keeps its key."""
    fields = item.fields
    if item.kind in ("station", "rule"):
        named = fields.get("name") or fields.get("number") or fields.get("title") or ""
        return f"{item.kind}-{slug_of(named)}".rstrip("-")
    names = ("line", *sorted(_LIMITS), "direction", "train", "track")
    words = [str(fields.get("type", "speed" if item.kind == "restriction" else item.kind))]
    for value in (str(fields[name]) for name in names if name in fields):
        figure = value.rstrip("0").rstrip(".") if "." in value else value
        words.append(".".join(map(slug_of, figure.split("."))))
    if item.kind == "run":
        words = ["run", slug_of(fields.get("line", "main"))]
    return "-".join(slug_of(words[0]).split() + words[1:]).lstrip("-.")[:90] or item.kind


def _replaces(item: ImportItem, record: Record | None) -> bool:
    """Whether an item takes the place of the entry to which an earlier import gave its key."""
    if record is None or record.content is None or record.kind != item.kind:
        return False
    before, after = record.content.written(), content_of(item)
    now = after.written() if after else {}
    limited = sameness(after), sameness(record.content)
    alike = len({getattr(each, "limits", ()) for each in limited}) == 1
    names = {each["name"].casefold() for each in (before, now) if "name" in each}
    conditions = all(before.get(name) == now.get(name) for name in ("when", "unless"))
    return alike and len(names) < 2 and conditions


def _keep_absent_fields(item: ImportItem, record: Record) -> None:
    """Keep the entry's fields for which the table has no column. A blank cell clears a field."""
    assert record.content is not None
    if not item.columns and item.kind != "station":
        return  # a document restates the whole entry
    before = _written(record.content)
    if item.kind == "facts":
        cleared = (n for n in before if n in item.columns and isinstance(before[n], str))
        item.fields = {n: "" for n in cleared if n != "rulebook"} | item.fields
        return
    said = {*item.columns, *item.fields}
    # Limits and a speed are each one statement, whichever of their fields make it.
    for group in (_LIMITS, _SPEED):
        if group & item.fields.keys():
            said |= group
    if record.ends:
        before["ends"] = record.ends.isoformat()
    item.fields = {name: value for name, value in before.items() if name not in said} | item.fields
