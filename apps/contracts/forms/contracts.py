from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.contracts import selectors
from apps.contracts.forms.fields import PaperFileField, judge_field, officers, yen_field
from apps.contracts.models import Budget, Contract, Contractor, Line, Paper, Work
from apps.contracts.services.contracts import MOST_LINES
from apps.contracts.services.orders import MOST_QUANTITY
from apps.core.forms import ChangeForm, Form, ModelForm, WholeNumberField, not_in_future
from apps.core.forms.base import Conventions
from apps.core.models import User
from apps.core.text import yen

PARTS = ("description", "work", "quantity", "unit_yen")
SPARE_ROWS = 4
LUMP_SUM = _("Lump sum before tax (yen)")


class LineRows(Conventions):
    """A row of fields for each line of a contract, and some to spare. An empty row is no line."""

    def add_rows(self, lines: Sequence[Line]) -> None:
        last = max((line.number for line in lines), default=0)
        spare = range(last + 1, last + 1 + min(SPARE_ROWS, MOST_LINES - len(lines)))
        self.numbers = [*(line.number for line in lines), *spare]
        works = [("", "---------"), *Work.choices, ("other", _("Another cost, such as travel"))]
        for number in self.numbers:
            row = {
                "description": forms.CharField(label=_("Name of the line"), max_length=100),
                "work": forms.ChoiceField(label=_("What is measured"), choices=works),
                "quantity": WholeNumberField(label=_("Quantity"), min_value=1, max_value=MOST_QUANTITY),
                "unit_yen": yen_field(label=_("Unit price before tax (yen)")),
            }
            for part, field in row.items():
                field.required, field.widget.attrs["aria-label"] = False, f"{field.label} {number}"
                self.fields[f"{part}_{number}"] = field
        self.drawn_apart = [f"{part}_{number}" for number in self.numbers for part in PARTS]
        for line in lines:
            self.initial.update({f"{part}_{line.number}": getattr(line, part) for part in PARTS})
            self.initial[f"work_{line.number}"] = line.work or "other"

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{part}_{number}"] for part in PARTS] for number in self.numbers]

    def clean(self) -> None:
        super().clean()
        self.lines = []
        for number in self.numbers:
            row = {part: self.cleaned_data.get(f"{part}_{number}") for part in PARTS}
            if not any(row.values()):
                continue
            for part in PARTS[:3]:
                if not row[part] and not self.has_error(f"{part}_{number}"):
                    self.add_error(f"{part}_{number}", _("Fill this in, or empty the whole line."))
            self.lines.append(Line(number, **row | {"work": "" if row["work"] == "other" else row["work"]}))  # type: ignore[arg-type]

    @property
    def changes(self) -> dict[str, Any]:
        own = {name: value for name, value in super().changes.items() if name not in self.drawn_apart}
        return own | {"lines": self.lines}


class ContractForm(LineRows, ModelForm[Contract]):
    net_yen = yen_field(label=LUMP_SUM, required=False, help_text=_("At unit prices, the lines give the amount."))

    class Meta:
        model = Contract
        fields = [
            *("title", "contractor", "officer", "first_day", "last_day"),
            *("reason_for_choice", "special_terms", "pricing"),
        ]
        widgets = {"pricing": forms.RadioSelect({"class": "inline"})}

    def __init__(self, *args: Any, lines: Sequence[Line], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["officer"].queryset = officers(self.user)  # type: ignore[attr-defined]
        if self.instance.pk and self.instance.is_lump_sum:
            self.initial["net_yen"] = self.instance.net_yen
        self.add_rows(lines)


class AmendmentForm(LineRows, Form):
    body = forms.CharField(label=_("Why it is amended"), max_length=4000, widget=forms.Textarea)
    last_day = forms.DateField(label=_("Last day of the contract"))
    net_yen = yen_field(label=LUMP_SUM)

    def __init__(self, *args: Any, contract: Contract, **kwargs: Any) -> None:
        super().__init__(*args, initial={"last_day": contract.last_day, "net_yen": contract.net_yen}, **kwargs)
        if not contract.is_lump_sum:
            del self.fields["net_yen"]
        self.add_rows(contract.lines)


class QuotationForm(Form):
    contractor = forms.ModelChoiceField(
        Contractor.objects.all(),
        label=_("Contractor"),
        help_text=_("A second quotation from the same contractor takes the place of its first."),
    )
    quoted_on = forms.DateField(label=_("Day of the quotation"), initial=timezone.localdate, validators=[not_in_future])
    net_yen = yen_field(label=_("Amount before tax (yen)"))
    file = PaperFileField(label=_("The quotation"))


class RecordsForm(ChangeForm):
    officer = forms.ModelChoiceField(User.objects.none(), label=_("Officer in charge"))
    file = PaperFileField(label=_("Signed contract"), help_text=_("A scan of the copy that both sides signed."))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["officer"].queryset = officers(self.user)  # type: ignore[attr-defined]


class DemandForm(Form):
    body = forms.CharField(
        label=_("What to report"),
        help_text=_("Write nothing about who complained."),
        max_length=4000,
        widget=forms.Textarea,
    )
    due_on = forms.DateField(label=_("Answer by"))


class AnswerForm(Form):
    answer = forms.CharField(
        label=_("The contractor's answer"), max_length=10_000, widget=forms.Textarea, required=False
    )
    file = PaperFileField(label=_("File"))


class ReceivedAnswerForm(AnswerForm):
    answered_on = forms.DateField(label=_("Day of the answer"), initial=timezone.localdate, validators=[not_in_future])


class CancellationForm(Form):
    ground = forms.ChoiceField(label=_("Ground for cancelling"), choices=Paper.Ground, widget=forms.RadioSelect)
    body = forms.CharField(
        label=_("The facts"),
        help_text=_("Printed in the notice, and in any report to the Minister."),
        max_length=4000,
        widget=forms.Textarea,
    )

    def __init__(self, *args: Any, contract: Contract, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if contract.needs_statutory_clauses and contract.contractor.judges:
            self.fields["judge"] = judge_field(contract.contractor, label=_("The judge concerned"), required=False)


class OrdersField(forms.ModelMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, order: Any) -> str:
        amount = "" if order.contract.is_lump_sum else yen(order.price.total)
        return f"{order.number} {order.facility} {amount}"


class InvoiceForm(Form):
    number = forms.CharField(label=_("Invoice number"), max_length=50)
    received_on = forms.DateField(
        label=_("Day the invoice came"), initial=timezone.localdate, validators=[not_in_future]
    )
    total_yen = yen_field(label=_("Amount billed (yen, with tax)"))

    def __init__(self, *args: Any, contract: Contract, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        billable = selectors.billable_orders(contract)
        self.fields["orders"] = OrdersField(
            billable, label=_("The orders that it bills"), initial=billable, required=not contract.is_lump_sum
        )
        self.order_fields(["orders"])


class PaymentForm(Form):
    paid_on = forms.DateField(label=_("Day of payment"), initial=timezone.localdate, validators=[not_in_future])


class BudgetForm(ChangeForm):
    total_yen = yen_field(label=Budget._meta.get_field("total_yen").verbose_name)
