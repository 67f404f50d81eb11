"""The form for an entry of any kind. What is left alone in it stays exactly as it was."""

from collections.abc import Collection, Iterator
from copy import deepcopy
from dataclasses import MISSING, fields
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django import forms
from pydantic import ValidationError

from instructions.domain.entry.contents import Content, Located
from instructions.domain.text.wording import heading

from .base import DeskForm, FormContext
from .fields import ContextChoiceField, FigureField
from .layouts import FormLayout, Rows
from .limits import LIMIT_FIELDS, limits_meant, limits_typed

_MOST_ROWS = 200


class EntryForm(DeskForm):
    """Edits one entry, which is in `content` once valid. `columns` narrows it to a table's row."""

    field_names = LIMIT_FIELDS

    def __init__(
        self,
        *args: Any,
        layout: FormLayout,
        around: FormContext,
        original: Content | None = None,
        columns: Collection[str] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(*args, **options)
        self.layout, self.around, self.content = layout, around, original
        self.written = original.written(by_name=True, whole=True) if original else {}
        self.initial = self._defaults() | self.written | dict(self.initial)
        if isinstance(original, Located):
            self.initial |= limits_typed(original, around)
        offered = layout.fields
        self.fields = {n: deepcopy(offered[n]) for n in columns or offered if self._belongs(n)}
        if "from_mp" in self.fields:
            self.field_names = {"from": "from_mp", "to": "to_mp"}
        self.settle_in(around)
        if "order" in self.fields:
            self.fields["order"] = FigureField("Order") if columns else self._order_field(original)
        for field in self.fields.values() if columns else ():
            field.widget.attrs["aria-label"], field.help_text = field.label, ""
        lists = () if columns else (part for part in layout.parts if isinstance(part, Rows))
        self.lists = {part.name: self._list(part) for part in lists if self._belongs(part.name)}

    def _defaults(self) -> dict[str, Any]:
        defaults = {each.name: each.default for each in fields(self.layout.shape)}
        return {n: v for n, v in defaults.items() if v is not MISSING and isinstance(v, str) and v}

    def _belongs(self, name: str) -> bool:
        """Tell whether to show a field: mileposts need a subdivision, confirming an import."""
        if name == "needs_review":
            return bool(self.written.get(name))
        local = name in ("start", "end", "directions", "lines", "printed_length_miles")
        return not local or self.around.timetable.scope.kind == "subdivision"

    def _list(self, part: Rows) -> "forms.BaseFormSet[Any]":
        rows = forms.formset_factory(
            part.row, extra=0, can_delete=True, max_num=_MOST_ROWS, absolute_max=_MOST_ROWS + 1
        )
        return rows(
            self.data if self.is_bound else None,
            prefix=part.name,
            initial=part.row.rows_of(self.written[part.name]) if self.written else [],
            form_kwargs={"around": self.around},
        )

    def _order_field(self, original: Content | None) -> ContextChoiceField:
        timetable = self.around.timetable
        own = (e.content for e in timetable.of(self.layout.shape) if e.scope == timetable.scope)
        others = sorted(
            (getattr(each, "order", None) or Decimal(), heading(each))
            for each in own
            if each != original
        )
        choices = [(str(others[0][0] - 1), "First")] if others else []
        if others:
            choices += [
                (str(round((order + following) / 2, 6)), f"After {name}")
                for (order, name), (following, _) in pairwise([*others, (others[-1][0] + 2, "")])
            ]
        if (order := self.written.get("order")) is None:
            return ContextChoiceField("Place in the list", choices, "At the end")
        return ContextChoiceField("Place in the list", [(str(order), "Where it is"), *choices])

    def clean(self) -> None:
        self.content = None
        changed = [name for name in self.cleaned_data if name in self.changed_data]
        given = {name: self.cleaned_data[name] for name in changed if name in self.layout.fields}
        if not self.written:
            given = {n: v for n, v in self.cleaned_data.items() if n in self.layout.fields}
        if "start" in given or "end" in given:
            given |= limits_meant(self, self.around)
        given = {name: value for name, value in given.items() if name not in ("start", "end")}
        given |= dict(self._changed_lists())
        if self.errors:
            return
        try:
            self.content = self.layout.shape.read(self.written | given, by_name=True)
        except ValidationError as error:
            self.misshapen(error)
        for name, message in self.content.faults() if self.content else ():
            self.fault(name, message)

    def _changed_lists(self) -> Iterator[tuple[str, Any]]:
        for part in self.layout.parts:
            if not isinstance(part, Rows) or (rows := self.lists.get(part.name)) is None:
                continue
            try:
                if not rows.is_valid() or rows.initial_form_count() != len(rows.initial or ()):
                    raise forms.ValidationError("put right what is marked below.")
                kept = [row for row in rows if row.initial or row.has_changed()]
                kept = [row for row in kept if row not in rows.deleted_forms]
                if rows.has_changed():
                    yield part.name, part.row.gather([row.item() for row in kept])
            except forms.ValidationError as error:
                self.add_error(None, f"{part.title}: {error.messages[0]}")

    def parts(self) -> Iterator[dict[str, Any]]:
        """Yield each section of the form, with its fields or its rows, for the template."""
        for part in self.layout.parts:
            if not isinstance(part, Rows):
                bound = [self[name] for name in part.fields if name in self.fields]
                used = any(field.errors or field.value() for field in bound if _plain(field))
                yield {"part": part, "fields": bound, "open": used or not part.folded}
            elif (rows := self.lists.get(part.name)) is not None:
                used = bool(rows.total_form_count())
                yield {"part": part, "rows": rows, "noun": part.row.noun, "open": used}


def _plain(field: forms.BoundField) -> bool:
    return not isinstance(field.field, forms.MultiValueField)
