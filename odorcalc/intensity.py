"""odor-intensity: the textbook's Table 3.3. For advice, never for a verdict."""

import math
from typing import Annotated

from pydantic import Field
from typing_extensions import TypedDict

from odorcalc.articles import TEXTBOOK
from odorcalc.inputs import Input, NotNegative, Positive
from odorcalc.refusal import Refusal
from odorcalc.rounding import half_up
from odorcalc.substances import SUBSTANCES, Substance, SubstanceKey
from odorcalc.text import Text, text
from odorcalc.trace import Trace, Working, show

SCALE = (
    text("無臭", "no odor"),
    text("やっと感知できるにおい", "barely detectable"),
    text("何のにおいか分かる弱いにおい", "faint, but recognisable"),
    text("らくに感知できるにおい", "easily detected"),
    text("強いにおい", "strong"),
    text("強烈なにおい", "overpowering"),
)
INDEX_RANGES = {"2.5": (10, 15), "3.0": (12, 18), "3.5": (14, 21)}  # Table 3.4


class OdorIntensityInput(Input):
    substance: SubstanceKey
    ppm: Annotated[Positive, Field(le=10**6)] | None = None
    intensity: Annotated[NotNegative, Field(le=5)] | None = None


class OdorIntensity(TypedDict):
    intensity: float
    ppm: float
    description: Text
    trace: Trace


def intensity_at(substance: Substance, ppm: float) -> float:
    slope, intercept = substance.intensity_curve
    return min(5.0, max(0.0, slope * math.log10(ppm) + intercept))


def ppm_at(substance: Substance, intensity: float) -> float:
    slope, intercept = substance.intensity_curve
    return 10 ** ((intensity - intercept) / slope)


def odor_intensity(given: OdorIntensityInput) -> OdorIntensity:
    substance, working = SUBSTANCES[given.substance], Working()
    slope, intercept = substance.intensity_curve
    if given.ppm is not None and given.intensity is None:
        ppm, intensity = given.ppm, intensity_at(substance, given.ppm)
        working.step(
            text("臭気強度（0〜5 の範囲に収める）", "Odor intensity, held between 0 and 5"),
            TEXTBOOK,
            formula="Y = b log X + a",
            numbers=f"{slope} × log {show(ppm)} + {intercept}",
            result=show(intensity, 3),
        )
    elif given.intensity is not None and given.ppm is None:
        ppm, intensity = ppm_at(substance, given.intensity), given.intensity
        working.step(
            text("濃度", "Concentration"),
            TEXTBOOK,
            formula="X = 10^((Y − a) / b)",
            numbers=f"10^(({show(intensity)} − {intercept}) / {slope})",
            result=f"{show(ppm, 3)} ppm",
        )
    else:
        raise Refusal(
            "ppm",
            text(
                "濃度か臭気強度の、どちらか一方を入力してください。", "Give either the concentration or the intensity."
            ),
        )
    working.rely_on(
        "interpretation",
        text(
            "法令の定めではなく、助言のための目安です。判定には使えません。",
            "This is a guide for advice, not law. It decides no verdict.",
        ),
    )
    return {"intensity": intensity, "ppm": ppm, "description": SCALE[int(half_up(intensity))], "trace": working.trace()}
