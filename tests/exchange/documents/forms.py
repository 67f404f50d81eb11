"""Sets a timetable, written with tabs between its cells, in each form that a railroad sends."""

import io
import json
from itertools import groupby, zip_longest

import docx
import typst

_PAGE = b"""
#set page(width: 11in, height: 8.5in, margin: 0.8in, footer: context [Page #here().page()])
#set text(size: 9pt, hyphenate: false)
#for rows in json(bytes(sys.inputs.blocks)) {
  if rows.at(0).len() == 1 { rows.flatten().map(par).join() } else {
    let stroke = if sys.inputs.ruled == "yes" { 0.5pt } else { none }
    let cells = table(columns: rows.at(0).len(), stroke: stroke, inset: (x: 7pt, y: 3pt),
      ..rows.flatten())
    block(breakable: false, cells)
  }
}
"""


def blocks(text):
    rows = (line.split("\t") for line in text.splitlines())
    return [list(block) for _, block in groupby(rows, lambda row: len(row) > 1)]


def tabs(text):
    return text.encode()


def spaces(text):
    lines = []
    for rows in blocks(text):
        widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
        lines += ["   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "\n".join(lines).encode()


def word(text):
    document = docx.Document()
    for rows in blocks(text):
        if len(rows[0]) == 1:
            for (words,) in rows:
                document.add_paragraph(words)
            continue
        table = document.add_table(0, len(rows[0]))
        for row in rows:
            for cell, words in zip(table.add_row().cells, row, strict=True):
                cell.text = words
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def ruled_pdf(text, ruled="yes"):
    inputs = {"blocks": json.dumps(blocks(text)), "ruled": ruled}
    return typst.compile(_PAGE, sys_inputs=inputs, ignore_system_fonts=True)


def open_pdf(text):
    """With no rules, and long headings wrapped onto several lines."""
    return ruled_pdf(text, ruled="no")
