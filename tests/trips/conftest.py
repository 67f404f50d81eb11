import pytest

from tests.support.api import Caller


@pytest.fixture
def api(db):
    return Caller()
