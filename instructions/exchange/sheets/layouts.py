"""What kind of table this is and what each column holds: as recognised, or as a person says."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from instructions.domain.findings import Finding, warning

from . import headings
from .cells import is_ditto, is_nothing, type_named
from .grids import column_letter
from .headings import COMPASS, FIELDS, METRIC, TRAINS, UNDECIDED, UNUSED, is_speed, plain
from .moments import looks_timely
from .tables import Table, caption, is_numeric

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
_LIMITS = {"mp", "from", "to", "station", "from_station", "to_station", "place"}
_PROHIBITIONS = {"prohibited", "named_speed", "work_limits", "in_charge"}
# What a role is called in a kind of table that has no field of that name.
_OTHERWISE = {
    ("station", "station"): "name", ("station", "place"): "name", ("station", "stop"): "name",
    ("station", "symbol"): "symbols", ("rule", "name"): "title", ("restriction", "type"): "name",
    ("restriction", "title"): "name", ("feature", "title"): "name", ("territory", "title"): "name",
    ("restriction", "symbols"): UNUSED, ("feature", "symbols"): "symbol",
}  # fmt: skip


@dataclass
class Column:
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
class Layout:
    number: int  # among the file's tables, from 1
    table: Table
    titles: list[str]  # its own, then its sheet's name, then its file's
    columns: list[Column]
    kind: str = ""  # blank: not recognised

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    @property
    def speeds(self) -> list[Column]:
        return [column for column in self.columns if is_speed(column.role)]

    @property
    def hinted(self) -> str:
        for title in map(plain, self.titles):
            for kind, words in _HINTS.items():
                if re.search(rf"\b(?:{words})\b", title):
                    return kind
        return ""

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
        """What a person must settle before any row is read."""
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
        points = any(
            c.mostly(lambda cell: cell.replace(".", "").isdigit()) for c in self.having("mp")
        )
        if self.speeds and points and not self.having("from", "from_station"):
            yield warning("points", "each speed is for one milepost, not on to the next row's")

    def _fault(self, column: Column, message: str) -> Finding:
        return Finding("column", message, place=f"{self.table.place()}, {column}")


def lay_out(
    number: int, table: Table, filename: str, kind: str, roles: Mapping[str, str]
) -> Layout:
    """`kind` and `roles` are a person's corrections: roles by column letter or by heading."""
    titles = [" ".join(dict.fromkeys(filter(None, cells))) for _, cells in reversed(table.titles)]
    columns = list(_columns(table, number, roles))
    layout = Layout(number, table, [*titles, table.sheet.name, filename], columns)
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
    return layout


def _columns(table: Table, number: int, roles: Mapping[str, str]) -> Iterator[Column]:
    rows = [cells for _, cells in table.rows if table.exported or not caption(cells)]
    for index in range(table.width):
        heading = table.headings[index] if index < len(table.headings) else ""
        cells = (cells[index] for cells in rows if index < len(cells) and cells[index])
        told = (cell for cell in cells if not (is_nothing(cell) or is_ditto(cell)))
        column = Column(index, heading, list(dict.fromkeys(islice(told, 200)))[:40])
        names = (f"{number}:{column.letter}", column.letter, heading)
        chosen = next((roles[name.casefold()] for name in names if name.casefold() in roles), "")
        own = headings.exported_role(heading) if table.exported else ""
        column.role, column.chosen = chosen or own or headings.role_of(heading[:200]), bool(chosen)
        if heading or column.samples:
            yield column


