"""Writes a bulletin file as a workbook or CSV, and blank templates. Text stays text."""

import csv
import io
import json
from collections.abc import Iterator
from typing import Any

from instructions.domain.entry.contents import LISTS

from .escapes import guarded, pieces
from .headings import FIELDS, label
from .rows import MILEPOSTS, NAMES, TIMES
from .table_kinds import ABOUT, TABLE_KINDS

Row = dict[str, Any]  # by role
Cell = str | int

_LEADING = {
    "facts": ("name", "division", "directions"),
    "run": ("from", "to", "prefix", "suffix"),
    "station": ("name", "mp", "siding_ft", "symbols"),
    "restriction": ("from", "to", "mph", "train", "direction", "track", "name", "ends"),
    "territory": ("type", "from", "to", "name"),
    "feature": ("type", "mp", "name", "text"),
    "rule": ("number", "title", "text"),
}
TEMPLATES = {
    "Mileposts": "From MP, To MP, Prefix, Suffix",
    "Stations": "Station, MP, Station number, Control point, Siding feet, Symbols, Remarks",
    "Restrictions": (
        "From MP, To MP, Passenger MPH, Freight MPH, Direction, Track, Head end only, Reason"
    ),
    "Slow orders": (
        "From MP, To MP, Slow order MPH, Direction, Track, Flag MP, Starts, Ends, Reason"
    ),
    "Territories": "Type, From MP, To MP, Track class, Name, Remarks",
    "Features": "Type, MP, Name, Remarks",
    "Rules": "Number, Title, Text",
}
_NOT_WORDING = {*MILEPOSTS, *TIMES, "as_of", "printed_miles_to_next", "printed_length_miles"}


def _rows(bulletin: dict[str, Any]) -> Iterator[Row]:
    """Yield an export's rows. Each names its basis, so that sorting and copying cannot lose it."""
    basis = {name: bulletin[name] for name in ("based_on", "as_of")}
    scopes = [({"subdivision": each["slug"]}, each) for each in bulletin.get("subdivisions", ())]
    for kind in ("division", "rulebook"):
        scopes += [({"scope": f"{kind} {s['slug']}"}, s) for s in bulletin.get(f"{kind}s", ())]
    scopes.append(({"scope": "system"}, bulletin.get("system", {})))
    for whose, written in scopes:
        if facts := {name: written[name] for name in written if name not in (*LISTS, "slug")}:
            yield {"kind": "facts", **whose, **facts, **basis}
        for name, shape in LISTS.items():
            for each in written.get(name, ()):
                yield {"kind": shape.kind, **whose, **each, **basis}


def _cells(role: str, value: object) -> list[Cell]:
    if isinstance(value, bool):
        return ["yes"]
    if isinstance(value, int):
        return [value]
    if role in (*NAMES, "equipment") and isinstance(value, list):
        plain = all(name and name == name.strip() and "," not in name for name in value)
        if plain and not value[0].startswith("["):
            return [*pieces(", ".join(value))]
    return [*pieces(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))]


def _table(rows: list[Row], kinds: list[str]) -> tuple[list[tuple[str, str]], list[list[Cell]]]:
    """Lay out rows as (role, heading) columns and cells, leaving out columns that none needs."""
    written = [{role: _cells(role, value) for role, value in row.items()} for row in rows]
    usual = ["kind", "subdivision", "scope", "key", *(r for kind in kinds for r in _LEADING[kind])]
    others = [*(role for kind in kinds for role in FIELDS[kind]), "starts", "ends", "form"]
    spans = dict.fromkeys([*usual, "based_on", "as_of"], 1)
    for row in written:
        for role, cells in row.items():
            spans[role] = max(spans.get(role, 1), len(cells))
    order = dict.fromkeys([*usual, *others, "based_on", "as_of"])
    places = [(role, part) for role in order for part in range(spans.get(role, 0))]
    columns = [(role, label(role) + (f" ({part + 1})" if part else "")) for role, part in places]
    return columns, [
        [row[role][part] if part < len(row.get(role, ())) else "" for role, part in places]
        for row in written
    ]


def write_csv(bulletin: dict[str, Any]) -> bytes:
    kinds = sorted(FIELDS, key=lambda kind: kind != "restriction")
    columns, rows = _table(list(_rows(bulletin)), kinds)

    def guard(cell: Cell, column: tuple[str, str]) -> Cell:
        wording = column[0] not in _NOT_WORDING
        return guarded(cell, wording=wording) if isinstance(cell, str) else cell

    lines = [list(map(guard, row, columns)) for row in rows]
    return _csv([[heading for _, heading in columns], *lines])


def _csv(rows: list[list[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel guesses a code page


def write_xlsx(bulletin: dict[str, Any]) -> bytes:
    rows, sheets = list(_rows(bulletin)), []
    for kind, title in TABLE_KINDS.items():
        columns, cells = _table([row for row in rows if row["kind"] == kind], [kind])
        sheets.append((title, [heading for _, heading in columns], cells))
    about = f"{bulletin['railroad']['name']}. {bulletin['source_note']}"
    return _xlsx([*sheets, (ABOUT, [about], [])])


def template(file_type: str, name: str = "") -> bytes:
    """Write a workbook with a sheet for each of `TEMPLATES`, or one of them as CSV."""
    headings = {title: ["Subdivision", *words.split(", ")] for title, words in TEMPLATES.items()}
    if file_type == "csv":
        return _csv([headings[name]])
    return _xlsx([(title, row, []) for title, row in headings.items()])


def _xlsx(sheets: list[tuple[str, list[str], list[list[Cell]]]]) -> bytes:
    from .formats.xlsx_writing import workbook  # see the package's note on Excel's libraries

    return workbook(sheets)
