"""A limit on its own, with no measurement to compare."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from odorcalc.readings import Reading, Unit, units_for
from odorcalc.standards import Kind, Standards
from odorcalc.text import Text
from odorcalc.trace import Trace
from odorcalc.verdicts import judge


@dataclass(frozen=True)
class Limit:
    """With no `value`, `reason` says why, and `is_unknown` tells missing facts from a missing standard."""

    item: str
    value: Decimal | None
    unit: Unit
    article: Text
    trace: Trace
    reason: Text | None = None
    is_unknown: bool = False


def limit_for(kind: Kind, item: str, standards: Standards | None, on: date, **facts: object) -> Limit:
    """Judges a reading of nothing, so that it is always the limit a verdict would use. `facts` are a Reading's."""
    # The last unit is the formula's own, so it is tried first.
    for unit in reversed([unit for unit in units_for(kind, item) if unit not in ("ppb", "ug/L")]):
        found = judge(Reading.parse({"kind": kind, "item": item, "value": 0, "unit": unit, **facts}), standards, on)
        steps, warnings = found.trace["steps"], found.trace["warnings"]
        if found.limit is not None:
            without_comparison = Trace(mark=found.mark, steps=steps[:-1], warnings=warnings)
            return Limit(item, found.limit, found.unit, found.article, without_comparison)
        if found.verdict == "no-standard":
            return Limit(item, None, unit, found.article, found.trace, steps[-1]["label"])
    return Limit(item, None, unit, found.article, found.trace, warnings[-1], is_unknown=True)
