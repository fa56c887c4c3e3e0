"""Every write to samples, measurements and verdicts."""

from apps.measurements.measurers import Measurer
from apps.measurements.services.judging import acknowledge, judge_sample, rejudge_stale, request_judging
from apps.measurements.services.measurements import (
    correct_measurement,
    correct_measurer,
    record_measurement,
    void_measurement,
)
from apps.measurements.services.samples import add_file, record_handover, record_sample, strike_out, update_sample

__all__ = [
    "Measurer",
    "acknowledge",
    "add_file",
    "correct_measurement",
    "correct_measurer",
    "judge_sample",
    "record_handover",
    "record_measurement",
    "record_sample",
    "rejudge_stale",
    "request_judging",
    "strike_out",
    "update_sample",
    "void_measurement",
]
