"""The plain values of a bulletin file, with their limits.

Stored entries are read back through these types, so a limit may be loosened but never tightened.
"""

from decimal import Decimal
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    StringConstraints,
    TypeAdapter,
    WithJsonSchema,
)

# Python keeps the word `from` for itself.
_FILE_NAMES = {"from_mp": "from", "to_mp": "to", "from_time": "from", "to_time": "to"}

FILE_SHAPE = ConfigDict(
    extra="forbid",
    alias_generator=lambda name: _FILE_NAMES.get(name, name),
    coerce_numbers_to_str=True,
    str_strip_whitespace=True,
)


_adapters: dict[type, TypeAdapter[Any]] = {}


def adapter(shape: type) -> TypeAdapter[Any]:
    """Return the pydantic adapter for a dataclass. Building one is slow, so each is built once."""
    if shape not in _adapters:
        _adapters[shape] = TypeAdapter(shape)
    return _adapters[shape]


def file_name(field: str) -> str:
    return _FILE_NAMES.get(field, field)


def _not_yes_or_no(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("a number is needed here, not true or false")
    return value


def _printable(text: str) -> str:
    if "\x00" in text:
        raise ValueError("text cannot hold a NUL character")
    return text


def listed(value: object) -> object:
    """Let a single item stand for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


def _plain(number: Decimal) -> int | float:
    return int(number) if number == number.to_integral_value() else float(number)


SLUG = r"^[a-z0-9][a-z0-9_-]*$"

Slug = Annotated[str, StringConstraints(pattern=SLUG, max_length=60)]
Key = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.-]*$", max_length=100)]
BookName = Annotated[
    str, StringConstraints(pattern=r"^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$", max_length=121)
]
Label = Annotated[str, StringConstraints(max_length=60), AfterValidator(_printable)]
Words = Annotated[str, StringConstraints(max_length=300), AfterValidator(_printable)]
Name = Annotated[str, StringConstraints(min_length=1, max_length=300), AfterValidator(_printable)]
Text = Annotated[str, StringConstraints(max_length=100_000), AfterValidator(_printable)]
Count = Annotated[int, Field(ge=0, le=1_000_000), BeforeValidator(_not_yes_or_no)]
Number = Annotated[
    Decimal,
    Field(gt=-(10**9), lt=10**9, decimal_places=6, allow_inf_nan=False),
    PlainSerializer(_plain, when_used="json"),
    WithJsonSchema({"type": "number"}),
]
