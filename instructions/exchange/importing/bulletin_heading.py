"""Works out an import's heading: its railroad, its kind, and when it takes effect."""

from datetime import datetime
from typing import Any

from ..parsing.items import Choices, ParsedFile
from .railroad_state import RailroadState, standing_of


def find_standing(reading: ParsedFile, choices: Choices, now: datetime) -> RailroadState:
    if len(reading.bases) > 1:
        message = "its rows come from different exports: Based on and As of must be the same in all"
        reading.fault("based_on", message)
    if reading.bases:
        return standing_of(choices.railroad, now, *min(reading.bases))
    standing = standing_of(choices.railroad, now)
    standing.at = max(now, standing.moment(choices.effective) or now)
    return standing


def bulletin_kind(reading: ParsedFile, choices: Choices, standing: RailroadState) -> str:
    """Choose a track bulletin for slow orders, an edition if all is new, else a general order."""
    items = reading.items
    temporary = (i.temporary or ("ends" in i.fields and i.kind == "restriction") for i in items)
    if choices.kind:
        kind = choices.kind
    elif items and all(temporary) and standing.publication and not reading.bases:
        kind = "track_bulletin"
    elif any(standing.entries(scope) for scope in {item.scope for item in items}) or not items:
        kind = "general_order"
    else:
        kind = "timetable"
    lasting = [item for item in items if item.temporary and "ends" not in item.fields]
    if lasting and kind != "track_bulletin":
        message = (
            f"slow orders with no end ({len(lasting):,}) stay until a general order removes them: "
            "import them alone, once the subdivision is published, to make a track bulletin"
        )
        reading.note("lasting", message, lasting[0].place(""))
    return kind


def bulletin_heading(
    reading: ParsedFile,
    choices: Choices,
    standing: RailroadState,
    kind: str,
    title: str,
    *,
    now: datetime,
    history: bool,
) -> dict[str, Any]:
    heading: dict[str, Any] = {"railroad": _railroad(reading, choices, standing), "kind": kind}
    if kind == "track_bulletin":
        heading["form"] = _form(reading)
    stated = reading.document.title if reading.document else ""
    heading["title"] = "".join(filter(str.isprintable, stated or title))[:300]
    may_be_past = history and standing.publication is None
    heading["effective"] = choices.effective or _effective(reading, standing, now, may_be_past)
    # With a basis, only what differs from it is drafted.
    if reading.bases:
        heading["based_on"], heading["as_of"] = min(reading.bases)
    elif standing.publication and kind != "track_bulletin" and _restates(reading, standing):
        heading.update(based_on=str(standing.publication.pk), as_of=standing.at.isoformat())
    return heading


def _restates(reading: ParsedFile, standing: RailroadState) -> bool:
    return any(item.fields.get("key") in standing.entries(item.scope) for item in reading.items)


def _railroad(
    reading: ParsedFile, choices: Choices, standing: RailroadState
) -> str | dict[str, str]:
    if standing.railroad:
        return choices.railroad
    name, zone = choices.railroad.replace("-", " ").title(), choices.time_zone or "UTC"
    how = "" if choices.time_zone else ": give its own (--time-zone)"
    reading.note("railroad", f"{name} is a new railroad, keeping {zone} time{how}")
    return {"slug": choices.railroad, "name": name, "time_zone": zone}


def _form(reading: ParsedFile) -> str:
    if any(item.kind != "restriction" for item in reading.items):
        return "C"
    return "B" if all(item.fields.get("work_limits") for item in reading.items) else "A"


def _effective(
    reading: ParsedFile, standing: RailroadState, now: datetime, may_be_past: bool
) -> str:
    stated = reading.document.effective if reading.document else ""
    if stated and (may_be_past or (standing.moment(stated) or now) > now):
        return stated
    if stated:
        message = f"the document took effect {stated}, which is past: the draft takes effect now"
        reading.note("effective", message)
    over = [i.fields for i in reading.items if (standing.moment(i.fields.get("ends")) or now) < now]
    if over and may_be_past and not reading.bases:
        days = (fields.get(name, "")[:10] for fields in over for name in ("starts", "ends"))
        first = f"{min(day for day in days if len(day) == 10)} 00:00"
        message = f"some rows have already ended, so the railroad's record begins {first}"
        reading.note("effective", message)
        return first
    return "now"
