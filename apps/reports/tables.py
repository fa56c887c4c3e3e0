"""The rows and columns of the two returns. Their keys are stored in closed years, so they never change."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from apps.cases.models import Case
from apps.complaints.models import Complaint
from apps.core.text import local
from apps.facilities.industries import GROUPS
from odorcalc.periods import PeriodUnit

Labels = Mapping[str, StrOrPromise]
TOTAL: Labels = {"all": pgettext_lazy("return", "Total")}


@dataclass(frozen=True)
class Table:
    key: str
    title: StrOrPromise
    rows: Labels
    columns: Labels = field(default_factory=lambda: {"all": pgettext_lazy("return", "Count")})
    note: StrOrPromise = ""

    def key_of(self, row: str, column: str = "all") -> str:
        return f"{self.key}.{row}.{column}"

    def cells(self) -> Iterator[tuple[str, str]]:
        """Each figure's key and its whole name."""
        for row, row_label in self.rows.items():
            for column, column_label in self.columns.items():
                parts = [self.title, row_label, *([column_label] if len(self.columns) > 1 else [])]
                yield self.key_of(row, column), " / ".join(map(str, parts))


@dataclass(frozen=True)
class Survey:
    title: StrOrPromise
    asked_by: StrOrPromise
    tables: list[Table]


SOURCES: Labels = {
    **{group: lazy(local, str)(name) for group, name in GROUPS.items()},
    Case.Source.BUSINESS.value: _("Business site, industry not known"),
    **{source.value: source.label for source in Case.Source if source != Case.Source.BUSINESS},
}
# The longest time of each, as a period of the Civil Code.
SPANS: dict[str, tuple[int, PeriodUnit]] = {
    "week": (1, "weeks"),
    "month": (1, "months"),
    "quarter": (3, "months"),
    "half": (6, "months"),
    "year": (1, "years"),
}
TIMES: Labels = {
    "week": _("Within a week"),
    "month": _("Over a week, within a month"),
    "quarter": _("Over a month, within 3 months"),
    "half": _("Over 3 months, within 6"),
    "year": _("Over 6 months, within a year"),
    "longer": _("Over a year"),
    "unknown": pgettext_lazy("return", "Not known"),
}
OUTCOMES: Labels = {
    **dict(Case.Outcome.choices),
    Complaint.Settlement.ANSWERED.value: Complaint.Settlement.ANSWERED.label,
    "unknown": TIMES["unknown"],
}

COMPLAINTS = Table(
    "sources",
    _("New complaints by source"),
    {**SOURCES, **TOTAL},
    {
        "inside": _("Inside a regulated area"),
        "outside": pgettext_lazy("return", "Outside"),
        "unknown": _("Place not known"),
        **TOTAL,
    },
    _("By where the source lay on the day of the complaint. Where the source has no place, by where it smelled."),
)
MEASURES = Table(
    "measures",
    _("Measures taken"),
    {
        "inspections": pgettext_lazy("return", "Inspections"),
        "reports_demanded": pgettext_lazy("return", "Reports demanded"),
        "measurements": pgettext_lazy("return", "Measurements"),
        "exceedances": _("Of those, over the standard"),
        "guidance": pgettext_lazy("return", "Guidance"),
        "recommendations": pgettext_lazy("return", "Recommendations"),
        "orders": pgettext_lazy("return", "Orders"),
        "emergency_orders": pgettext_lazy("return", "Emergency orders"),
    },
    note=_("One sample is one measurement. A voluntary visit is no inspection, and its advice is no guidance."),
)
INTAKE = Table(
    "intake",
    _("Complaints to deal with"),
    {
        "direct": _("New: received directly"),
        "transferred": _("New: from another office"),
        "carried": _("Carried over from earlier years"),
        **TOTAL,
    },
)
HANDLING = Table(
    "handling",
    _("What became of them"),
    {
        "settled": _("Settled by this office"),
        "transferred": _("Transferred to another office"),
        "carried": _("Carried over to the next year"),
        **TOTAL,
    },
    note=_("One that went to another local government is new there. The survey may ask you to leave it out."),
)
TIME_TAKEN = Table("time", _("Time taken to settle"), {**TIMES, **TOTAL})
ENDINGS = Table("outcomes", _("How they were settled"), {**OUTCOMES, **TOTAL})
LEFT_OUT = Table(
    "left_out",
    _("Received, and not counted as new"),
    {
        "further": _("Further complaints about an unsettled source"),
        "uncounted": _("Entered twice, or not about an odor"),
    },
)
SURVEYS = [
    Survey(_("Odor Control Law survey"), _("For the Ministry of the Environment"), [COMPLAINTS, MEASURES]),
    Survey(
        _("Pollution complaints survey"),
        _("For the Environmental Dispute Coordination Commission"),
        [INTAKE, HANDLING, LEFT_OUT, TIME_TAKEN, ENDINGS],
    ),
]
TABLES = [table for survey in SURVEYS for table in survey.tables]

# What is lacking, and its cure.
CURES: dict[str, tuple[StrOrPromise, StrOrPromise]] = {
    "case": (
        _("Complaints with no case yet"),
        _("Each counts as new and unsettled. Put it in its case, or finish it."),
    ),
    "source": (
        _("The kind of source is not known"),
        _("Enter it, if it was found. A closed case must be reopened for that."),
    ),
    "facility": (_("A business site with no facility"), _("Choose the facility, which gives the industry.")),
    "industry": (_("Facilities with no industry"), _("Enter the industry in the facility's record.")),
    "place": (_("No place on the map"), _("Put a pin on the facility, the case or the complaint.")),
    "notice": (
        _("No regulated area is on record for the day"),
        _("These count as outside. If a notice was in force then, enter it under regulated areas."),
    ),
    "ending": (
        _("Imported with no day of ending"),
        _("They count as settled in the year of receipt, in a time that is not known."),
    ),
    "verdict": (
        _("Samples with a result that is undecided or invalid"),
        _("Such a result does not count as over the standard. Open it to see what it needs."),
    ),
    "inspection": (_("Inspections with no record of how they went"), _("They count once that is recorded.")),
}
LACKS = Table("lacks", _("What the returns still lack"), {key: label for key, (label, _cure) in CURES.items()})


def names_of(*tables: Table) -> dict[str, str]:
    return {key: name for table in tables for key, name in table.cells()}
