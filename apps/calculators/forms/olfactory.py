"""Grids for a panel's answers."""

import re
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.calculators.forms.base import CalculationForm, Fact, Grid, Part, number, quantity
from apps.core.forms import WholeNumberField
from apps.core.text import both
from odorcalc import Refusal
from odorcalc.olfactory.ambient import TRIALS
from odorcalc.olfactory.method import SMALLEST_PANEL
from odorcalc.olfactory.threshold import DILUTION_SERIES

MOST_PANELISTS = 12
MOST_ROUNDS = 4
MOST_DILUTIONS = 9
ANSWERS = {"o": "correct", "x": "wrong", "u": "unsure"}
ANSWER_CHOICES = [
    ("", "–"),
    ("o", pgettext_lazy("panel answer", "○ Right")),
    ("x", pgettext_lazy("panel answer", "× Wrong")),
    ("u", pgettext_lazy("panel answer", "△ Unsure")),
]
PANELIST = _("Panelist")
ODOR_INDEX = _("Odor index")
NO_ANSWER = _("This answer is missing.")


def answer_box(_column: int) -> forms.Field:
    return forms.ChoiceField(choices=ANSWER_CHOICES, required=False)


def day_of_test() -> forms.DateField:
    return forms.DateField(
        label=_("Day of the test"),
        help_text=_("“Unsure” is an answer only in tests up to 18 August 2016."),
        initial=timezone.localdate,
    )


def example_cells(prefix: str, rows: str) -> dict[str, object]:
    return {
        f"{prefix}{row}_{column}": mark for row, marks in enumerate(rows.split()) for column, mark in enumerate(marks)
    }


class AmbientOdorIndexForm(CalculationForm):
    calculation = "ambient-odor-index"
    about = _("The triangle bag method for air from the site boundary, from the panel's answers.")
    example = {
        "tested_on": "2025-06-10",
        "first_dilution": 10,
        **example_cells("r0_", "ooo oox ooo oxo ooo xoo"),
        **example_cells("r1_", "oxx xox xxx oxo xxo oxx"),
    }

    tested_on = day_of_test()
    first_dilution = WholeNumberField(
        label=_("First dilution"), help_text=_("Usually 10. Each later round is ten times more dilute."), initial=10
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        columns = [_("Trial %(number)s") % {"number": trial + 1} for trial in range(TRIALS)]
        self.grids, parts = [], []
        for place in range(MOST_ROUNDS):
            rows = [[f"r{place}_{row}_{trial}" for trial in range(TRIALS)] for row in range(MOST_PANELISTS)]
            grid, title = Grid(PANELIST, columns, rows, SMALLEST_PANEL), _("Round %(number)s") % {"number": place + 1}
            self.add_grid(grid, answer_box, title)
            self.grids.append(grid)
            note = _("Only if the round before scored 0.58 or more.") if place else ""
            parts.append(Part(title, grid=grid, help=note, folded=place > 1))
        self.parts = parts

    def gather(self, values: dict[str, Any]) -> dict[str, Any]:
        filled = [self.filled_rows(grid) for grid in self.grids]
        while len(filled) > 1 and not filled[-1]:
            filled.pop()
        rounds = []
        for place, rows in enumerate(filled):
            for row, marks in enumerate(rows):
                if "" in marks:
                    raise Refusal(f"r{place}_{row}_{marks.index('')}", both(NO_ANSWER))
            answers = [[ANSWERS[mark] for mark in marks] for marks in rows]
            rounds.append({"dilution": values["first_dilution"] * 10**place, "answers": answers})
        return {"tested_on": values["tested_on"], "rounds": rounds}

    def box_for(self, path: str) -> str:
        if path.endswith(".dilution"):
            return "first_dilution"
        if cell := re.fullmatch(r"rounds\.(\d+)(?:\.answers(?:\.(\d+)\.(\d+))?)?", path):
            return "r{}_{}_{}".format(*cell.groups("0"))
        return path

    def facts(self) -> list[Fact]:
        index = self.result["index"]
        rates = [
            (_("Mean score at dilution %(dilution)s") % each, f"{rate:.3f}")
            for each, rate in zip(self.given["rounds"], self.result["rates"], strict=True)
        ]
        return [(ODOR_INDEX, _("less than %(index)s") % {"index": index} if self.result["below"] else index), *rates]


class ThresholdOdorIndexForm(CalculationForm):
    calculation = "threshold-odor-index"
    about = _(
        "The triangle bag method for an outlet's gas, or the flask method for effluent, from the panel's answers."
    )
    example = {
        "tested_on": "2025-06-10",
        "sample": "outlet",
        "first_dilution": 100,
        "flow_m3n_s": 1.8,
        **example_cells("a", "oox ooox ox oox oooox ooox"),
    }
    is_wide = True

    tested_on = day_of_test()
    sample = forms.ChoiceField(
        label=_("Kind of sample"),
        choices=[("outlet", _("An outlet's gas")), ("water", _("Effluent, by the flask method"))],
        initial="outlet",
        widget=forms.RadioSelect(attrs={"class": "inline"}),
    )
    first_dilution = forms.TypedChoiceField(
        label=_("First dilution"),
        help_text=_("Later ones follow the series 10, 30, 100, 300 and so on."),
        choices=[("", _("Choose")), *((each, f"{each:,}") for each in DILUTION_SERIES if each <= 10**6)],
        coerce=int,
        initial=30,
        widget=forms.Select(attrs={"data-first-dilution": ""}),
    )
    flow_m3n_s = number(_("Gas flow at 0 °C (m³N/s)"), _("For an outlet's odor emission rate. It may be left empty."))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        columns = [_("Dilution %(number)s") % {"number": column + 1} for column in range(MOST_DILUTIONS)]
        rows = [[f"a{row}_{column}" for column in range(MOST_DILUTIONS)] for row in range(MOST_PANELISTS)]
        self.grid = Grid(PANELIST, columns, rows, SMALLEST_PANEL)
        self.add_grid(self.grid, answer_box)
        note = _("Fill each row from the left, up to that panelist's first miss.")
        self.parts = (Part(_("The panel's answers"), grid=self.grid, help=note),)

    def gather(self, values: dict[str, Any]) -> dict[str, Any]:
        answers = []
        for row, marks in enumerate(self.filled_rows(self.grid)):
            given = [ANSWERS[mark] for mark in marks if mark]
            if "" in marks[: max(len(given), 1)]:
                raise Refusal(f"a{row}_{marks.index('')}", both(NO_ANSWER))
            answers.append(given)
        series = [each for each in DILUTION_SERIES if each >= values["first_dilution"]]
        dilutions = series[: max([2, *map(len, answers)])]
        chosen = {name: values.get(name) for name in ("tested_on", "sample", "flow_m3n_s")}
        return chosen | {"dilutions": dilutions, "answers": answers}

    def box_for(self, path: str) -> str:
        cell = re.fullmatch(r"answers\.(\d+)(?:\.(\d+))?", path)
        return "a{}_{}".format(*cell.groups("0")) if cell else path

    def facts(self) -> list[Fact]:
        facts: list[Fact] = [
            (ODOR_INDEX, self.result["index"]),
            (_("Mean threshold"), quantity(self.result["threshold"])),
        ]
        if rate := self.result.get("emission_rate_m3n_min"):
            facts.append((_("Odor emission rate"), quantity(rate, "m³N/min", 6)))
        return facts
