import pytest

from odorcalc import Standards
from tests.areas.factories import INSIDE, make_zone
from tests.facilities.factories import make_facility


@pytest.fixture
def facility(city):
    """In a zone with the substances' standards at intensity 2.5: ammonia 1 ppm, hydrogen sulfide 0.02 ppm."""
    make_zone(city, standards=Standards.for_intensity("2.5"))
    return make_facility(city, "みなと水産", lat=INSIDE[0], lon=INSIDE[1])
