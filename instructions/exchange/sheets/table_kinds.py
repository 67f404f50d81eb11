"""Works out a table's kind and what each column holds, unless the user has said so."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, pairwise

from instructions.domain.validation.findings import Finding, warning

from ..vocabulary import MPH, WAY
from . import headings
from .cells import TYPES, is_ditto, is_nothing, type_named, types_named
from .dates import looks_timely
from .grids import column_letter
from .headings import COMPASS, FIELDS, METRIC, TRAINS, UNDECIDED, UNUSED, is_speed, plain
from .speeds import is_stated
from .tables import SheetTable, caption, is_numeric

ABOUT = "About"  # the sheet on which an export says what it is
MIXED = "mixed"  # an export, in which each row names its kind
TABLE_KINDS = {
    "restriction": "Restrictions", "station": "Stations", "territory": "Territories",
    "feature": "Features", "rule": "Rules", "run": "Mileposts", "facts": "Facts",
}  # fmt: skip
_HINTS = {
    "restriction": r"speeds?|restrictions?|slow ?orders?|tsrs?|form [ab]|work limits",
    "territory": r"territor(?:y|ies)|yard limits",
    "feature": r"features?|detectors?|crossings?|clearances?|derails?|business tracks|switches",
    "station": r"stations?",
    "rule": r"rules?|instructions",
    "run": r"mileposts|runs",
    "facts": r"facts",
}
_TEMPORARY = re.compile(r"\b(?:slow ?orders?|tsrs?|temp|temporary|form [ab]|track bulletins?)\b")
_REDUCED = re.compile(r"\b(?:slow|tsr|temp|temporary|restricted|restriction|reduced)\b")
_USUAL = re.compile(r"\b(?:normal|timetable|track|permanent|mas|authori[sz]ed|line)\b")
_SPANNING = re.compile(r"between|limits|posts|mps")
_STAMP = re.compile(r"\b(?:issued|created|updated|entered|modified|reported)\b")
# Headings under which figures or compass words say nothing about whom a speed is for.
_BOOKKEEPING = re.compile(
    rf"{_STAMP.pattern}|\b(?:division|region|state|id|no|num|number|length|len|ft|feet|miles"
    r"|degrees?|grade|elevation|count|tracks|year|delay|minutes|rank)\b"
)
_LIMITS = {*headings.LIMIT_FIELDS, "place"}
_PROHIBITIONS = {"prohibited", "named_speed", "work_limits", "in_charge"}
# What a role is called in a kind of table that has no field of that name.
_OTHERWISE = {
    ("station", "station"): "name", ("station", "place"): "name", ("station", "stop"): "name",
    ("station", "symbol"): "symbols", ("rule", "name"): "title", ("restriction", "type"): "name",
    ("restriction", "title"): "name", ("feature", "title"): "name", ("territory", "title"): "name",
    ("restriction", "symbols"): UNUSED, ("feature", "symbols"): "symbol",
}  # fmt: skip
# These would keep an entry off trip sheets, so in a hand-made table a person must choose them.
_NEVER_GUESSED = {("rule", "equipment"), ("station", "beyond")}


@dataclass
class SheetColumn:
    index: int
    heading: str
    samples: list[str]  # its first few different values
    role: str = UNUSED
    chosen: bool = False  # by a person

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    def __str__(self) -> str:
        heading = " ".join(self.heading[:40].split())
        return f"column {self.letter} ({heading})" if heading else f"column {self.letter}"

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in self.samples) > len(self.samples)


@dataclass
class TableLayout:
    number: int  # among the file's tables, from 1
    table: SheetTable
    titles: list[str]  # its own, then its sheet's name, then its file's
    columns: list[SheetColumn]
    kind: str = ""  # blank: not recognised

    def having(self, *roles: str) -> list[SheetColumn]:
        return [column for column in self.columns if column.role in roles]

    @property
    def speeds(self) -> list[SheetColumn]:
        return [column for column in self.columns if is_speed(column.role)]

    @property
    def hinted(self) -> str:
        return next(filter(None, map(kind_in, self.titles)), "")

    @property
    def implied_type(self) -> str:
        """The type of rows that give none, taken from a title or the heading of the names."""
        words = [*self.titles, *(plain(column.heading) for column in self.having("name"))]
        return next(filter(None, (type_named(each, self.kind) for each in words)), "other")

    @property
    def is_work(self) -> bool:
        return self.kind == "restriction" and not self.speeds and bool(self.having("in_charge"))

    @property
    def temporary(self) -> bool:
        """Whether it says that it lists slow orders or work limits."""
        words = [*self.titles, *(column.heading for column in self.speeds)]
        said = [each for each in map(plain, words) if _TEMPORARY.search(each)]
        told = bool(said) and not any("permanent" in each for each in said)
        return self.kind == "restriction" and not self.table.exported and (told or self.is_work)

    def problems(self) -> Iterator[Finding]:
        """Yield the faults that a person must settle before any row is read."""
        by_role = defaultdict(list)
        for column in self.columns:
            by_role[column.role].append(column)
        how = "say what it holds, or that it is not used (--column {}=unused)"
        for column in by_role.pop(METRIC, ()):
            message = "this column is in kilometres or metres, and Highball keeps miles and mph"
            yield self._fault(column, f"{message}: convert it, and change its heading")
        for column in by_role.pop(UNDECIDED, ()):
            message = "this column is not understood, and may change what a row means"
            yield self._fault(column, f"{message}: {how.format(column.letter)}")
        for role, (first, *others) in by_role.items():
            repeatable = role in (UNUSED, "text") or (self.table.exported and not is_speed(role))
            for column in () if repeatable else others:
                message = f"this and {first} both seem to be {headings.label(role)}"
                yield self._fault(column, f"{message}: {how.format(column.letter)}")
        if self.kind == "restriction" and not self.table.exported and not self.having(*_LIMITS):
            message = "no column says where these speeds apply: name them From MP and To MP"
            yield Finding("column", message, place=self.table.place())

    def remarks(self) -> Iterator[Finding]:
        if unused := [str(c) for c in self.having(UNUSED) if c.samples and not c.chosen]:
            message = f"not used: {', '.join(unused)}"
            yield Finding("unused", message, is_error=False, place=self.table.place())
        points = any(c.mostly(lambda mp: mp.replace(".", "").isdigit()) for c in self.having("mp"))
        if self.speeds and points and not self.having("from", "from_station"):
            yield warning("points", "each speed is for one milepost, not on to the next row's")

    def _fault(self, column: SheetColumn, message: str) -> Finding:
        return Finding("column", message, place=f"{self.table.place()}, {column}")


def kind_in(title: str) -> str:
    """Find the kind of table that a title, or the name of a sheet or a file, speaks of."""
    found = (kind for kind, words in _HINTS.items() if re.search(rf"\b(?:{words})\b", plain(title)))
    return next(found, "")


def lay_out(
    number: int, table: SheetTable, filename: str, kind: str, roles: Mapping[str, str]
) -> TableLayout:
    """Work out a table's layout. `kind`, and `roles` by letter or heading, are the user's word."""
    titles = [" ".join(dict.fromkeys(filter(None, cells))) for _, cells in reversed(table.titles)]
    columns = list(_columns(table, number, roles))
    layout = TableLayout(number, table, [*titles, table.sheet.name, filename], columns)
    guessed = [column for column in columns if not column.chosen]
    if table.exported:
        layout.kind = kind or (MIXED if layout.having("kind") else layout.hinted or _kind(layout))
    else:
        for column in guessed:
            column.role = _by_content(column, layout)
        layout.kind = kind or _kind(layout)
    if layout.kind in FIELDS or layout.kind == MIXED:
        for column in guessed:
            column.role = _for_kind(column, layout)
        _prefer_reduced(layout)
    if layout.kind in ("restriction", "territory") and not table.exported:
        _pair_limits(layout)
    return layout


def _columns(table: SheetTable, number: int, roles: Mapping[str, str]) -> Iterator[SheetColumn]:
    rows = [cells for _, cells in table.rows if table.exported or not caption(cells)]
    for index in range(table.width):
        heading = table.headings[index] if index < len(table.headings) else ""
        cells = (cells[index] for cells in rows if index < len(cells) and cells[index])
        told = (cell for cell in cells if not (is_nothing(cell) or is_ditto(cell)))
        column = SheetColumn(index, heading, list(dict.fromkeys(islice(told, 200)))[:40])
        names = (f"{number}:{column.letter}", column.letter, heading)
        chosen = next((roles[name.casefold()] for name in names if name.casefold() in roles), "")
        own = headings.exported_role(heading) if table.exported else ""
        column.role, column.chosen = chosen or own or headings.role_of(heading[:200]), bool(chosen)
        if heading or column.samples:
            yield column


def _by_content(column: SheetColumn, layout: TableLayout) -> str:
    """Settle the role of an ambiguous heading by the cells under it."""
    role, bare = column.role, not re.search(r"mp|mile", plain(column.heading))
    if role in ("from", "to") and bare:
        others = (each for each in layout.having(role, "mp") if each.index < column.index)
        placed = any(not each.mostly(looks_timely) for each in layout.having(role, "mp"))
        if (placed and column.mostly(looks_timely)) or (not column.samples and any(others)):
            return "starts" if role == "from" else "ends"
        if column.mostly(lambda cell: re.match(r"(?i)CP |[^\d]{3,}$", cell) and type(cell) is str):
            return f"{role}_station"
    if role == "place" and not layout.having("mp", "from") and column.mostly(is_numeric):
        return "mp"
    if role == "flag_mp" and column.mostly(str.isalpha):
        return UNUSED  # whether there are flags, and not where
    if role == "station" and layout.having("name") and column.mostly(is_numeric):
        return "number"
    if role in (UNUSED, "type", "track_class") and column.mostly(lambda c: plain(c) in TRAINS):
        return UNDECIDED if role == UNUSED else "train"
    if is_speed(role) and not re.search("speed|mph", plain(column.heading)):
        # Under "Restriction" or "Westward" there may be words, or another kind of figure.
        if role == "mph" and len(layout.speeds) > 1 and not any(map(is_stated, column.samples)):
            return "name"
        return UNDECIDED if column.mostly(lambda c: re.fullmatch(r"\d+\.\d*[1-9]0?", c)) else role
    return role


def _kind(layout: TableLayout) -> str:
    hinted = layout.hinted
    stretch = layout.having("from", "from_station")
    typed = _typed(layout)
    lists_stations = layout.having("siding_ft", "station") and not stretch
    if lists_stations and hinted != "restriction" and (hinted == "station" or not typed):
        return hinted if hinted in ("feature", "rule") else "station"
    if layout.speeds or layout.having(*_PROHIBITIONS):
        return "restriction"
    if typed:
        return typed
    if layout.having("track_class") and stretch:
        return "territory"
    if layout.having("text", "title") and layout.having("number", "title") and not stretch:
        return hinted if hinted in ("feature", "station") and layout.having("mp") else "rule"
    if layout.having(METRIC):
        return hinted or "restriction"
    if layout.having("type") and layout.having("mp") and hinted != "station":
        return "feature"
    if hinted and layout.having(*_LIMITS, "name", "text"):
        return hinted
    names = layout.having("name", "place") if layout.having("mp") else []
    if any(type_named(column.heading, "feature") for column in names):
        return "feature"
    return "station" if names else ""


def _typed(layout: TableLayout) -> str:
    """Find the kind of entry whose types a column lists, in half of its rows or more."""
    for column in layout.having("type"):
        if "station" in map(plain, column.samples):
            return "station"
        at_stations = layout.having("station") and not layout.having("from", "from_station")
        for kind in ("feature",) if at_stations else TYPES:
            known = sum(bool(set(types_named(cell, kind)) - {"other"}) for cell in column.samples)
            if known and 2 * known >= len(column.samples):
                return kind
    return ""


def _for_kind(column: SheetColumn, layout: TableLayout) -> str:
    kind, role = layout.kind, column.role
    if role == METRIC:
        return UNUSED if _has_miles_beside(column, layout) else METRIC
    if layout.table.exported:
        if role != UNUSED:
            return role
    elif (kind, role) in _NEVER_GUESSED:
        return UNUSED
    elif role == "tracks" and kind == "restriction":
        # A column of plain figures under "Tracks" counts them.
        return UNUSED if all(cell.isdigit() for cell in column.samples) else "track"
    elif role == "line" and _numbers_rows(column, layout):
        return UNUSED
    elif role in (*FIELDS[kind], *headings.ROW_ROLES) or (is_speed(role) and kind == "restriction"):
        return role
    elif (other := _OTHERWISE.get((kind, role))) and not layout.having(other):
        return other
    return UNDECIDED if _may_narrow(column, layout) else UNUSED


def _has_miles_beside(column: SheetColumn, layout: TableLayout) -> bool:
    if re.search(r"km ?h|kph|kmph|speed|hour", plain(column.heading)):
        return any("mph" in plain(each.heading) for each in layout.speeds)
    stretch = layout.having("from") and layout.having("to")
    return bool(stretch or layout.having("mp"))


def _numbers_rows(column: SheetColumn, layout: TableLayout) -> bool:
    """Whether a Line column only numbers the rows, as in a track bulletin."""
    figures = [cell for cell in layout.table.cells(column.index) if cell.isdigit()]
    counted = len(figures) == len(set(figures)) > 1 or layout.temporary
    return counted and column.mostly(str.isdigit)


def _may_narrow(column: SheetColumn, layout: TableLayout) -> bool:
    kind = layout.kind
    ragged = layout.table.sheet.delimiter and column.index >= len(layout.table.headings)
    if ragged or not column.samples:  # a row with too many cells has a fault of its own
        return False
    if is_speed(column.role) or column.role == UNDECIDED:
        return not (kind == "station" and re.search(f"track:|{WAY}", column.role))
    if kind not in ("restriction", MIXED):
        return False
    if column.mostly(lambda cell: re.search(rf"(?i)\d ?(?:{MPH})", cell)):
        return True
    if _BOOKKEEPING.search(words := plain(column.heading)):
        return headings.may_narrow(words) and not _STAMP.search(words)
    # Beside the speeds, figures like 25 and 79 are probably speeds too, for some kind of train.
    beside = any(abs(each.index - column.index) == 1 for each in layout.speeds)
    figures = beside and column.mostly(lambda cell: re.fullmatch(r"1?\d?5|1?\d0|[4-7]9", cell))
    ways = column.mostly(lambda cell: plain(cell) in COMPASS)
    nameless = not column.heading and column.mostly(is_numeric) and column.index > 0
    return figures or ways or nameless or headings.may_narrow(column.heading)


def _pair_limits(layout: TableLayout) -> None:
    """Make From and To of two columns under one heading, such as Between Mileposts."""
    for first, second in pairwise(layout.columns):
        spans = _SPANNING.search(plain(first.heading)) and second.mostly(is_numeric)
        shared = second.heading == first.heading or (spans and not second.heading)
        free = not (first.chosen or second.chosen or layout.having("to"))
        if first.role in ("mp", "from") and shared and free:
            first.role, second.role = "from", "to"


def _prefer_reduced(layout: TableLayout) -> None:
    """Leave out the track's usual speed where it stands beside a slow order's."""
    reduced = {c.role for c in layout.speeds if _REDUCED.search(plain(c.heading))}
    for column in layout.speeds:
        words = plain(column.heading)
        usual = _USUAL.search(words) and not _REDUCED.search(words)
        if usual and column.role in reduced and not column.chosen:
            column.role = UNUSED
