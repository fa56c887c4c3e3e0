import pytest
import time_machine

from tests.cases.factories import make_case
from tests.contracts.factories import conclude, make_contract, make_contractor, sign_in
from tests.facilities.factories import make_facility
from tests.measurements.factories import at, regulate


@pytest.fixture(autouse=True)
def clock():
    """`clock(6, 15)` moves to that afternoon of 2026. It starts on Monday 1 June."""
    with time_machine.travel(at(2026, 6, 1, 15)) as traveller:
        yield lambda month, day, year=2026: traveller.move_to(at(year, month, day, 15))


@pytest.fixture
def case(city, officer):
    facility = make_facility(city, "みなと水産")
    regulate(facility)
    return make_case(city, facility, by=officer)


@pytest.fixture
def contractor(officer):
    return make_contractor(officer, "registered", "air", "licence")


@pytest.fixture
def contract(officer, contractor):
    return conclude(make_contract(officer, contractor))


@pytest.fixture
def analyst(contractor):
    """Signs in for the contractor."""
    return sign_in(contractor)
