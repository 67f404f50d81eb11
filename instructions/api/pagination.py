"""Cursor pagination. A publication between two pages makes them neither skip nor repeat a row."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from struct import Struct
from struct import error as struct_error
from typing import Self

from .parameters import Parameter
from .problems import invalid_field

PAGE_SIZE = 100
LIMIT = Parameter("limit", f"Rows to a page. Default: {PAGE_SIZE}.", span=range(1, 1001))
CURSOR = Parameter("cursor", "Where the page starts. Follow `next` rather than make one.")
PAGING = (LIMIT, CURSOR)

END_OF_TIME = datetime(9000, 1, 1, tzinfo=UTC)
TICK = timedelta(microseconds=1)
_ORIGIN = datetime(1, 1, 1, tzinfo=UTC)
_EARLIEST = datetime(99, 1, 1, tzinfo=UTC)
_PACKED = Struct(">qqq")


@dataclass(frozen=True)
class Cursor:
    """A position in a list. For rows that can move, it holds the first page's serial and time."""

    position: int = 0
    serial: int = 0
    at: datetime | None = None

    def __str__(self) -> str:
        ticks = (self.at - _ORIGIN) // TICK if self.at else 0
        return urlsafe_b64encode(_PACKED.pack(self.position, self.serial, ticks)).decode()

    @classmethod
    def parse(cls, written: str) -> Self:
        with suppress(ValueError, OverflowError, struct_error):
            position, serial, ticks = _PACKED.unpack(urlsafe_b64decode(written))
            at = _ORIGIN + ticks * TICK if ticks else None
            if min(position, serial) >= 0 and (at is None or (at > _EARLIEST and at.year <= 9001)):
                return cls(position, serial, at)
        message = "this is not a cursor from this list: start again without one"
        raise invalid_field("cursor", message)
