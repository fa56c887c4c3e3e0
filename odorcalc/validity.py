"""What makes a measurement valid. Each function answers with every check that applies, met or not."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Self

from typing_extensions import TypedDict

from odorcalc.articles import OLFACTORY_METHOD, instrumental_table
from odorcalc.instrumental.methods import METHOD_OF
from odorcalc.instrumental.water import PH_RANGE
from odorcalc.olfactory.method import SMALLEST_PANEL
from odorcalc.olfactory.screening import why_unfit
from odorcalc.periods import ONE_DAY
from odorcalc.standards import Kind
from odorcalc.text import Text, text
from odorcalc.trace import show

SAMPLING_SECONDS: dict[Kind, tuple[int, int]] = {"boundary": (6, 30), "outlet": (60, 180)}
HYDROGEN_SULFIDE_HOURS = 12
RULES = {
    "test-day": text("判定試験は、採取の当日か翌日に行う", "The test takes place on the day of sampling or the next"),
    "panel-size": text("パネルは 6 人以上", "The panel has 6 or more members"),
    "panel-fitness": text(
        "パネルは 18 歳以上で、5 年以内（40 歳以上は 3 年以内）に選定試験に合格している",
        "Each panelist is 18 or older, and was screened within 5 years (3 years from age 40)",
    ),
    "operator": text("資格のある者が試験を管理する", "A qualified operator runs the test"),
    "sampling-time": text(
        "採取時間は、敷地境界で 6〜30 秒、気体排出口で 1〜3 分",
        "Sampling takes 6 to 30 seconds at the boundary, and 1 to 3 minutes at an outlet",
    ),
    "blank-test": text("空試験で対象成分のピークが出ない", "The blank test shows no peak of the substance"),
    "calibrated-range": text("試料の応答が検量線の範囲内にある", "The reading lies within the calibrated range"),
    "holding-time": text(
        "気体排出口の硫化水素は 12 時間以内に分析する", "Hydrogen sulfide from an outlet is analysed within 12 hours"
    ),
    "storage": text("排出水は 0〜5 ℃ の暗所に保存する", "Water is kept dark at 0–5 °C"),
    "ph": text("試験後の pH が 3.0〜4.0", "The pH after the test is 3.0–4.0"),
}
NOT_RECORDED = text("記録がありません", "Not recorded")
NOTHING_TO_ADD = text("", "")


class Check(TypedDict):
    """`met` is None where the fact was not recorded. `finding` gives the fact, and may be empty."""

    key: str
    met: bool | None
    rule: Text
    finding: Text
    article: Text


@dataclass(frozen=True)
class PanelMember:
    label: str
    born_on: date
    screened_on: date | None  # the last screening, if it was passed

    @classmethod
    def aged(cls, label: str, age: int, screened_on: date | None, tested_on: date) -> Self:
        """Where only the age on the day of the test is known. It gives the benefit of the earliest birthday."""
        same_day = date(tested_on.year - age - 1, tested_on.month, 1) + timedelta(days=tested_on.day - 1)
        earliest = same_day if same_day.month != tested_on.month else same_day + ONE_DAY
        return cls(label, earliest, screened_on)


def is_valid(checks: Iterable[Check]) -> bool:
    """A fact that was not recorded does not void a measurement."""
    return all(check["met"] is not False for check in checks)


def olfactory_checks(
    kind: Kind,
    sampled_on: date,
    *,
    tested_on: date | None = None,
    panel: Sequence[PanelMember] = (),
    panel_size: int | None = None,
    operator_qualified: bool | None = None,
    sampling_seconds: float | Decimal | None = None,
) -> list[Check]:
    """`panel_size` serves where a laboratory reports only the number."""
    size = len(panel) or panel_size
    days = None if tested_on is None else (tested_on - sampled_on).days
    facts: dict[str, tuple[bool, Text] | None] = {
        "test-day": None if days is None else (days in (0, 1), _days_after(days)),
        "panel-size": None if size is None else (size >= SMALLEST_PANEL, text(f"{size} 人", f"{size} panelists")),
        "panel-fitness": _fitness(panel, tested_on or sampled_on) if panel else None,
        "operator": _stated(operator_qualified),
    }
    if kind in SAMPLING_SECONDS:
        facts["sampling-time"] = _within(sampling_seconds, SAMPLING_SECONDS[kind], text("{} 秒", "{} seconds"))
    return [_check(key, fact, OLFACTORY_METHOD) for key, fact in facts.items()]


def instrumental_checks(
    kind: Kind,
    substance: str,
    *,
    blank_clear: bool | None = None,
    within_calibration: bool | None = None,
    hours_to_analysis: float | Decimal | None = None,
    kept_dark_and_cold: bool | None = None,
    ph: float | Decimal | None = None,
) -> list[Check]:
    method = METHOD_OF[substance]
    facts = {"blank-test": _stated(blank_clear)} if method.has_blank_test else {}
    facts["calibrated-range"] = _stated(within_calibration)
    if kind == "outlet" and substance == "hydrogen-sulfide":
        facts["holding-time"] = _within(hours_to_analysis, (0, HYDROGEN_SULFIDE_HOURS), text("{} 時間", "{} hours"))
    if kind == "effluent" and method.table == 2:
        facts["storage"] = _stated(kept_dark_and_cold)
        facts["ph"] = _within(ph, PH_RANGE, text("pH {}", "pH {}"))
    return [_check(key, fact, instrumental_table(method.table)) for key, fact in facts.items()]


def reported_index_differs(reported: tuple[int, bool], computed: tuple[int, bool]) -> Text | None:
    """Each is an index, and whether it is “less than”. `computed` comes from the laboratory's own raw answers."""
    if reported == computed:
        return None
    ja = [f"{index} 未満" if below else str(index) for index, below in (reported, computed)]
    en = [f"less than {index}" if below else str(index) for index, below in (reported, computed)]
    return text(
        f"報告された臭気指数は {ja[0]} ですが、パネルの回答から計算すると {ja[1]} になります。"
        "測定機関に確認してください。",
        f"The reported index is {en[0]}, but the panel's answers give {en[1]}. Ask the laboratory.",
    )


def _check(key: str, fact: tuple[bool, Text] | None, article: Text) -> Check:
    met, finding = fact or (None, NOT_RECORDED)
    return Check(key=key, met=met, rule=RULES[key], finding=finding, article=article)


def _stated(met: bool | None) -> tuple[bool, Text] | None:
    return None if met is None else (met, NOTHING_TO_ADD)


def _within(value: float | Decimal | None, bounds: tuple[float, float], wording: Text) -> tuple[bool, Text] | None:
    if value is None:
        return None
    return bounds[0] <= value <= bounds[1], text(wording["ja"].format(show(value)), wording["en"].format(show(value)))


def _days_after(days: int) -> Text:
    if days < 0:
        return text("試験日が採取日より前です", "The test is dated before the sampling")
    if days < 2:
        return text("採取の翌日", "The day after sampling") if days else text("採取の当日", "The day of sampling")
    return text(f"採取の {days} 日後", f"{days} days after sampling")


def _fitness(panel: Sequence[PanelMember], on: date) -> tuple[bool, Text]:
    unfit = [(member.label, why) for member in panel if (why := why_unfit(member.born_on, member.screened_on, on))]
    return not unfit, text(
        "。".join(f"{label}：{why['ja']}" for label, why in unfit),
        "; ".join(f"{label} {why['en']}" for label, why in unfit),
    )
