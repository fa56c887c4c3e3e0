from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.core.models import User
from apps.facilities.models import Estimate
from apps.facilities.selectors import family_ids
from apps.facilities.services.checks import authorise, delete
from odorcalc.emissions.activity import Activity
from odorcalc.emissions.estimate import estimate as work_out


def save_estimate(estimate: Estimate, *, by: User, **changes: Any) -> Estimate:
    """Works the result out afresh from `activity`."""
    authorise(by, estimate, estimate.facility)
    activity = Activity.parse(changes.get("activity", estimate.activity))
    result = work_out(activity)
    outlet = changes.get("outlet", estimate.outlet)
    if outlet and outlet.facility_id not in family_ids(estimate.facility):
        raise ValidationError({"outlet": _("Choose one of this facility's own.")})
    own_rates = any(device.removal_pct is not None for device in activity.gas_devices + activity.water_devices)
    if (activity.own_factors or own_rates) and not changes.get("basis", estimate.basis).strip():
        raise ValidationError({"basis": _("Say where the facility's own figures came from.")})
    worked = {"activity": activity.to_json(), "substance": activity.substance or "", "result": result}
    return estimate.save_by(by, **changes | worked)


def delete_estimate(estimate: Estimate, *, by: User) -> None:
    delete(estimate, by=by)
