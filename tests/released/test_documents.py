from tests.exchange.documents.reading import HILL, read


def test_a_document_still_writes_its_own_bulletin_file():
    (hill,) = read(HILL).bulletin()["subdivisions"]

    assert hill["slug"] == "hill"
    assert [station["name"] for station in hill["stations"]] == ["Alder", "Birch", "Summit"]
