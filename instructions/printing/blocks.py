"""Defines a printed document's blocks. `document.typ` sets them, and reads no markup in them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

Style = Literal["bold", "italic", "code", "struck", "figure", "tag", "small", "stop"]
Align = Literal["left", "center", "right"]


@dataclass(frozen=True, slots=True)
class Span:
    text: str
    styles: tuple[Style, ...] = ()


@dataclass(frozen=True, slots=True)
class Marks:
    """A row's change bar and tint. Each comes with a word too, so that neither stands alone."""

    changed: bool = False
    temporary: bool = False


@dataclass(frozen=True, slots=True)
class Paragraph:
    spans: Sequence[Span]
    sticky: bool = False  # it stays on the page of what follows


@dataclass(frozen=True, slots=True)
class Heading:
    """A heading. Level 1 names a part, 2 a section, and 3 a rule or a table."""

    level: int
    text: str
    aside: str = ""  # small, at the right margin
    in_contents: str = ""  # what follows it in the contents
    alone: bool = False  # nothing stands under it, so it may end a page


@dataclass(frozen=True, slots=True)
class Row:
    cells: Sequence[Sequence["Block"]]
    marks: Marks = Marks()
    whole: bool = False  # short enough to be kept on one page


@dataclass(frozen=True, slots=True)
class Column:
    heading: Sequence[Span]
    align: Align = "left"
    grows: bool = False  # it takes the width that is left over
    width: float = 0
    tight: bool = False  # no wider than a word or two


@dataclass(frozen=True, slots=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Row]
    caption: Sequence[str] = ()  # at left and right, repeated with the headings
    divisible: bool = False  # if too wide, it becomes several that share its first column
    whole: bool = False  # kept on one page, if it is short enough


@dataclass(frozen=True, slots=True)
class Listing:
    items: Sequence[Sequence["Block"]]
    start: int | None = None  # None: bullets
    markers: Sequence[str] = ()  # one for each item, in place of the bullets or the count


@dataclass(frozen=True, slots=True)
class Group:
    blocks: Sequence["Block"]
    marks: Marks = Marks()
    indented: bool = False


@dataclass(frozen=True, slots=True)
class Pictures:
    """Drawings that are set side by side, as far as they fit."""

    svgs: Sequence[str]
    width: float  # of each, in points
    numbered: bool = False


@dataclass(frozen=True, slots=True)
class Columns:
    """Blocks that run in two columns, where the paper is wide enough for them and their tables."""

    blocks: Sequence["Block"]


Block = Paragraph | Heading | Table | Listing | Group | Pictures | Columns


@dataclass(frozen=True, slots=True)
class Part:
    """A part of a document. It starts a new page, and its name heads each of its pages."""

    name: str
    blocks: Sequence[Block]


@dataclass(frozen=True, slots=True)
class Cover:
    name: str
    edition: str
    effective: str
    blocks: Sequence[Block]


@dataclass(frozen=True, slots=True)
class Imprint:
    """The words that are printed at the head and foot of every page."""

    railroad: str
    notice: str
    shown: str
    printed: str
    last_bulletin: str
    warning: str  # for any moment but the present


@dataclass(frozen=True, slots=True)
class Document:
    title: str
    imprint: Imprint
    parts: Sequence[Part] = field(default_factory=tuple)
    cover: Cover | None = None  # with it come the contents
    short: bool = False  # its type suits two columns, and its contents list only the parts


@dataclass(frozen=True, slots=True)
class Paper:
    """A paper size with its margin and type size, all in points."""

    width: float
    height: float
    margin: float
    type_size: float

    @property
    def measure(self) -> float:
        return self.width - 2 * self.margin

    @property
    def narrow(self) -> bool:
        return self.measure < 360

    def for_document(self, document: Document) -> "Paper":
        return replace(self, type_size=min(self.type_size, _SHORT_TYPE)) if document.short else self


SMALLEST_TYPE = 9  # points
_SHORT_TYPE = 10
PAPERS = {"letter": Paper(612, 792, 42, 10.5), "pocket": Paper(306, 648, 21, 9)}


def span(text: object, *styles: Style) -> Span:
    return Span(str(text), styles)


def say(*spans: Span | str, sticky: bool = False) -> list[Block]:
    """Make a paragraph of the spans that are not blank, or nothing if all are."""
    said = [Span(each) if isinstance(each, str) else each for each in spans]
    spaced = [piece for each in said if each.text for piece in (Span(" "), each)]
    return [Paragraph(spaced[1:], sticky)] if spaced else []


def column(heading: str, align: Align = "left", *, grows: bool = False) -> Column:
    return Column([Span(heading)], align, grows)


# Words that stand in for a figure wrap, rather than widen the column on every row.
SPEED_COLUMN = Column([Span("MPH")], "right", tight=True)


def table(
    columns: Sequence[Column],
    rows: Sequence[Row],
    caption: Sequence[str] = (),
    *,
    whole: bool = False,
) -> list[Block]:
    """Make a table, leaving out the columns that no row fills, or nothing if it has no rows."""
    used = [n for n in range(len(columns)) if any(row.cells[n] for row in rows)]
    kept = [Row([row.cells[n] for n in used], row.marks) for row in rows]
    return [Table([columns[n] for n in used], kept, caption, whole=whole)] if used else []
