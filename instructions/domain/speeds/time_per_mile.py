"""Time per mile and speed, for checking a speedometer against the mileposts."""

from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

# Second by second where one second makes a difference, then in longer steps.
_SECONDS = (*range(24, 60), *range(60, 90, 2), *range(90, 180, 5), 180, 210, 240, 300, 360, 720)


class Timing(NamedTuple):
    seconds: int  # for one mile

    @property
    def clock(self) -> str:
        minutes, seconds = divmod(self.seconds, 60)
        parts = (f"{minutes} min" if minutes else "", f"{seconds} sec" if seconds else "")
        return " ".join(filter(None, parts))

    @property
    def mph(self) -> Decimal:
        return (Decimal(3600) / self.seconds).quantize(Decimal("0.1"), ROUND_HALF_UP)


def speed_table() -> list[Timing]:
    return [Timing(seconds) for seconds in _SECONDS]
