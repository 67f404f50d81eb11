"""Names the pages that a device saves, in the groups in which it lists them."""

from collections.abc import Mapping, Sequence
from typing import Any

from instructions.domain.entry.entries import Source
from instructions.domain.timetables.timetable import Timetable

from .. import links
from .tour import TourLeg

_RULES_PAGES = {"rules": "Rules", "signals": "Signals", "speed-table": "Speed table"}

_Item = dict[str, Any]


def contents(
    railroad: str,
    tour: Sequence[TourLeg],
    subdivisions: Sequence[Timetable],
    bulletins: Sequence[Source],
    books: Mapping[str, str],
) -> dict[str, list[_Item]]:
    """Group the pages by heading. `books` gives each rulebook's name by its address."""
    alone = len(subdivisions) == 1 and not tour
    rules = {links.address(page, railroad=railroad): name for page, name in _RULES_PAGES.items()}
    return {
        "Trip sheets": [_trip(leg) for leg in tour],
        "Subdivisions": [_subdivision(railroad, each, with_pdf=alone) for each in subdivisions],
        "Bulletins": [
            _item(each.label, links.bulletin_page(railroad, each.id)) for each in bulletins
        ],
        "Rules": [_item(name, address) for address, name in {**books, **rules}.items()],
    }


def _item(name: str, address: str, extras: Mapping[str, str] | None = None) -> _Item:
    listed = [{"name": words, "address": each} for words, each in (extras or {}).items()]
    return {"name": name, "address": address, "extras": listed}


def _trip(leg: TourLeg) -> _Item:
    extras = {
        "Full detail": leg.address(detail="full"),
        "PDF": leg.address("print-trip"),
        "Pocket PDF": leg.address("print-trip", size="pocket"),
    }
    return _item(leg.name, leg.address(), extras)


def _subdivision(railroad: str, timetable: Timetable, *, with_pdf: bool) -> _Item:
    """Name a subdivision. Its PDF is slow to make, so it is saved only with that page alone."""
    pdf = links.address("print-subdivision", railroad=railroad, subdivision=timetable.slug)
    page = links.scope_page(railroad, timetable.scope)
    return _item(timetable.name, page, {"PDF": pdf} if with_pdf else None)
