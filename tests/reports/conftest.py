from datetime import datetime

import pytest
from django.utils import timezone

from apps.cases import services as cases
from apps.complaints import services as complaints
from tests.areas.factories import INSIDE, make_zone
from tests.facilities.factories import make_facility


class Office:
    """Does an office's work through the real services, each step on its own day."""

    def __init__(self, clock, officer):
        self.clock, self.officer, self.city = clock, officer, officer.organisation
        make_zone(self.city)

    def on(self, year, month, day, hour=10, minute=0):
        self.clock.move_to(datetime(year, month, day, hour, minute, tzinfo=timezone.get_current_timezone()).timestamp())
        return self

    def site(self, industry, point=INSIDE, name="試験工場"):
        lat, lon = point or (None, None)
        return make_facility(self.city, name, industry=industry, lat=lat, lon=lon)

    def open(self, facility=None, **fields):
        return cases.open_case(by=self.officer, facility=facility, **fields)

    def hear(self, case=None, point=INSIDE, **fields):
        lat, lon = point or (None, None)
        fields = {"smell": "rotten_fish", "address": "本町", "lat": lat, "lon": lon} | fields
        return complaints.log_complaint(by=self.officer, case=case, **fields)

    def case(self, facility=None, point=INSIDE, **fields):
        """With its first complaint."""
        return self.hear(self.open(facility, **fields), point).case

    def close(self, case, outcome="improved"):
        return cases.close(case, by=self.officer, outcome=outcome)


@pytest.fixture
def office(time_machine, officer):
    return Office(time_machine, officer).on(2025, 6, 10)
