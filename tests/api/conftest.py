import pytest

from instructions.models import Railroad
from tests.support.api import Caller


@pytest.fixture
def anyone(demo):
    return Caller()


@pytest.fixture
def publisher(cast):
    return Caller(cast.superintendent, "publish")


@pytest.fixture
def private(demo):
    Railroad.objects.update(public=False)
