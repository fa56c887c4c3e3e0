import pytest

from tests.facilities.factories import make_facility
from tests.measurements.factories import make_sample, regulate


@pytest.fixture
def facility(city, officer):
    made = make_facility(city)
    regulate(made)
    return made


@pytest.fixture
def sample(facility):
    return make_sample(facility)
