"""Parses and prints mileposts. A milepost is a label, which a `Line` turns into a position."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Self

from pydantic_core import CoreSchema, core_schema

# Positions are whole numbers of a unit that divides both a foot and a millionth of a mile,
# so that neither "12.345" nor "91+2673" is ever rounded.
MILE = 33_000_000
FOOT = MILE // 5280
MILLIONTH = MILE // 1_000_000

_WRITTEN = re.compile(
    r"""(?:(?:M\.?\s?P\.?|MILE\s?POST)\s*)?
        (?:(?!MP[^A-Z])(?P<prefix>[A-Z]{1,4})[\s-]?)?
        (?P<minus>(?<![A-Z.-])-)?
        (?P<miles>\d{1,5}|(?=\.\d))
        (?:\.(?P<fraction>\d{1,6})|\s*\+\s*(?P<feet>\d{1,4})(?:\s*(?:FT\.?|FEET|'))?)?
        \s?(?P<suffix>[A-Z]{1,2})?""",
    re.VERBOSE | re.ASCII,
)


class PlaceError(ValueError):
    """A milepost, station, line or direction that cannot be read or is not on the railroad."""


@dataclass(frozen=True, slots=True)
class Milepost:
    """A milepost as written. Those that name one spot are equal: `10.5`, `10.50`, `10+2640`."""

    units: int
    prefix: str = ""
    suffix: str = ""
    figure: str = field(default="", compare=False)  # as it was written, trailing zeros and all

    @classmethod
    def parse(cls, written: object) -> Self:
        return written if isinstance(written, cls) else cls._parse(str(written))

    @classmethod
    @lru_cache(maxsize=8192)  # the same few thousand recur, and then share their memory
    def _parse(cls, written: str) -> Self:
        match = _WRITTEN.fullmatch(written.strip().upper())
        if match is None:
            raise PlaceError(
                f"{written[:40]!r} is not a milepost: "
                "write it like 12.5, CV 111.9, 345.2X or 91+2673"
            )
        miles = int(match["miles"] or 0)
        if match["feet"]:
            feet = int(match["feet"])
            if feet >= 5280:
                raise PlaceError(f"{written} has {feet} feet, and a mile has only 5,280")
            units, figure = miles * MILE + feet * FOOT, f"{miles}+{feet}"
        else:
            fraction = match["fraction"] or "0"
            units = miles * MILE + int(fraction.ljust(6, "0")) * MILLIONTH
            figure = f"{miles}.{fraction}"
        if match["minus"] and units:  # track built back from MP 0
            units, figure = -units, f"-{figure}"
        return cls(units, match["prefix"] or "", match["suffix"] or "", figure)

    def __str__(self) -> str:
        figure = self.figure or _figure(self.units)
        return f"{self.prefix} {figure}{self.suffix}".lstrip()

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(
            cls.parse,
            json_schema_input_schema=core_schema.str_schema(),
            serialization=core_schema.plain_serializer_function_ser_schema(
                str, return_schema=core_schema.str_schema()
            ),
        )


def _figure(units: int) -> str:
    """Format units as miles: exactly if six decimals can, else to a thousandth (five feet)."""
    if units < 0:
        return f"-{_figure(-units)}"
    millionths, rest = divmod(units, MILLIONTH)
    if rest:
        millionths = round(units * 1000 / MILE) * 1000
    whole, fraction = divmod(millionths, 1_000_000)
    return f"{whole}.{f'{fraction:06}'.rstrip('0') or '0'}"


def miles(units: int) -> float:
    """Convert units to miles, for display and for JSON. Calculations stay in whole units."""
    return round(units / MILE, 6)
