"""likely-sources: which candidates were upwind when people complained, more often than at other times."""

import math
import re
from collections import Counter
from datetime import datetime, timedelta, timezone
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BeforeValidator, ConfigDict, Field, model_validator
from typing_extensions import TypedDict

from odorcalc.articles import NO_ARTICLE
from odorcalc.dispersion.field import Progress
from odorcalc.dispersion.plume import MOST_HOURS, NO_VERDICT
from odorcalc.dispersion.sources import WEAK_FROM_M_S, Array, Direction, Speed
from odorcalc.dispersion.upwind import DRAWS, NEARBY_DAYS, UPWIND_WITHIN_DEG, Comparison, Evidence, Winds
from odorcalc.inputs import YEARS, Input, Number
from odorcalc.refusal import Refusal
from odorcalc.text import Text, text
from odorcalc.trace import Trace, Working

JAPAN = timezone(timedelta(hours=9))
MOST_COMPLAINTS, MOST_CANDIDATES = 20_000, 1000
FEWEST_EPISODES = 5
# One-sided, to match a 95% interval. It holds for all the candidates together.
MOST_CHANCE = 0.025
Z_95 = 1.96
# Two candidates whose fits rise and fall together this closely lie in much the same direction.
ALIKE_CORRELATION = 0.7
COMPARED_IN_PAIRS = 20

Finding = Literal["supported", "none-supported", "too-thin"]
FINDINGS: dict[Finding, Text] = {
    "supported": text(
        "苦情のあった時刻に、偶然では説明しにくいほど風上にあった候補があります。",
        "At least one candidate was upwind at the complaints more often than chance explains.",
    ),
    "none-supported": text(
        "風向からは、どの候補も裏付けられません。順位は偶然の範囲内です。候補が無関係だと分かったわけでもありません。",
        "The wind supports none of the candidates. Their order could be chance, and none is cleared either.",
    ),
    "too-thin": text(
        f"根拠が足りません。場所・時刻・風向の分かる苦情が、少なくとも {FEWEST_EPISODES} 日分必要です。",
        f"The evidence is too thin. It takes complaints on at least {FEWEST_EPISODES} days, each with a place, a time "
        "and a wind direction.",
    ),
}
LEFT_OUT = {
    "calm": text(
        "苦情 {0} 件は静穏時のもので、風向がないため比較に使えません。静穏時は近くの発生源が疑われます。",
        "Complaints made in a calm, which has no direction to compare: {0}. A calm points to a source close by.",
    ),
    "no_weather": text(
        "苦情 {0} 件は、その時刻の気象データがないため使えません。",
        "Complaints left out because the weather does not cover their hour: {0}.",
    ),
    "no_comparison": text(
        "苦情 {0} 件は、前後の日に比較できる時間が足りないため使えません。",
        "Complaints left out because too few nearby days can be compared with them: {0}.",
    ),
}
NOT_COVERED = text(
    "気象データが、どの苦情の時刻も含んでいません。苦情のあった期間とその前後 2 週間の気象データを用意してください。",
    "The weather covers none of the complaints. Give it for their period, and two weeks on each side.",
)
NOT_A_MOMENT = text(
    "日時を 2026-06-10T14:00+09:00 の形で入力してください。", "Enter a date and time, as 2026-06-10T14:00+09:00."
)


