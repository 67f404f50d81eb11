import time_machine

from instructions.api.pagination import END_OF_TIME, Cursor
from tests.support import ledger
from tests.support.api import HILL, faults, keys
from tests.support.ledger import local

LISTS = ("mileposts", "stations", "restrictions", "territories", "features", "rules", "bulletins")


def test_the_pages_of_each_list_add_up_to_the_subdivision(anyone):
    hill = anyone.read(HILL)
    for name in LISTS:
        assert anyone.rows(f"{HILL}{name}/", limit=1) == hill[name]


def test_a_filter_drops_nothing_that_might_apply(anyone):
    restrictions = [
        {"key": "west", "from": "20.0", "to": "21.0", "mph": 30, "direction": "west"},
        {"key": "east", "from": "21.0", "to": "20.0", "mph": 30, "direction": "east"},
        {"key": "worded", "place": "Over the mill crossing", "mph": 10},
        {"key": "lost", "station": "Nowhere", "mph": 10},
        {"key": "quarry", "line": "quarry", "from": "20.0", "to": "21.0", "mph": 5},
    ]
    branch = [{"line": "quarry", "from": "19.0", "to": "23.0"}]
    ledger.publish(ledger.order(mileposts=branch, restrictions=restrictions))

    def found(query, name="restrictions"):
        return set(keys(anyone.rows(f"{HILL}{name}/?{query}")))

    always = {"maximum", "worded", "lost"}
    assert found("from=25.0&to=21.0") == always | {"west", "east"}
    assert found("from=11.0&to=20.0&direction=westward") == always | {"curve", "west"}
    assert found("from=31.0X&to=31.0X") == always
    assert found("direction=east") == always | {"curve", "east", "quarry"}
    assert found("line=quarry") == {"quarry", "worded", "lost"}
    assert found("kind=timetable") == {"maximum", "curve"}
    assert found("from=1.0&to=15.0", "stations") == {"birch"}
    assert found("from=40.0X&to=41.0X", "mileposts") == {"new-line"}
    assert found("from=1.0&to=2.0", "rules") == {"snow", "radio"}
    assert (found("type=detector", "features"), found("type=derail", "features")) == (
        {"detector"},
        set(),
    )


def test_a_wrong_filter_is_named(anyone):
    wrong = {
        "from=1.0": "to",
        "from=1.0&to=99.0": "to",
        "from=one&to=2.0": "from",
        "direction=north": "direction",
        "line=quarry": "line",
        "kind=memo": "kind",
        "type=ctc": "type",
        "limit=1001": "limit",
        "cursor=abc": "cursor",
        f"cursor={Cursor(1, 99, END_OF_TIME)}": "cursor",
    }
    for query, field in wrong.items():
        assert list(faults(anyone.get(f"{HILL}restrictions/?{query}"))) == [field]


def test_nothing_that_happens_between_pages_skips_or_repeats_a_row(anyone):
    timed = ledger.slow_order("1.0", "2.0", key="timed", ends="10:00")
    ledger.publish(timed, now=local("2024-06-01 08:00"))
    with time_machine.travel(local("2024-06-01 09:00"), tick=False):
        first = anyone.read(f"{HILL}restrictions/", limit=2)
    ledger.publish(ledger.order(cancel="maximum"), now=local("2024-06-01 09:30"))
    assert keys(first["results"] + anyone.rows(first["next"])) == ["maximum", "timed", "curve"]


def test_a_first_page_keeps_its_etag(anyone):
    path = f"{HILL}stations/?limit=1"
    assert anyone.get(path, headers={"If-None-Match": anyone.get(path)["ETag"]}).status_code == 304