def _by_content(column: Column, layout: Layout) -> str:
    """Some headings mean different things: what stands under them tells which."""
    role, bare = column.role, not re.search(r"mp|mile", plain(column.heading))
    if role in ("from", "to") and bare:
        others = (each for each in layout.having(role, "mp") if each.index < column.index)
        placed = any(
            each.role in (role, "mp") and not each.mostly(looks_timely) for each in layout.columns
        )
        if (placed and column.mostly(looks_timely)) or (not column.samples and any(others)):
            return "starts" if role == "from" else "ends"
        if column.mostly(lambda cell: re.match(r"(?i)CP |[^\d]{3,}$", cell) and type(cell) is str):
            return f"{role}_station"
    if role == "place" and not layout.having("mp", "from") and column.mostly(_is_milepost):
        return "mp"
    if role == "station" and layout.having("name") and column.mostly(is_numeric):
        return "number"
    if role in (UNUSED, "type", "track_class") and column.mostly(lambda c: plain(c) in TRAINS):
        return UNDECIDED if role == UNUSED else "train"
    if is_speed(role) and not re.search("speed|mph", plain(column.heading)):
        # Under "Restriction" or "Westward" there may be words, or another kind of figure.
        return UNDECIDED if column.mostly(lambda c: re.fullmatch(r"\d+\.\d*[1-9]0?", c)) else role
    return role


def _is_milepost(cell: str) -> bool:
    return is_numeric(cell) or bool(re.match(r"(?i)m\.?p\.? ?\d", cell))


def _kind(layout: Layout) -> str:
    hinted = layout.hinted
    stretch = layout.having("from", "from_station")
    lists_stations = layout.having("siding_ft", "station") and not stretch
    if (
        lists_stations
        and hinted != "restriction"
        and (hinted == "station" or not layout.having("type"))
    ):
        return hinted if hinted in ("feature", "rule") else "station"
    if layout.speeds or layout.having(*_PROHIBITIONS):
        return "restriction"
    for kind in ("territory", "feature", "rule"):
        for column in layout.having("type"):
            if column.mostly(lambda cell: type_named(cell, kind) not in (None, "other")):  # noqa: B023
                return kind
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
    return "station" if layout.having("mp") and layout.having("name", "place") else ""


def _for_kind(column: Column, layout: Layout) -> str:
    kind, role = layout.kind, column.role
    if role == METRIC:
        return UNUSED if _has_miles_beside(column, layout) else METRIC
    if layout.table.exported:
        if role != UNUSED:
            return role
    elif role == "tracks" and kind == "restriction":
        # A column of plain figures under "Tracks" counts them.
        return UNUSED if all(cell.isdigit() for cell in column.samples) else "track"
    elif role == "line" and _numbers_rows(column, layout):
        return UNUSED
    elif role in (*FIELDS[kind], *headings.ROW_ROLES) or (is_speed(role) and kind == "restriction"):
        return role
    elif (other := _OTHERWISE.get((kind, role))) and not layout.having(other):
        return other
    return UNDECIDED if _may_narrow(column, kind) else UNUSED


def _has_miles_beside(column: Column, layout: Layout) -> bool:
    if re.search(r"km ?h|kph|kmph|speed|hour", plain(column.heading)):
        return any("mph" in plain(each.heading) for each in layout.speeds)
    stretch = layout.having("from") and layout.having("to")
    return bool(stretch or layout.having("mp"))


def _numbers_rows(column: Column, layout: Layout) -> bool:
    """The lines of a track bulletin are numbered, and that is no line of railroad."""
    figures = [cell for cell in layout.table.cells(column.index) if cell.isdigit()]
    counted = len(figures) == len(set(figures)) > 1 or layout.temporary
    return counted and column.mostly(str.isdigit)


def _may_narrow(column: Column, kind: str) -> bool:
    if not column.samples:
        return False
    if is_speed(column.role) or column.role == UNDECIDED:
        return not (kind == "station" and re.search("track:|north|south|east|west", column.role))
    if kind not in ("restriction", MIXED):
        return False
    stamp = re.search(
        r"\b(?:issued|created|updated|entered|modified|reported)\b", plain(column.heading)
    )
    told = column.mostly(lambda cell: plain(cell) in COMPASS or re.search(r"(?i)\d ?mph", cell))
    return told or (headings.may_narrow(column.heading) and not stamp)


def _prefer_reduced(layout: Layout) -> None:
    """A list of slow orders often shows the track's usual speed beside each."""
    reduced = {c.role for c in layout.speeds if _REDUCED.search(plain(c.heading))}
    for column in layout.speeds:
        words = plain(column.heading)
        usual = _USUAL.search(words) and not _REDUCED.search(words)
        if usual and column.role in reduced and not column.chosen:
            column.role = UNUSED
