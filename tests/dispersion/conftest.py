import pytest

from tests.facilities.factories import make_facility, rectangle


@pytest.fixture
def facility(city):
    return make_facility(city, outline=rectangle(-60, -50, 60, 50))
