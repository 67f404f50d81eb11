"""The search route."""

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from instructions.domain.search.snippets import Piece, snippet_html
from instructions.domain.search.tables import TableExcerpt
from instructions.exchange.serializers.entries import Json, entries_json, entry_json, source_json
from instructions.ledger.searching.hits import Hit
from instructions.ledger.searching.search import PAGE_SIZE, search

from ..openapi import components as c
from ..openapi.examples import EDITION
from ..pagination import CURSOR, Cursor
from ..parameters import MOMENT, Parameter
from .rulebooks import SUBDIVISION, LibraryView

_KINDS = (*c.ENTRIES, "bulletin", "milepost")
_TABLE = c.component(
    "TableExcerpt",
    c.record(
        lead=c.described(c.STRING, "The paragraph before the table."),
        headings=c.array(c.STRING),
        rows=c.array(c.array(c.STRING)),
        row_count=c.described(c.INTEGER, "Of the whole table."),
        more=c.described(c.BOOLEAN, "Other rows match as well: they are in the hit's `text`."),
    ),
    "Some rows of a table. Each string is HTML, as a hit's `snippet` is.",
    {
        "lead": "Set this many hand brakes.",
        "headings": ["Place", "Hand brakes"],
        "rows": [["<mark>Summit</mark>", "10"]],
        "row_count": 4,
        "more": False,
    },
)
_HIT = c.component(
    "Hit",
    c.record(
        {"mp": c.described(c.STRING, "For a `milepost`: ask `speed/` about it, with its `line`.")},
        kind=c.choice(*_KINDS),
        title=c.STRING,
        text=c.described(
            c.STRING, "Whole. A rule's is its Markdown; other kinds are put in words."
        ),
        snippet=c.described(c.STRING, "HTML: escaped text, with `<mark>` around what matched."),
        applies=c.described(c.STRING, "Where, in words."),
        subdivision=c.nullable(c.STRING),
        rulebook=c.nullable(c.STRING, "The book that it is in."),
        bulletin=c.SOURCE,
        entry=c.nullable(c.ENTRY),
        amended_by=c.array(c.RULE, "For a book's rule: these govern over its text."),
        tables=c.array(_TABLE, "The rows that match, if they are in a table."),
        missing=c.array(c.STRING, "The words asked for that it lacks."),
    ),
    "An entry or a bulletin that is in force, or a milepost.",
    {
        "kind": "bulletin",
        "title": "Notice No. 3: Snow",
        "text": "Raise the flanger blades.",
        "snippet": "Raise the <mark>flanger</mark> blades.",
        "applies": "Hill Subdivision",
        "subdivision": None,
        "rulebook": None,
        "bulletin": EDITION | {"id": 7, "kind": "notice", "number": "3", "label": "Notice No. 3"},
        "entry": None,
        "amended_by": [],
        "tables": [],
        "missing": [],
    },
)
_RESULTS = c.component(
    "SearchResults",
    c.extended(
        c.paged(_HIT),
        read_as=c.nullable(c.STRING, "The words, if their spelling was corrected."),
        partial=c.described(c.BOOLEAN, "Nothing has every word, so these lack some."),
        capped=c.described(c.BOOLEAN, "Too many match to list them all: add a word."),
        missing=c.array(c.STRING, "The words asked for that no result on this page has."),
        suggestions=c.array(c.STRING, "Other searches to try, if this one found little."),
    ),
    "Best first.",
    {
        "results": [],
        "next": None,
        "read_as": None,
        "partial": False,
        "capped": False,
        "missing": [],
        "suggestions": [],
    },
)


def _marked_snippet(hit: Hit) -> tuple[Piece, ...]:
    """Return the hit's snippet and a table's row, after its title if only that has a match."""
    pieces = hit.snippet
    for table in hit.tables[:1]:
        parts = filter(None, (pieces, table.lead, tuple(table.in_words())))
        pieces = tuple(piece for part in parts for piece in (Piece(" ", False), *part))[1:]
    in_text, in_title = (any(p.marked for p in each) for each in (pieces, hit.marked_title))
    if in_title and not in_text:
        return (*hit.marked_title, Piece(": ", False), *pieces)
    return pieces


def _table_json(table: TableExcerpt) -> Json:
    return {
        "lead": snippet_html(table.lead),
        "headings": [snippet_html(cell) for cell in table.headings],
        "rows": [[snippet_html(cell) for cell in row] for row in table.rows],
        "row_count": table.row_count,
        "more": table.more,
    }


class SearchView(LibraryView):
    parameters = (
        Parameter(
            "q",
            "Words, a rule's number, a station, a bulletin's number or a milepost.",
            required=True,
            example="hot box",
        ),
        SUBDIVISION,
        Parameter("limit", f"Results to a page. Default: {PAGE_SIZE}.", span=range(1, 1001)),
        CURSOR,
        *MOMENT,
    )

    @extend_schema(operation_id="search", responses={200: _RESULTS})
    def get(self, request: Request, **route: str) -> HttpResponse:
        """Search what is in force, in adopted rulebooks too."""
        found = search(
            [self.library],
            self.query["q"],
            where=self.where,
            start=self.cursor.position,
            limit=int(self.query.get("limit", PAGE_SIZE)),
        )
        reach = self.library.reach
        cursor = found.following and Cursor(found.following, reach.known, reach.at)
        return self.answer(
            {
                "results": [self._hit(hit) for hit in found.hits],
                "next": self.link(cursor=cursor) if cursor else None,
                "read_as": found.read_as or None,
                "partial": found.partial,
                "capped": found.capped,
                "missing": list(found.missing),
                "suggestions": list(found.suggestions),
            }
        )

    def _hit(self, hit: Hit) -> Json:
        entry, zone = hit.found.entry, self.ledger.railroad.zone
        scope = entry.scope if entry else None
        return {
            "kind": hit.kind,
            "title": hit.title,
            "text": hit.text,
            "snippet": snippet_html(_marked_snippet(hit)),
            "applies": hit.applies,
            "subdivision": scope.slug if scope and scope.kind == "subdivision" else None,
            "rulebook": hit.found.book or None,
            "bulletin": source_json(hit.found.bulletin, zone),
            "entry": entry_json(entry, zone) if entry else None,
            "amended_by": entries_json(hit.amendments, zone),
            "tables": [_table_json(table) for table in hit.tables],
            "missing": list(hit.missing),
        } | ({"mp": str(hit.milepost)} if hit.milepost else {})
