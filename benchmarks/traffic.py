"""The requests that crews, officers and other systems make of the generated railroad."""

import json
import random
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path
from urllib.parse import urlencode

from .geography import PER_DIVISION, RAILROAD, STATIONS, SUBJECTS, Size, slug, station
from .servers import Ask, Server

API = f"/api/v1/railroads/{RAILROAD}"
_BROWSER = "Accept-Encoding: gzip"
DESK_LISTS = {
    "home": "/admin/",
    "bulletins": "/admin/instructions/bulletin/",
    "open lines": "/admin/track-bulletins/",
    "subdivisions": "/admin/instructions/subdivision/",
    "stations": "/admin/instructions/station/",
    "restrictions": "/admin/instructions/restriction/",
    "rules": "/admin/instructions/rule/",
    "people": "/admin/instructions/membership/",
    "acknowledgments": "/admin/acknowledgments/",
    "record": "/admin/record/",
}
REGISTER_FILTERS = ("", "status=in_force", "status=withdrawn")


class Traffic:
    """Each list of requests is spread over all subdivisions."""

    def __init__(self, folder: Path, size: Size) -> None:
        passes = json.loads((folder / "passes.json").read_text())
        self.entries: int = passes["entries"]
        self.size = size
        self._token = f"Authorization: Bearer {passes['token']}"
        self._officer = f"Cookie: {passes['officer']}"
        self._crew = [f"Cookie: {cookie}; csrftoken={'c' * 32}" for cookie in passes["crew"]]
        self._chance = random.Random(7)
        self._numbers = self._chance.sample(range(size.subdivisions), size.subdivisions)

    def api(self, path: str = "", **query: object) -> Ask:
        return Ask(f"{API}/{path}{_query(query)}", (self._token,))

    def page(self, number: int, path: str, **query: object) -> Ask:
        return Ask(f"/{RAILROAD}/{path}{_query(query)}", (self._crew[number], _BROWSER))

    def desk(self, path: str) -> Ask:
        return Ask(path, (self._officer, _BROWSER))

    def json(self) -> list[Ask]:
        return [self.api(f"subdivisions/{slug(n)}/") for n in self._numbers]

    def pages(self) -> list[Ask]:
        return [self.page(n, f"{slug(n)}/") for n in self._numbers]

    def uncompressed_pages(self) -> list[Ask]:
        return [Ask(path, headers[:1]) for path, headers in self.pages()]

    def plain(self) -> list[Ask]:
        return [Ask(f"/plain/{slug(n)}") for n in self._numbers]

    def datasette(self) -> list[Ask]:
        bare = "_size=max&_shape=array&_nofacet=1&_nocount=1&_nosuggest=1"
        return [Ask(f"/peer/entries.json?subdivision={slug(n)}&{bare}") for n in self._numbers]

    def speeds(self, count: int = 30_000) -> list[Ask]:
        """So many different questions that each must be worked out afresh."""
        return [
            self.api(f"subdivisions/{slug(n)}/speed/", mp=self._milepost(), **self._movement())
            for n in self._spread(count)
        ]

    def past(self, count: int) -> list[Ask]:
        return [self.api(f"subdivisions/{slug(n)}/", at=self._past()) for n in self._spread(count)]

    def past_pages(self, count: int) -> list[Ask]:
        return [self.page(n, f"{slug(n)}/", at=self._past()) for n in self._spread(count)]

    def trips(self, count: int) -> list[Ask]:
        return [self.page(n, "trip/", **self._trip(n)) for n in self._spread(count)]

    def searches(self, count: int) -> list[Ask]:
        return [self.page(n, "search/", q=self._search(n)) for n in self._spread(count)]

    def register(self, query: str) -> list[Ask]:
        return [self.page(0, f"bulletins/?{query}")] * 20

    def anything(self, count: int) -> list[Ask]:
        """Moments and trains that never repeat, to fill every cache."""
        asks = []
        for n in self._spread(count):
            at, own = self._past(), f"subdivisions/{slug(n)}/"
            asks += [
                self.api(own, at=at),
                self.api(own, known_at=self._past()),
                self.api(f"{own}profile/", at=at, **self._movement()),
                self.page(n, f"{slug(n)}/", at=at),
                self.page(n, "trip/", **self._trip(n)),
            ]
            if n % 50 == 0:
                asks += [self.api("trip/", at=at, **self._trip(n)), self.page(n, "", at=at)]
        return asks

    def publish_slow_order(self, server: Server) -> tuple[Ask, str]:
        """Returns the subdivision's address, and words that must be in it from now on."""
        place, words = slug(self._chance.choice(self._numbers)), f"Defect {random.random()}"
        start = self._chance.randrange(99)
        line = {"from": f"{start}.0", "to": f"{start}.1", "mph": 5, "name": words}
        order = {"kind": "track_bulletin", "form": "A", "effective": "now"}
        self._publish(server, order | {"subdivisions": [{"slug": place, "restrictions": [line]}]})
        return self.api(f"subdivisions/{place}/"), words

    def publish_edition(self, server: Server) -> None:
        covered = [{"slug": slug(number)} for number in range(PER_DIVISION)]
        self._publish(server, {"kind": "timetable", "effective": "now", "subdivisions": covered})

    def _publish(self, server: Server, bulletin: object) -> None:
        draft = json.loads(server.fetch(self.api("bulletins/"), bulletin))
        server.fetch(self.api(f"bulletins/{draft['id']}/publish/"), {"confirmed": True})

    def _spread(self, count: int) -> Iterator[int]:
        return (self._numbers[turn % len(self._numbers)] for turn in range(count))

    def _milepost(self) -> str:
        return f"{self._chance.uniform(0, 100):.2f}"

    def _train(self) -> dict[str, object]:
        return {"train": "freight", "length_ft": self._chance.randrange(2000, 12000), "tpob": 90}

    def _movement(self) -> dict[str, object]:
        return {"direction": self._chance.choice(("west", "east")), **self._train()}

    def _trip(self, number: int) -> dict[str, object]:
        """Over three subdivisions, about 300 miles."""
        first = min(number, self.size.subdivisions - 3)
        ends = [station(first, 1), station(first + 2, STATIONS - 2)]
        self._chance.shuffle(ends)
        return {"from": ends[0], "to": ends[1], **self._train()}

    def _search(self, number: int) -> str:
        name, subject = station(number, 3), self._chance.choice(SUBJECTS)
        typed = (subject, name, name[:3] + name[4:], f"{subject} {name}", "SI-07", "MP 42.5")
        return self._chance.choice(typed)

    def _past(self) -> str:
        days = self._chance.uniform(15, 365 * self.size.years - 15)
        return f"{datetime.now(UTC) - timedelta(days=days):%Y-%m-%dT%H:%M}Z"


def _query(parameters: dict[str, object]) -> str:
    return f"?{urlencode(parameters)}" if parameters else ""
