"""Reads a Word file's lines: paragraphs with their automatic numbers, and rows with tabs."""

import io
from collections.abc import Iterator
from typing import Any

import docx
from docx.oxml.ns import qn
from docx.oxml.parser import parse_xml

from instructions.exchange.decoding import UnreadableError, open_zip

from ..lines import SourceLine
from ..proposals import ReviewerNote
from ..size_limits import MAX_UNPACKED_BYTES

Element = Any  # lxml's, which has no types

_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_UNPRINTED = {qn("w:del"), qn("w:moveFrom"), qn("w:pPr"), _FALLBACK}
_CHARACTERS = {
    qn("w:tab"): "\t", qn("w:ptab"): "\t", qn("w:br"): "\n", qn("w:cr"): "\n",
    qn("w:noBreakHyphen"): "-", qn("w:footnoteReference"): "^", qn("w:sym"): "\ufffd",
}  # fmt: skip
_ROMAN = ((100, "c"), (90, "xc"), (50, "l"), (40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"))
_NOT_WORD = "this is not a Word document: save it as .docx, PDF or plain text"
_WIDEST_SPAN = 63  # Word's own limit on columns


def word_lines(content: bytes) -> tuple[list[SourceLine], list[ReviewerNote]]:
    try:
        members = open_zip(content, MAX_UNPACKED_BYTES).namelist()
        if not any(member.startswith("word/") for member in members):
            raise UnreadableError(_NOT_WORD)
        return _lines(docx.Document(io.BytesIO(content)))
    except UnreadableError:
        raise
    except Exception as error:  # the zip, XML and Word layers each raise their own kinds
        raise UnreadableError("the Word file is damaged: open it and save it again") from error


def _lines(document: Any) -> tuple[list[SourceLine], list[ReviewerNote]]:
    parts: dict[str, list[Any]] = {}
    for relation in document.part.rels.values():
        if not relation.is_external:
            parts.setdefault(relation.reltype.rpartition("/")[2], []).append(relation.target_part)

    def roots(*kinds: str) -> list[Element]:
        return [parse_xml(part.blob) for kind in kinds for part in parts.get(kind, [])]

    reader = _BlockReader(roots("styles"), roots("numbering"))
    lines = [
        SourceLine(0, line.text, margin=True)
        for root in roots("header", "footer")
        for line in reader.blocks(root)
        if line.text.strip()
    ]
    for root in (document.element.body, *roots("footnotes", "endnotes")):
        lines += reader.blocks(root)
    notes = []
    if "image" in parts:
        notes.append("The document has pictures. Text in a picture is not read.")
    if next(document.element.body.iter(qn("w:ins"), qn("w:del")), None) is not None:
        notes.append("The document has tracked changes. It is read as if all were accepted.")
    return lines, list(map(ReviewerNote, notes))


def _value(element: Element, path: str) -> str | None:
    found = element.find("/".join(qn(f"w:{step}") for step in path.split("/")))
    return None if found is None else str(found.get(qn("w:val"), ""))


def _by_id(roots: list[Element], tag: str, attribute: str) -> dict[str, Element]:
    return {each.get(qn(attribute)): each for root in roots for each in root.iter(qn(tag))}


def _text(element: Element) -> str:
    if element.tag == qn("w:t"):
        return element.text or ""
    if element.tag in _UNPRINTED:
        return ""
    text = _CHARACTERS.get(element.tag) or "".join(map(_text, element))
    if element.tag == qn("w:txbxContent"):
        return "\n" + "\n".join(map(_text, element)) + "\n"
    if element.tag != qn("w:r") or not text.strip():
        return text
    # Unmarked, a struck speed would pass for a live one, and 5 with footnote 1 for 51.
    if {_value(element, "rPr/strike"), _value(element, "rPr/dstrike")} & {"", "1", "true"}:
        return f"[struck out: {text}]"
    raised = _value(element, "rPr/vertAlign") == "superscript" and not text.isalpha()
    return f"^{text}" if raised else text


def _children(element: Element, *tags: str) -> Iterator[Element]:
    """Yield children with these tags, looking through content controls and tracked insertions."""
    for child in element:
        if child.tag in map(qn, tags):
            yield child
        elif child.tag not in _UNPRINTED:
            yield from _children(child, *tags)


def _numeral(count: int, style: str) -> str:
    if style.endswith("Letter"):
        numeral = chr(ord("a") + (count - 1) % 26)
    elif style.endswith("Roman") and count < 400:
        numeral = ""
        for worth, letters in (*_ROMAN, (1, "i")):
            times, count = divmod(count, worth)
            numeral += letters * times
    else:
        return f"{count:02}" if style == "decimalZero" else str(count)
    return numeral.upper() if style.startswith("upper") else numeral


class _BlockReader:
    """Reads paragraphs and tables as lines, counting automatic numbers, which Word never stores."""

    def __init__(self, styles: list[Element], numbering: list[Element]) -> None:
        self.styles = _by_id(styles, "w:style", "w:styleId")
        self.lists = _by_id(numbering, "w:num", "w:numId")
        self.formats = _by_id(numbering, "w:abstractNum", "w:abstractNumId")
        self.counts: dict[str, dict[int, int]] = {}
        self.begun: set[tuple[str, int]] = set()

    def blocks(self, parent: Element) -> Iterator[SourceLine]:
        for block in _children(parent, "w:p", "w:tbl"):
            if block.tag == qn("w:tbl"):
                yield SourceLine(0, "")
                for row in _children(block, "w:tr"):
                    yield from self._row(row)
                yield SourceLine(0, "")
            else:
                heading = self._setting(block, "outlineLvl") not in (None, "9")
                for text in (self._number(block) + _text(block)).split("\n"):
                    yield SourceLine(0, text, heading=heading)

    def _row(self, row: Element) -> Iterator[SourceLine]:
        cells = list(_children(row, "w:tc"))
        if any(cell.find(qn("w:tbl")) is not None for cell in cells):  # a frame for the page
            for cell in cells:
                yield from self.blocks(cell)
            return
        columns = [[""]] * min(int(_value(row, "trPr/gridBefore") or 0), _WIDEST_SPAN)
        for cell in cells:
            texts = [" ".join(line.text.split()) for line in self.blocks(cell)]
            span = min(int(_value(cell, "tcPr/gridSpan") or 1), _WIDEST_SPAN)
            columns += [[text for text in texts if text], *[[""]] * (span - 1)]
        if len(cells) == 1:
            yield from (SourceLine(0, text) for column in columns for text in column if text)
        else:
            yield SourceLine(0, "\t".join(" ".join(column) for column in columns))

    def _setting(self, paragraph: Element, path: str) -> str | None:
        """Return a paragraph's own setting, or else the one that its style inherits."""
        holder, style = paragraph, _value(paragraph, "pPr/pStyle")
        for _ in range(10):
            if (value := _value(holder, f"pPr/{path}")) is not None or style not in self.styles:
                return value
            holder = self.styles[style]
            style = _value(holder, "basedOn")
        return None

    def _number(self, paragraph: Element) -> str:
        list_id = self._setting(paragraph, "numPr/numId") or ""
        if list_id not in self.lists:
            return ""
        format_id = _value(self.lists[list_id], "abstractNumId") or ""
        shared = [self.formats[format_id]] if format_id in self.formats else []
        levels = _by_id([*shared, self.lists[list_id]], "w:lvl", "w:ilvl")
        depth = int(self._setting(paragraph, "numPr/ilvl") or 0)
        if (level := levels.get(str(depth))) is None:
            return ""
        if _value(level, "numFmt") == "bullet":
            return "• "
        counts = self._count(list_id, format_id, depth, int(_value(level, "start") or 1))
        label = _value(level, "lvlText") or ""
        for name, each in levels.items():
            count = counts.get(int(name), int(_value(each, "start") or 1))
            numeral = _numeral(count, _value(each, "numFmt") or "")
            label = label.replace(f"%{int(name) + 1}", numeral)
        return f"{label} " if label else ""

    def _count(self, list_id: str, format_id: str, depth: int, start: int) -> dict[int, int]:
        counts = {at: count for at, count in self.counts.get(format_id, {}).items() if at <= depth}
        counts[depth] = counts.get(depth, start - 1) + 1
        override = _by_id([self.lists[list_id]], "w:lvlOverride", "w:ilvl").get(str(depth))
        if override is not None and (list_id, depth) not in self.begun:
            counts[depth] = int(_value(override, "startOverride") or counts[depth])
        self.begun.add((list_id, depth))
        self.counts[format_id] = counts
        return counts
