"""Reads station tables. A heading says what a cell may be, and the cell's shape confirms it."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from instructions.domain.entry.contents import Feature, Station
from instructions.exchange.vocabulary import BOUND, COLUMN_HEADINGS, DETECTOR_CODE, OPPOSITE, WAY

from ..headings import topic_of
from ..lines import Cell, SourceLine, numbers
from ..proposals import ParsedEntry
from ..to_markdown import escaped
from .places import marks_in, milepost_of

_HEADINGS = {
    "miles": r"\b(?:miles|distance|dist\.?) ?between|to next",
    "distance": r"\b(?:miles|mileage|distance|dist\.?) from\b",
    "detector": r"\bdetectors?\b",
    "siding_ft": rf"^(?!.*\bcars?\b).*\b(?:{COLUMN_HEADINGS['siding_ft']})",
    "number": rf"\b(?:{COLUMN_HEADINGS['number']}|(?:station|sta\.?|stn\.?) ?code)",
    "control_point": rf"^(?:{COLUMN_HEADINGS['control_point']})\b",
    "mp": rf"^(?:{COLUMN_HEADINGS['mp']}|mile ?posts? location)$",
    "name": rf"\b(?:{COLUMN_HEADINGS['station']})\b(?! signs?| symbols| characters)"
    r"|^(?:location|name)$|\bsub-?division\b",
}
_SHAPES = {
    "miles": r"\d{1,3}\.\d{1,2}",
    "detector": r"\d{1,4}\.\d{1,2}",
    "siding_ft": r"(?:\d{1,2},?)?\d{3}(?: ?(?:ft\.?|feet|'))?",
    "number": r"[A-Z]{0,3} ?\d{1,6}[A-Z]?",
    "control_point": r"(?:CP ?)?[A-Z]{0,3} ?\d{1,4}",
    "name": r"(?!(?:CTC|TWC|ABS|DTC|OCS|YL|RL|\dMT)\b|[A-Z]{2}\d+$).{0,60}[^\W\d_]{2}.{0,60}",
}
_COMPASS = re.compile(rf"\b({WAY}){BOUND}?\b", re.IGNORECASE)
_MILES_AFTER = re.compile(r" ?\((\d{1,3}\.\d{1,2})\)$")
_SYMBOLS = re.compile(r"(?:[A-Z]|\([A-Z0-9]{1,2}\)|[, ]){1,12}")
_HEADS_SYMBOLS = re.compile(rf"(?i)\s*(?:{COLUMN_HEADINGS['symbols']}|signs)?\s*")
_RADIO = re.compile(r"(?i)radio\b.*\d")
_ANOTHER_TABLE = re.compile(
    r"(?i)(?<!authorized )\bspeed\b(?!.*siding)|\bMPH\b|track name|\bopens\b"
)
_DETECTOR = re.compile(rf"(?:{DETECTOR_CODE})\b|(?i:(?:hot ?box|defect|dragging equipment) det)")


@dataclass(frozen=True)
class StationColumn:
    cell: Cell
    role: str


@dataclass
class StationTableReader:
    header: list[SourceLine]
    columns: list[StationColumn]
    measured: bool = False  # it gives distances from a station, and no mileposts
    stations: list[ParsedEntry] = field(default_factory=list)
    detectors: list[ParsedEntry] = field(default_factory=list)

    @property
    def directions(self) -> tuple[str, str] | None:
        """The directions down the page and up it. The first printed is down, unless marked."""
        words = " ".join(line.words for line in self.header)
        if not (first := _COMPASS.search(words)):
            return None
        way = first[1].lower()
        mark = re.search(r"[↓▼↑▲]|read (?:down|up)", words, re.IGNORECASE)
        upward = mark and mark[0].lower() in ("↑", "▲", "read up")
        return (OPPOSITE[way], way) if upward else (way, OPPOSITE[way])

    @property
    def has_speeds(self) -> bool:
        """Whether it has speeds too. They change somewhere between rows, so are not typed."""
        return any("authorized speed" in line.words.lower() for line in self.header)

    @property
    def radio(self) -> tuple[str, ...]:
        cells = (cell.text for line in self.header for cell in line.cells)
        return tuple(text[:300] for text in cells if _RADIO.match(text))


def station_tables(body: list[SourceLine]) -> list[StationTableReader]:
    tables: list[StationTableReader] = []
    header: list[SourceLine] = []
    between: list[SourceLine] = []
    misses = 0
    for line in body:
        if line.ruling:
            continue
        stacked = bool(header) and _ends_rule_heading(line, header)
        if tables and misses < 4 and not stacked and (row := _row(line, tables[-1])):
            _add(tables[-1], row, between)
            header, between, misses = [], [], 0
            continue
        between.append(line)
        misses += 1 if len(line.cells) < 2 else 0
        header = [*header[-3:], line] if stacked or _may_head(line) else []
        if header and (table := _table(header)):
            tables.append(table)
            misses = 0
        elif _ends_table(line):
            misses = 4
    return [table for table in tables if table.stations]


def _ends_table(line: SourceLine) -> bool:
    heads = _ANOTHER_TABLE.search(line.words) or topic_of(line.words) not in ("", "other")
    return bool(heads) and not marks_in(line.row)


def _add(table: StationTableReader, row: list[ParsedEntry], between: list[SourceLine]) -> None:
    """Add a row. Lines between two stations are the distance, or a remark on the first."""
    if table.stations and between and not any(_ANOTHER_TABLE.search(e.text) for e in between):
        last = table.stations[-1]
        station = last.content
        assert isinstance(station, Station)
        words = "; ".join(" ".join(line.text.split()) for line in between)
        apart = re.fullmatch(rf"[-–— (]*({_SHAPES['miles']})[-–— )]*", words)
        if apart and not _under_mileposts(between[0], table):
            station = Station.read({**station.written(), "printed_miles_to_next": apart[1]})
        else:
            station = replace(station, text="; ".join(filter(None, (station.text, escaped(words)))))
        if len(words) <= 200:
            table.stations[-1] = ParsedEntry(station, (*last.lines, *numbers(between)), last.exact)
    table.stations += (each for each in row if isinstance(each.content, Station))
    table.detectors += (each for each in row if isinstance(each.content, Feature))


def _under_mileposts(line: SourceLine, table: StationTableReader) -> bool:
    return min(table.columns, key=lambda column: line.cells[0].distance(column.cell)).role == "mp"


def _ends_rule_heading(line: SourceLine, header: list[SourceLine]) -> bool:
    """Whether a line holds the number of a "Rule" heading above, which looks like a milepost."""
    above = [cell for each in header for cell in each.cells if cell.text.lower() == "rule"]
    figures = [cell for cell in line.cells if milepost_of(cell.text)]
    return bool(above) and len(figures) == 1 and not figures[0].distance(above[0])[0]


def _may_head(line: SourceLine) -> bool:
    if len(line.cells) == 1:
        named = _COMPASS.search(line.words) or _role(line.words) or _RADIO.match(line.words)
        return len(line.words) < 60 and bool(named)
    return bool(line.cells) and not any(milepost_of(cell.text) for cell in line.cells)


def _role(heading: str) -> str:
    return next(
        (role for role, words in _HEADINGS.items() if re.search(words, heading, re.IGNORECASE)), ""
    )


def _table(header: list[SourceLine]) -> StationTableReader | None:
    """Start a station table from headings stacked on one or more lines, if they head one."""
    widest = max(header, key=lambda line: len(line.cells))
    stacks: dict[Cell, list[str]] = {c: [] for c in widest.cells if not _RADIO.match(c.text)}
    if not stacks:
        return None
    titles = [cell.text for cell in stacks]
    for line in header:
        arrows = line is not widest and all(_COMPASS.fullmatch(cell.text) for cell in line.cells)
        for cell in line.cells:
            if _RADIO.match(cell.text) or (len(line.cells) == 1 and not _role(cell.text)):
                continue
            nearest = min(stacks, key=cell.distance)
            roles = {_role(cell.text), _role(nearest.text)} - {""}
            apart = cell.distance(nearest)[0] or len(roles) > 1
            if arrows and not apart and titles.count(nearest.text) == 1:
                continue  # it says which way to read the table, and nothing of this column
            stacks.setdefault(cell if apart else nearest, []).append(cell.text)
    cells = [replace(cell, text=" ".join(texts)) for cell, texts in stacks.items()]
    kinds = [next(filter(None, map(_role, (" ".join(t), *t))), "") for t in stacks.values()]
    measured = "mp" not in kinds and "distance" in kinds
    if measured:
        kinds[kinds.index("distance")] = "mp"
    words = " ".join(line.words for line in header)
    if kinds.count("mp") != 1 or "name" not in kinds or _ANOTHER_TABLE.search(words):
        return None
    sign = "siding" if "detector" in words.lower() else f"siding|{COLUMN_HEADINGS['station']}"
    if not re.search(sign, words, re.IGNORECASE):
        return None
    kinds = ["" if kind == "distance" else kind for kind in kinds]
    return StationTableReader(header, list(map(StationColumn, cells, kinds)), measured)


def _fits(text: str, role: str) -> bool:
    if role == "mp":
        return milepost_of(text) is not None
    return not role or bool(re.fullmatch(_SHAPES[role], text))


def _placed(line: SourceLine, table: StationTableReader) -> list[tuple[str, StationColumn | None]]:
    """Pair each of a line's cells with its column."""
    columns = sorted(table.columns, key=lambda column: column.cell.start)
    if line.delimited != any(heading.delimited for heading in table.header):
        return []
    if line.delimited:
        at = {column.cell.start: column for column in columns}
        return [(cell.text, at.get(cell.start)) for cell in line.cells]
    if len(line.cells) == len(columns):
        pairs = list(zip((cell.text for cell in line.cells), columns, strict=True))
        if all(_fits(text, column.role) for text, column in pairs):
            return [*pairs]
    placed: list[tuple[str, StationColumn | None]] = []
    for cell in line.cells:
        column = _column_of(cell, columns)
        placed.append((cell.text, column))
        columns = [each for each in columns if each is not column or not each.role]
    return placed


