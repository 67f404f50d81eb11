"""A bulletin file as a workbook or as CSV, and blank templates. Text is only ever text."""

import csv
import io
import json
from collections.abc import Iterator
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font

from instructions.domain.contents import LISTS

from .escapes import FORMULA_SIGNS, guarded, pieces
from .grids import column_letter
from .headings import FIELDS, label
from .layouts import ABOUT, TABLE_KINDS
from .rows import MILEPOSTS, NAMES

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
_WIDTHS = {"Text": 70, "Name": 32, "Title": 32, "Key": 26, "Remarks": 40, "Reason": 32, "Ends": 26}
_NOT_WORDING = {
    *MILEPOSTS,
    "printed_miles_to_next",
    "printed_length_miles",
    "starts",
    "ends",
    "as_of",
}


def _rows(bulletin: dict[str, Any]) -> Iterator[Row]:
    """Every row says what it was made from, so that sorting and copying cannot lose that."""
    basis = {name: bulletin[name] for name in ("based_on", "as_of")}
    scopes = [({"subdivision": each["slug"]}, each) for each in bulletin.get("subdivisions", ())]
    for kind in ("division", "rulebook"):
        scopes += (
            ({"scope": f"{kind} {each['slug']}"}, each) for each in bulletin.get(f"{kind}s", ())
        )
    scopes.append(({"scope": "system"}, bulletin.get("system", {})))
    for whose, written in scopes:
        if facts := {
            name: value for name, value in written.items() if name not in (*LISTS, "slug")
        }:
            yield {"kind": "facts", **whose, **facts, **basis}
        for name, shape in LISTS.items():
            yield from (
                {"kind": shape.kind, **whose, **each, **basis} for each in written.get(name, ())
            )


def _cells(role: str, value: object) -> list[Cell]:
    if isinstance(value, bool):
        return ["yes"]
    if isinstance(value, int):
        return [value]
    if role in NAMES and isinstance(value, list):
        plain = all(name and name == name.strip() and "," not in name for name in value)
        if plain and not value[0].startswith("["):
            return [*pieces(", ".join(value))]
    return [*pieces(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))]


def _table(rows: list[Row], kinds: list[str]) -> tuple[list[tuple[str, str]], list[list[Cell]]]:
    """Its columns, as roles and headings, and its rows. A column that no row needs is left out."""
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
    wording = [role not in _NOT_WORDING for role, _ in columns]
    lines = (
        [
            guarded(cell, wording=words) if isinstance(cell, str) else cell
            for cell, words in zip(row, wording, strict=True)
        ]
        for row in rows
    )
    return _csv([[heading for _, heading in columns], *lines])


def _csv(rows: list[list[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel guesses a code page


def write_xlsx(bulletin: dict[str, Any]) -> bytes:
    book, rows = Workbook(write_only=True), list(_rows(bulletin))
    for kind, title in TABLE_KINDS.items():
        columns, cells = _table([row for row in rows if row["kind"] == kind], [kind])
        _add_sheet(book, title, [heading for _, heading in columns], cells)
    _add_sheet(book, ABOUT, [f"{bulletin['railroad']['name']}. {bulletin['source_note']}"], [])
    return _saved(book)


def template(file_type: str, name: str = "") -> bytes:
    """A workbook with a sheet for each of `TEMPLATES`, or one of them as CSV."""
    if file_type == "csv":
        return _csv([["Subdivision", *TEMPLATES[name].split(", ")]])
    book = Workbook(write_only=True)
    for title, headings in TEMPLATES.items():
        _add_sheet(book, title, ["Subdivision", *headings.split(", ")], [])
    return _saved(book)


def _add_sheet(book: Workbook, title: str, headings: list[str], rows: list[list[Cell]]) -> None:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for index, heading in enumerate(headings):
        column = sheet.column_dimensions[column_letter(index)]
        column.width = _WIDTHS.get(heading, max(len(heading[:80]) + 3, 12))
        column.number_format = "@"  # so that a 60/50 typed here does not become a date

    def text(value: Cell, font: Font | None = None) -> object:
        if not isinstance(value, str) or not (font or value.startswith((*FORMULA_SIGNS, "#", "'"))):
            return None if value == "" else value
        cell = WriteOnlyCell(sheet, value)
        cell.data_type = "s"  # openpyxl would take it for a formula or an error
        if font:
            cell.font = font
        else:
            cell.quotePrefix = True
        return cell

    sheet.append([text(pieces(heading)[0], Font(bold=True)) for heading in headings])
    for row in rows:
        sheet.append([text(value) for value in row])


def _saved(book: Workbook) -> bytes:
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
