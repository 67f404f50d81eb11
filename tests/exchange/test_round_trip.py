"""An export that comes back unedited changes nothing, and rebuilds the railroad anywhere else."""

from dataclasses import replace

import pytest
from django.db import transaction
from django.utils import timezone
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from instructions.domain.entry.times import Moment
from instructions.exchange import yaml_json
from instructions.ledger.reading.directory import subdivisions
from instructions.ledger.reading.heads import find_head
from tests.support import ledger
from tests.support.spreadsheets import exported, imported

SAMPLES = ("up", "ucor", "tpw", "sp", "bn")
FILE_TYPES = ("xlsx", "csv", "yaml")


def drafted_from(file_type, content, railroad):
    if file_type in ("yaml", "json"):
        return ledger.draft(yaml_json.parse(content, f"export.{file_type}"))
    return imported(content, f"export.{file_type}", railroad).bulletin


@pytest.mark.parametrize("file_type", FILE_TYPES)
@pytest.mark.parametrize("railroad", SAMPLES)
def test_a_sample_comes_back_as_an_empty_draft(db, samples, railroad, file_type):
    draft = drafted_from(file_type, exported(file_type, railroad=railroad), railroad)

    assert list(draft.entries.values_list("key", flat=True)) == []


def said(railroad, slug):
    """What a crew reads there, in order."""
    timetable = ledger.timetable(slug, railroad=railroad)
    listed = (*timetable.mileposts, *timetable.stations, *timetable.rules)
    placed = (*timetable.restrictions, *timetable.territories, *timetable.features)
    return (
        timetable.facts,
        [(entry.key, replace(entry.content, order=None)) for entry in listed],
        {entry.identity: entry.content for entry in placed},
    )


def test_an_export_rebuilds_the_railroad_in_a_portal_that_never_held_it(db, samples):
    document = yaml_json.parse(exported("yaml", railroad="sp"))
    document["railroad"]["slug"] = "copy"

    ledger.publish(document)

    slugs = [each.slug for each in subdivisions(find_head("sp"), Moment(timezone.now()))]
    assert len(slugs) == 5
    assert [said("copy", slug) for slug in slugs] == [said("sp", slug) for slug in slugs]


AWKWARD = (
    *"=+-@'\"#,;| \t\n\r\x01\x1a\x1f\x7f\x85\xa0\u2028\ufeff\uffff[{é😀",
    *("_x000D_", "x005F_", "007", "1e5", "10-1", "2024-01-08", "TRUE", "N/A", "null", "#N/A", "do"),
)
scraps = st.sampled_from(AWKWARD) | st.characters(codec="utf-8", exclude_characters="\0")
words = st.lists(scraps, max_size=5).map("".join)


# A round trip costs the same however many rows it carries, so there are few, and each is long.
@settings(max_examples=3, suppress_health_check=list(HealthCheck))
@given(st.lists(st.tuples(words, words, words), min_size=60, max_size=60))
@example([(scrap, f"{scrap}x{scrap}", f"a{scrap}") for scrap in AWKWARD])
@example([("long", "", "=😀 \r\n'" * 14_000), ("longer", "", "- " * 49_000)])
def test_any_text_comes_back_unchanged(demo, texts):
    lists = {"rules": [], "restrictions": [], "stations": []}
    for one, two, text in texts:
        lists["rules"].append(
            {"number": one, "title": f"{two}.", "text": text, "amends": [one, two]}
        )
        when = {"engine": {"one_of": [f"e{one}"]}}
        lists["restrictions"].append({"mp": "5", "mph": 9, "name": one, "place": two, "when": when})
        lists["stations"].append({"name": f"{one}!", "number": two, "symbols": [two]})
    with transaction.atomic():
        ledger.publish(ledger.order("valley", **lists | {"restrictions": []}))
        ledger.publish(ledger.order("hill", restrictions=lists["restrictions"]))

        for file_type in (*FILE_TYPES, "json"):
            draft = drafted_from(file_type, exported(file_type), "demo")
            assert not draft.entries.exists(), file_type
        transaction.set_rollback(True)
