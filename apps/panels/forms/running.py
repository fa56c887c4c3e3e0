from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.calculators.forms.base import Part
from apps.calculators.forms.olfactory import MOST_PANELISTS, AmbientOdorIndexForm, ThresholdOdorIndexForm
from apps.core.forms import Form, WholeNumberField
from apps.core.text import display
from apps.measurements.forms.measurer import MEASURER_FIELDS, MeasurerFields
from apps.panels.dosing import first_dilutions
from apps.panels.models import Panelist, PanelTest
from odorcalc.olfactory.method import SMALLEST_PANEL

MEASURER = _("Who runs the test"), MEASURER_FIELDS
USUAL_FIRST_DILUTION = {"ambient": 10, "outlet": 100, "water": 30}


class PanelistsField(forms.ModelMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, panelist: Any) -> str:
        if not panelist.is_screened:
            return _("%(name)s (screening is needed)") % {"name": panelist.name}
        return _("%(name)s (valid until %(day)s)") % {"name": panelist.name, "day": display(panelist.valid_until)}


def dilution_choices(method: str) -> list[tuple[int, str]]:
    return [(dilution, f"{dilution:,}") for dilution in first_dilutions(method)]


class StartForm(MeasurerFields, Form):
    sections = (MEASURER,)

    tested_on = forms.DateField(
        label=_("Day of the test"), help_text=_("The day of sampling, or the next."), initial=timezone.localdate
    )
    first_dilution = forms.TypedChoiceField(label=_("First dilution"), coerce=int)
    panelists = PanelistsField(
        Panelist.objects.filter(is_active=True).prefetch_related("screenings"),
        label=_("The panel"),
        help_text=_("Choose six or more."),
    )

    def __init__(self, *args: Any, method: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        box: Any = self.fields["first_dilution"]
        box.choices, box.initial = dilution_choices(method), USUAL_FIRST_DILUTION[method]
        box.help_text = (
            _("Usually 10. Start higher only if the odor is plainly strong.")
            if method == PanelTest.Method.AMBIENT
            else _("One at which every panelist can tell the odor, without it being strong enough to tire the nose.")
        )


class PaperFields(MeasurerFields):
    panelists = PanelistsField(
        Panelist.objects.prefetch_related("screenings"),
        label=_("The panel"),
        help_text=_("One for each row of answers. Their ages and screenings are checked as of the day of the test."),
    )


WHO_TESTED = (Part(_("Who answered"), ("panelists",)), Part(*MEASURER))


class AmbientPaperForm(PaperFields, AmbientOdorIndexForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.parts = (*self.parts, *WHO_TESTED)


class ThresholdPaperForm(PaperFields, ThresholdOdorIndexForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.parts = (*self.parts, *WHO_TESTED)
        # The sample's own record says both.
        self.fields["sample"].disabled = True
        del self.fields["flow_m3n_s"]


class AnswersForm(forms.Form):
    """A bag for any of the seats that have not answered."""

    set_number = forms.IntegerField(min_value=1, max_value=1000)

    def __init__(self, *args: Any, seats: int, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.seats = range(1, seats + 1)
        for seat in self.seats:
            self.fields[f"seat_{seat}"] = forms.IntegerField(min_value=0, max_value=3, required=False)

    @property
    def chosen(self) -> dict[int, int]:
        return {seat: bag for seat in self.seats if (bag := self.cleaned_data[f"seat_{seat}"]) is not None}


class StopForm(Form):
    reason = forms.CharField(label=_("Why the test is stopped"), max_length=1000, widget=forms.Textarea)


class SheetsForm(Form):
    method = forms.ChoiceField(label=_("Method"), choices=PanelTest.Method, initial="ambient", widget=forms.RadioSelect)
    first_dilution = forms.TypedChoiceField(
        label=_("First dilution"), choices=dilution_choices(PanelTest.Method.OUTLET), coerce=int, initial=10
    )
    size = WholeNumberField(
        label=_("Number of panelists"), min_value=SMALLEST_PANEL, max_value=MOST_PANELISTS, initial=SMALLEST_PANEL
    )

    def clean(self) -> None:
        if not self.errors and self.cleaned_data["first_dilution"] not in first_dilutions(self.cleaned_data["method"]):
            self.add_error("first_dilution", _("Ambient air is tested from a dilution of 10 or more."))
