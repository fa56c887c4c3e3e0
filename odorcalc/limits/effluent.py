"""effluent-limit: Ordinance 4 and Table 2."""

from decimal import Decimal
from typing import NotRequired

from typing_extensions import TypedDict

from odorcalc.articles import ordinance, ordinance_table
from odorcalc.inputs import Input, PositiveExact
from odorcalc.rounding import significant
from odorcalc.standards import check_boundary_ppm
from odorcalc.substances import SUBSTANCES, Substance, SubstanceKey
from odorcalc.text import text
from odorcalc.trace import Trace, Working, show

FLOW_BANDS = ("Q ≤ 0.001 m³/s", "0.001 < Q ≤ 0.1 m³/s", "Q > 0.1 m³/s")
FLOW_BAND_TOPS_M3_S = (Decimal("0.001"), Decimal("0.1"))
LOWEST_METHYL_MERCAPTAN_MG_L = Decimal("0.002")
NO_EFFLUENT_STANDARD = text(
    "排出水の規制基準があるのは、硫黄化合物の 4 物質だけです。",
    "Only the four sulfur compounds have an effluent standard.",
)


class EffluentLimitInput(Input):
    substance: SubstanceKey
    boundary_ppm: PositiveExact
    flow_m3_s: PositiveExact


class EffluentLimit(TypedDict):
    applies: bool
    exact_mg_l: NotRequired[float]
    limit_mg_l: NotRequired[float]
    trace: Trace


def flow_band(flow_m3_s: Decimal) -> int:
    return sum(flow_m3_s > top for top in FLOW_BAND_TOPS_M3_S)


def effluent_limit_mg_l(
    substance: Substance, boundary_ppm: Decimal, flow_m3_s: Decimal, working: Working
) -> tuple[Decimal, Decimal]:
    """The exact value, and the limit."""
    band = flow_band(flow_m3_s)
    k = substance.effluent_k[band]
    exact = k * boundary_ppm
    limit = significant(exact, 1)
    working.step(
        text("排出水量に応じた係数", "Coefficient for the effluent flow"),
        ordinance_table(2),
        formula=FLOW_BANDS[band],
        numbers=f"Q = {show(flow_m3_s)} m³/s",
        result=f"k = {show(k)}",
    )
    working.step(
        text("排出水中の濃度", "Concentration in the effluent"),
        ordinance("4"),
        formula="CLm = k × Cm",
        numbers=f"{show(k)} × {show(boundary_ppm)}",
        result=f"{show(exact)} mg/L",
    )
    if substance.key == "methyl-mercaptan" and exact < LOWEST_METHYL_MERCAPTAN_MG_L:
        limit = LOWEST_METHYL_MERCAPTAN_MG_L
        working.step(
            text("メチルメルカプタンの基準値の下限", "Methyl mercaptan's limit is never lower than this"),
            text("悪臭防止法施行規則附則", "Ordinance, supplementary provisions"),
            result=f"{show(limit)} mg/L",
        )
    elif limit != exact:
        working.rely_on("interpretation")
        working.step(
            text("有効数字 1 桁に四捨五入（解釈）", "Rounded half up to one significant figure (interpretation)"),
            ordinance("4"),
            numbers=show(exact),
            result=f"{show(limit)} mg/L",
        )
    return exact, limit


def effluent_limit(given: EffluentLimitInput) -> EffluentLimit:
    check_boundary_ppm(given.substance, given.boundary_ppm)
    substance, working = SUBSTANCES[given.substance], Working()
    if not substance.has_effluent_standard:
        working.step(NO_EFFLUENT_STANDARD, ordinance("4"))
        return {"applies": False, "trace": working.trace()}
    exact, limit = effluent_limit_mg_l(substance, given.boundary_ppm, given.flow_m3_s, working)
    return {"applies": True, "exact_mg_l": float(exact), "limit_mg_l": float(limit), "trace": working.trace()}
