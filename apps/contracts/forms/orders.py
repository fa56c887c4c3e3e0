from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.contracts.forms.fields import PaperFileField, judge_field
from apps.contracts.models import Contract, Line, MonitoringPoint, Work, WorkOrder
from apps.contracts.qualifying import qualified_judges
from apps.contracts.services.orders import MOST_QUANTITY
from apps.core.forms import ChangeForm, Form, ModelForm, WholeNumberField
from apps.core.text import yen
from apps.facilities.models import Facility
from apps.measurements.wording import kind_choices
from apps.panels.forms.running import StartForm
from apps.panels.models import PanelTest
from apps.sheets.forms import TableFileField


class NeedForm(Form):
    """What is to be measured, and when. The contractors on offer follow from it."""

    work = forms.ChoiceField(label=_("What is measured"), choices=Work, widget=forms.RadioSelect({"class": "inline"}))
    kinds = forms.MultipleChoiceField(
        label=_("Kind of sample"), choices=kind_choices, widget=forms.CheckboxSelectMultiple({"class": "inline"})
    )
    planned_on = forms.DateField(label=_("Day of sampling"))

    def __init__(self, *args: Any, point: MonitoringPoint | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["work"].disabled = self.fields["kinds"].disabled = point is not None

    def clean_planned_on(self) -> date:
        if (day := self.cleaned_data["planned_on"]) < timezone.localdate():
            raise forms.ValidationError(_("This day has passed. Choose today or a later day."))
        return day


class QuantitiesForm(Form):
    def add_quantities(self, lines: Sequence[Line], initial: dict[int, int]) -> None:
        self.numbers = {f"quantity_{line.number}": line.number for line in lines}
        for line in lines:
            self.fields[f"quantity_{line.number}"] = WholeNumberField(
                label=line.description,
                help_text=""
                if line.unit_yen is None
                else _("%(price)s each, before tax") % {"price": yen(line.unit_yen)},
                min_value=0,
                max_value=MOST_QUANTITY,
                required=False,
                initial=initial.get(line.number),
            )

    @property
    def changes(self) -> dict[str, Any]:
        given = super().changes
        return {"quantities": {number: given.pop(name) or 0 for name, number in self.numbers.items()}, **given}


class OrderForm(QuantitiesForm):
    due_on = forms.DateField(label=_("Results due by"))
    instructions = WorkOrder._meta.get_field("instructions").formfield()

    def __init__(self, *args: Any, contract: Contract, work: str, planned_on: date, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        lines = [line for line in contract.lines if line.work in (work, "")]
        self.add_quantities(lines, {line.number: 1 for line in [each for each in lines if each.work][:1]})
        self.sections = [(_("Quantity"), list(self.numbers))]
        if work == Work.ODOR_INDEX and (judges := qualified_judges(contract.contractor, planned_on)):
            self.fields["judge"] = judge_field(
                contract.contractor, judges=judges, initial=judges[0].pk, help_text=_("Those licensed on that day.")
            )


class OrderJudgeForm(Form):
    def __init__(self, *args: Any, order: WorkOrder, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if order.needs_judge:
            self.fields["judge"] = judge_field(order.contract.contractor, initial=order.judge_id)


class ScheduleForm(OrderJudgeForm, ChangeForm):
    planned_on = forms.DateField(label=_("Day of sampling"))
    planned_time = forms.TimeField(label=_("Time of sampling"), required=False)
    due_on = forms.DateField(label=_("Results due by"))

    def __init__(self, *args: Any, order: WorkOrder, **kwargs: Any) -> None:
        initial = {name: getattr(order, name) for name in ("planned_on", "planned_time", "due_on")}
        super().__init__(*args, order=order, initial=initial, **kwargs)
        self.fields["due_on"].disabled = not self.user or self.user.organisation_id != order.organisation_id


class DeliveryForm(OrderJudgeForm):
    file = TableFileField(
        label=_("The sheet of results"),
        help_text=_("Excel, OpenDocument or CSV. You check what was read before it is delivered."),
    )
    certificate = PaperFileField(label=_("The laboratory's certificate"), help_text=_("Such as a PDF of the report."))


class AcceptForm(QuantitiesForm):
    def __init__(self, *args: Any, order: WorkOrder, is_qualified: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offered = {line.number: line for line in (*order.contract.lines, *order.lines) if line.work in (order.work, "")}
        self.add_quantities(list(offered.values()), {line.number: line.quantity for line in order.lines})
        if not is_qualified:
            self.fields["despite_qualification"] = forms.BooleanField(
                label=_("Accept them, although they will ground no recommendation"), required=False
            )


class ReasonForm(Form):
    reason = forms.CharField(
        label=_("Reason"), help_text=_("The contractor reads this."), max_length=1000, widget=forms.Textarea
    )


class OrderTestForm(StartForm):
    """The staff's form for starting a test, with the sample that a contractor has no record of."""

    point_name = forms.CharField(label=_("Sampling point"), max_length=200)
    sampled_at = forms.DateTimeField(label=_("Sampled at"), initial=timezone.now)
    duration_s = WholeNumberField(label=_("Sampling time (seconds)"), min_value=1, max_value=86_400, required=False)
    OWN_FIELDS = ("point_name", "sampled_at", "duration_s", "tested_on", "first_dilution", "panelists")

    def __init__(self, *args: Any, order: WorkOrder, kind: str, **kwargs: Any) -> None:
        super().__init__(*args, method=PanelTest.METHOD_FOR_KIND[kind], **kwargs)
        self.fields = {name: self.fields[name] for name in self.OWN_FIELDS}
        if order.needs_judge:
            self.fields["judge"] = judge_field(order.contract.contractor, initial=order.judge_id)


class PointForm(ModelForm[MonitoringPoint]):
    class Meta:
        model = MonitoringPoint
        fields = ["facility", "name", "work", "times_a_year", "first_day", "last_day"]
        widgets = {"work": forms.RadioSelect}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        box: Any = self.fields["facility"]
        standing = Facility.objects.filter(merged_into=None) | Facility.objects.filter(pk=self.instance.facility_id)
        box.queryset = box.queryset.filter(pk__in=standing)


class SettleForm(Form):
    settlement = forms.CharField(label=_("What was done about it"), max_length=500, widget=forms.Textarea)
