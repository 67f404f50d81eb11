import pytest

from tests.support.devices import Link


@pytest.fixture
def link(page, live_server):
    page.set_viewport_size({"width": 360, "height": 740})
    between = Link(live_server.url)
    yield between
    for each in page.context.pages:
        each.close()
    between.close()
