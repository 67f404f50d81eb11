"""Finds facts about a train that cannot all be true. The margins allow for rounded figures."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from ..entry.conditions import FACTS, Train
from ..text.wording import figure

# Beyond any real equipment, so that no true description of a train is doubted.
_SHORTEST_CAR_FT, _LONGEST_CAR_FT, _LONGEST_POWER_FT = 20, 400, 2_000
_LIGHTEST_CAR_TONS, _HEAVIEST_CAR_TONS, _MOST_TONS_A_FOOT = 5, 1_500, 10
_MOST_BRAKES = 1_000


def _room_for_enough_cars(tons: Decimal, feet: Decimal, tons_a_car: Decimal) -> bool:
    return not feet or tons * _SHORTEST_CAR_FT <= feet * (tons_a_car + 1)


# Each test is true of facts that agree. A length of 0 asks about the head end alone.
_AGREE: list[tuple[tuple[str, ...], Callable[..., bool]]] = [
    (("cars", "length_ft"), lambda cars, feet: not feet or feet >= cars * _SHORTEST_CAR_FT),
    (("cars", "length_ft"), lambda cars, feet: feet <= cars * _LONGEST_CAR_FT + _LONGEST_POWER_FT),
    (("tons", "length_ft"), lambda tons, feet: not feet or tons <= feet * _MOST_TONS_A_FOOT),
    (("cars", "tons"), lambda cars, tons: tons >= cars * _LIGHTEST_CAR_TONS),
    (("cars", "tons"), lambda cars, tons: tons <= max(cars, 1) * _HEAVIEST_CAR_TONS),
    (("cars", "tons", "heaviest_car_tons"), lambda cars, tons, car: tons <= cars * (car + 1)),
    (("tons", "heaviest_car_tons"), lambda tons, car: car <= tons + 1),
    (("tons", "length_ft", "heaviest_car_tons"), _room_for_enough_cars),
    (("tons", "length_ft", "tpob"), _room_for_enough_cars),
    (("cars", "heaviest_car_tons"), lambda cars, car: not cars or car >= _LIGHTEST_CAR_TONS),
    (("cars", "tons", "tpob"), lambda cars, tons, tpob: tons <= cars * (tpob + 1)),
    (("tons", "tpob"), lambda tons, tpob: tons / _MOST_BRAKES <= tpob <= tons + 1),
    (("tons", "tons_per_db_axle"), lambda tons, each: tons <= each * _MOST_BRAKES),
    (("db_axles", "tons_per_db_axle"), lambda axles, _: axles > 0),
    (
        ("tons", "tons_per_db_axle", "db_axles"),
        lambda tons, each, axles: not axles or abs(each * axles - tons) <= tons / 50 + axles,
    ),
]


class Contradiction(NamedTuple):
    facts: frozenset[str]
    words: str


def contradictions(train: Train) -> list[Contradiction]:
    """List each set of the given facts that cannot be true together."""
    found = []
    for facts, agree in _AGREE:
        values = [getattr(train, fact) for fact in facts]
        if None not in values and not agree(*values):
            *some, last = (f"{FACTS[fact]} ({figure(getattr(train, fact))})" for fact in facts)
            words = f"{', '.join(some)} and {last} cannot {'all' if some[1:] else 'both'} be true"
            found.append(Contradiction(frozenset(facts), words))
    return found
