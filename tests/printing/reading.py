"""A PDF read back, as its reader would find it."""

from math import hypot

from pypdfium2 import PdfDocument
from pypdfium2.raw import (
    FPDF_PAGEOBJ_PATH,
    FS_MATRIX,
    FPDFText_GetFontSize,
    FPDFText_GetMatrix,
    FPDFText_GetUnicode,
)


def squeezed(words):
    """Without the spaces, where lines may break. PDFium has its own sign for a hyphen there."""
    return "".join(words.replace("\ufffe", "-").split())


class Printed:
    """`"words" in printed` looks through all of it, and `printed.pages` holds each page's."""

    def __init__(self, pdf):
        self.pdf = pdf
        self.pages = [squeezed(page.get_textpage().get_text_range()) for page in PdfDocument(pdf)]
        self.text = "".join(self.pages)

    def __contains__(self, words):
        return squeezed(words) in self.text

    def __repr__(self):
        return self.text[:3000]

    def pages_with(self, words):
        return [n for n, page in enumerate(self.pages, 1) if squeezed(words) in page]

    @property
    def smallest_type(self):
        """The size in points of the smallest letter, as it is drawn."""
        sizes, matrix = set(), FS_MATRIX()
        for page in PdfDocument(self.pdf):
            letters = page.get_textpage()
            for n in range(letters.count_chars()):
                if chr(FPDFText_GetUnicode(letters, n)).strip():
                    FPDFText_GetMatrix(letters, n, matrix)
                    sizes.add(FPDFText_GetFontSize(letters, n) * hypot(matrix.c, matrix.d))
        return round(min(sizes), 2)

    def overflows(self, margin):
        """The letters that are outside the margins, or that run over a table's upright rule."""
        found = []
        for number, page in enumerate(PdfDocument(self.pdf), 1):
            (width, height), letters = page.get_size(), page.get_textpage()
            shapes = (shape.get_bounds() for shape in page.get_objects([FPDF_PAGEOBJ_PATH], 1))
            rules = [((x0 + x1) / 2, y0, y1) for x0, y0, x1, y1 in shapes if x1 - x0 < 1]
            for n in range(letters.count_chars()):
                left, foot, right, top = letters.get_charbox(n)
                inside = margin - 1 < left and right < width - margin + 1 and foot > 6
                crossing = any(left < x < right and y0 < foot < y1 for x, y0, y1 in rules)
                if crossing or not (inside and top < height - 6):
                    found += [(number, letter) for letter in squeezed(letters.get_text_range(n, 1))]
        return found


def fetch(client, path, **query):
    response = client.get(path, query)
    assert response.status_code == 200, response.text
    assert response["Content-Type"] == "application/pdf"
    return Printed(response.content)
