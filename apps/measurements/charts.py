"""Results over time against the limit, and the figures that go with one verdict."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from django.template.loader import render_to_string
from django.utils import formats
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from apps.calculators.charts import Figure, figures_for, ground_curve_figure
from apps.calculators.charts.drawing import Axis
from apps.measurements.models import Measurement, Verdict
from odorcalc import ODOR_INDEX
from odorcalc.readings import UNIT_SYMBOLS
from odorcalc.trace import show

WIDTH, HEIGHT = 480, 280
LEFT, RIGHT, TOP, BOTTOM = 68, 456, 34, 220
MONTHS_BETWEEN_TICKS = (1, 2, 3, 6, 12, 24, 60, 120)
MOST_DATE_TICKS = 5
LEAST_MARGIN = timedelta(days=20)


@dataclass(frozen=True)
class Series:
    """One item from one kind of source, oldest first."""

    title: str
    unit: str
    verdicts: list[Verdict]

    @property
    def figure(self) -> Figure:
        over = sum(verdict.exceeds for verdict in self.verdicts)
        caption = _("%(title)s. Results: %(count)s; over the limit: %(over)s.") % {
            "title": self.title,
            "count": len(self.verdicts),
            "over": over,
        }
        return Figure(mark_safe(render_to_string("measurements/_trend.html", self._drawing(caption)).strip()), caption)

    def _drawing(self, caption: str) -> dict[str, object]:
        days = [verdict.measurement.sample.sampled_on for verdict in self.verdicts]
        margin = max((days[-1] - days[0]) / 16, LEAST_MARGIN)
        first, last = days[0] - margin, days[-1] + margin
        highest = max(max(verdict.value, verdict.limit or 0) for verdict in self.verdicts)
        axis = Axis.linear(UNIT_SYMBOLS.get(self.unit, self.unit) or _("Odor index"), [float(highest) * 1.08])

        def across(day: date) -> float:
            return round(LEFT + (RIGHT - LEFT) * ((day - first) / (last - first)), 1)

        def down(value: float) -> float:
            return round(BOTTOM - (BOTTOM - TOP) * axis.share(value), 1)

        xs = [across(day) for day in days]
        # A limit is known only on the days that were judged, so each reaches halfway to its neighbours.
        edges = [LEFT, *(round((a + b) / 2, 1) for a, b in pairwise(xs)), RIGHT]
        limits: list[dict[str, float]] = []
        for place, verdict in enumerate(self.verdicts):
            if verdict.limit is None:
                continue
            line = {"x1": edges[place], "x2": edges[place + 1], "y": down(float(verdict.limit))}
            if limits and (limits[-1]["x2"], limits[-1]["y"]) == (line["x1"], line["y"]):
                line["x1"] = limits.pop()["x1"]
            limits.append(line)
        return {
            "caption": caption,
            "box": {"width": WIDTH, "height": HEIGHT, "left": LEFT, "right": RIGHT, "top": TOP, "bottom": BOTTOM},
            "axis": axis,
            "x_ticks": [(across(day), formats.date_format(day, "Y/n")) for day in month_ticks(first, last)],
            "y_ticks": [(down(tick), show(tick, 3) if tick < 1e6 else f"{tick:.3g}") for tick in axis.ticks],
            "limits": limits,
            "is_provisional": any(verdict.is_provisional for verdict in self.verdicts),
            "dots": [(x, down(float(each.value)), each) for x, each in zip(xs, self.verdicts, strict=True)],
        }


def month_ticks(first: date, last: date) -> list[date]:
    months = range(first.year * 12 + first.month, last.year * 12 + last.month)
    step = next((step for step in MONTHS_BETWEEN_TICKS if len(months) / step <= MOST_DATE_TICKS), 240)
    return [date(month // 12, month % 12 + 1, 1) for month in months if month % step == 0]


def series_of(verdicts: Iterable[Verdict]) -> list[Series]:
    """Of valid measurements, apart for each outlet and drain. Those with an exceedance come first."""
    groups: dict[tuple[object, ...], list[Verdict]] = defaultdict(list)
    for verdict in sorted(verdicts, key=lambda each: each.measurement.sample.sampled_at):
        sample = verdict.measurement.sample
        if verdict.is_valid:
            groups[sample.kind, verdict.measurement.item, sample.outlet_id, sample.drain_id, verdict.unit].append(
                verdict
            )
    series = [Series(_title(group[-1].measurement), group[0].unit, group) for group in groups.values()]
    return sorted(series, key=lambda each: (not any(verdict.exceeds for verdict in each.verdicts), -len(each.verdicts)))


def trends_of(verdicts: Iterable[Verdict]) -> list[Series]:
    """Only those that span more than one day."""
    return [each for each in series_of(verdicts) if len({v.measurement.sample.sampled_on for v in each.verdicts}) > 1]


def _title(measurement: Measurement) -> str:
    sample = measurement.sample
    source = sample.outlet or sample.drain or sample.get_kind_display()
    return _("%(item)s: %(source)s") % {"item": measurement.get_item_display(), "source": source}


def measurement_figures(measurement: Measurement) -> list[Figure]:
    return figures_for(measurement.calculation, measurement.raw, measurement.worked) if measurement.worked else []


def limit_figure(verdict: Verdict) -> Figure | None:
    """F(x), from the verdict's own copy of the outlet, where its limit came from that curve."""
    reading = verdict.reading
    used_curve = any("F(x)" in step["formula"] for step in verdict.trace["steps"])
    return ground_curve_figure(reading.outlet) if reading.outlet and reading.item == ODOR_INDEX and used_curve else None
