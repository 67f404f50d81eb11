"""Turns a user's file into the bulletin file that would load it. Nothing is stored here."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime
from pathlib import PurePath
from typing import Any

from instructions.domain.entry.contents import FACTS_KEY, LIST_OF_KIND
from instructions.domain.entry.entries import SYSTEM, Record, ScopeName
from instructions.domain.text.wording import heading
from instructions.domain.validation.findings import Finding, RefusedError

from ..decoding import UnreadableError
from ..parsing.items import Choices, ImportItem, ParsedFile, Progress
from ..parsing.sources import read_source
from .bulletin_heading import bulletin_heading, bulletin_kind, find_standing
from .matching import content_of, is_temporary, match, sameness
from .railroad_state import RailroadState
from .scopes import Scopes
from .subdivision_defaults import add_subdivision_defaults

_LISTED_IN_A_NOTE = 10


@dataclass(frozen=True)
class Proposed:
    bulletin: dict[str, Any]  # a bulletin file
    reading: ParsedFile
    items: dict[str, ImportItem]  # by their paths in that file
    missing: list[Record]  # in force, and of a kind that the file lists, but not in it

    @property
    def counts(self) -> dict[str, int]:
        """Count the entries in each of its lists."""
        kinds = Counter(item.kind for path, item in self.items.items() if "." in path)
        return {name: kinds[kind] for kind, name in LIST_OF_KIND.items() if kinds[kind]}


def propose(
    content: bytes,
    filename: str,
    choices: Choices,
    *,
    now: datetime,
    history: bool,
    progress: Progress = lambda _: None,
) -> Proposed:
    """Propose a bulletin file, raising only if the user's file cannot be read at all. With
    `history`, as for the operator, a new railroad may begin in the past."""
    try:
        reading = read_source(content, filename, choices, progress)
    except UnreadableError as error:
        raise RefusedError([Finding("unreadable", str(error))]) from None
    if reading.repeats:
        rows = "row was" if reading.repeats == 1 else "rows were"
        reading.note("repeats", f"{reading.repeats:,} repeated {rows} merged")
    standing = find_standing(reading, choices, now)
    scopes = Scopes(standing, exported=bool(reading.bases))
    scopes.assign(reading, choices.subdivision, filename)
    kind = bulletin_kind(reading, choices, standing)
    by_scope, missing = _fitted(reading, scopes, choices, only_adds=kind == "track_bulletin")
    title = f"Import of {PurePath(filename).name}"
    bulletin = bulletin_heading(reading, choices, standing, kind, title, now=now, history=history)
    _note_missing(reading, missing, removing=choices.remove_missing)
    cancelled = [record for record in missing if choices.remove_missing and _may_cancel(record)]
    return Proposed(bulletin, reading, _write(bulletin, by_scope, cancelled), missing)


def _fitted(
    reading: ParsedFile, scopes: Scopes, choices: Choices, *, only_adds: bool
) -> tuple[dict[ScopeName, list[ImportItem]], list[Record]]:
    standing = scopes.standing
    by_scope = defaultdict(list)
    for item in reading.items:
        by_scope[item.scope].append(item)
    fitted, missing = {}, []
    for scope, given in by_scope.items():
        current, items = standing.entries(scope), given
        if only_adds:
            fitted[scope] = _new_lines(scope, items, reading, standing)
            continue
        if scope.kind == "subdivision":
            name = scopes.names.get(scope, scope.slug)
            items = add_subdivision_defaults(
                scope, name, given, reading, standing, choices.directions
            )
        match(items, current)
        gone = _missing(items, current, reading)
        missing += gone
        # An editor of one division may send back an export that shows the system's entries.
        needed = scope.kind == "subdivision" or gone or len(by_scope) == 1
        if needed or not _restated(items, current):
            fitted[scope] = items
    return fitted, missing


def _new_lines(
    scope: ScopeName, items: list[ImportItem], reading: ParsedFile, standing: RailroadState
) -> list[ImportItem]:
    """Drop the slow orders that are already in force: a daily list repeats most of the last."""
    if scope.kind == "subdivision" and scope not in standing.facts:
        message = f"there is no {scope}, and a track bulletin cannot make one"
        reading.fault("scope", message, items[0].place("subdivision"))
        return []
    temporary = filter(is_temporary, standing.entries(scope).values())
    in_force = {(sameness(record.content), record.ends) for record in temporary}
    new = [
        item
        for item in items
        if not in_force
        or (standing.moment(item.fields.get("starts")) or standing.at) > standing.at
        or ("ends" in item.fields and not standing.moment(item.fields["ends"]))
        or (sameness(content_of(item)), standing.moment(item.fields.get("ends"))) not in in_force
    ]
    if len(new) < len(items):
        message = f"already in force on {scope}, and not drafted again: {len(items) - len(new):,}"
        reading.note("repeats", message)
    return new


def _missing(
    items: list[ImportItem], current: dict[str, Record], reading: ParsedFile
) -> list[Record]:
    keys = {item.fields.get("key") for item in items}
    kinds = (reading.kinds or {item.kind for item in items if "key" in item.fields}) - {"facts"}
    return [
        record
        for key, record in current.items()
        if key not in keys and record.kind in kinds and (reading.bases or not is_temporary(record))
    ]


def _restated(items: list[ImportItem], current: dict[str, Record]) -> bool:
    """Whether the items say just what is in force, in the same order."""
    orders = []
    for item in items:
        record = current.get(item.fields.get("key", FACTS_KEY if item.kind == "facts" else ""))
        if not record or record.ends or "ends" in item.fields:
            return False
        if sameness(record.content) != sameness(content_of(item)):
            return False
        orders += [order] if (order := getattr(record.content, "order", None)) is not None else []
    return orders == sorted(orders)


def _may_cancel(record: Record) -> bool:
    return record.bulletin.kind != "track_bulletin"


def _note_missing(reading: ParsedFile, missing: list[Record], *, removing: bool) -> None:
    lasting = "removed, as asked" if removing else "kept (--remove-missing would remove them)"
    for fate, can in ((lasting, True), ("kept: a track bulletin's line ends by a void", False)):
        if some := [record for record in missing if _may_cancel(record) == can]:
            shown = (heading(each.content) for each in some[:_LISTED_IN_A_NOTE] if each.content)
            listed = "; ".join(shown) + ("; …" if len(some) > _LISTED_IN_A_NOTE else "")
            message = f"{len(some):,} in force but not in the file, {fate}: {listed}"
            reading.note("missing", message)


def _write(
    bulletin: dict[str, Any], by_scope: dict[ScopeName, list[ImportItem]], cancelled: list[Record]
) -> dict[str, ImportItem]:
    """Put the items in the bulletin file, and give them back by their paths there."""
    paths: dict[str, ImportItem] = {}
    for scope, items in by_scope.items():
        if scope == SYSTEM:
            written, path = bulletin.setdefault("system", {}), "system"
        else:
            listed = bulletin.setdefault(f"{scope.kind}s", [])
            written, path = {"slug": scope.slug}, f"{scope.kind}s[{len(listed)}]"
            listed += [written] if items else []
        for item in sorted(items, key=lambda item: item.kind != "facts"):
            paths.setdefault(path, item)
            if item.kind == "facts":
                written.update(item.fields)
                continue
            entries = written.setdefault(LIST_OF_KIND[item.kind], [])
            paths[f"{path}.{LIST_OF_KIND[item.kind]}[{len(entries)}]"] = item
            key = {"key": item.fields["key"]} if "key" in item.fields else {}
            entries.append(key | item.fields)
        if keys := [record.key for record in cancelled if record.scope == scope]:
            written["cancel"] = keys
    return paths
