"""A tour: one trip, and the same train's trip back."""

from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import urlencode

from instructions.domain.entry.times import Moment
from instructions.domain.timetables.query_params import TRIP_PARAMETERS, Given
from instructions.ledger.reading.heads import LedgerHead
from instructions.ledger.reading.trips import find_trip

from ..links import address


class TourLeg(NamedTuple):
    """One direction of a tour."""

    railroad: str
    name: str
    given: Given

    def address(self, route: str = "trip", **more: str) -> str:
        """Return the address of its sheet, or with `print-trip` of its PDF."""
        return f"{address(route, railroad=self.railroad)}?{trip_query(self.given, more)}"


def trip_query(given: Given, more: Mapping[str, str] | None = None) -> str:
    """Write the parameters that say which trip, train and departure, and then `more`."""
    names = (name for name in (*TRIP_PARAMETERS, "at", "known_at") if name != "detail")
    asked = {name: given[name] for name in names if given.get(name)}
    return urlencode(asked | dict(more or {}), safe=":,/")


def tour_legs(head: LedgerHead, moment: Moment, given: Given) -> tuple[TourLeg, TourLeg]:
    """Name a trip and its return. Raises QuestionError unless it has exactly one route."""
    parts = find_trip(head, moment, given).course.parts
    first, last, slug = parts[0].stops[0].name, parts[-1].stops[-1].name, head.railroad.slug
    via = ",".join(reversed(given.get("via", "").split(",")))
    back = {**given, "from": given["to"], "to": given["from"], "via": via}
    return TourLeg(slug, f"{first} to {last}", given), TourLeg(slug, f"{last} to {first}", back)
