"""Reads dates and times from cells, without guessing whether the day or the month is first."""

import re
from collections.abc import Iterable
from datetime import datetime

from ..vocabulary import DAY, MONTH, date_of
from .cells import CellError, quoted
from .grids import dated

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"

_YEAR = r"(?P<year>\d{4}|\d\d)(?![\d:])"
# Its groups are named as if the month came first.
_FIGURES = re.compile(rf"(?P<month>\d{{1,2}})([/.-])(?P<day>\d{{1,2}})\2{_YEAR}")
_DATES = (
    re.compile(r"(?P<year>\d{4})([/.-])(?P<month>\d{1,2})\2(?P<day>\d{1,2})(?!\d)"),
    re.compile(r"(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d)(?!\d)"),
    re.compile(rf"(?:[a-z]{{3,9}},? )?{MONTH} {DAY},? {_YEAR}"),
    re.compile(rf"(?:[a-z]{{3,9}},? )?{DAY}[ -]{MONTH},?[ -]{_YEAR}"),
    _FIGURES,
)
_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?::?(?P<minute>[0-5]\d)(?P<seconds>:[0-5]\d(?:\.\d{1,6})?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?|hrs|hours)?(?P<offset> ?(?:z|utc|[+-]\d\d:?\d\d))?"
)
_SERIAL = re.compile(r"[3-7]\d{4}(?:\.\d{1,20})?")
_OPEN_ENDED = re.compile(
    r"(?i)ufn|u\.f\.n\.?|(?:until )?(?:further notice|cancell?ed|voided)|indefinite"
)


def looks_timely(cell: str) -> bool:
    text = cell[:60].casefold()
    return any(each.match(text) for each in _DATES) or bool(re.match(r"\d\d?:\d\d", text))


def is_open_ended(cell: str) -> bool:
    return bool(_OPEN_ENDED.fullmatch(cell))


def order_of(cells: Iterable[str]) -> str:
    """Find whether the day or the month is first, if a date such as 13/01/2027 shows it."""
    orders = set()
    for found in filter(None, map(_FIGURES.match, cells)):
        if int(found["month"]) > 12:
            orders.add(DAY_FIRST)
        if int(found["day"]) > 12:
            orders.add(MONTH_FIRST)
    return orders.pop() if len(orders) == 1 else ""


def day_and_time(cell: str, order: str) -> tuple[str, str]:
    """Read a date and a time of day in a bulletin file's form. Either may be missing."""
    text = " ".join(cell[:80].casefold().split())
    if _SERIAL.fullmatch(text):  # a date that has lost its format
        from openpyxl.utils.datetime import from_excel

        moment = from_excel(float(text))
        assert isinstance(moment, datetime)
        text = dated(moment)
    found = next(filter(None, (each.match(text) for each in _DATES)), None)
    rest = re.sub(r"^(?:t|,? (?:at )?)", "", text[found.end() :]) if found else text
    return _day(found, order, cell) if found else "", _time(rest, cell) if rest else ""


def _day(found: re.Match[str], order: str, cell: str) -> str:
    parts = found.groupdict()
    if found.re is _FIGURES:
        if not order and int(parts["month"]) != int(parts["day"]):
            raise CellError(
                f"{quoted(cell)} is ambiguous: the day or the month could be first. "
                "Say which (--dates day-first or month-first), or write it like 2027-03-14"
            )
        if order == DAY_FIRST:
            parts["month"], parts["day"] = parts["day"], parts["month"]
    try:
        return str(date_of(**parts))
    except ValueError:
        raise CellError(f"{quoted(cell)} is not a date on the calendar") from None


def _time(text: str, cell: str) -> str:
    if clock := _CLOCK.fullmatch(text):
        hour, minute = int(clock["hour"]), clock["minute"] or "00"
        sound = 1 <= hour <= 12 if clock["half"] else bool(clock["minute"])
        if clock["half"]:
            hour = hour % 12 + 12 * (clock["half"] == "p")
        if sound and (hour < 24 or (hour, minute) == (24, "00")):
            seconds = (clock["seconds"] or "").removesuffix(":00")
            offset = re.sub("z|utc", "+00:00", (clock["offset"] or "").strip())
            return f"{hour:02}:{minute}{seconds}{offset}"
    raise CellError(f"{quoted(cell)} is not a date or time: write it like 2027-03-14 08:00")
