import io
import zipfile

import docx
import pytest
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

from instructions.exchange.decoding import MAX_BYTES, UnreadableError
from instructions.exchange.documents import size_limits

from .reading import HILL, brief, read, speeds


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def named(**entries):
    return DictionaryObject({NameObject(f"/{name}"): value for name, value in entries.items()})


def pdf(*pages, drawing="", password=None):
    """Each page is a list of (left, top, text)."""
    writer = PdfWriter()
    font = named(Subtype=NameObject("/Type1"), BaseFont=NameObject("/Helvetica"))
    for texts in pages:
        page = writer.add_blank_page(612, 792)
        page[NameObject("/Resources")] = named(Font=named(F=font))
        shown = (f"BT /F 10 Tf {left} {792 - top} Td ({text}) Tj ET" for left, top, text in texts)
        stream = DecodedStreamObject()
        stream.set_data("\n".join((drawing, *shown)).encode())
        page.replace_contents(stream)
    if password:
        writer.encrypt(password)
    return saved(writer.write)


def column(left, *texts):
    return [(left, 100 + 12 * row, text) for row, text in enumerate(texts)]


def zipped(name, content):
    def save(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
            package.writestr(name, content)

    return saved(save)


def test_word_tables_and_automatic_numbers():
    word = docx.Document()
    word.sections[0].footer.paragraphs[0].text = "Safety first"
    word.add_heading("Hill Subdivision")
    table = word.add_table(0, 3)
    for line in HILL.splitlines()[1:]:
        for cell, text in zip(table.add_row().cells, line.split("\t"), strict=True):
            cell.text = text
    word.add_paragraph("Snow", style="List Number")
    word.add_paragraph("Speeds", style="List Number")
    word.add_paragraph("MP 0.0 to MP 50.0\t49")
    word.add_paragraph("MP 1.0 to MP 2.0\t5").add_run("1").font.superscript = True
    word.add_paragraph("MP 3.0 to MP 4.0\t").add_run("30").font.strike = True
    document = read(saved(word.save), "hill.docx")
    assert brief(document, "station", "name", "siding_ft") == ["Alder", "Birch 6200", "Summit"]
    assert speeds(document) == ["0.0 50.0 49", "1.0 2.0 ?", "3.0 4.0 ?"]
    titles = brief(document, "rule", "number", "title")
    assert titles == ["Page headers and footers", "1 Snow", "2 Speeds"]


def test_a_pdf_in_two_columns_with_running_headers():
    def margins(page):
        return [(50, 30, "HILL SUBDIVISION"), (50, 770, f"Demo Lines {page}")]

    first = column(50, "1. Speeds", "MP 0.0 to MP 9.0 ..... 40 MPH", "2. Snow", "Raise blades.")
    second = column(330, "3. Ice", "Sand the rail.", "4. Other Speeds", "MP 1.0 to MP 2.0 ..... 25")
    overleaf = column(50, "MP 3.0 to MP 4.0 ..... 10")
    document = read(pdf(margins(1) + first + second, margins(2) + overleaf), "hill.pdf")
    assert speeds(document) == ["0.0 9.0 40", "1.0 2.0 25", "3.0 4.0 10"]
    assert brief(document, "rule", "number", "text")[-3:-1] == [
        "2 Raise blades.",
        "3 Sand the rail.",
    ]


def test_a_wide_pdf_table_is_not_taken_for_two_columns():
    limits = column(50, "HILL SUBDIVISION", "1. Speeds", "Limits", "0.0 to 9.0", "1.0 to 2.0")
    figures = column(400, "", "", "Psgr", "60", "30") + column(500, "", "", "Frt", "50", "30")
    expected = ["0.0 9.0 60 passenger", "0.0 9.0 50 freight", "1.0 2.0 30"]
    assert speeds(read(pdf(limits + figures), "hill.pdf")) == expected


def test_a_ruled_pdf_table():
    rows = [line.split("\t") for line in HILL.splitlines()[1:]]
    cells = [
        (50 + 150 * x, 200 + 20 * y, text)
        for y, row in enumerate(rows)
        for x, text in enumerate(row)
    ]
    boxes = " ".join(f"{left - 4} {786 - top} 150 20 re S" for left, top, _ in cells)
    document = read(pdf([(50, 100, "HILL SUBDIVISION"), *cells], drawing=boxes), "hill.pdf")
    assert brief(document, "station", "mp", "siding_ft") == ["0.0", "20.0 6200", "50.0"]


def test_a_page_without_text_is_noted():
    document = read(pdf(column(50, "Words"), []), "part.pdf")
    assert "Page 2 has no text" in document.notes[0].message


REFUSED = {
    "scan with no text": lambda: pdf([]),
    "encrypted": lambda: pdf(column(50, "Words"), password="secret"),
    "PDF is damaged": lambda: pdf(column(50, "Words"))[:200],
    "more than 500 pages": lambda: pdf(*[[]] * (size_limits.MAX_PAGES + 1)),
    "save it as .docx": lambda: b"\xd0\xcf\x11\xe0" + bytes(600),
    "without a password": lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "Word file is damaged": lambda: saved(docx.Document().save)[:900],
    "not a Word document": lambda: zipped("xl/workbook.xml", "<a/>"),
    "unpacks to more": lambda: zipped(
        "word/document.xml", bytes(size_limits.MAX_UNPACKED_BYTES + 1)
    ),
    "has no text": lambda: saved(docx.Document().save),
    "larger than 25 MB": lambda: bytes(MAX_BYTES + 1),
    "100,000 lines": lambda: b"a\n" * (size_limits.MAX_LINES + 1),
    "empty": lambda: b"",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_cause(cause):
    with pytest.raises(UnreadableError, match=cause):
        read(REFUSED[cause](), "upload")
