"""Reads one row of a table into entries, in the fields of a bulletin file."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from itertools import chain, product

from instructions.domain.entry.mileposts import Milepost
from instructions.domain.validation.findings import Finding

from ..vocabulary import MPH, THROUGH
from . import cells
from . import dates as moments
from .cells import CellError
from .escapes import FORMULA_SIGNS, unescaped
from .grids import BadCell
from .headings import FIELDS, FLAGS, LIMIT_FIELDS, UNUSED, is_speed
from .mileposts import Notation
from .speeds import Fields, speeds
from .table_kinds import SheetColumn, TableLayout

NAMES = {"symbols", "tracks", "amends", "radio", "directions", "between"}
STRUCTURES = {"when", "unless", "junctions", "aspects", "lines", "legend", "equipment"}
MILEPOSTS = {"mp", "from", "to", "flag_mp"}
TIMES = ("starts", "start_time", "ends", "end_time")
_READERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(FLAGS, cells.flag),
    **dict.fromkeys(NAMES, cells.names),
    **dict.fromkeys(STRUCTURES, cells.structure),
    **dict.fromkeys(("siding_ft", "track_class"), cells.count),
    **dict.fromkeys(("order", "printed_miles_to_next", "printed_length_miles"), cells.distance),
    "train": cells.train,
    "status": cells.check_status,
    "units": cells.check_units,
}
_SPEEDS = ("mph", "named_speed", "prohibited", "work_limits", "no_figure")
_MILEPOST = r"(?:m\.?p\.? ?)?\d[\d.,+]{0,12}[a-z]?"
_MILEPOSTS_ONLY = re.compile(
    rf"(?i)(?:(?:between|from|at) )?{_MILEPOST}(?: ?(?:[-–—]|{THROUGH}) ?{_MILEPOST})?"
)
_QUALIFIER = re.compile(rf"(?i)\b(?:only|except|unless|{MPH}|km/h)\b")
_WHOLE_LINE = re.compile(r"(?i)all|(?:entire|whole)(?: line| subdivision| sub)?")


class RowReader:
    def __init__(self, layout: TableLayout, date_order: str) -> None:
        self.layout, self.exact = layout, layout.table.exported
        self.columns: dict[str, list[SheetColumn]] = defaultdict(list)
        for column in layout.columns:
            if column.role != UNUSED:
                self.columns[column.role].append(column)
        table = layout.table
        figures = chain(*(table.cells(column.index) for column in layout.having(*MILEPOSTS)))
        exact = Notation(point=True, exact=True)
        self.notation = exact if self.exact else Notation.of(figures, table.sheet.delimiter)
        dates = chain(*(table.cells(column.index) for column in layout.having(*TIMES)))
        self.date_order = date_order or moments.order_of(dates)
        self.is_work = layout.is_work
        self.faults: list[Finding] = []
        self.notes: dict[str, list[int]] = defaultdict(list)
        self._above: dict[int, str] = {}
        self._number = 0

    def place(self, number: int, role: str = "") -> str:
        """Name the row and column that a field was read from."""
        columns = self.columns.get(role) or self.columns.get(f"{role}_station")
        if role == "mph" and not columns:
            columns = self.layout.speeds
        if role in ("from", "to") and not columns:
            columns = self.columns.get("mp")
        where = " or ".join(map(str, columns or ()))
        return ", ".join(filter(None, (self.layout.table.place(number), where)))

    def _fault(self, role: str, message: str) -> None:
        self.faults.append(Finding("cell", message, place=self.place(self._number, role)))

    def _note(self, message: str) -> None:
        self.notes[message].append(self._number)

    def values(self, number: int, row: list[str]) -> dict[str, str]:
        """Return the row's cells by role, with ditto marks filled in."""
        self._number = number
        found = {}
        for role, columns in self.columns.items():
            parts = [self._cell(role, row, column.index) for column in columns]
            joint = "" if self.exact else "\n\n"
            found[role] = joint.join(filter(None, parts)) if len(parts) > 1 else parts[0]
        return {role: cell for role, cell in found.items() if cell}

    def _cell(self, role: str, row: list[str], index: int) -> str:
        cell = row[index] if index < len(row) else ""
        if not self.exact:
            if cells.is_ditto(cell):
                cell = self._above.get(index) or BadCell("a ditto mark has nothing above it")
            self._above[index] = cell
        if isinstance(cell, BadCell):
            self._fault(role, cell)
            return ""
        if type(cell) is not str:
            return cell
        in_text = bool(self.layout.table.sheet.delimiter)
        if in_text and cell[:1] == "'" and (self.exact or cell[1:].startswith(FORMULA_SIGNS)):
            cell = cell[1:]
        if not self.exact and cells.is_nothing(cell) and role not in ("text", "title"):
            return ""
        return unescaped(cell) if self.exact or not in_text else cell

    def entries(self, kind: str, values: dict[str, str], implied: Fields) -> list[Fields]:
        """Read a row's entries, adding to `faults`. `implied` is what titles say of every row."""
        before = len(self.faults)
        fields: Fields = {}
        stated: list[Fields] = []
        for role, cell in values.items():
            try:
                if is_speed(role):
                    stated += speeds(cell, role)
                elif role not in TIMES:
                    fields |= self._read(kind, role, cell)
            except CellError as error:
                self._fault(role, str(error))
        fields |= self._hours(values)
        if len(self.faults) > before:
            return []
        fields = implied | {name: value for name, value in fields.items() if value is not None}
        if not self.exact:
            self._tidy(kind, fields, values)
        if kind == "restriction":
            stated = self._speeds(fields, stated)
        found = list(self._spread(fields, stated or [{}]))
        return found if len(self.faults) == before else []

    def _read(self, kind: str, role: str, cell: str) -> Fields:
        if role in MILEPOSTS:
            return self._limits(role, cell)
        if role == "symbols" and not self.exact:
            return {role: cells.symbols(cell)}
        if (kind, role) == ("rule", "equipment"):
            return {role: cells.names(cell)}
        if role in _READERS:
            return {role: _READERS[role](cell)}
        if self.exact or role not in ("direction", "track", "type"):
            if role == "number":
                cells.refuse_date(cell, "number")
            return {role: str(cell)}
        if role == "type":
            return self._type(kind, cell)
        return {role: cells.direction(cell) if role == "direction" else cells.tracks(cell)}

    def _limits(self, role: str, cell: str) -> Fields:
        if _WHOLE_LINE.fullmatch(cell):
            return {}
        ends = self.notation.limits(cell)
        if len(ends) == 1:
            return {role: ends[0]}
        if role != "mp" and (role != "from" or "to" in self.columns):
            raise CellError(f"{cells.quoted(cell)} is a range, where one milepost is needed")
        return {"from": ends[0], "to": ends[1]}

    def _type(self, kind: str, cell: str) -> Fields:
        named = cells.types_named(cell, kind) if kind in cells.TYPES else []
        if len(named) != 1 and kind == "rule":
            raise CellError(f"{cells.quoted(cell)} is not one of {', '.join(cells.TYPES[kind])}")
        if not named:
            self._note("a type that is not known is kept as the name, with type other")
        same = named == re.sub(r"[/,&+-] ?", "/", cell.casefold()).replace(" ", "_").split("/")
        return {"type": named or ["other"], "_type": None if same or kind == "rule" else cell}

    def _hours(self, values: dict[str, str]) -> Fields:
        hours = {}
        day = ""
        for role, clock_role in (("starts", "start_time"), ("ends", "end_time")):
            given = [name for name in (role, clock_role) if name in values]
            try:
                cell = " ".join(values[name] for name in given)
                if not given or moments.is_open_ended(cell):
                    continue
                own_day, clock = moments.day_and_time(cell, self.date_order)
            except CellError as error:
                self._fault(given[0], str(error))
                continue
            if not clock and role == "ends":
                self._note("an end with no time of day is taken as 23:59")
            clock = clock or ("23:59" if role == "ends" else "00:00")
            if clock == "24:00":
                clock, own_day = "00:00", own_day and _day_after(own_day)
            day = own_day or day
            hours[role] = f"{own_day} {clock}".strip()
        return hours

    def _tidy(self, kind: str, fields: Fields, values: dict[str, str]) -> None:
        """Turn a hand-made table's types, places and limits into a bulletin file's fields."""
        if spelled := fields.pop("_type", None):
            name = fields.get("name")
            unknown = name and fields["type"] == ["other"]
            fields["name"] = f"{name} ({spelled})" if unknown else name or spelled
        if kind == "territory" and "track_class" in fields:
            fields.setdefault("type", "track_class")
        if kind == "run" or "place" not in FIELDS[kind]:
            return
        if "place" in fields and not fields.keys() & LIMIT_FIELDS:
            self._place_limits(kind, fields)
        if "from_station" in fields and not self.columns.keys() & {"to", "to_station"}:
            ends = re.split(r"(?i) (?:and|to|[-–—]) ", fields["from_station"])
            if len(ends) == 2:
                fields["from_station"], fields["to_station"] = ends
        if kind == "feature" and "from" in fields and "to" not in fields:
            fields.setdefault("mp", fields.pop("from"))
        if "from" in fields and "to" in fields:
            ends = [fields["from"], fields["to"]]
            fields["from"], fields["to"] = sorted(ends, key=_along) if _alike(*ends) else ends
        if "mp" in fields or ("from" in fields and "to" in fields):
            stations = ("station", "from_station", "to_station")
            named = [fields.pop(name) for name in stations if name in fields]
            if words := ": ".join(filter(None, (" to ".join(named), fields.get("place")))):
                fields["place"] = words
        if kind == "restriction" and not values.keys() & {*LIMIT_FIELDS, "place"}:
            message = "this row has no limits: give them, or write all for the whole line"
            self._fault("from", message)

    def _place_limits(self, kind: str, fields: Fields) -> None:
        """Read limits from a Location cell that holds mileposts. Other cells stay as words."""
        place = fields["place"]
        if _MILEPOSTS_ONLY.fullmatch(place):
            try:
                fields |= self._limits("mp", fields.pop("place"))
            except CellError as error:
                self._fault("place", str(error))
        elif kind == "restriction" and _WHOLE_LINE.fullmatch(place):
            del fields["place"]
        elif kind == "restriction":
            self._note("a place given only in words sets no speed: it is listed for crews to check")

    def _speeds(self, fields: Fields, stated: list[Fields]) -> list[Fields]:
        if self.is_work and not self.exact:
            fields.setdefault("work_limits", True)
        if not stated and not any(fields.get(name) for name in _SPEEDS):
            self._fault("mph", "this row has no speed")
        if len(stated) == 1 and "train" in stated[0] and len(self.layout.speeds) > 1:
            other = "freight" if stated[0]["train"] == "passenger" else "passenger"
            self._note(f"no {other} speed is given, so none is set")
        if not self.exact and _QUALIFIER.search(f"{fields.get('text')} {fields.get('name')}"):
            message = "a remark that may qualify the speed is kept as text, and does not change it"
            self._note(message)
        others = [{k: v for k, v in each.items() if k != "train"} for each in stated]
        trains = {each.get("train") for each in stated}
        alike = len(stated) == 2 and others[0] == others[1] and len(trains - {None}) == 2
        return others[:1] if alike else stated

    def _spread(self, fields: Fields, stated: list[Fields]) -> Iterator[Fields]:
        """Yield an entry for each speed, on each track, of each type."""
        tracks, types = (_each(fields.get(name, "")) for name in ("track", "type"))
        for speed, track, its_type in product(stated, tracks, types):
            given = fields | {"track": track, "type": its_type}
            entry = {name: value for name, value in given.items() if value != ""}
            for name in ("train", "direction", "track"):
                if name in speed and entry.get(name, speed[name]) != speed[name]:
                    message = f"this speed is for {speed[name]}, but the row is for {entry[name]}"
                    self._fault("mph", message)
            yield entry | speed


def _each(named: str | list[str]) -> list[str]:
    return list(dict.fromkeys(named)) if isinstance(named, list) else [named]


def _along(written: str) -> int:
    return Milepost.parse(written).units


def _alike(one: str, other: str) -> bool:
    return one.strip("-+.0123456789") == other.strip("-+.0123456789")


def _day_after(day: str) -> str:
    return str(min(date.fromisoformat(day), date(9000, 1, 1)) + timedelta(days=1))
