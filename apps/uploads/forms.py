from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from apps.cases.models import Case
from apps.cases.selectors import cases_about, open_case_about
from apps.core.forms import Form
from apps.core.lists import Filters
from apps.facilities.models import Facility
from apps.measurements.forms.measurer import MEASURER_SECTION, MeasurerFields
from apps.sheets.forms import TableFileField
from apps.uploads.models import Upload
from apps.uploads.planning import Plan, Status


class UploadForm(MeasurerFields, Form):
    """Asks for the facility and the case only where the page that led here did not say."""

    facility = forms.ModelChoiceField(Facility.objects.filter(merged_into=None), label=_("Facility"))
    case = forms.ModelChoiceField(Case.objects.none(), label=_("Case"), required=False, empty_label=_("No case"))
    file = TableFileField(
        label=_("The laboratory's sheet"),
        help_text=_(
            "Excel, OpenDocument or CSV, as the laboratory sent it. You check what was read before it is stored."
        ),
    )
    sections = [MEASURER_SECTION]

    def __init__(self, *args: Any, facility: Facility | None, case: Case | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.given = {"facility": facility, "case": case}
        if facility:
            del self.fields["facility"]
        if facility and not case and (cases := cases_about(facility).exclude(state=Case.State.MERGED)):
            self.fields["case"].queryset = cases  # type: ignore[attr-defined]
            self.fields["case"].initial = open_case_about(facility)
        else:
            del self.fields["case"]

    def subject(self) -> dict[str, Any]:
        return {name: self.cleaned_data.get(name, given) for name, given in self.given.items()}


class ConfirmForm(Form):
    """Holds only the questions that this sheet raises."""

    good_rows_only = forms.BooleanField(label=_("Store the good rows, and leave out the others"), required=False)
    correction_reason = forms.CharField(
        label=_("Why the stored results are corrected"),
        help_text=_("With a reason, the rows that differ become new versions. The old ones stay on record."),
        required=False,
        max_length=1000,
    )

    def __init__(self, *args: Any, plan: Plan, facility: Facility, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        counts = plan.counts
        self.names = {f"name_{number}": name for number, name in enumerate(plan.other_names)}
        for key, name in self.names.items():
            count = plan.other_names[name]
            question = ngettext(
                "The sheet says “%(name)s” on %(count)s result. Is that %(facility)s?",
                "The sheet says “%(name)s” on %(count)s results. Is that %(facility)s?",
                count,
            )
            self.fields[key] = forms.ChoiceField(
                label=question % {"name": name, "count": count, "facility": facility},
                choices=[("yes", _("Yes, it is this facility")), ("no", _("No: leave those rows out"))],
                widget=forms.RadioSelect,
                error_messages={"required": _("Say whether “%(name)s” is this facility.") % {"name": name}},
            )
        self.order_fields([*self.names, "correction_reason"])
        if not counts[Status.DIFFERS]:
            del self.fields["correction_reason"]
        if not plan.problems and not (counts[Status.DIFFERS] and counts[Status.NEW]):
            del self.fields["good_rows_only"]

    @property
    def changes(self) -> dict[str, Any]:
        answers = dict(self.cleaned_data)
        return {"names": {name: answers.pop(key) == "yes" for key, name in self.names.items()}, **answers}


class UndoForm(Form):
    reason = forms.CharField(label=_("Reason"), max_length=1000)


class UploadFilters(Filters):
    search_fields = ("search_text", "facility__search_text")

    class Meta:
        model = Upload
        fields = ["state", "facility"]
