"""From a panel's answers or an instrument's figures to the value that is judged."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.core.text import both
from apps.measurements.models import Measurement
from apps.measurements.wording import amount
from odorcalc import ODOR_INDEX, Reading, Refusal
from odorcalc.calculations import find_calculation
from odorcalc.text import Text
from odorcalc.trace import show
from odorcalc.validity import reported_index_differs

Calculation = Measurement.Calculation


@dataclass(frozen=True)
class Value:
    value: Decimal
    less_than: bool = False
    unit: str = ""

    def __str__(self) -> str:
        return amount(self.value, self.unit, less_than=self.less_than)


def calculation_for(kind: str, item: str) -> Measurement.Calculation:
    if item == ODOR_INDEX:
        return Calculation.AMBIENT if kind == "boundary" else Calculation.THRESHOLD
    return Calculation.WATER if kind == "effluent" else Calculation.GAS


def work_out(calculation: str, raw: object, kind: str, item: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The input as it is stored, and the result."""
    if calculation != calculation_for(kind, item):
        raise ValidationError(
            {
                "calculation": _("This sample and item are worked out by %(name)s.")
                % {"name": calculation_for(kind, item)}
            }
        )
    if calculation == Calculation.THRESHOLD and isinstance(raw, dict):
        raw = raw | {"sample": "water" if kind == "effluent" else "outlet"}
    method = find_calculation(calculation)
    try:
        given = method.input.parse(raw).model_dump(mode="json", exclude_none=True)
        worked = method(given)
    except Refusal as refusal:
        raise Refusal(f"raw.{refusal.field}".rstrip("."), refusal.message) from None
    if given.get("substance", item) != item:
        raise ValidationError({"item": _("The figures are for another substance. Check which one was measured.")})
    return given, worked


def value_of(worked: dict[str, Any]) -> Value:
    """As the working prints it. Under the limit of determination, all that is known is “less than” that limit."""
    if "index" in worked:
        return Value(Decimal(worked["index"]), worked.get("below", False))
    if "mg_l" in worked:
        return Value(Decimal(show(worked["mg_l"])), unit="mg/L")
    if worked["below_determination_limit"]:
        return Value(Decimal(show(worked["determination_limit_ppm"])), less_than=True, unit="ppm")
    return Value(Decimal(show(worked["ppm"])), unit="ppm")


def discrepancy(reported: Reading, worked: dict[str, Any]) -> Text | None:
    """A concentration may have been rounded or cut at its last digit."""
    computed = value_of(worked)
    value, unit = reported.in_legal_unit()
    if unit != computed.unit:
        return None
    if reported.item == ODOR_INDEX:
        return reported_index_differs((int(value), reported.less_than), (int(computed.value), computed.less_than))
    last_digit = Decimal(1).scaleb(int(value.as_tuple().exponent))
    if computed.value <= value if reported.less_than else abs(computed.value - value) < last_digit:
        return None
    return both(
        _("The reported value is %(reported)s, but the figures give %(computed)s. Ask the laboratory."),
        reported=Value(value, reported.less_than, unit),
        computed=computed,
    )
