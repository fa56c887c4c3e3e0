"""Labelled facts about a sample, a measurement and a verdict, for the pages and the report alike."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.core.text import display
from apps.measurements.models import Measurement, Sample, Verdict
from apps.measurements.placing import SOURCES
from apps.measurements.results import value_of
from odorcalc.articles import instrumental_table
from odorcalc.instrumental.methods import METHOD_OF
from odorcalc.trace import show

# A date is left as it is, for the report to write in its own way.
Fact = tuple[str, str | date]
ANSWER_SIGNS = {"correct": "○", "wrong": "×", "unsure": "△"}
OUTLET_UNITS = {
    "height_m": "m",
    "diameter_m": "m",
    "area_m2": "m²",
    "velocity_m_s": "m/s",
    "temperature_k": "K",
    "flow_m3n_s": "m³N/s",
    "flow_15c_m3_s": "m³/s (15 °C)",
    "dry_flow_m3n_h": "m³N/h",
    "building_height_m": "m",
    "outlet_to_boundary_m": "m",
    "building_to_boundary_m": "m",
    "f_max": "s/m³N",
}


def _filled(facts: Iterable[tuple[object, object]]) -> list[Fact]:
    return [
        (str(label), value if isinstance(value, date) else display(value))
        for label, value in facts
        if value not in (None, "")
    ]


def _fields(record: Any, *names: str) -> list[Fact]:
    def shown(name: str) -> object:
        value, labelled = getattr(record, name), getattr(record, f"get_{name}_display", None)
        return labelled() if labelled else show(value, 10) if isinstance(value, float) else value

    return _filled((record._meta.get_field(name).verbose_name, shown(name)) for name in names)


def _place(point: tuple[float, float] | None) -> str:
    return f"{point[0]:.6f}, {point[1]:.6f}" if point else ""


def outlet_facts(outlet: dict[str, Any]) -> list[Fact]:
    labels = {
        "height_m": _("Height of the outlet"),
        "diameter_m": _("Diameter"),
        "area_m2": _("Cross-section"),
        "velocity_m_s": _("Gas velocity"),
        "temperature_k": _("Gas temperature"),
        "flow_m3n_s": _("Gas flow"),
        "flow_15c_m3_s": _("Gas flow"),
        "dry_flow_m3n_h": _("Dry gas flow"),
        "building_height_m": _("Largest surrounding building"),
        "outlet_to_boundary_m": _("From the outlet to the boundary"),
        "building_to_boundary_m": _("From the building to the boundary"),
        "f_max": _("Fmax from the simulator"),
    }
    facts: list[Fact] = [
        (labels[name], f"{show(outlet[name])} {unit}") for name, unit in OUTLET_UNITS.items() if name in outlet
    ]
    return [*facts, *([(_("Capped or pointing sideways"), _("Yes"))] if outlet.get("capped") else [])]


def of_sample(sample: Sample) -> list[Fact]:
    return [
        *_filled([(_("Sampled at"), sample.moment), (_("Latitude and longitude"), _place(sample.point))]),
        *_fields(sample, "outlet", "drain", "effluent_flow_m3_s"),
        *outlet_facts(sample.outlet_conditions),
        *_fields(sample, "taken_by", "witness", "duration_s", "operating_state"),
        *_fields(sample, "weather", "air_temperature_c", "humidity_pct", "wind_from", "wind_speed_m_s", "notes"),
    ]


def method_of(measurement: Measurement) -> object:
    if not measurement.is_olfactory:
        return instrumental_table(METHOD_OF[measurement.item].table)
    return _("Triangle flask method") if measurement.sample.kind == "effluent" else _("Triangle bag method")


def of_measurement(measurement: Measurement) -> list[Fact]:
    values = [
        (_("As reported"), measurement.value_display if measurement.is_reported and measurement.worked else ""),
        (_("From the raw data"), str(value_of(measurement.worked)) if measurement.worked else ""),
        (_("Method"), method_of(measurement)),
    ]
    return [
        *_filled(values),
        *_fields(measurement, "tested_on", "measured_by", "qualification", "qualification_number", "judge"),
        *_fields(measurement, "qualified_from", "qualified_until"),
        *_filled([(_("Why the measurer qualified"), measurement.why_qualified)]),
        *_fields(measurement, "source_place", "correction_reason"),
    ]


def of_verdict(verdict: Verdict) -> list[Fact]:
    """From its own copy of its inputs."""
    inputs, reading = verdict.inputs, verdict.inputs["reading"]
    flow = reading.get("effluent_flow_m3_s")
    facts = [
        (_("Local rule"), verdict.ordinance),
        (_("Zone"), verdict.zone_name),
        (pgettext("of a designation", "Notice"), verdict.notice_number),
        (_("Judged by"), SOURCES.get(inputs["point_source"])),
        (_("Latitude and longitude"), _place(verdict.point)),
        (_("Effluent flow"), flow and f"{flow} m³/s"),
    ]
    return [*_filled(facts), *outlet_facts(reading.get("outlet", {})), *_filled([(_("Judged at"), verdict.created_at)])]


def answers_table(measurement: Measurement) -> dict[str, Any] | None:
    """A column for each dilution and a row for each panelist, who is named only by a number."""
    raw = measurement.raw or {}
    if "rounds" in raw:
        dilutions = [each["dilution"] for each in raw["rounds"]]
        by_panelist = zip(*(each["answers"] for each in raw["rounds"]), strict=True)
        rows = [[" ".join(ANSWER_SIGNS[answer] for answer in trials) for trials in row] for row in by_panelist]
    elif "dilutions" in raw:
        dilutions = raw["dilutions"]
        rows = [[ANSWER_SIGNS[each] for each in row] + [""] * (len(dilutions) - len(row)) for row in raw["answers"]]
    else:
        return None
    return {"dilutions": [show(each, 10) for each in dilutions], "rows": rows}
