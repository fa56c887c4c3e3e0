import pytest

from tests.cases.factories import make_case
from tests.facilities.factories import make_facility
from tests.measurements.factories import regulate


@pytest.fixture
def facility(city, officer):
    return make_facility(city)


@pytest.fixture
def zone(facility):
    """At index 12, from April 2015."""
    return regulate(facility)


@pytest.fixture
def case(city, facility):
    return make_case(city, facility=facility)
