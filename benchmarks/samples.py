"""The first start with the samples, and their PDFs, from a real server."""

import tempfile
import time
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from statistics import median

from pypdf import PdfReader

from . import Figure
from .servers import Ask, highball

ROUNDS = 5
DOCUMENTS = (
    "/up/modoc/print/",
    "/bn/third/print/",
    "/sp/del-rio/print/",
    "/up/trip/print/?from=Texum&to=Alturas&train=freight",
    "/bn/print/",
    "/bn/print/?size=pocket",
)


def measure(home: Path) -> Iterator[Figure]:
    began = time.perf_counter()
    with (
        tempfile.TemporaryDirectory(dir=home) as folder,
        highball(Path(folder), "--demo") as server,
    ):
        yield "the first serve --demo", f"{time.perf_counter() - began:.1f} s"
        for path in DOCUMENTS:
            times = [each / 1000 for each in server.milliseconds([Ask(path)] * ROUNDS)]
            pages = len(PdfReader(BytesIO(server.fetch(Ask(path)))).pages)
            figure = f"{median(times):.2f} s ({times[0]:.2f} the first time), {pages} pages"
            yield path.partition("&")[0], figure
