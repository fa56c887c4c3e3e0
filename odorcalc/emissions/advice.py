"""From an exceedance to what it takes to comply: a removal efficiency or an outlet height, and methods that suit."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_CEILING, Decimal

from typing_extensions import TypedDict

from odorcalc.articles import NO_ARTICLE
from odorcalc.emissions.deodorizing import FIT_NAMES, METHODS, Fit, Method
from odorcalc.inputs import Day, Input
from odorcalc.readings import Reading
from odorcalc.refusal import Refusal
from odorcalc.standards import Standards
from odorcalc.substances import ODOR_INDEX, SubstanceKey
from odorcalc.text import Text, text
from odorcalc.trace import Mark, Trace, Working, show
from odorcalc.verdicts import Judgement, judge

HIGHEST_ADVISED_M = 100
NOT_AN_EXCEEDANCE = text(
    "基準値を超えた測定ではないため、助言は作れません。", "Advice needs a measurement that exceeds its limit."
)
IN_PROPORTION = text(
    "敷地境界の値は排出量に比例するものとしています。建屋の開口部などからの漏れも含めて減らす必要があります。",
    "The value at the boundary is taken to follow the emission. Leaks from doors and windows must fall as well.",
)
GASES_ONLY = text(
    "脱臭方法の表は気体についてのものです。排水は、排水処理の見直しを専門の業者に相談してください。",
    "The table of methods is for gases. For effluent, ask a specialist to review the wastewater treatment.",
)
SAME_GAS = text(
    "高さは、排出ガスの量と温度、周辺の建物を変えないものとして求めています。排出口を高くしても、"
    "敷地境界の規制基準は別に守る必要があります。",
    "The height assumes the same gas and the same buildings. A higher outlet must still meet the boundary standard.",
)


@dataclass(frozen=True)
class Advice:
    """`height_m` is None where no outlet up to 100 m would do, or the limit does not turn on a height."""

    judgement: Judgement
    removal_pct: Decimal
    height_m: int | None
    height_mark: Mark | None
    methods: list[tuple[Method, Fit]]
    trace: Trace


def advise(reading: Reading, standards: Standards | None, on: date, suspected: Iterable[str] = ()) -> Advice:
    """`suspected` names further substances to choose methods for, as an odor index names none."""
    judgement, working = judge(reading, standards, on), Working()
    if judgement.verdict != "exceeds" or judgement.limit is None:
        raise Refusal("value", NOT_AN_EXCEEDANCE)
    working.rely_on("interpretation", {"boundary": IN_PROPORTION, "effluent": GASES_ONLY}.get(reading.kind))
    working.rely_on(judgement.mark)
    removal_pct = _removal_pct(judgement.value, judgement.limit, not judgement.unit, working)
    height_m, height_mark = _lowest_height(reading, standards, on, working)
    substances = frozenset({reading.item, *suspected}) - {ODOR_INDEX}
    methods = [] if reading.kind == "effluent" else [(method, method.fit(substances)) for method in METHODS]
    methods.sort(key=lambda pair: list(FIT_NAMES).index(pair[1]))
    return Advice(judgement, removal_pct, height_m, height_mark, methods, working.trace())


class AdviceInput(Input):
    reading: Reading
    standards: Standards
    sampled_on: Day
    suspected: tuple[SubstanceKey, ...] = ()


class MethodFit(TypedDict):
    method: str
    fit: Fit
    name: Text
    drawbacks: Text


class ComplianceAdvice(TypedDict):
    removal_pct: float
    height_m: int | None
    methods: list[MethodFit]
    trace: Trace


def compliance_advice(given: AdviceInput) -> ComplianceAdvice:
    """`advise`, from and to plain JSON."""
    try:
        advice = advise(given.reading, given.standards, given.sampled_on, given.suspected)
    except Refusal as refusal:
        raise Refusal(f"reading.{refusal.field}", refusal.message) from None
    return {
        "removal_pct": float(advice.removal_pct),
        "height_m": advice.height_m,
        "methods": [MethodFit(method=m.key, fit=fit, name=m.name, drawbacks=m.drawbacks) for m, fit in advice.methods],
        "trace": advice.trace,
    }


def _removal_pct(value: Decimal, limit: Decimal, by_index: bool, working: Working) -> Decimal:
    """Rounded up, with enough decimals that it never reads 100."""
    left_pct = 100 * (Decimal(10) ** ((limit - value) / 10) if by_index else limit / value)
    places = max(1, 1 - left_pct.adjusted())
    removal_pct = (100 - left_pct).quantize(Decimal(1).scaleb(-places), ROUND_CEILING)
    working.step(
        text("必要な除去率（切り上げ）", "Removal needed, rounded up"),
        NO_ARTICLE,
        formula="1 − 10^((L − I) / 10)" if by_index else "1 − L / C",
        numbers=f"1 − 10^(({limit} − {value}) / 10)"
        if by_index
        else f"1 − {show(float(limit))} / {show(float(value))}",
        result=f"{show(removal_pct)}%",
    )
    return removal_pct


def _lowest_height(
    reading: Reading, standards: Standards | None, on: date, working: Working
) -> tuple[int | None, Mark | None]:
    if reading.kind != "outlet" or reading.outlet is None:
        return None, None
    # Every metre is tried, because the kind of limit changes at 15 m and so need not rise with the height.
    for height_m in range(math.floor(reading.outlet.height_m) + 1, HIGHEST_ADVISED_M + 1):
        raised = reading.outlet.model_copy(update={"height_m": float(height_m), "f_max": None})
        found = judge(reading.model_copy(update={"outlet": raised}), standards, on)
        if found.verdict == "undecided":
            working.warn(
                text(
                    f"高さ {height_m} m 以上は、排出口の諸元が足りず計算できません。",
                    f"From {height_m} m the outlet's data does not suffice to work out a limit.",
                )
            )
            return None, None
        if found.verdict == "complies":
            working.step(
                text(
                    "同じ排出のままで基準値以下となる高さ", "Lowest height at which the same emission meets its limit"
                ),
                found.article,
                result=f"{height_m} m",
            )
            working.rely_on(found.mark, SAME_GAS)
            return height_m, found.mark
    working.warn(
        text(
            f"排出口を {HIGHEST_ADVISED_M} m まで高くしても、基準値以下になりません。",
            f"No outlet up to {HIGHEST_ADVISED_M} m would meet the limit.",
        )
    )
    return None, None
