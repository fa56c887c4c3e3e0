"""A reading against a zone's standards: all six of Act 4."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from odorcalc.articles import LOCAL_NOTICE, NO_ARTICLE, act, ordinance
from odorcalc.inputs import Day, Input
from odorcalc.limits.effluent import FLOW_BANDS, NO_EFFLUENT_STANDARD, effluent_limit_mg_l, flow_band
from odorcalc.readings import KIND_NAMES, UNIT_SYMBOLS, Reading, Unit
from odorcalc.rounding import significant
from odorcalc.standards import EFFLUENT_INDEX_MARGIN, STANDARD_EXISTS_FROM, Standards
from odorcalc.substances import ITEM_NAMES, ODOR_INDEX, SUBSTANCES
from odorcalc.text import Text, text
from odorcalc.trace import Mark, Trace, Working, show
from odorcalc.verdicts.comparison import VERDICT_NAMES, Comparison, NoLimit, Verdict, quantity
from odorcalc.verdicts.outlets import outlet_comparison

__all__ = ["VERDICT_NAMES", "Judgement", "Verdict", "judge"]

STATED_EFFLUENT = text("告示が定める排出水の基準値", "Effluent limit stated in the notice")


@dataclass(frozen=True)
class Judgement:
    """`value` is the reading in the limit's `unit`: 7 ppb becomes 0.007 ppm, and an outlet's ppm becomes its flow."""

    verdict: Verdict
    value: Decimal
    limit: Decimal | None
    unit: Unit
    article: Text
    trace: Trace
    under_local_ordinance: bool = False

    @property
    def mark(self) -> Mark:
        return self.trace["mark"]

    @property
    def can_ground_recommendation(self) -> bool:
        """As far as the arithmetic goes. The measurement must also be valid."""
        return self.verdict == "exceeds" and self.mark != "provisional" and not self.under_local_ordinance

    def to_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "value": show(self.value),
            "limit": None if self.limit is None else show(self.limit),
            "unit": self.unit,
            "article": self.article,
            "under_local_ordinance": self.under_local_ordinance,
            "can_ground_recommendation": self.can_ground_recommendation,
            "trace": self.trace,
        }


class VerdictInput(Input):
    reading: Reading
    standards: Standards
    sampled_on: Day


def verdict_of(given: VerdictInput) -> dict[str, Any]:
    return judge(given.reading, given.standards, given.sampled_on).to_json()


def judge(reading: Reading, standards: Standards | None, on: date) -> Judgement:
    """`on` is the day of sampling. `standards` is None outside every regulated area. It never refuses."""
    working = Working()
    value, unit = reading.in_legal_unit()
    if standards is None:
        working.step(
            text("規制地域の外のため、規制基準はありません。", "No standard applies outside a regulated area."), act(3)
        )
        return Judgement("no-standard", value, None, unit, act(3), working.trace())
    local = standards.local_ordinance.strip()
    paragraph = 2 if standards.regime == "index" else 1
    article = text(local, local) if local else act(4, paragraph, list(KIND_NAMES).index(reading.kind) + 1)
    if local:
        working.warn(
            text(
                "条例の基準による判定です。悪臭防止法第8条の勧告や命令の根拠にはなりません。",
                "This is a local ordinance's standard. It grounds no recommendation or order under Act 8.",
            )
        )
    if unit != reading.unit:
        given = f"{show(reading.value)} {UNIT_SYMBOLS.get(reading.unit, reading.unit)} ÷ 1000"
        working.step(text("単位の換算", "Change of unit"), NO_ARTICLE, numbers=given, result=quantity(value, unit))
    try:
        found = _comparison(reading, standards, on, working)
    except NoLimit as absent:
        if absent.verdict == "undecided":
            working.warn(absent.reason)
        else:
            working.step(absent.reason, article)
        return Judgement(absent.verdict, value, None, unit, article, working.trace(), bool(local))
    verdict = found.decide(reading.less_than, article, working)
    return Judgement(verdict, found.value, found.limit, found.unit, article, working.trace(), bool(local))


def _comparison(reading: Reading, standards: Standards, on: date, working: Working) -> Comparison:
    name = ITEM_NAMES[reading.item]
    if reading.item not in standards.items:
        raise NoLimit(
            "no-standard",
            text(f"この区域には{name['ja']}の規制基準がありません。", f"This zone has no standard for {name['en']}."),
        )
    since = STANDARD_EXISTS_FROM[standards.regime, reading.kind]
    if reading.item != ODOR_INDEX:
        since = max(since, SUBSTANCES[reading.item].regulated_from)
    if on < since and not standards.local_ordinance.strip():
        raise NoLimit(
            "no-standard",
            text(
                f"この規制基準が設けられたのは {since.year}年{since.month}月{since.day}日で、採取日より後です。",
                f"This standard exists from {since}, after the day of sampling.",
            ),
        )
    by_index = standards.boundary_index is not None
    boundary = Decimal(standards.boundary_index or standards.boundary_ppm[reading.item])
    working.step(
        text(f"敷地境界の規制基準（{name['ja']}）", f"Boundary standard for {name['en']}"),
        LOCAL_NOTICE,
        result=f"L = {boundary}" if by_index else f"Cm = {show(boundary)} ppm",
    )
    value, unit = reading.in_legal_unit()
    if reading.kind == "boundary":
        return Comparison(value, boundary, unit)
    if reading.kind == "outlet":
        return outlet_comparison(reading, standards, working)
    if by_index:
        return Comparison(value, _effluent_index(standards, boundary, working), unit)
    return _effluent_substance(reading, standards, working)


def _effluent_index(standards: Standards, boundary: Decimal, working: Working) -> Decimal:
    if standards.effluent_index is not None:
        working.step(STATED_EFFLUENT, LOCAL_NOTICE, result=str(standards.effluent_index))
        return Decimal(standards.effluent_index)
    limit = boundary + EFFLUENT_INDEX_MARGIN
    working.step(
        text("排出水の臭気指数の基準値", "Limit of the effluent's odor index"),
        ordinance("6-3"),
        formula="Iw = L + 16",
        numbers=f"{boundary} + 16",
        result=str(limit),
    )
    return limit


def _effluent_substance(reading: Reading, standards: Standards, working: Working) -> Comparison:
    substance, flow = SUBSTANCES[reading.item], reading.effluent_flow_m3_s
    value, unit = reading.in_legal_unit()
    stated = standards.effluent_mg_l.get(substance.key, (None, None, None))
    if not substance.has_effluent_standard and not any(stated):
        raise NoLimit("no-standard", NO_EFFLUENT_STANDARD)
    if stated[0] is not None and len(set(stated)) == 1:
        working.step(STATED_EFFLUENT, LOCAL_NOTICE, result=quantity(stated[0], unit))
        return Comparison(value, stated[0], unit)
    if flow is None:
        raise NoLimit(
            "undecided",
            text(
                "基準値は排出水量で決まります。排出水量（m³/s）を入力してください。",
                "The limit depends on the effluent flow. Enter the flow in m³/s.",
            ),
        )
    band = flow_band(flow)
    if (limit := stated[band]) is not None:
        numbers = f"Q = {show(flow)} m³/s"
        working.step(
            STATED_EFFLUENT, LOCAL_NOTICE, formula=FLOW_BANDS[band], numbers=numbers, result=quantity(limit, unit)
        )
        return Comparison(value, limit, unit)
    if not substance.has_effluent_standard:
        raise NoLimit("no-standard", text("この排出水量には基準値がありません。", "No limit is stated for this flow."))
    exact, limit = effluent_limit_mg_l(substance, standards.boundary_ppm[substance.key], flow, working)
    return Comparison(value, limit, unit, exact if limit == significant(exact, 1) else None)