def _moment(value: object) -> datetime:
    """One with no offset is in Japan's time."""
    if isinstance(value, str) and re.match(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d", value):
        try:
            value = datetime.fromisoformat(value)
        except ValueError:
            raise Refusal("", NOT_A_MOMENT) from None
    if not isinstance(value, datetime) or value.year not in YEARS:
        raise Refusal("", NOT_A_MOMENT)
    return value if value.tzinfo else value.replace(tzinfo=JAPAN)


Moment = Annotated[datetime, BeforeValidator(_moment)]


class Row(Input):
    """Other fields may come along, as from `odorcase read`. Each of its own is required, so none can be misspelt."""

    model_config = ConfigDict(extra="ignore")


class Placed(Row):
    lat: Annotated[Number, Field(ge=-90, le=90)]
    lon: Annotated[Number, Field(ge=-180, le=180)]


class Complaint(Placed):
    at: Moment


class Candidate(Placed):
    name: Annotated[str, Field(max_length=300)]


class WindHour(Row):
    at: Moment
    from_deg: Direction | None
    speed_m_s: Speed | None


class LikelySourcesInput(Input):
    complaints: Annotated[list[Complaint], Field(min_length=1, max_length=MOST_COMPLAINTS)]
    hours: Annotated[list[WindHour], Field(min_length=1, max_length=MOST_HOURS)]
    candidates: Annotated[list[Candidate], Field(min_length=1, max_length=MOST_CANDIDATES)]

    @model_validator(mode="after")
    def _nothing_is_given_twice(self) -> Self:
        name, count = Counter(candidate.name for candidate in self.candidates).most_common(1)[0]
        if count > 1:
            raise Refusal(
                "candidates",
                text(f"「{name}」が複数あります。名前を変えてください。", f"“{name}” is given twice. Rename one."),
            )
        seen: dict[datetime, float | None] = {}
        for index, hour in enumerate(self.hours):
            if seen.setdefault(hour.at, hour.from_deg) != hour.from_deg:
                message = text(
                    "同じ時刻に別の風向があります。1 つの観測所のデータにしてください。",
                    "This hour is given twice, with different winds. Give one station's hours.",
                )
                raise Refusal(f"hours.{index}.at", message)
        return self


class Ranked(TypedDict):
    name: str
    supported: bool
    score: float
    upwind_at_complaints: float
    upwind_otherwise: float
    ratio: float
    ratio_low: float
    ratio_high: float
    p_value: float
    not_told_apart_from: list[str]


class LikelySources(TypedDict):
    ranking: list[Ranked]
    finding: Finding
    summary: Text
    counts: dict[str, int]
    trace: Trace


def compare(complaints: list[Complaint], hours: list[WindHour]) -> Comparison:
    rows = np.array([(hour.at.timestamp(), hour.from_deg, hour.speed_m_s) for hour in hours], float)
    ends, from_deg, speed = rows[np.argsort(rows[:, 0])].T
    winds = Winds(ends, from_deg, np.isnan(from_deg) & (speed < WEAK_FROM_M_S))
    told = np.array([(each.at.timestamp(), each.at.toordinal(), each.lat, each.lon) for each in complaints])
    comparison = Comparison(winds, told[:, 0], told[:, 1], told[:, 2:])
    if comparison.counts["no_weather"] == len(complaints):
        raise Refusal("hours", NOT_COVERED)
    return comparison


def likely_sources(given: LikelySourcesInput) -> LikelySources:
    return rank(compare(given.complaints, given.hours), given.candidates)


def rank(comparison: Comparison, candidates: list[Candidate]) -> LikelySources:
    counts = comparison.counts
    if counts["episodes"] and candidates:
        evidence = comparison.evidence(np.array([(each.lat, each.lon) for each in candidates]))
        ranking = _ranking(evidence, [each.name for each in candidates])
    else:
        ranking = [_ranked(each.name, 0, 0, 0, 1, episodes=0) for each in candidates]
    finding: Finding = "supported" if any(each["supported"] for each in ranking) else "none-supported"
    if counts["episodes"] < FEWEST_EPISODES:
        finding = "too-thin"
    summary = FINDINGS[finding]
    return {"ranking": ranking, "finding": finding, "summary": summary, "counts": counts, "trace": _trace(counts)}


def likely_places(comparison: Comparison, places: Array, progress: Progress | None = None) -> Array | None:
    """How likely each place is, as a share of the likeliest. None where no place stands out from chance."""
    if comparison.counts["episodes"] < FEWEST_EPISODES:
        return None
    evidence = comparison.evidence(places, progress)
    return np.exp(evidence.total - evidence.total.max()) if evidence.chances().min() <= MOST_CHANCE else None


def _ranking(evidence: Evidence, names: list[str]) -> list[Ranked]:
    order = np.argsort(-evidence.total, kind="stable")
    figures = (evidence.total, evidence.upwind_then.mean(axis=0), evidence.upwind_otherwise.mean(axis=0))
    table = np.column_stack((*figures, evidence.chances())).tolist()
    ranking = [_ranked(names[index], *table[index], episodes=len(evidence.scores)) for index in order]

    leading = order[:COMPARED_IN_PAIRS]
    with np.errstate(invalid="ignore", divide="ignore"):
        alike = np.atleast_2d(np.corrcoef(np.concatenate(evidence.fits)[:, leading].T)) >= ALIKE_CORRELATION
    gaps = evidence.scores[:, leading, None] - evidence.scores[:, None, leading]
    level = np.abs(gaps.sum(axis=0)) <= Z_95 * gaps.std(axis=0) * math.sqrt(len(gaps))
    for first, one in enumerate(ranking[: len(leading)]):
        one["not_told_apart_from"] = [
            other["name"]
            for second, other in enumerate(ranking[: len(leading)])
            if first != second
            and (alike[first, second] or (level[first, second] and (one["supported"] or other["supported"])))
        ]
    return ranking


def _ranked(name: str, score: float, then: float, otherwise: float, chance: float, *, episodes: int) -> Ranked:
    low, high = _wilson_interval(then, episodes)
    # Half of one comparison, so that a candidate which was never upwind otherwise still has a ratio.
    usual = max(otherwise, 0.5 / (2 * NEARBY_DAYS * max(episodes, 1)))
    return {
        "name": name,
        "supported": episodes >= FEWEST_EPISODES and chance <= MOST_CHANCE and score > 0 and low > usual,
        "score": score,
        "upwind_at_complaints": then,
        "upwind_otherwise": otherwise,
        "ratio": then / usual,
        "ratio_low": low / usual,
        "ratio_high": high / usual,
        "p_value": chance,
        "not_told_apart_from": [],
    }


def _wilson_interval(share: float, count: int) -> tuple[float, float]:
    middle = share * count + Z_95**2 / 2
    half = Z_95 * math.sqrt(count * share * max(0, 1 - share) + Z_95**2 / 4)
    return max(0, middle - half) / (count + Z_95**2), (middle + half) / (count + Z_95**2)


def _trace(counts: dict[str, int]) -> Trace:
    working = Working()
    working.rely_on("interpretation", NO_VERDICT)
    working.step(
        text("同じ日の苦情は、まとめて 1 回と数える", "One day's complaints count as one episode"),
        NO_ARTICLE,
        result=f"{counts['used']} → {counts['episodes']}",
    )
    steps = {
        f"±{NEARBY_DAYS} d": text(
            "前後の日の同じ時刻のうち、苦情のなかった時間と比べる",
            "Each is compared with the same hour on nearby days, when nobody complained",
        ),
        f"±{UPWIND_WITHIN_DEG}°": text("風上とみなす範囲", "A candidate counts as upwind within"),
        f"n = {DRAWS:,}; p ≤ {MOST_CHANCE}": text(
            "日を無作為に選び直し、全候補の最高点と比べる",
            "Days are drawn at random, and each score is set against the best of all the candidates",
        ),
    }
    for result, label in steps.items():
        working.step(label, NO_ARTICLE, result=result)
    for reason, warning in LEFT_OUT.items():
        if count := counts[reason]:
            working.warn(text(warning["ja"].format(count), warning["en"].format(count)))
    return working.trace()
