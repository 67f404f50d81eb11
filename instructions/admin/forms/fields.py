"""Fields whose cleaned values are in the shape that the domain's classes read."""

import csv
import re
from collections.abc import Iterable, Mapping
from io import StringIO
from typing import Any

from django import forms

from instructions.domain.entry.mileposts import Milepost, PlaceError

Choices = list[tuple[str, str]]

_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?")


class LineOfTextField(forms.CharField):
    """An optional line of text. `suggest` names one of the page's lists of suggestions."""

    def __init__(self, label: str, hint: str = "", *, suggest: str = "", **options: Any) -> None:
        options = {"required": False, "max_length": 300, **options}
        super().__init__(label=label, help_text=hint, **options)
        self.widget.attrs |= {"autocomplete": "off"} | ({"list": suggest} if suggest else {})

    def to_python(self, value: Any) -> str:
        return str(super().to_python(value)).replace("\r\n", "\n")

    def has_changed(self, initial: Any, data: Any) -> bool:
        # A browser drops the line breaks from a one-line field, and rewrites the others.
        was = self.to_python(initial)
        if not isinstance(self.widget, forms.Textarea):
            was = was.replace("\n", "")
        return self.to_python(data) not in (was, self.to_python(initial))


def label(name: str, hint: str = "", **options: Any) -> LineOfTextField:
    return LineOfTextField(name, hint, max_length=60, **options)


def text(name: str, hint: str = "", rows: int = 3, **options: Any) -> LineOfTextField:
    return LineOfTextField(
        name, hint, max_length=100_000, widget=forms.Textarea({"rows": rows}), **options
    )


def tick(name: str, hint: str = "") -> forms.BooleanField:
    return forms.BooleanField(label=name, help_text=hint, required=False)


class FigureInput(forms.TextInput):
    """A text box for a figure. A number box drops a pasted 6,200, and a mouse wheel changes it."""

    def __init__(self, keys: str) -> None:
        super().__init__({"inputmode": keys, "autocomplete": "off"})

    def value_from_datadict(self, data: Any, files: Any, name: str) -> str:
        typed = str(data.get(name, "")).strip()
        return typed.replace(",", "") if _THOUSANDS.fullmatch(typed) else typed


def count(name: str, least: int, most: int, hint: str = "", **options: Any) -> forms.IntegerField:
    options = {"required": False, "widget": FigureInput("numeric"), **options}
    return forms.IntegerField(
        label=name, help_text=hint, min_value=least, max_value=most, **options
    )


def speed(**options: Any) -> forms.IntegerField:
    zero = {"min_value": "The lowest speed is 1 mph. To stop all movement, prohibit it instead."}
    return count("Speed, mph", 1, 250, error_messages=zero, **options)


class FigureField(forms.DecimalField):
    widget = FigureInput("decimal")

    def __init__(self, label: str, hint: str = "") -> None:
        super().__init__(
            label=label, help_text=hint, required=False, max_digits=15, decimal_places=6
        )

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.to_python(initial), data)


class MilepostField(LineOfTextField):
    def clean(self, value: Any) -> str | None:
        written = super().clean(value)
        try:
            return str(Milepost.parse(written)) if written else None
        except PlaceError as error:
            raise forms.ValidationError(str(error)) from None


class ListField(LineOfTextField):
    """Several names with commas between them. One that holds a comma stands in quotes."""

    def __init__(self, label: str, hint: str = "") -> None:
        super().__init__(label, f"{hint} Put commas between several.".strip(), max_length=20_000)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return ", ".join(
            '"{}"'.format(name.replace('"', '""')) if "," in name or '"' in name else name
            for name in value
        )

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), data)

    def clean(self, value: Any) -> list[str]:
        rows = csv.reader(StringIO(super().clean(value), newline=""), skipinitialspace=True)
        return [name.strip() for row in rows for name in row if name.strip()]


class ContextChoiceField(forms.TypedChoiceField):
    """A select box whose choices are fixed, or are the `FormContext` list that `source` names."""

    def __init__(
        self,
        label: str,
        source: str | Iterable[tuple[str, str]],
        blank: str | None = None,
        hint: str = "",
        empty_value: str | None = None,
    ) -> None:
        self.source = source if isinstance(source, str) else ""
        self.blank = [] if blank is None else [("", blank)]
        super().__init__(
            label=label,
            help_text=hint,
            required=blank is None,
            empty_value=empty_value,
            choices=[*self.blank, *(() if isinstance(source, str) else source)],
        )

    def offer(self, choices: Choices, current: object) -> None:
        """Set the choices, and keep the current value among them so that saving leaves it be."""
        if current not in (None, "") and str(current) not in dict(choices):
            choices = [*choices, (str(current), str(current).replace("-", " ").capitalize())]
        self.choices = [*self.blank, *choices]

    def has_changed(self, initial: Any, data: Any) -> bool:
        return str("" if initial is None else initial) != str(data or "")


class CheckboxesField(forms.MultipleChoiceField):
    def __init__(self, label: str, choices: Iterable[tuple[str, str]] = (), hint: str = "") -> None:
        widget = forms.CheckboxSelectMultiple({"class": "ticks"})
        super().__init__(
            label=label, help_text=hint, choices=list(choices), required=False, widget=widget
        )


class EquipmentField(CheckboxesField):
    """A tick box for each kind of equipment that the form's scope knows."""

    def offer(self, known: Mapping[str, str], ticked: Iterable[str] | None) -> None:
        """Set the choices, and keep what is ticked among them so that saving leaves it be."""
        named = {**{slug: slug for slug in ticked or ()}, **known}
        self.choices = sorted(named.items(), key=lambda pair: pair[1])
        if not named:
            self.help_text = "List the kinds of equipment in the heading first."


class GroupWidget(forms.MultiWidget):
    def decompress(self, value: Any) -> list[Any]:
        return list(value or [None] * len(self.widgets))


class GroupField(forms.MultiValueField):
    """Fields under one label, such as two directions. All are given, or none."""

    def __init__(self, label: str, *parts: forms.Field, hint: str = "", **options: Any) -> None:
        for part in parts:
            part.widget.attrs["aria-label"] = f"{label}: {part.label}"
            if isinstance(part.widget, forms.widgets.Input):
                part.widget.attrs["placeholder"] = part.label
        widget = GroupWidget([part.widget for part in parts])
        options = {"required": False} | options
        super().__init__(parts, label=label, help_text=hint, widget=widget, **options)

    def compress(self, data_list: list[Any]) -> Any:
        if data_list and not all(data_list):
            raise forms.ValidationError("Give both, or neither.")
        return data_list or None

    def has_changed(self, initial: Any, data: Any) -> bool:
        was = ["" if part is None else str(part) for part in initial or [None] * len(self.fields)]
        return was != [(part or "").strip() for part in data]


class DirectionField(forms.RegexField):
    def __init__(self, label: str) -> None:
        wrong = {"invalid": "A direction is one word, such as west."}
        super().__init__(
            r"^[A-Za-z]{1,20}\Z", label=label, required=False, strip=True, error_messages=wrong
        )

    def clean(self, value: Any) -> str:
        """Shorten "westward" or "westbound" to "west", since pages add the ending themselves."""
        return re.sub(r"(?i)^(north|south|east|west)(ward|bound)$", r"\1", super().clean(value))


def directions(hint: str, **options: Any) -> GroupField:
    return GroupField(
        "Directions", DirectionField("first"), DirectionField("second"), hint=hint, **options
    )
