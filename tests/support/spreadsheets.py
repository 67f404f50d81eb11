"""Small spreadsheets of every type, and short ways to import and export them."""

import csv
import io
import zipfile
from textwrap import dedent
from xml.sax.saxutils import escape

import openpyxl
import pytest
from django.utils import timezone

from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.entry.times import Moment
from instructions.domain.validation.findings import RefusedError
from instructions.exchange.exporting import export
from instructions.exchange.importing import Choices, draft_import, propose
from instructions.ledger.reading.heads import find_head


def proposal(content, name="file.csv", railroad="new", **choices):
    content = dedent(content).encode() if isinstance(content, str) else content
    chosen = Choices(railroad=railroad, **choices)
    return propose(content, name, chosen, now=timezone.now(), history=True)


def imported(content, name="file.csv", railroad="demo", by=None, **choices):
    """What was loaded."""
    proposed = proposal(content, name, railroad, **choices)
    return draft_import(proposed, by=by, now=timezone.now(), keep=True).loaded


def refusal(content, name="file.csv", railroad="new", **choices):
    """Every error, one a line."""
    with pytest.raises(RefusedError) as refused:
        imported(content, name, railroad, **choices)
    return str(refused.value)


def entries(content, name="file.csv", of="restrictions", **choices):
    """Those of the first subdivision, less their keys, from a file that is known to load."""
    proposed = proposal(content, name, **choices)
    draft_import(proposed, by=None, now=timezone.now(), keep=False)
    listed = proposed.bulletin["subdivisions"][0][of]
    return [{name: value for name, value in each.items() if name != "key"} for each in listed]


def speeds(content, name="file.csv", **choices):
    fields = ("mp", "from", "to", "mph", "train", "direction", "track")
    found = entries(content, name, **choices)
    return [" ".join(str(each[field]) for field in fields if field in each) for each in found]


def notes(content, name="file.csv", **choices):
    return "\n".join(map(str, proposal(content, name, **choices).reading.notes))


def exported(file_type, subdivision="", railroad="demo", at=None, known_at=None):
    head = find_head(railroad, ScopeName("subdivision", subdivision) if subdivision else SYSTEM)
    return export(head, Moment(timezone.now(), at, known_at)).content(file_type)


def edited(content, edit):
    """A CSV export, after `edit` has changed its rows. They go by key, so no two may share one."""
    rows = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))
    keyed = {row["Key"] or f"facts {number}": row for number, row in enumerate(rows)}
    edit(keyed)
    text = io.StringIO()
    headings = dict.fromkeys(heading for row in keyed.values() for heading in row)
    writer = csv.DictWriter(text, headings)
    writer.writeheader()
    writer.writerows(keyed.values())
    return text.getvalue().encode()


def xlsx(touch=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if touch:
        touch(book.worksheets[-1])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def ods_row(*values, attributes=""):
    """A value that begins with < is a cell's own XML."""

    def cell(value):
        if isinstance(value, str) and value.startswith("<"):
            return value
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        words = f"<text:p>{escape(str(value))}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{words}</table:table-cell>"

    return f"<table:table-row {attributes}>{''.join(map(cell, values))}</table:table-row>"


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    table = f'<table:table table:name="Speeds">{"".join(rows)}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    content = f"<office:document-content {spaces}>{body}</office:document-content>"
    return zipped(
        {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content}
    )


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as package:
        for name, content in members.items():
            package.writestr(name, content)
    return stream.getvalue()
