"""What other apps ask of measurements."""

from apps.measurements.selectors.freshness import is_up_to_date
from apps.measurements.selectors.grounding import can_ground, grounding_conditions
from apps.measurements.selectors.records import (
    ResultRow,
    changed_verdicts,
    current_verdicts,
    exceedances,
    result_rows,
    samples_of,
    stored_measurement,
    stored_sample,
)

__all__ = [
    "ResultRow",
    "can_ground",
    "changed_verdicts",
    "current_verdicts",
    "exceedances",
    "grounding_conditions",
    "is_up_to_date",
    "result_rows",
    "samples_of",
    "stored_measurement",
    "stored_sample",
]
