"""Choosing a complaint's case."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.cases.models import Case
from apps.cases.selectors import open_case_about, open_cases_near
from apps.complaints.grid import Point
from apps.complaints.models import Complaint
from apps.complaints.selectors import complaints_of
from apps.core.forms import Form, ModelForm
from apps.core.models import User
from apps.core.text import display
from apps.facilities.models import Facility

NEW, ANSWERED = "new", "answered"
MOST_NEARBY = 6


def facility_field() -> forms.ModelChoiceField[Facility]:
    return forms.ModelChoiceField(
        Facility.objects.unmerged(), label=_("Facility"), required=False, empty_label=_("None, or not known")
    )


def lenient(form: forms.BaseForm, name: str) -> Any:
    """A field's value while the form is still being typed."""
    try:
        return form.fields[name].clean(form[name].value())
    except ValidationError:
        return None


@dataclass(frozen=True)
class Option:
    value: str
    label: StrOrPromise
    detail: str = ""


def case_option(case: Case, metres: int | None = None) -> Option:
    distance = "" if metres is None else _("about %(metres)s m away") % {"metres": round(metres, -1)}
    facts = (distance, case.get_source_kind_display(), display(case.assignee))
    return Option(str(case.pk), _("Add it to case %(case)s") % {"case": case}, " · ".join(filter(None, facts)))


def filing_options(user: User, point: Point | None, facility: Facility | None, chosen: Case | None) -> list[Option]:
    """The first is what happens when nothing is chosen."""
    if facility:
        if case := open_case_about(facility):
            options = [Option("", case_option(case).label, str(_("It is open, and about this facility.")))]
        else:
            options = [Option("", _("Open a case about %(facility)s") % {"facility": facility})]
        return options + ([case_option(chosen)] if chosen and chosen != case else [])
    near = open_cases_near(user, point)[:MOST_NEARBY] if point else []
    options = [case_option(case, metres) for case, metres in near]
    if chosen and chosen not in dict(near):
        options.insert(0, case_option(chosen))
    return [Option("", _("Decide later")), *options, Option(NEW, _("Open a new case"))]


class FilingFields(forms.Form):
    """`filing` is a case's id, "new", "answered", or empty to follow the facility."""

    user: User | None
    facility = facility_field()
    filing = forms.CharField(label=_("Case"), required=False)

    def chosen_case(self) -> Case | None:
        chooser = forms.ModelChoiceField(Case.objects.visible_to(self.user))  # type: ignore[arg-type]
        try:
            return chooser.clean(self["filing"].value()).current
        except ValidationError:
            return None

    def clean_filing(self) -> str:
        if self.cleaned_data["filing"] not in {"", NEW, ANSWERED} and self.chosen_case() is None:
            raise ValidationError(_("Choose one of the cases listed."))
        return self.cleaned_data["filing"]

    def destination(self) -> dict[str, Any]:
        facility = self.cleaned_data["facility"]
        return {"case": self.chosen_case(), "facility": facility, "new_case": self.cleaned_data["filing"] == NEW}


class FileForm(Form, FilingFields):
    source_kind = forms.ChoiceField(
        label=_("Kind of source"), choices=Case.Source, required=False, help_text=_("For a new case.")
    )
    other_case = forms.ModelChoiceField(
        Case.objects.open(), label=_("Or any other open case"), required=False, empty_label="—"
    )

    def __init__(self, *args: Any, complaint: Complaint, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.complaint = complaint
        self.initial.setdefault("source_kind", complaint.source_kind)

    def options(self) -> list[Option]:
        facility = lenient(self, "facility")
        found = filing_options(self.user, self.complaint.point, facility, self.chosen_case())  # type: ignore[arg-type]
        present = self.complaint.current_case
        return [
            option for option in found if (option.value or facility) and option.value != str(present and present.pk)
        ]

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if not self.errors and not (values["filing"] or values["facility"] or values["other_case"]):
            self.add_error("filing", _("Choose a case or a facility, or open a new case."))
        if values.get("filing") and values.get("other_case"):
            self.add_error("other_case", _("Two cases are chosen. Clear this one, or reload the page to start again."))
        return values

    def destination(self) -> dict[str, Any]:
        chosen = super().destination() | {"source_kind": self.cleaned_data["source_kind"]}
        return chosen | {"case": self.cleaned_data["other_case"] or chosen["case"]}


class SettleForm(ModelForm[Complaint]):
    settlement = forms.ChoiceField(
        label=_("Why it needs no case"),
        choices=[each for each in Complaint.Settlement.choices if each[0] != Complaint.Settlement.EARLIER],
        widget=forms.RadioSelect,
    )

    class Meta:
        model = Complaint
        fields = ["settlement", "resident_message"]
        help_texts = {
            "resident_message": _(
                "Shown on their private page, and mailed if they gave an address. "
                "No mail goes for one entered twice, or for what is no complaint."
            )
        }


class ComplaintsField(forms.ModelMultipleChoiceField[Complaint]):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, obj: Complaint) -> str:
        return " · ".join(filter(None, (obj.number, display(obj.received_at), obj.get_smell_display(), obj.district)))


class SplitForm(Form):
    complaints = ComplaintsField(
        Complaint.objects.none(),
        label=_("Complaints about the second source"),
        required=False,
        help_text=_("They move to the new case. Visits, measurements and letters stay."),
    )
    source_kind = forms.ChoiceField(label=_("Kind of source"), choices=Case.Source, initial=Case.Source.UNKNOWN)
    facility = facility_field()
    title = forms.CharField(
        label=_("Title of the case"), max_length=200, required=False, help_text=Case._meta.get_field("title").help_text
    )
    sections = [(_("The second source"), ["source_kind", "facility", "title"])]

    def __init__(self, *args: Any, case: Case, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["complaints"].queryset = complaints_of(case)  # type: ignore[attr-defined]
