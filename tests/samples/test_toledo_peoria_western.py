"""The TP&W's speeds as a trip meets them, read from its own pages (model-labelled)."""

import pytest

SAMPLES = ["ucor", "tpw"]
BOTH_WAYS = {
    ("Sheldon", "Sheldon", 20),
    ("El Paso", "El Paso", 35),
    ("East Peoria", "East Peoria", 15),
    ("Cuba", "Cuba", 20),
    ("Bushnell", "Bushnell", 20),
}


@pytest.fixture
def speeds(samples, db, client):
    def between(origin, destination):
        asked = {"from": origin, "to": destination, "train": "freight"}
        sheet = client.get("/api/v1/railroads/tpw/trip/", asked).json()
        return {(s["from"], s["to"], s["mph"]) for s in sheet["segments"] if s["mph"]}

    return between


def test_westward(speeds):
    assert speeds("Sheldon", "Keokuk") == BOTH_WAYS | {("Hamilton", "Keokuk", 10)}


def test_hollis_and_washington_are_slow_only_eastward(speeds):
    assert speeds("Keokuk", "Sheldon") == BOTH_WAYS | {
        ("Keokuk", "Hamilton", 10),
        ("Hollis", "Hollis", 10),
        ("Washington", "Washington", 20),
    }
