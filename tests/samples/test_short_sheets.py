"""The short sheet of many trips and trains in every sample, against the full accounting."""

from itertools import cycle, pairwise

import pytest
from django.utils import timezone

from instructions.domain.entry.times import Moment
from instructions.domain.routing.routes import SeveralRoutes
from instructions.domain.short_sheet.sheet import short_sheet
from instructions.domain.timetables.query_params import QuestionError
from instructions.ledger.reading.heads import find_head
from instructions.ledger.reading.network import network
from instructions.ledger.reading.trips import read_trip_sheet
from instructions.printing.blocks import PAPERS
from instructions.printing.short_trip import short_trip
from tests.printing.reading import fetch
from tests.support.pages import read
from tests.support.short_sheets import missing_from, paper_text, permissions_too_wide

SAMPLES = ("up", "sp", "bn", "ucor", "tpw")
TRAINS = [
    {"train": "freight"},
    {"train": "passenger", "length_ft": "900", "equipment": "none"},
    {"train": "freight", "length_ft": "6000", "tons": "7000"},
    {"train": "freight", "length_ft": "7300", "cars": "110", "tpob": "120", "equipment": "none"},
    {"train": "freight", "heaviest_car_tons": "160", "against_current": "true"},
]

pytestmark = pytest.mark.usefixtures("samples", "db")


def trips(railroad):
    """Each line from end to end both ways, and from its start to the end of the next line."""
    head, moment = find_head(railroad), Moment(timezone.now())
    lines = [line for line in network(head, moment).lines.values() if line.stations[1:]]
    ends = [[f"{e.id.subdivision}/{e.stations[n].key}" for n in (0, -1)] for e in lines]
    pairs = [*ends, *(pair[::-1] for pair in ends)]
    pairs += ([one[0], other[1]] for one, other in pairwise(ends))
    for (origin, destination), train in zip(pairs * (1 + 15 // len(pairs)), cycle(TRAINS)):
        asked = {"from": origin, "to": destination} | train
        try:
            sheet = read_trip_sheet(head, moment, asked)
        except SeveralRoutes as several:
            asked["via"] = several.offers[0].via
            sheet = read_trip_sheet(head, moment, asked)
        except QuestionError:  # the two ends are one junction, or are not joined
            continue
        yield asked, short_sheet(sheet)


@pytest.mark.parametrize("railroad", ["up", "sp", "bn", "tpw"])
def test_screen_and_paper_have_all_that_governs_or_is_to_be_checked(client, railroad):
    made = list(trips(railroad))
    assert len(made) >= 10
    for asked, short in made:
        screen = read(client.get(f"/{railroad}/trip/", asked)).by_id["main"].text
        paper = paper_text(short_trip(short))
        assert missing_from(screen, short) == [], asked
        assert missing_from(paper, short) == [], asked
        assert permissions_too_wide(short) == [], asked
    asked, short = max(made, key=lambda each: len(each[1].table))
    for size, paper in PAPERS.items():
        printed = fetch(client, f"/{railroad}/trip/print/", size=size, **asked)
        assert printed.overflows(paper.margin) == []
        if size == "letter":
            assert missing_from(_without_heads_and_feet(printed), short) == [], asked


def _without_heads_and_feet(printed):
    """Join the pages, so that a paragraph that runs over a page is whole."""
    bodies = (page.rpartition("Shows")[0] for page in printed.pages)
    head = printed.pages[0][: printed.pages[0].index("Tripsheet:") + len("Tripsheet:")]
    title = printed.pages[0][len(head) :]
    title = next(title[:n] for n in range(4, 200) if title[n:].startswith(title[:n]))
    return "".join(body.removeprefix(head + title).removeprefix("MPMPH") for body in bodies)


def test_el_paso_terminal_is_an_unknown_at_the_milepost_too(client):
    page = read(client.get("/sp/valentine/milepost/", {"mp": "El Paso", "direction": "east"}))
    (answer,) = (e for e in page.all("p") if e.attributes.get("class") == "answer")
    assert answer.text == "? El Paso Terminal: no figure on record Never over 60 mph"


def test_vancouver_is_asked_about(client):
    asked = {"from": "Bellingham", "to": "Vancouver", "train": "freight"}
    assert "Did you mean Vancouver Jct." in read(client.get("/bn/trip/", asked)).text
