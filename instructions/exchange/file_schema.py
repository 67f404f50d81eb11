"""The fields of a bulletin file around its entries, which `domain.entry.contents` defines."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import BeforeValidator

from instructions.domain.entry.entries import SYSTEM, BulletinKind, ScopeName
from instructions.domain.entry.fields import FILE_SHAPE, Key, Label, Slug, Text, Words, listed

SCOPE_LISTS = {"rulebooks": "rulebook", "divisions": "division", "subdivisions": "subdivision"}


def add_scope(file: dict[str, Any], scope: ScopeName, written: dict[str, Any]) -> None:
    """Put what is written of one scope where a bulletin file keeps it."""
    if scope == SYSTEM:
        file["system"] = written
    else:
        file.setdefault(f"{scope.kind}s", []).append({"slug": scope.slug, **written})


@dataclass(frozen=True, kw_only=True)
class RailroadShape:
    __pydantic_config__ = FILE_SHAPE

    slug: Slug
    name: Words = ""
    time_zone: Label = ""
    public: bool | None = None
    notice: Words = ""


def _railroad(written: object) -> object:
    return {"slug": written} if isinstance(written, str) else written


@dataclass(frozen=True, kw_only=True)
class HeadingShape:
    __pydantic_config__ = FILE_SHAPE

    railroad: Annotated[RailroadShape, BeforeValidator(_railroad)]
    kind: BulletinKind
    effective: Label
    form: Annotated[Literal["A", "B", "C"] | None, BeforeValidator(lambda f: str(f).upper())] = None
    number: Label = ""
    title: Words = ""
    text: Text = ""
    expires: Label = ""
    issued: date | None = None
    supersedes: Words = ""
    source_note: Text = ""
    example: bool = False
    based_on: UUID | None = None
    as_of: Label = ""


@dataclass(frozen=True, kw_only=True)
class ScopeShape:
    __pydantic_config__ = FILE_SHAPE

    slug: Slug
    division: Slug | None = None
    cancel: Annotated[tuple[Key, ...], BeforeValidator(listed)] = ()


@dataclass(frozen=True, kw_only=True)
class LineShape:
    """The fields that every entry has beside its content."""

    __pydantic_config__ = FILE_SHAPE

    key: Key | None = None
    starts: Label = ""
    ends: Label = ""
    form: Literal["A", "B", "C"] | None = None
