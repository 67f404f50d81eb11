"""Parses YAML and JSON into plain dicts, lists and strings, within limits, and writes YAML.

Every scalar stays the text that was written. Left to YAML, milepost 10.10 would be a float,
22:00 a number of minutes, and a speed of 010 would be eight.
"""

import json
import re
from dataclasses import dataclass, field
from typing import Any

import yaml

from .decoding import MAX_BYTES, MEGABYTE, UnreadableError, decode

MAX_DEPTH = 20
MAX_VALUES = 3_000_000
MAX_REPEATED = 200_000  # values that aliases may stand for

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_TOO_DEEP = f"it is nested more than {MAX_DEPTH} levels deep"


class Mapping(dict[str, Any]):
    """A mapping that remembers the line on which it began."""

    line = 0


def parse(content: bytes, name: str = "") -> object:
    if len(content) > MAX_BYTES:
        raise UnreadableError(f"it is larger than {MAX_BYTES // MEGABYTE} MB")
    text = decode(content)
    if name.lower().endswith(".json"):
        return parse_json(text)
    try:
        return _parse_yaml(text)
    except yaml.MarkedYAMLError as error:
        where = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise UnreadableError(f"{where}this is not valid YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        raise UnreadableError(f"this is not valid YAML: {str(error).splitlines()[0]}") from None


def parse_json(text: str) -> object:
    try:
        return json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_unique
        )
    except json.JSONDecodeError as error:
        raise UnreadableError(f"line {error.lineno}: this is not valid JSON: {error.msg}") from None
    except RecursionError:
        raise UnreadableError(_TOO_DEEP) from None


def _unique(pairs: list[tuple[Any, Any]], line: int = 0) -> Mapping:
    """Build a mapping, refusing a field given twice, whose first value would be lost unseen."""
    mapping, where = Mapping(), f"line {line}: " if line else ""
    mapping.line = line
    for name, value in pairs:
        if not isinstance(name, str):
            raise UnreadableError(f"{where}a field's name must be plain text")
        if name in mapping:
            raise UnreadableError(f"{where}{name} is given twice")
        mapping[name] = value
    merged = mapping.pop("<<", [])
    for defaults in merged if isinstance(merged, list) else [merged]:
        if not isinstance(defaults, dict):
            raise UnreadableError(f"{where}<< must stand for a mapping")
        mapping.update({name: value for name, value in defaults.items() if name not in mapping})
    return mapping


@dataclass
class _OpenCollection:
    """A mapping or list whose end has not come yet."""

    event: Any
    counted_before: int
    items: list[Any] = field(default_factory=list)

    def close(self) -> object:
        if isinstance(self.event, yaml.SequenceStartEvent):
            return self.items
        pairs = list(zip(self.items[::2], self.items[1::2], strict=True))
        return _unique(pairs, self.event.start_mark.line + 1)


def _parse_yaml(text: str) -> object:
    """Parse YAML event by event, so that the limits apply before anything large is built."""
    stack = [_OpenCollection(None, 0)]
    anchors: dict[str, tuple[object, int]] = {}
    count = repeated = 0
    for event in yaml.parse(text, _LOADER):
        if isinstance(event, yaml.CollectionStartEvent):
            stack.append(_OpenCollection(event, count))
        elif isinstance(event, yaml.CollectionEndEvent):
            done = stack.pop()
            count += 1
            stack[-1].items.append(done.close())
            anchors[done.event.anchor] = stack[-1].items[-1], count - done.counted_before
        elif isinstance(event, yaml.ScalarEvent):
            count += 1
            empty = not event.style and event.value in ("", "~", "null", "Null", "NULL")
            stack[-1].items.append(None if empty else event.value)
            anchors[event.anchor or ""] = stack[-1].items[-1], 1 + len(event.value) // 100
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise UnreadableError(f"the alias *{event.anchor} stands for nothing before it")
            value, size = anchors[event.anchor]
            count, repeated = count + size, repeated + size
            stack[-1].items.append(value)
        _check_limits(len(stack), count, repeated)
    documents = [document for document in stack[0].items if document is not None]
    if len(documents) > 1:
        raise UnreadableError("it holds several YAML documents: put each bulletin in its own file")
    return documents[0] if documents else None


def _check_limits(depth: int, count: int, repeated: int) -> None:
    if depth > MAX_DEPTH:
        raise UnreadableError(_TOO_DEEP)
    if repeated > MAX_REPEATED:
        raise UnreadableError(f"its aliases stand for more than {MAX_REPEATED:,} values")
    if count > MAX_VALUES:
        raise UnreadableError(f"it holds more than {MAX_VALUES:,} values")


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    def ignore_aliases(self, value: object) -> bool:
        return True


def _represent_text(dumper: Any, text: str) -> Any:
    """Write text escaped if `decode` would change it, or else as a block if it has lines."""
    needs_escape = re.search(r"[^\n -~\xa0-\u2027\u202a-\ud7ff]", text)
    style = '"' if needs_escape else "|" if "\n" in text else None
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, style=style)


_Dumper.add_representer(str, _represent_text)


def write_yaml(document: dict[str, Any]) -> bytes:
    text: str = yaml.dump(document, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=100)
    return text.encode()
