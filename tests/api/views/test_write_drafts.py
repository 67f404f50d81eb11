from io import BytesIO

import yaml

from instructions.models import Bulletin
from tests.support import ledger
from tests.support.api import DEMO, HILL, Caller, faults, keys

REGISTER = f"{DEMO}bulletins/"
CURVE = {"key": "curve", "from": "10.0", "to": "11.0", "mph": 20}


def test_a_draft_is_made_from_json_or_yaml_and_changes_nothing_yet(publisher):
    before = publisher.read(HILL)
    as_json = publisher.post(REGISTER, ledger.slow_order(key="slow"))
    as_yaml = publisher.post(REGISTER, yaml.dump(ledger.slow_order(key="slow")), "application/yaml")
    assert as_json.json()["file"] == as_yaml.json()["file"] == ledger.slow_order(key="slow")
    assert [row["drafted_by"] for row in publisher.rows(f"{DEMO}drafts/")] == ["superintendent"] * 2
    assert publisher.read(HILL) == before


def test_a_body_may_come_in_chunks(publisher):
    stream = {"wsgi.input": BytesIO(yaml.dump(ledger.slow_order()).encode())}
    stream |= {"CONTENT_TYPE": "application/yaml", "HTTP_TRANSFER_ENCODING": "chunked"}
    assert publisher.post(REGISTER, **stream).status_code == 201


def test_every_error_is_named_and_nothing_is_kept(publisher):
    lines = [{"from": "5.0", "to": "99.0", "mph": 10}, {"mp": "1.0", "mph": 0, "colour": "red"}]
    refused = publisher.post(REGISTER, ledger.order(effective="2024-02-01", restrictions=lines))
    assert faults(refused).keys() == {
        "effective",
        "subdivisions[0].restrictions[0].to",
        "subdivisions[0].restrictions[1].mph",
        "subdivisions[0].restrictions[1].colour",
    }
    assert Bulletin.objects.count() == 1


def test_a_body_cannot_name_or_make_another_railroad(publisher):
    for railroad in ("other", {"slug": "new", "name": "New", "time_zone": "UTC"}, ["demo"]):
        assert "railroad" in faults(
            publisher.post(REGISTER, ledger.order() | {"railroad": railroad})
        )


def test_only_an_edition_chooses_its_number(publisher):
    numbered = publisher.post(REGISTER, ledger.slow_order() | {"number": "77"})
    assert [each["field"] for each in numbered.json()["warnings"]] == ["number"]
    assert publisher.post(f"{numbered['Location']}publish/").json()["number"] == "1"
    edition = ledger.order(kind="timetable", heading={"number": "5A"}, restrictions=[CURVE])
    assert publisher.publish(edition)["number"] == "5A"


def test_a_drafts_own_file_makes_the_same_draft(publisher):
    document = ledger.order(
        effective="2099-01-01 08:00",
        heading={
            "title": "All sorts",
            "issued": "2098-12-30",
            "system": {"rules": [{"text": "A"}]},
        },
        radio=["161.100"],
        restrictions=[CURVE | {"starts": "09:00", "ends": "17:00", "when": {"cars": {"over": 9}}}],
        stations=[{"name": "Cedar", "mp": "20.0"}],
        cancel=["snow"],
    )
    first = publisher.get(address := publisher.draft(document))
    again = publisher.put(address, first.json()["file"], headers={"If-Match": first["ETag"]})
    assert again.json()["file"] == first.json()["file"]
    (hill,) = first.json()["file"]["subdivisions"]
    assert hill["restrictions"][0]["ends"] == "2099-01-01T17:00:00-06:00"
    assert (hill["radio"], hill["cancel"]) == (["161.100"], ["snow"])


def test_if_match_guards_edits(publisher, cast):
    address = publisher.draft(ledger.slow_order(mph=10))
    seen = {"If-Match": publisher.get(address, headers={"Accept-Encoding": "gzip"})["ETag"]}
    assert "If-Match" in faults(publisher.put(address, ledger.slow_order()), 428)
    assert "If-Match" in faults(publisher.delete(address), 428)
    faults(publisher.put(address, ledger.slow_order(end="99.0"), headers=seen))

    edited = Caller(cast.editor, "draft").put(address, ledger.slow_order(mph=15), headers=seen)
    assert edited.status_code == 200
    for late in (
        publisher.put(address, ledger.slow_order(mph=20), headers=seen),
        publisher.post(f"{address}publish/", headers=seen),
        publisher.delete(address, headers=seen),
        publisher.delete(address, headers={"If-Match": "nonsense"}),
    ):
        assert "editor changed this draft" in faults(late, 412)["If-Match"]
    assert publisher.read(address)["file"]["subdivisions"][0]["restrictions"][0]["mph"] == 15
    assert publisher.delete(address, headers={"If-Match": edited["ETag"]}).status_code == 204
    faults(publisher.get(address), 404)


def test_rewriting_a_draft_does_not_hide_anothers_change(publisher):
    address = publisher.draft(ledger.order(restrictions=[CURVE]))
    ledger.publish(ledger.order(restrictions=[CURVE | {"mph": 10}]))
    again = publisher.put(address, ledger.order(restrictions=[CURVE]), headers={"If-Match": "*"})
    assert "has changed this entry" in faults(again, 409)["stale"]
    assert keys(publisher.read(f"{address}checks/")["errors"]) == ["curve"]
    assert "stale" in faults(publisher.post(f"{address}publish/"), 409)


def test_what_is_published_cannot_be_edited_or_deleted(publisher):
    address = f"{REGISTER}{publisher.publish(ledger.slow_order())['id']}/"
    faults(publisher.put(address, ledger.slow_order(mph=40), headers={"If-Match": "*"}), 409)
    faults(publisher.delete(address), 409)
