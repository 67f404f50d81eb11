"""An entry's limits as two boxes, each of which takes a milepost or a station."""

import re
from typing import Any

from instructions.domain.entry.contents import Located
from instructions.domain.entry.mileposts import Milepost, PlaceError

from .base import DeskForm, FormContext

LIMIT_FIELDS = {
    **dict.fromkeys(("mp", "station", "from", "from_station"), "start"),
    **dict.fromkeys(("to", "to_station"), "end"),
}
_NONE = dict.fromkeys(("mp", "from_mp", "to_mp")) | dict.fromkeys(
    ("station", "from_station", "to_station"), ""
)


def limits_typed(content: Located, around: FormContext) -> dict[str, str]:
    ends = [
        around.station_named(end) or end if isinstance(end, str) else str(end)
        for end in content.limits
    ]
    return dict(zip(("start", "end"), ends, strict=False))


def _limit(typed: str, around: FormContext, known_only: bool) -> Milepost | str:
    station = around.station_named(typed)
    if station and station.casefold() == typed.casefold() and not typed[0].isdigit():
        return station
    try:
        return Milepost.parse(typed)
    except PlaceError:
        if station:
            return station
        # A mistyped milepost must never pass for a station that is not on record.
        if re.match(r"(?i)(m\.?\s?p\.?|mile\s?post|[a-z]{0,4})\W*\d|\W*$", typed):
            raise
        if known_only:
            raise PlaceError(f"{typed} is neither a milepost nor a station here") from None
        return typed


def limits_meant(
    form: DeskForm, around: FormContext, *, known_only: bool = False
) -> dict[str, Any]:
    """Convert the form's `start` and `end` to an entry's fields. Faults are put on the form."""
    ends = {}
    for name in ("start", "end"):
        try:
            if typed := form.cleaned_data.get(name):
                ends[name] = _limit(typed, around, known_only)
        except PlaceError as error:
            form.fault(name, str(error))
    if "start" not in ends:
        if ends and "start" not in form.errors:
            form.fault("start", "Give the first limit too.")
        return dict(_NONE)
    first, last = ends["start"], ends.get("end", ends["start"])
    limits = {"": first} if first == last else {"from_": first, "to_": last}
    return _NONE | {
        side + ("station" if isinstance(end, str) else "mp"): end for side, end in limits.items()
    }
