"""Reads a whole spreadsheet. Every row becomes an entry, a fault, or a note that says why not."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import PurePath

from instructions.domain.entry.contents import LISTS
from instructions.domain.validation.findings import Finding

from ..sheets import cells, titles
from ..sheets.grids import Sheet
from ..sheets.headings import COMPASS, FIELDS, UNUSED, plain
from ..sheets.rows import RowReader
from ..sheets.speeds import Fields
from ..sheets.table_kinds import ABOUT, MIXED, TableLayout, kind_in, lay_out
from ..sheets.tables import caption, find_tables, is_numeric
from .items import Choices, ImportItem, ParsedFile, Progress

_KINDS = {name: shape.kind for name, shape in LISTS.items()} | {kind: kind for kind in FIELDS}
_KINDS |= {"milepost": "run"}
_TOTAL = re.compile(r"(?i)(?:grand |sub ?)?totals?\b.{0,20}")
_GENERIC_SHEET = re.compile(r"(?i)(?:sheet|table|page|tabelle|feuil|hoja)? ?\d*")
_PROGRESS_ROWS = 5000  # rows between words of progress


def read_spreadsheet(
    sheets: list[Sheet], filename: str, choices: Choices, progress: Progress
) -> ParsedFile:
    reading = ParsedFile()
    tables = [table for sheet in sheets for table in find_tables(sheet)]
    if any(table.exported for table in tables):
        tables = [table for table in tables if table.rows or table.sheet.name != ABOUT]
    for number, table in enumerate(tables, 1):
        names = (str(number), table.sheet.name.casefold(), "")
        kind = next((choices.tables[name] for name in names if name in choices.tables), "")
        layout = lay_out(number, table, PurePath(filename).stem, kind, choices.columns)
        if table.sheet.hidden and not kind:
            layout.kind = UNUSED
            reading.note("hidden", f"sheet {table.sheet.name} is hidden, and is left out")
        reading.layouts.append(layout)
    sheets_of = Counter(kind for kind, _ in {(e.kind, e.table.sheet.name) for e in reading.layouts})
    for layout in reading.layouts:
        if not layout.kind:
            reading.tell(_unrecognised(layout, alone=len(tables) == 1))
        elif problems := [] if layout.kind == UNUSED else [*layout.problems(), *_in_titles(layout)]:
            reading.faults += problems
        elif layout.kind != UNUSED:
            named = sheets_of[layout.kind] > 1
            _TableReader(layout, reading, choices.dates, by_sheet=named).read(progress)
    if not (reading.items or reading.faults):
        reading.fault("empty", "the file has no rows to import")
    return reading


def _unrecognised(layout: TableLayout, *, alone: bool) -> Finding:
    """Report a table of no known kind: an error if it is alone or has figures, else a note."""
    figures = sum(sum(map(is_numeric, row)) > 1 for _, row in layout.table.rows)
    seen = ", ".join(cells.quoted(each.heading) for each in layout.columns[:8] if each.heading)
    what = f"its headings ({seen}) do not say" if seen else "it has no headings to say"
    message = f"{what} what kind of table this is"
    if figures or alone:
        how = "use headings such as From MP, To MP and MPH, or say what it is (--table, --column)"
        return Finding("table", f"{message}: {how}", place=layout.table.place())
    return Finding("table", f"{message}, so it is left out", False, place=layout.table.place())


def _in_titles(layout: TableLayout) -> Iterator[Finding]:
    table = layout.table
    for number, row in table.titles:
        figures = sum(map(is_numeric, row))
        if titles.is_metric(" ".join(row)):
            message = "this title speaks of kilometres, and Highball keeps miles and mph"
            yield Finding("title", message, place=table.place(number))
        elif figures > 1 and 2 * figures > len(set(row) - {""}):
            message = "this row of figures has no headings above it that are understood"
            yield Finding("title", message, place=table.place(number))
    if titles.is_metric(table.sheet.name):
        yield Finding("title", "this sheet is named for kilometres", place=table.place())


class _TableReader:
    def __init__(
        self, layout: TableLayout, reading: ParsedFile, dates: str, *, by_sheet: bool
    ) -> None:
        self.layout, self.table, self.reading = layout, layout.table, reading
        self.rows = RowReader(layout, dates)
        self.roles = frozenset(self.rows.columns)
        self.temporary = layout.temporary
        self.subdivision = self._titled(by_sheet)
        self.whom: Fields = {}
        if layout.kind == "restriction" and not self.table.exported:
            for title in reversed(layout.titles[:-1]):
                self.whom |= titles.whom_in(title)
        needs_type = layout.kind in ("feature", "territory")
        gives_type = self.roles & {"type", "track_class"}
        self.type = {"type": layout.implied_type} if needs_type and not gives_type else {}
        self.last_full = max((n for n, row in self.table.rows if not caption(row)), default=0)
        self.seen: set[str] = set()
        listed = {cell for c in layout.having("kind") for cell in self.table.cells(c.index)}
        self.kinds = {_KINDS[plain(cell)] for cell in listed if plain(cell) in _KINDS}
        self.kinds = self.kinds or {_KINDS.get(plain(self.table.sheet.name), layout.kind)} - {MIXED}

    def _titled(self, by_sheet: bool) -> str:
        """Find the subdivision in a title, or in the sheet's name if each has its own sheet."""
        named = next(filter(None, map(titles.subdivision_in, self.layout.titles[:-1])), "")
        sheet = self.table.sheet.name
        dated = re.search(r"(?i)permanent|temporary|\b(?:19|20)\d\d\b|old|copy", sheet)
        generic = _GENERIC_SHEET.fullmatch(sheet) or kind_in(sheet) or titles.whom_in(sheet)
        return named or (sheet if by_sheet and not (generic or dated) else "")

    def read(self, progress: Progress) -> None:
        reading, table = self.reading, self.table
        reading.notes += self.layout.remarks()
        if table.exported:
            # A table of several kinds is the whole export, even if all rows of one are gone.
            reading.kinds |= set(FIELDS) if len(self.kinds) > 1 else self.kinds
        for number, row in table.titles:
            if titles.states_speed(" ".join(row)):
                self._note(number, "a title that states a speed is not imported")
        for count, (number, row) in enumerate(table.rows, 1):
            if table.exported or not (
                self._is_caption_or_total(number, row) or self._is_ragged(number, row)
            ):
                self._read_row(number, row)
            if count % _PROGRESS_ROWS == 0:
                progress(f"read {count:,} of {len(table.rows):,} rows")
        reading.faults += self.rows.faults
        for message, numbers in self.rows.notes.items():
            more = f" and {len(numbers) - 1:,} more" if len(numbers) > 1 else ""
            reading.note("row", message, table.place(numbers[0]) + more)

    def _note(self, number: int, message: str) -> None:
        self.rows.notes[message].append(number)

    def _fault(self, number: int, message: str) -> None:
        self.rows.faults.append(Finding("row", message, place=self.table.place(number)))

    def _is_caption_or_total(self, number: int, row: list[str]) -> bool:
        """Whether a row is a total, a caption or a footnote, and so no entry."""
        kind, words = self.layout.kind, caption(row)
        if kind != "rule" and _TOTAL.fullmatch(next(filter(None, row))):
            self._note(number, "a row of totals is left out")
            return True
        if not words or type(words) is not str:
            return False
        named = titles.subdivision_in(words) if len(words) < 80 else ""
        whom = titles.whom_in(words) if kind == "restriction" and len(words) < 40 else {}
        if not named and self._stands_alone(number, row.index(words), words):
            return False
        said = cells.quoted(words)
        if titles.is_metric(words) or titles.states_speed(words):
            how = "make it a row of the table, or delete it"
            self._fault(number, f"{said} speaks of speeds: {how}")
        elif named or whom:
            self.subdivision = named or self.subdivision
            self.whom = whom if named else self.whom | whom
        elif plain(words) in ("both directions", "all trains"):
            self.whom.pop("direction" if "both" in plain(words) else "train", None)
        elif kind == "restriction" and number < self.last_full and not cells.is_nothing(words):
            how = "put it in a column, or delete it"
            self._fault(number, f"{said} may change the rows below it: {how}")
        else:
            self._note(number, f"{said} is no entry, and is left out")
        return True

    def _stands_alone(self, number: int, index: int, words: str) -> bool:
        """Whether a lone cell is a station's name or a rule's text. Footnotes are long and last."""
        roles = {"station": ("name",), "rule": ("text", "title")}.get(self.layout.kind, ())
        footnote = number > self.last_full and index == 0 and len(words) >= 30
        named = any(column.index == index for column in self.layout.having(*roles))
        return named and bool(plain(words)) and not footnote

    def _is_ragged(self, number: int, row: list[str]) -> bool:
        """Report a row whose cells a stray delimiter or quotation mark has moved, if it is one."""
        delimiter, width = self.table.sheet.delimiter, len(self.table.headings)
        if not (delimiter and width):
            return False
        if len(row) > width:
            cause = "put text or a number that holds the delimiter in quotation marks"
            self._fault(number, f"this row has {len(row)} cells under {width} headings: {cause}")
        elif self.layout.kind != "rule" and number in self.table.sheet.joined_rows:
            self._fault(
                number, "a stray quotation mark, or a ditto mark, joins this row to the next"
            )
        else:
            return False
        return True

    def _read_row(self, number: int, row: list[str]) -> None:
        before = len(self.rows.faults)
        values = self.rows.values(number, row)
        if len(self.rows.faults) > before:
            return
        if based_on := values.pop("based_on", ""):
            self.reading.bases.add((based_on, values.get("as_of", "")))
        values.pop("as_of", None)
        kind, named = self.layout.kind, values.pop("kind", "")
        if kind == MIXED and not named and len(self.kinds) == 1:
            (kind,) = self.kinds
        if kind == MIXED and not (kind := _KINDS.get(plain(named), "")):
            self._fault(number, f"say under Kind what this row is: {', '.join(FIELDS)}")
            return
        if not values and kind != "restriction":
            self._note(number, "a row with nothing in the columns that are used is left out")
            return
        self._add(number, kind, values)

    def _add(self, number: int, kind: str, values: dict[str, str]) -> None:
        scope, named = values.pop("scope", ""), values.pop("subdivision", "")
        if number in self.table.sheet.hidden_rows:
            self._note(number, "a hidden row is imported like any other")
        for name, whom in self.whom.items():
            if name not in self.roles:
                word = f"{whom}ward" if whom in COMPASS else whom
                self._note(number, f"a title makes this apply to {word} trains only")
        implied = {name: whom for name, whom in self.whom.items() if name not in values}
        entries = self.rows.entries(kind, values, implied | self.type)
        subdivision = named or self.subdivision
        # Rows that differ only in spelling, or in columns that are not used, are one row.
        identity = repr((kind, scope, subdivision.casefold(), entries))
        if entries and identity in self.seen:
            self.reading.repeats += 1
            return
        self.seen.add(identity)
        for count, fields in enumerate(entries):
            if count and "key" in fields:
                fields["key"] += f"-{count + 1}"
            self.reading.items.append(
                ImportItem(
                    kind=kind,
                    fields=fields,
                    place=partial(self.rows.place, number),
                    scope_words=scope,
                    subdivision=subdivision,
                    numbered_as=self.rows.columns["subdivision"][0].heading if named else "",
                    columns=self.roles,
                    temporary=self.temporary,
                )
            )
