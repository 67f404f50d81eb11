"""An error on a look-up form names the field as the form labels it."""

import re
from html import unescape

import pytest

MILEPOST = "/demo/valley/milepost/"
TRIP = "/demo/trip/?from=Alder&train=freight"

pytestmark = pytest.mark.usefixtures("demo")


def refusal(client, address):
    response = client.get(address)
    assert response.status_code == 400
    words = unescape(re.search(r'class="callout error"[^>]*>(.*?)<', response.text)[1])
    return words, re.findall(r'name="(\w+)"[^>]*aria-invalid', response.text)


@pytest.mark.parametrize(
    ("address", "words", "field"),
    [
        (f"{MILEPOST}?mp=9999", "Milepost or station: MP 9999.0 is not on", "mp"),
        (f"{MILEPOST}?mp=1..2", "Milepost or station: '1..2' is not a milepost", "mp"),
        (f"{MILEPOST}?mp=Aldr", "Milepost or station: 'Aldr' is not a station", "mp"),
        (f"{MILEPOST}?station=Aldr", "Milepost or station: 'Aldr' is not a station", "mp"),
        (f"{MILEPOST}?mp=12&tpob=x", "Tons per operative brake: 'x' is not a number", "tpob"),
        (f"{MILEPOST}?mp=12&direction=up", "Direction: 'up' is not a direction", "direction"),
        (f"{TRIP}&to=Delta&length_ft=x", "Length in feet: 'x' is not a number", "length_ft"),
        (f"{TRIP}&to=Alder", "To: that is where the trip starts", "to"),
        (f"{TRIP}&to=Delta&via=x", "By way of: no route goes by way of 'x'", "via"),
    ],
)
def test_an_error_gives_the_label_and_marks_the_field(client, address, words, field):
    said, marked = refusal(client, address)
    assert said.startswith(words)
    assert marked == [field]


def test_an_unknown_parameter_keeps_its_name(client):
    assert refusal(client, f"{MILEPOST}?tonz=1")[0].startswith("tonz: there is no such parameter")
