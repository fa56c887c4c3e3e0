"""treatment: devices in series (PRTR manual 4-3-6)."""

from collections.abc import Iterable
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator
from typing_extensions import TypedDict

from odorcalc.emissions.manual.devices import GAS_DEVICES
from odorcalc.inputs import Input, NotNegative
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcalc.trace import Trace, Working, show

Percent = Annotated[NotNegative, Field(le=100)]
ResidueTo = Literal["waste", "water", "air"]

DECOMPOSES_TOO_MUCH = text(
    "分解率は除去率以下にしてください。分解されるのは、除去されたものの一部です。",
    "Enter no more than the removal rate: what is decomposed is part of what is removed.",
)


class Stage(Input):
    """Both rates are shares of what reaches the stage. `residue_to` takes what is removed and not decomposed."""

    removal_pct: Percent
    decomposition_pct: Percent = 0
    residue_to: ResidueTo = "waste"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.decomposition_pct > self.removal_pct:
            raise Refusal("decomposition_pct", DECOMPOSES_TOO_MUCH)
        return self


class TreatmentInput(Input):
    inflow_kg: NotNegative
    stages: Annotated[tuple[Stage, ...], Field(min_length=1, max_length=20)]


class Treatment(TypedDict):
    released_kg: float
    decomposed_kg: float
    to_waste_kg: float
    to_water_kg: float
    to_air_kg: float
    overall_removal_pct: float
    trace: Trace


class Rates(NamedTuple):
    removal_pct: float
    decomposition_pct: float
    residue_to: ResidueTo


class Treated(NamedTuple):
    released_kg: float
    decomposed_kg: float
    residue_kg: dict[ResidueTo, float]


def pass_through(inflow_kg: float, stages: Iterable[Rates], working: Working | None = None) -> Treated:
    left, decomposed = inflow_kg, 0.0
    residue: dict[ResidueTo, float] = {"waste": 0.0, "water": 0.0, "air": 0.0}
    for number, (removal_pct, decomposition_pct, residue_to) in enumerate(stages, 1):
        reaching = left
        decomposed += reaching * decomposition_pct / 100
        residue[residue_to] += reaching * (removal_pct - decomposition_pct) / 100
        left = reaching * (100 - removal_pct) / 100
        if working:
            working.step(
                text(f"装置 {number} を通り抜ける量", f"What passes device {number}"),
                GAS_DEVICES.citation,
                formula="W × (1 − R)",
                numbers=f"{show(reaching)} kg × (1 − {show(removal_pct)}%)",
                result=f"{show(left)} kg",
            )
    return Treated(left, decomposed, residue)


def treatment(given: TreatmentInput) -> Treatment:
    working = Working()
    working.rely_on("interpretation")
    stages = [Rates(stage.removal_pct, stage.decomposition_pct, stage.residue_to) for stage in given.stages]
    treated = pass_through(given.inflow_kg, stages, working)
    overall_pct = 100 - pass_through(100, stages).released_kg
    working.step(
        text("全体の除去率", "Overall removal"),
        GAS_DEVICES.citation,
        formula="R = 1 − Π(1 − Ri)",
        result=f"{show(overall_pct)}%",
    )
    return {
        "released_kg": treated.released_kg,
        "decomposed_kg": treated.decomposed_kg,
        "to_waste_kg": treated.residue_kg["waste"],
        "to_water_kg": treated.residue_kg["water"],
        "to_air_kg": treated.residue_kg["air"],
        "overall_removal_pct": overall_pct,
        "trace": working.trace(),
    }
