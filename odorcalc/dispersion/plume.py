"""plume: the concentration at each receptor, over any number of hours and sources."""

from itertools import chain
from typing import Annotated, NotRequired, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypedDict

from odorcalc.articles import DISPERSION_METHOD, NO_ARTICLE, ordinance
from odorcalc.dispersion import field
from odorcalc.dispersion.sources import CALM, WEAK, WINDY, Above, Hour, Metres, Source, Weather, regime_in, releases_of
from odorcalc.inputs import Flag, Input, Positive
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcalc.trace import Trace, Working, show

MOST_SOURCES, MOST_HOURS, MOST_RECEPTORS = 50, 100_000, 251_001
MOST_WORK = 2 * 10**10
NO_VERDICT = text(
    "調査のための目安です。判定には使えません。", "This is an aid to investigation. It decides no verdict."
)
REGIMES = {
    WINDY: (
        text("有風時（1 m/s 以上）：プルーム式", "Wind of 1 m/s or more: the plume"),
        "C = Q / (2π·σy·σz·u) · exp(−y²/2σy²) · Σ± exp(−(z ± He)²/2σz²)",
    ),
    WEAK: (
        text("弱風時（0.5〜1 m/s）：弱風パフ式", "Weak wind, from 0.5 m/s: the drifting puff"),
        "C = Q / ((2π)^1.5·γ) · exp(−u²/2α²) · Σ± [1 + √π·w±·exp(w±²)·erfc(−w±)] / η±²",
    ),
    CALM: (text("無風時：無風パフ式", "Calm: the still puff"), "C = Q / ((2π)^1.5·γ) · Σ± 1 / η±²"),
}


class PlumeInput(Input):
    """Concentrations are in the unit of `rate` over m³/s. A receptor is metres east, north and up."""

    sources: Annotated[list[Source], Field(min_length=1, max_length=MOST_SOURCES)]
    hours: Annotated[list[Hour], Field(min_length=1, max_length=MOST_HOURS)]
    receptors: Annotated[list[tuple[Metres, Metres, Above]], Field(min_length=1, max_length=MOST_RECEPTORS)]
    # Without it, each hour's speed is taken to be that at the sources.
    anemometer_height_m: Annotated[Positive, Field(ge=1, le=300)] | None = None
    short_peaks: Flag = False
    threshold: Positive | None = None
    percentile: Annotated[Positive, Field(ge=1, le=100)] | None = None

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        check_size(len(self.hours), len(self.receptors), sum(source.parts_a_side**2 for source in self.sources))
        if any(source.hours_of_week is not None for source in self.sources):
            untimed = next((index for index, hour in enumerate(self.hours) if hour.hour_of_week is None), None)
            if untimed is not None:
                message = text(
                    "稼働時間のある発生源を使うときは必要です。", "This is needed where a source has operating hours."
                )
                raise Refusal(f"hours.{untimed}.hour_of_week", message)
        return self


class Plume(TypedDict):
    mean: list[float]
    max: list[float]
    share_over: NotRequired[list[float]]
    percentile: NotRequired[list[float]]
    hours: dict[str, int]
    trace: Trace


def check_size(hours: int, receptors: int, points: int) -> None:
    if hours * receptors * points > MOST_WORK:
        size = f"{hours:,} × {receptors:,} × {points:,}"
        raise Refusal(
            "receptors",
            text(
                f"時間数 × 計算点 × 発生源（{size}）が上限の 200 億を超えます。期間か計算点を減らしてください。",
                f"Hours × receptors × sources ({size}) is over the limit of 20 billion. Use fewer hours or receptors.",
            ),
        )


def plume(given: PlumeInput, progress: field.Progress | None = None) -> Plume:
    weather = Weather.of(given.hours)
    releases = [each for source in given.sources for each in releases_of(source, weather, given.anemometer_height_m)]
    receptors = np.fromiter(chain.from_iterable(given.receptors), float).reshape(-1, 3)
    whole = field.Field(releases, weather, receptors, short_peaks=given.short_peaks)
    found = whole.statistics(given.threshold, given.percentile, progress)
    counts = np.bincount(regime_in(weather.speed_m_s), minlength=3).tolist()
    result: Plume = {
        "mean": found.mean.tolist(),
        "max": found.highest.tolist(),
        "hours": {"windy": counts[WINDY], "weak": counts[WEAK], "calm": counts[CALM]},
        "trace": _trace(given, counts),
    }
    if given.threshold:
        result["share_over"] = found.share_over.tolist()
    if given.percentile:
        result["percentile"] = found.percentile.tolist()
    return result


def _trace(given: PlumeInput, counts: list[int]) -> Trace:
    working = Working()
    working.rely_on("provisional", NO_VERDICT)
    if given.anemometer_height_m:
        label = text("排出口の高さの風速", "Wind at the height of the source")
        working.step(label, NO_ARTICLE, formula=f"u = u₀ (z / {show(given.anemometer_height_m)} m)^p")
    if any(source.rises for source in given.sources):
        label = text("排出ガスの上昇（Briggs の式）", "Rise of the gas, after Briggs")
        working.step(label, NO_ARTICLE, formula="He = Hi + ΔH(1 m/s) / u")
    if any(source.in_wake for source in given.sources):
        label = text("建物による巻き込み", "The building's wake")
        working.step(label, ordinance("6-2", 2), formula="He = Hi + ΔH + ΔHd; σy₀ = 0.35 Hb; σz₀ = 0.7 Hb")
    if given.short_peaks:
        working.step(text("30 秒平均への換算", "Peaks of 30 seconds"), DISPERSION_METHOD, formula="0.285 σy")
        working.warn(
            text(
                "30 秒平均ではプルームが細くなり、中心軸上は高く、軸から外れた所は低くなります。",
                "Over 30 seconds the plume is narrower: higher on its axis, and lower off it.",
            )
        )
    for regime, (label, formula) in REGIMES.items():
        if counts[regime]:
            working.step(label, NO_ARTICLE, formula=formula, result=f"{counts[regime]:,} h")
    return working.trace()
