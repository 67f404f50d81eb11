"""Workbooks know more than CSV does about a cell, and none of it may lead to a misread."""

import io
from datetime import date, datetime

import pytest
import xlwt
from openpyxl.styles import Font

from instructions.exchange.sheets import grids
from instructions.exchange.sheets.formats import zip_xml
from instructions.exchange.sheets.writing import TEMPLATES, template
from tests.support.spreadsheets import (
    entries,
    notes,
    ods,
    ods_row,
    proposal,
    refusal,
    speeds,
    xlsx,
    zipped,
)

pytestmark = pytest.mark.django_db

HEADINGS = ("From", "To", "MPH")
ROWS = [HEADINGS, (0.1 + 0.2, 458.29999999, 25)]


def xls(rows, style=""):
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Speeds")
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(number, column, value, xlwt.easyxf(num_format_str=style or "General"))
    book.save(stream)
    return stream.getvalue()


def styled(cell, **style):
    return lambda sheet: [setattr(sheet[cell], name, value) for name, value in style.items()]


def test_every_type_of_workbook_reads_alike_whatever_its_name():
    books = (xlsx(Speeds=ROWS), xls(ROWS), ods(*(ods_row(*row) for row in ROWS)))

    assert [speeds(book, "book.xls") for book in books] == [["0.3 458.3 25"]] * 3


def test_a_whole_workbook_is_one_bulletin():
    book = xlsx(
        Cover=[["Demo Lines"], ["Prepared for the spring"]],
        Stations=[("Name", "MP"), ("Alder", 0), ("Birch", 9)],
        Speeds=[HEADINGS, (0, 9, 40)],
        Detectors=[("MP", "Name"), (4, "Mill")],
    )
    proposed = proposal(book, "hill.xlsx")

    assert proposed.counts == {"mileposts": 1, "stations": 2, "restrictions": 1, "features": 1}
    assert proposed.bulletin["subdivisions"][0]["features"][0]["type"] == "detector"
    assert "sheet Cover, row 1" in notes(book, "hill.xlsx")


def test_a_sheet_for_each_subdivision():
    book = xlsx(Hill=[HEADINGS, (0, 9, 40)], Valley=[HEADINGS, (0, 9, 30)])

    assert [each["slug"] for each in proposal(book).bulletin["subdivisions"]] == ["hill", "valley"]


def test_excels_dates_are_dates():
    rows = [(*HEADINGS, "Starts", "Ends"), (1, 2, 10, datetime(2071, 3, 4, 8), date(2071, 3, 5))]

    (entry,) = entries(xlsx(Slow=rows))

    assert (entry["starts"], entry["ends"]) == ("2071-03-04 08:00", "2071-03-05 23:59")


def test_a_merged_cell_stands_for_all_that_it_covers():
    def merge(sheet):
        for cells in ("A1:D1", "A2:B2", "C2:D2", "D4:D5", "C6:D6"):
            sheet.merge_cells(cells)

    rows = [["Maximum speeds"], ["Mile Post", None, "MPH"], ["From", "To", "Psgr", "Frt"]]
    book = xlsx(merge, Sheet1=[*rows, (1, 2, 60, 40), (2, 3, 50), (3, 4, 10)])

    assert speeds(book)[2:] == ["2.0 3.0 50 passenger", "2.0 3.0 40 freight", "3.0 4.0 10"]


def test_a_hidden_row_is_imported_and_a_hidden_sheet_is_not_and_both_are_told():
    def hide(sheet):
        sheet.sheet_state = "hidden"
        sheet.parent["Speeds"].row_dimensions[3].hidden = True

    book = xlsx(hide, Speeds=[HEADINGS, (1, 2, 25), (2, 3, 10)], Old=[HEADINGS, (1, 2, 5)])

    assert speeds(book) == ["1.0 2.0 25", "2.0 3.0 10"]
    assert "sheet Speeds, row 3: a hidden row is imported" in notes(book)
    assert "sheet Old is hidden, and is left out" in notes(book)


