"""Sending a file to import, and correcting how it is read."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict

from instructions.domain.entry.entries import BULLETIN_KINDS
from instructions.exchange.importing import Choices
from instructions.exchange.sheets import headings
from instructions.exchange.sheets.dates import DAY_FIRST, MONTH_FIRST
from instructions.exchange.sheets.grids import MAX_BYTES, MEGABYTE
from instructions.exchange.sheets.headings import FIELDS, METRIC, UNDECIDED, UNUSED
from instructions.exchange.sheets.table_kinds import MIXED, TABLE_KINDS, SheetColumn, TableLayout
from instructions.models import Railroad

Options = list[tuple[str, str]]

_AS_FOUND = ("", "As the file suggests")
_WAYS = (("west", "east"), ("east", "west"), ("south", "north"), ("north", "south"))
_SPEEDS = ("mph", "mph passenger", "mph freight", "mph passenger/freight", "mph freight/passenger")
_KINDS = TABLE_KINDS | {UNUSED: "Leave this table out"}
_MOST_CORRECTABLE = 400  # columns, which keeps a form within Django's limit on fields


class UploadForm(forms.Form):
    railroad: "forms.ModelChoiceField[Railroad]" = forms.ModelChoiceField(None, empty_label=None)
    file = forms.FileField(
        required=False,
        max_length=255,
        help_text=f"CSV, TSV, xlsx, xls, ods, text, Word or PDF, up to {MAX_BYTES // MEGABYTE} MB.",
    )
    pasted = forms.CharField(
        label="Or paste cells or text",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 8, "wrap": "off"}),
        help_text="Include the headings. Up to 2.5 MB: send more as a file.",
    )

    def __init__(self, *args: Any, railroads: QuerySet[Railroad], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["railroad"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = railroads.order_by("name")

    def clean(self) -> None:
        file, pasted = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "").strip()
        if file and file.size > MAX_BYTES:
            self.add_error("file", f"It is larger than {MAX_BYTES // MEGABYTE} MB: split it.")
        elif not self.errors and bool(file) == bool(pasted):
            raise forms.ValidationError("Choose a file or paste some text: one or the other.")

    @property
    def sent(self) -> tuple[str, bytes]:
        """The name and the bytes of the file or the pasted text."""
        if file := self.cleaned_data["file"]:
            return file.name, file.read()
        return "pasted text", self.cleaned_data["pasted"].encode()


class ChoicesForm(forms.Form):
    subdivision = forms.CharField(
        required=False,
        max_length=60,
        widget=forms.TextInput({"list": "subdivisions"}),
        help_text="Where the file does not say. A new name makes a new one.",
    )
    kind = forms.ChoiceField(
        label="Bulletin", required=False, choices=[_AS_FOUND, *BULLETIN_KINDS.items()]
    )
    directions = forms.ChoiceField(
        label="Mileposts rise",
        help_text="On a new subdivision.",
        required=False,
        choices=[("", "As proposed"), *((",".join(ways), f"{ways[0]}ward") for ways in _WAYS)],
    )
    dates = forms.ChoiceField(
        label="03/04/2027 is",
        required=False,
        choices=[_AS_FOUND, (MONTH_FIRST, "March 4"), (DAY_FIRST, "3 April")],
    )
    read_as = forms.ChoiceField(
        label="Read plain text as",
        required=False,
        choices=[_AS_FOUND, ("table", "A table"), ("document", "A document")],
    )
    remove_missing = forms.BooleanField(
        label="Remove the entries that are not in the file", required=False
    )

    def choices(self, railroad: Railroad) -> Choices:
        """Read the choices. A table's kind is posted as `table-2`, a column's as `column-2:c`."""
        given = dict(self.cleaned_data) if self.is_valid() else {}
        directions = tuple(filter(None, given.pop("directions", "").split(",")))
        posted = self.data.dict() if isinstance(self.data, QueryDict) else {}
        named = [(*name.partition("-")[::2], str(value)) for name, value in posted.items()]
        return Choices(
            railroad=railroad.slug,
            directions=directions,
            tables={key: kind for what, key, kind in named if what == "table" and kind in _KINDS},
            columns={
                key: role
                for what, key, role in named
                if what == "column" and headings.is_role(role)
            },
            **given,
        )


@dataclass(frozen=True)
class ColumnChoice:
    column: SheetColumn
    name: str
    options: Options  # none, where there are too many columns to offer them all

    @property
    def state(self) -> str:
        states = {UNUSED: "unused", UNDECIDED: "undecided", METRIC: "undecided"}
        return states.get(self.column.role, "")

    @property
    def meaning(self) -> str:
        role = self.column.role
        return {UNDECIDED: "Choose", METRIC: "Kilometres"}.get(role) or headings.label(role)


@dataclass(frozen=True)
class TableChoice:
    layout: TableLayout
    chosen: str
    columns: list[ColumnChoice]
    options = tuple(_KINDS.items())

    @property
    def meaning(self) -> str:
        return (_KINDS | {MIXED: "An export"}).get(self.layout.kind, "Not recognised")

    @property
    def needs_a_look(self) -> bool:
        table = self.layout.table
        return bool(table.rows) and (not table.exported or any(each.state for each in self.columns))


def table_choices(layouts: list[TableLayout], choices: Choices) -> list[TableChoice]:
    tables, room = [], _MOST_CORRECTABLE
    for layout in layouts[:_MOST_CORRECTABLE]:
        options, columns = _roles(layout.kind), []
        for column in layout.columns:
            doubtful = column.chosen or column.role in (UNDECIDED, METRIC)
            room -= 1
            offered = options if room > 0 or doubtful else []
            columns.append(
                ColumnChoice(column, f"column-{layout.number}:{column.letter.lower()}", offered)
            )
        tables.append(TableChoice(layout, choices.tables.get(str(layout.number), ""), columns))
    return tables


def _roles(kind: str) -> Options:
    fields = FIELDS.get(kind) or [name for names in FIELDS.values() for name in names]
    speeds = _SPEEDS if "mph" in fields else ()
    others = sorted({*fields, *headings.ROW_ROLES} - {*speeds, "order"}, key=headings.label)
    return [(role, headings.label(role)) for role in (UNUSED, *speeds, *others)]