def _column_of(cell: Cell, columns: list[StationColumn]) -> StationColumn | None:
    """Find a cell's column, by its shape more than its place: headings drift off their columns."""
    ranked = sorted(columns, key=lambda column: cell.distance(column.cell))
    if not ranked:
        return None
    nearest = ranked[0]
    if nearest.role == "mp" and re.search(r"\d", cell.text):
        return nearest
    fitting = [column for column in ranked if _fits(cell.text, column.role)]
    if fitting and not cell.distance(fitting[0].cell)[0] and not _is_arrow(fitting[0]):
        return fitting[0]
    shaped = [each for each in fitting if each.role and (each.role != "mp" or "." in cell.text)]
    if re.search(r"\d|[^\W\d]{3}", cell.text):
        shaped = [each for each in shaped if each.role != "control_point"] or shaped
        if shaped:
            return shaped[0]
    return next((column for column in fitting if not column.role), None)


def _is_arrow(column: StationColumn) -> bool:
    return bool(_COMPASS.fullmatch(column.cell.text))


def _row(line: SourceLine, table: StationTableReader) -> list[ParsedEntry]:
    """Read a row as a station, a detector, or both."""
    fields: dict[str, Any] = {}
    remarks, symbols = [], []
    garbled = ""
    for text, column in _placed(line, table) if len(line.cells) > 1 else []:
        role, heading = (column.role, column.cell.text) if column else ("", "")
        if role and role not in fields and _fits(text, role):
            fields[role] = text
        elif role == "mp" and re.fullmatch(r"\S{0,4}\d\S{0,4}", text):
            garbled = text
        elif _SYMBOLS.fullmatch(text) and _HEADS_SYMBOLS.fullmatch(_COMPASS.sub("", heading)):
            symbols += re.findall(r"\(\w+\)|\w", text)
        elif text.strip("-–— "):
            remarks.append(f"{heading}: {text}" if heading and not role else text)
    if "name" not in fields or not ("mp" in fields or garbled) or len(marks_in(line.row)) > 4:
        return []
    lines, found = numbers([line]), []
    if "detector" in fields:
        detector = Feature.read({"type": "detector", "mp": fields.pop("detector")})
        found = [ParsedEntry(detector, lines)]
    if _DETECTOR.match(fields["name"]) and set(fields) == {"name", "mp"}:
        fields.update(mp=milepost_of(fields["mp"]), text=escaped("; ".join(remarks + symbols)))
        return [*found, ParsedEntry(Feature.read({"type": "detector", **fields}), lines)]
    if after := _MILES_AFTER.search(fields["name"]):
        fields.update(name=fields["name"][: after.start()], miles=after[1])
    fields["printed_miles_to_next"] = fields.pop("miles", None)
    if "siding_ft" in fields:
        fields["siding_ft"] = re.sub(r"\D", "", fields["siding_ft"])
    if "mp" in fields:
        fields["mp"] = milepost_of(fields["mp"])
    else:
        fields["source_note"] = f"Its milepost cannot be read: {garbled}"
    station = Station.read({**fields, "symbols": symbols, "text": escaped("; ".join(remarks))})
    return [ParsedEntry(station, lines, exact="mp" in fields and not table.has_speeds), *found]