def ods_with(cell):
    return ods(ods_row(*HEADINGS), ods_row(1, 2, f"<table:table-cell {cell}/>"))


UNTRUSTED = {
    "percentage": (xlsx(styled("C2", number_format="0%"), Speeds=ROWS), "a percentage"),
    "date": (xlsx(styled("C2", number_format="d-mmm"), Speeds=ROWS), "has made a date"),
    "unit": (xlsx(styled("C2", number_format='0 "km/h"'), Speeds=ROWS), "in kilometres"),
    "struck out": (xlsx(styled("C2", font=Font(strike=True)), Speeds=ROWS), "struck out"),
    "formula": (xlsx(styled("C2", value="=20+5"), Speeds=ROWS), "no saved result"),
    "error": (xlsx(styled("C2", value="#REF!"), Speeds=ROWS), "holds the error #REF!"),
    "xls percentage": (xls(ROWS, "0%"), "a percentage"),
    "xls date": (xls(ROWS, "M/D/YY"), "has made a date"),
    "ods percentage": (ods_with('office:value-type="percentage" office:value="1"'), "a percentage"),
    "ods formula": (ods_with('table:formula="of:=20+5"'), "no saved result"),
}


@pytest.mark.parametrize(("book", "cause"), UNTRUSTED.values(), ids=UNTRUSTED)
def test_a_cell_that_cannot_be_trusted_is_refused(book, cause):
    (line,) = [line for line in refusal(book).splitlines() if "column C" in line]

    assert line.startswith("sheet Speeds, row 2, column C (MPH): ")
    assert cause in line


def test_a_far_row_costs_nothing_and_a_far_column_is_refused():
    padding = '<table:table-cell table:number-columns-repeated="16000"/>'
    empty = ods_row(padding, attributes='table:number-rows-repeated="1048000"')

    assert speeds(xlsx(styled("A1048576", value="End"), Speeds=ROWS)) == ["0.3 458.3 25"]
    assert speeds(ods(ods_row(*HEADINGS), empty, ods_row(1, 2, 25, padding))) == ["1.0 2.0 25"]
    assert "beyond the limit of 256" in refusal(xlsx(styled("XFD9", value="x"), Speeds=ROWS))


def test_limits_are_stated_in_the_refusal(monkeypatch):
    assert "larger than 25 MB" in refusal(b"x" * (grids.MAX_BYTES + 1))
    assert "more than 200,000 rows" in refusal("From,To,MPH\n" + "1,2,25\n" * 200_000)
    repeated = ods_row(1, attributes='table:number-rows-repeated="999999999"')
    assert "more than 200,000 rows" in refusal(ods(repeated))
    monkeypatch.setattr(zip_xml, "MAX_UNPACKED_BYTES", grids.MEGABYTE)
    assert "unpacks to more than 1 MB" in refusal(zipped({"xl/workbook.xml": " " * 2**21}))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xlsx(Speeds=ROWS)[:900], "damaged"),
        (xls(ROWS)[:1200], "damaged|not a workbook"),
        (zipped({"xl/workbook.xml": "<workbook"}), "damaged"),
        (zipped({"xl/workbook.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "XML entities"),
        (zipped({"notes.txt": "x"}), "not a workbook"),
        (b"<html><table></table></html>", "a web page"),
    ],
    ids=range(6),
)
def test_what_is_no_workbook_is_told_plainly(content, cause):
    told = refusal(content, "book.xlsx")

    assert any(each in told for each in cause.split("|"))


def test_every_column_of_every_template_is_understood():
    layouts = proposal(template("xlsx"), "workbook.xlsx").reading.layouts
    alone = [
        proposal(template("csv", name), f"{name}.csv").reading.layouts[0] for name in TEMPLATES
    ]

    kinds = ["run", "station", "restriction", "restriction", "territory", "feature", "rule"]
    assert [each.kind for each in layouts] == [each.kind for each in alone] == kinds
    assert not [str(column) for each in layouts for column in each.having("unused", "undecided")]
    assert not [problem for each in layouts for problem in each.problems()]
