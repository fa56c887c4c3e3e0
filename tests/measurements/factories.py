from datetime import datetime

from django.utils import timezone

from apps.areas.selectors import applied_at
from apps.core.models import User
from apps.core.roles import Permission, Role
from apps.facilities.models import Facility
from apps.measurements import services
from apps.measurements.measurers import Measurer, Qualification
from odorcalc import ODOR_INDEX
from odorcalc.readings import units_for
from tests.areas.factories import make_zone
from tests.areas.maps import square
from tests.core.factories import make_user

LABORATORY = Measurer("試験分析センター", Qualification.REGISTERED_WITH_JUDGE, "濃度第1号", "臭気 花子")
TALL_STACK = {"height_m": 40, "diameter_m": 1, "flow_m3n_h": 18_000, "building_height_m": 10}
ALL_RIGHT, TWO_RIGHT, ONE_RIGHT = (["correct"] * count + ["wrong"] * (3 - count) for count in (3, 2, 1))


def at(*parts):
    return datetime(*parts, tzinfo=timezone.get_current_timezone())


SAMPLED_AT = at(2025, 6, 10, 10, 30)


def officer_of(organisation):
    officers = User.objects.filter(organisation=organisation).who_can(Permission.HANDLE_CASES)
    return officers.order_by("pk").first() or make_user(organisation, Role.OFFICER)


def regulate(facility, standards=None, **fields):
    """A zone around the facility, at index 12 unless told."""
    land = square(round(facility.lon - 0.005, 6), round(facility.lat - 0.005, 6))
    return make_zone(facility.organisation, standards, geometry=land, **fields)


def make_sample(subject, **fields):
    """`subject` is a case or a facility."""
    facility, case = (subject, None) if isinstance(subject, Facility) else (subject.facility, subject)
    defaults = {"case": case, "kind": "boundary", "point_name": "北側", "sampled_at": SAMPLED_AT}
    return services.record_sample(facility, by=officer_of(subject.organisation), **defaults | fields)


def make_measurement(sample, value="17", item=ODOR_INDEX, **given):
    """Not yet judged, and with no job waiting."""
    defaults = {"measurer": LABORATORY, "unit": units_for(sample.kind, item)[0], "judge_later": False}
    by = officer_of(sample.organisation)
    return services.record_measurement(sample, by=by, item=item, value=value, **defaults | given)


def judged(measurement):
    """Its current verdict under the Act."""
    services.judge_sample(measurement.sample)
    return measurement.verdicts.current().statutory().get()


def make_verdict(subject, value="17", item=ODOR_INDEX, *, sample=None, sampled_at=SAMPLED_AT, **given):
    """On a new sample, whose fields are in `sample`. If no notice is in force yet, one sets index 12 there."""
    taken = make_sample(subject, sampled_at=sampled_at, **sample or {})
    facility = taken.facility
    if facility.point and applied_at(facility.organisation, facility.point, timezone.localdate()).designation is None:
        regulate(facility)
    return judged(make_measurement(taken, value, item, **given))


def bag_answers(tested_on="2025-06-10"):
    """14 of 18 at dilution 10, then 7 of 18: 10 + 10 × (0.778 − 0.58) / (0.778 − 0.389) = 15.1."""
    rounds = [
        {"dilution": 10, "answers": [ALL_RIGHT] * 2 + [TWO_RIGHT] * 4},
        {"dilution": 100, "answers": [TWO_RIGHT] + [ONE_RIGHT] * 5},
    ]
    return {"tested_on": tested_on, "rounds": rounds}
