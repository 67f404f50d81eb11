"""One condition of a restriction, picked from the tests that the domain knows."""

from typing import Any

from django import forms
from pydantic import ValidationError

from instructions.domain.entry.conditions import DAYS, FIGURES, Bound, Condition
from instructions.domain.entry.fields import adapter
from instructions.domain.text.wording import sentence

from .fields import (
    CheckboxesField,
    ContextChoiceField,
    EquipmentField,
    FigureField,
    GroupField,
    ListField,
)
from .rows import RowForm

TRAINS = [("freight", "Freight trains"), ("passenger", "Passenger trains")]
_LOWER = [("over", "over"), ("at_least", "at least")]
_UPPER = [("at_most", "at most"), ("under", "under")]
_LISTS = {
    "one_of": "includes any of",
    "none_of": "includes none of",
    "not_one_of": "includes anything but",
}
_FLAGS = {
    "against_current": ("Current of traffic", "Moving against it", "Moving with it"),
    "high_strength_couplers": ("Couplers", "High-strength", "Standard"),
}


class RangeField(GroupField):
    """A range of figures, such as "over 80, at most 110". Either edge may be left empty."""

    def __init__(self, label: str) -> None:
        lower = ContextChoiceField("lower edge", _LOWER)
        upper = ContextChoiceField("upper edge", _UPPER)
        super().__init__(label, lower, FigureField("lowest"), upper, FigureField("highest"))
        self.initial = self.parts(None)

    @staticmethod
    def parts(bound: dict[str, Any] | None) -> list[Any]:
        parts: list[Any] = []
        for edges in (_LOWER, _UPPER):
            given = [(edge, bound[edge]) for edge, _ in edges if bound and bound[edge] is not None]
            parts += given[0] if given else (edges[0][0], None)
        return parts

    def compress(self, data_list: list[Any]) -> Any:
        edges = zip(data_list[::2], data_list[1::2], strict=True)
        bound = {edge: value for edge, value in edges if value is not None}
        if None in bound:
            raise forms.ValidationError("Choose over, at least, at most or under.")
        if bound and (fault := next(Bound(**bound).faults(), None)):
            raise forms.ValidationError(f"{sentence(fault)}.")
        return bound or None

    def has_changed(self, initial: Any, data: Any) -> bool:
        blank = initial[1] is None and initial[3] is None and not (data[1] or data[3])
        return not blank and super().has_changed(initial, data)


def clock(name: str) -> forms.TimeField:
    widget = forms.TimeInput({"type": "time"}, "%H:%M")
    return forms.TimeField(label=name, required=False, input_formats=["%H:%M"], widget=widget)


class HoursField(GroupField):
    def __init__(self, label: str) -> None:
        hint = "They may run past midnight."
        super().__init__(label, clock("from"), clock("until"), hint=hint)

    def compress(self, data_list: list[Any]) -> Any:
        ends = super().compress(data_list)
        return ends and {"from_time": f"{ends[0]:%H:%M}", "to_time": f"{ends[1]:%H:%M}"}


def _tests() -> dict[str, forms.Field]:
    return {
        "train": ContextChoiceField("Class of train", TRAINS, "Any"),
        **{fact: RangeField(sentence(words)) for fact, words in FIGURES.items()},
        "helper_factor": FigureField(
            "Tons allowed for each helper axle", "Taken off trailing tons."
        ),
        **{
            f"equipment_{test}": EquipmentField(f"Equipment {words}")
            for test, words in _LISTS.items()
        },
        **{f"engine_{test}": ListField(f"Power {words}") for test, words in _LISTS.items()},
        **{
            flag: ContextChoiceField(name, [("True", yes), ("False", no)], "Either")
            for flag, (name, yes, no) in _FLAGS.items()
        },
        "hours": HoursField("Hours of the day"),
        "days": CheckboxesField("Days of the week", [(day, day.title()) for day in DAYS]),
    }


class ConditionRow(RowForm):
    noun = "condition"
    picks_tests = True  # the page shows only the tests that are in use, and offers the rest

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields = _tests()
        self.settle_in(self.around)

    @classmethod
    def rows_of(cls, written: Any) -> list[dict[str, Any]]:
        return [cls._row(condition) for condition in written]

    @staticmethod
    def _row(condition: dict[str, Any]) -> dict[str, Any]:
        hours = condition["hours"]
        return {
            **condition,
            **{fact: RangeField.parts(condition[fact]) for fact in FIGURES},
            **{
                f"{fact}_{test}": (condition[fact] or {}).get(test, [])
                for fact in ("equipment", "engine")
                for test in _LISTS
            },
            "hours": hours and [hours["from_time"], hours["to_time"]],
            "as_written": condition,
        }

    def item(self) -> Any:
        if not self.has_changed():
            return self.initial["as_written"]
        given = super().item()
        for fact in ("equipment", "engine"):
            lists = {test: given.pop(f"{fact}_{test}") for test in _LISTS}
            given[fact] = lists if any(lists.values()) else None
        return given

    def clean(self) -> None:
        if self.errors or not self.has_changed():
            return
        try:
            condition = adapter(Condition).validate_python(self.item(), by_name=True)
        except ValidationError as error:
            self.misshapen(error)
        else:
            for fault in condition.faults():
                self.fault("", fault)
