from tests.support import ledger
from tests.support.screens import desk, only_draft, place, review


def test_stations_are_changed_added_and_removed_as_a_table(cast):
    typed = {"row-summit-siding_ft": "4000", "row-birch-remove": True}
    typed |= {"new-0-name": "Cedar", "new-0-mp": "20", "new-0-symbols": "T, W"}
    desk(cast.superintendent, "table", place(), "station").send(typed)
    assert only_draft().entries.count() == 3
    review(cast.superintendent).send(act="publish")
    alder, cedar, summit = (entry.content for entry in ledger.timetable().stations)
    assert (alder.name, cedar.name, cedar.symbols) == ("Alder", "Cedar", ("T", "W"))
    assert (summit.siding_ft, summit.junctions[0].subdivision) == (4000, "valley")


def test_a_figure_may_have_a_spreadsheets_commas_but_no_others(cast):
    table = desk(cast.editor, "table", place(), "station")
    assert 'type="number"' not in table.html
    assert "Enter a whole number" in table.send({"row-birch-siding_ft": "6,5"}).text
    table.send({"row-birch-siding_ft": "6,500"})
    assert "Siding 6,500 ft" in review(cast.editor).text


def test_one_bad_row_refuses_the_table_and_keeps_it(cast):
    typed = {"row-curve-mph": "20", "new-1-start": "5", "new-1-end": "77", "new-1-mph": "30"}
    refused = desk(cast.editor, "table", place(), "restriction").send(typed)
    assert "MP 77.0 is not on the main line" in refused.text
    assert refused.value("row-curve-mph") == "20"
    refused.send({"new-1-end": "Birch"})
    assert "30 mph, MP 5.0 to Birch" in review(cast.editor).text


def test_an_untouched_row_does_not_undo_what_was_published_meanwhile(cast):
    table = desk(cast.editor, "table", place(), "restriction")
    lower = {"key": "curve", "from": "10.0", "to": "11.0", "mph": 10}
    ledger.publish(ledger.order(restrictions=[lower]))
    table.send({"row-maximum-mph": "45"})
    assert [entry.key for entry in only_draft().entries.all()] == ["maximum"]


def test_a_stale_row_is_not_made_fresh_unseen(cast):
    desk(cast.editor, "table", place(), "restriction").send({"row-curve-mph": "20"})
    ledger.publish(ledger.order(restrictions=[{"key": "curve", "mp": "10.0", "mph": 10}]))
    table = desk(cast.editor, "table", place(), "restriction", draft=only_draft().pk)
    assert "Another bulletin has changed this" in table.send({"row-curve-mph": "15"}).text
