"""A date and time on a local clock. Where the clocks repeat an hour, the form asks which."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from instructions.domain.entry.times import TimeError, instant
from instructions.domain.text.wording import sentence

_CHOICE = '<label class="tick"><input type="radio" name="{}_which" value="{}"{}> {}</label>'


def _parse(written: object) -> datetime | None:
    try:
        return datetime.fromisoformat(str(written).strip())
    except ValueError:
        return None


def _both_readings(moment: datetime, zone: ZoneInfo) -> list[datetime]:
    """Return both instants of a time that repeats as the clocks go back, or else nothing."""
    first, second = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    return [first, second] if first.timestamp() < second.timestamp() else []


class LocalTimeInput(forms.TextInput):
    input_type = "datetime-local"
    zone = ZoneInfo("UTC")

    def value_from_datadict(self, data: Any, files: Any, name: str) -> str:
        written, which = str(data.get(name, "")), data.get(f"{name}_which")
        typed = _parse(written)
        readings = _both_readings(typed, self.zone) if typed and not typed.tzinfo else []
        return next((each.isoformat() for each in readings if each.isoformat() == which), written)

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        moment = value.astimezone(self.zone) if isinstance(value, datetime) else _parse(value)
        if moment is None:
            return super().render(name, value, attrs, renderer)
        clock = moment.replace(tzinfo=None, microsecond=0)
        box = super().render(name, clock.isoformat().removesuffix(":00"), attrs, renderer)
        choices = (
            (name, each.isoformat(), " checked" * (each.utcoffset() == moment.utcoffset()), words)
            for which, each in zip(
                ("first", "second"), _both_readings(clock, self.zone), strict=False
            )
            for words in [f"The {which}, {each:%H:%M %Z}"]
        )
        return box + format_html_join("", _CHOICE, choices)


class LocalTime(forms.Field):
    widget = LocalTimeInput

    def __init__(self, label: str, hint: str = "") -> None:
        super().__init__(label=label, help_text=hint, required=False)

    def to_python(self, value: Any) -> datetime | None:
        if value in self.empty_values:
            return None
        zone, typed = self.widget.zone, _parse(value)
        if typed is None:
            raise forms.ValidationError("Give a date and a time, like 2024-01-08 00:01.")
        if typed.tzinfo is None and _both_readings(typed, zone):
            raise forms.ValidationError(
                f"{typed:%H:%M} is ambiguous: it happens twice that night, as the clocks go back. "
                "Choose which you mean."
            )
        try:
            return instant(typed, zone)
        except TimeError as error:
            raise forms.ValidationError(sentence(str(error))) from None

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(initial and initial.replace(microsecond=0), data)
