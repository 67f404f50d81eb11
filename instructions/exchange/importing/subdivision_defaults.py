"""Proposes the name, directions and mileposts that a new subdivision needs and a file lacks."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from instructions.domain.entry.contents import MAIN_LINE
from instructions.domain.entry.entries import ScopeName
from instructions.domain.entry.mileposts import MILE, Milepost, PlaceError

from ..parsing.items import ImportItem, ParsedFile
from .railroad_state import RailroadState


def add_subdivision_defaults(
    scope: ScopeName,
    name: str,
    items: list[ImportItem],
    reading: ParsedFile,
    standing: RailroadState,
    directions: tuple[str, ...],
) -> list[ImportItem]:
    """Add what a subdivision's items lack, and drop guesses that would replace what it has."""
    has_runs = any(record.kind == "run" for record in standing.entries(scope).values())
    if reading.document:
        for each in items:
            if each.kind == "facts" and directions and scope not in standing.facts:
                each.fields["directions"] = _as_listed(directions, items)
        return _keep_own(scope, items, reading) if has_runs else items
    runs = [] if has_runs else list(_runs(scope, items))
    for run in runs:
        span = f"MP {run.fields['from']} to {run.fields['to']} on {scope}"
        message = f"{span} is proposed from the file's mileposts, with no equations: check it"
        reading.note("proposed", message)
    if scope in standing.facts:
        return runs + items
    facts = next((item for item in items if item.kind == "facts"), None)
    if facts is None:
        facts = _proposed(scope, "facts", {})
        items = [facts, *items]
    facts.fields.setdefault("name", name)
    if "directions" not in facts.fields:
        rising, falling = directions or _directions(items)
        facts.fields["directions"] = _as_listed((rising, falling), [*runs, *items])
        if not directions:
            message = (
                f"{scope} is new, and the file does not say which way it runs: {rising} is "
                "proposed for rising mileposts. Check it, or give the directions (--directions)"
            )
            reading.note("proposed", message)
    return runs + items


def _as_listed(rising_first: tuple[str, ...], items: list[ImportItem]) -> list[str]:
    first = next((item for item in items if item.kind == "run"), None)
    falls = first is not None and _falls([first.fields.get("from"), first.fields.get("to")])
    return [*reversed(rising_first)] if falls else [*rising_first]


def _keep_own(scope: ScopeName, items: list[ImportItem], reading: ParsedFile) -> list[ImportItem]:
    """Drop a document's name, runs and directions, partly inferred, for those on record."""
    for item in items:
        if item.kind == "facts":
            for name in ("name", "directions", "division"):
                item.fields.pop(name, None)
    message = f"{scope} keeps its own name, directions and runs of mileposts"
    reading.note("kept", message)
    return [item for item in items if item.kind != "run"]


def _proposed(scope: ScopeName, kind: str, fields: dict[str, Any]) -> ImportItem:
    return ImportItem(
        kind=kind, fields=fields, scope=scope, place=lambda _: f"as proposed for {scope}"
    )


def _directions(items: list[ImportItem]) -> tuple[str, str]:
    used = list(dict.fromkeys(filter(None, (item.fields.get("direction") for item in items))))
    for pair in (("west", "east"), ("south", "north"), ("outbound", "inbound"), ("down", "up")):
        if not used or used[0] in pair:
            return pair
    return ("increasing", "decreasing")


def _mileposts(written: list[Any]) -> Iterator[Milepost]:
    for each in filter(None, written):
        with suppress(PlaceError):  # it is reported with its entry
            yield Milepost.parse(each)


def _falls(written: list[Any]) -> bool:
    marks = list(_mileposts(written))
    return len(marks) > 1 and marks[0].units > marks[-1].units


def _runs(scope: ScopeName, items: list[ImportItem]) -> Iterator[ImportItem]:
    """Propose a run for each line, and each prefix or suffix on it, as far as its mileposts go."""
    given = {item.fields.get("line", MAIN_LINE) for item in items if item.kind == "run"}
    lines: dict[str, list[ImportItem]] = defaultdict(list)
    for item in items:
        lines[item.fields.get("line", MAIN_LINE)].append(item)
    for line, its_items in lines.items():
        stretches: dict[tuple[str, str], list[Milepost]] = defaultdict(list)
        ends = [item.fields.get(name) for item in its_items for name in ("mp", "from", "to")]
        for mp in () if line in given else _mileposts(ends):
            stretches[mp.prefix, mp.suffix].append(mp)
        stations = [item.fields.get("mp") for item in its_items if item.kind == "station"]
        for marks in stretches.values():
            low, high = min(marks, key=lambda mp: mp.units), max(marks, key=lambda mp: mp.units)
            if low == high and len(stretches) > 1:
                continue  # one odd milepost is more likely a slip than a run of its own
            if low == high:
                high = Milepost((low.units // MILE + 1) * MILE, low.prefix, low.suffix)
            first, last = (high, low) if len(stretches) == 1 and _falls(stations) else (low, high)
            branch = {} if line == MAIN_LINE else {"line": line}
            yield _proposed(scope, "run", {"from": str(first), "to": str(last), **branch})
