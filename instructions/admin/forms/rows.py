"""The lists inside an entry, a row at a time: branches, symbols, equipment, junctions, aspects."""

from typing import Any, ClassVar, get_args

from django import forms
from django.utils.text import slugify

from instructions.domain.entry.contents import MAIN_LINE, Colour

from .base import DeskForm, FormContext
from .fields import ContextChoiceField, GroupField, LineOfTextField, directions, label, tick


class RowForm(DeskForm):
    noun: ClassVar[str]

    def __init__(self, *args: Any, around: FormContext, **options: Any) -> None:
        super().__init__(*args, **options)
        self.around = around
        self.settle_in(around)

    @classmethod
    def rows_of(cls, written: Any) -> list[dict[str, Any]]:
        """Convert an entry's list to the initial values of these rows."""
        return list(written)

    @classmethod
    def gather(cls, rows: list[Any]) -> Any:
        """Convert the rows' `item` values back to the entry's list."""
        return rows

    def item(self) -> Any:
        return {name: value for name, value in self.cleaned_data.items() if name != "DELETE"}


class MappingRowForm(RowForm):
    """A row of a mapping. Its `item` is a name and a value."""

    @classmethod
    def gather(cls, rows: list[Any]) -> Any:
        if len(dict(rows)) < len(rows):
            raise forms.ValidationError(f"The same {cls.noun} is listed twice.")
        return dict(rows)

    def slug(self) -> str:
        """Return the short name that entries use for this row. Renaming the row keeps it."""
        made = slugify(self.cleaned_data["name"]).strip("-_")[:60]
        if not (slug := self.initial.get("slug") or made):
            raise forms.ValidationError("A name needs at least one letter or digit.")
        return str(slug)


class RadioRow(RowForm):
    noun = "channel"
    channel = LineOfTextField("Channel", required=True)

    @classmethod
    def rows_of(cls, written: Any) -> list[dict[str, Any]]:
        return [{"channel": channel} for channel in written]

    def item(self) -> Any:
        return self.cleaned_data["channel"]


class BranchRow(MappingRowForm):
    noun = "branch"
    name = LineOfTextField("Name", required=True)
    directions = directions("Only if they differ from the subdivision's.")

    @classmethod
    def rows_of(cls, written: Any) -> list[dict[str, Any]]:
        return [{"slug": slug, **line} for slug, line in written.items()]

    def slug(self) -> str:
        known = {name.casefold(): slug for slug, name in self.around.lines}
        laid = known.get(self.cleaned_data["name"].casefold())
        return self.initial.get("slug") or laid or super().slug()

    def item(self) -> Any:
        return self.slug(), super().item()


class SymbolRow(MappingRowForm):
    noun = "symbol"
    symbol = label("Symbol", required=True)
    meaning = LineOfTextField("Meaning", required=True)

    @classmethod
    def rows_of(cls, written: Any) -> list[dict[str, Any]]:
        return [{"symbol": symbol, "meaning": meaning} for symbol, meaning in written.items()]

    def item(self) -> Any:
        return self.cleaned_data["symbol"], self.cleaned_data["meaning"]


class EquipmentRow(MappingRowForm):
    noun = "kind of equipment"
    name = LineOfTextField("Name", required=True)

    @classmethod
    def rows_of(cls, written: Any) -> list[dict[str, Any]]:
        return [{"slug": slug, "name": name} for slug, name in written.items()]

    def item(self) -> Any:
        return self.slug(), self.cleaned_data["name"]


class JunctionRow(RowForm):
    noun = "junction"
    subdivision = ContextChoiceField("Leads to", "subdivisions", "This subdivision")
    line = label("On its branch", "Empty: the main line.")
    station = LineOfTextField("At the station", "Empty: one of the same name.")
    faces = ContextChoiceField(
        "Facing point for trains going",
        "directions",
        "Not recorded",
        "On this line. Trains going the other way must reverse to take it.",
    )
    straight = tick("Straight route", "Trains that take it pass through no turnout.")

    @classmethod
    def rows_of(cls, written: Any) -> list[dict[str, Any]]:
        return [
            junction | {"slug": junction["line"], "line": cls._words(junction["line"])}
            for junction in written
        ]

    @staticmethod
    def _words(slug: str) -> str:
        return "" if slug == MAIN_LINE else slug.replace("-", " ").title()

    def item(self) -> Any:
        typed = self.cleaned_data["line"]
        if "line" not in self.changed_data:
            return super().item() | {"line": self.initial.get("slug", MAIN_LINE)}
        lines = self.around.lines_on(self.cleaned_data["subdivision"])
        known = {name.casefold(): slug for slug, name in lines}
        return super().item() | {"line": known.get(typed.casefold()) or slugify(typed) or MAIN_LINE}


_LAMPS = [
    (f"{flashing}{colour}", f"{flashing}{colour}".capitalize())
    for flashing in ("", "flashing ")
    for colour in get_args(Colour)
]


class Heads(GroupField):
    def compress(self, data_list: list[Any]) -> Any:
        lamps = (lamp.rpartition(" ") for lamp in data_list if lamp)
        return [{"colour": colour, "flashing": bool(flashing)} for flashing, _, colour in lamps]


class AspectRow(RowForm):
    noun = "aspect"
    heads = Heads(
        "Lamps, from the top",
        *(
            ContextChoiceField(place, _LAMPS, "None")
            for place in ("top", "second", "third", "fourth")
        ),
    )
    dwarf = tick("Dwarf signal")
    plate = label("Plate", "Such as number, or G.")

    @classmethod
    def rows_of(cls, written: Any) -> list[dict[str, Any]]:
        return [aspect | {"heads": cls._lamps(aspect["heads"])} for aspect in written]

    @staticmethod
    def _lamps(heads: list[dict[str, Any]]) -> list[str]:
        lamps = [f"{'flashing ' * head['flashing']}{head['colour']}" for head in heads]
        return lamps + [""] * (4 - len(lamps))

    def clean_heads(self) -> Any:
        if not self.cleaned_data["heads"]:
            raise forms.ValidationError("An aspect needs at least one lamp.")
        return self.cleaned_data["heads"]
