"""How long PDFs take, from a real server on the samples: `python -m benchmarks.printing`."""

import tempfile
from io import BytesIO
from pathlib import Path
from statistics import median

from pypdf import PdfReader

from .servers import Ask, highball

ROUNDS = 5
# With the goal, in seconds.
DOCUMENTS = {
    "/up/modoc/print/": 1,
    "/bn/third/print/": 1,
    "/sp/del-rio/print/": 1,
    "/up/trip/print/?from=Texum&to=Alturas&train=freight": 1,
    "/bn/print/": 5,
    "/bn/print/?size=pocket": 5,
}


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        highball(Path(folder), "--demo", "--workers=1") as server,
    ):
        print(f"{'':54}pages   first  median  goal")
        for path, goal in DOCUMENTS.items():
            times = [each / 1000 for each in server.milliseconds([Ask(path)] * ROUNDS)]
            pages = len(PdfReader(BytesIO(server.fetch(Ask(path)))).pages)
            print(f"{path:54}{pages:5}{times[0]:7.2f}s{median(times):7.2f}s{goal:5}s")
        print(f"Worker: {server.worker_megabytes():.0f} MB")


if __name__ == "__main__":
    main()
