from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form, ModelForm, YenField
from apps.core.forms.fields import NumberInput
from apps.licensing.forms.common import field_of, past_day
from apps.licensing.models import Bill, FeeRate, LedgerEntry, Office
from apps.licensing.models.fees import MOST_YEN
from apps.licensing.models.people import ANY_DAY
from apps.licensing.selectors.authority import TREASURY


def yen_field() -> YenField:
    return YenField(label=_("Amount (yen)"), min_value=1, max_value=MOST_YEN)


class SettingsForm(ModelForm[Office]):
    class Meta:
        model = Office
        fields = ["minister", "pay_to", "portal_is_open", "last_reminder_days"]


class RateForm(Form):
    kind = field_of(FeeRate, "kind")
    yen = yen_field()
    first_day = field_of(FeeRate, "first_day")


class MoneyForm(Form):
    yen = yen_field()
    on = past_day(_("Date"))
    method = field_of(LedgerEntry, "method", widget=forms.RadioSelect, choices=LedgerEntry.Method.choices)
    remark = field_of(LedgerEntry, "remark", required=False)

    def __init__(self, *args: Any, bill: Bill, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if bill.payee != TREASURY:
            method: Any = self.fields["method"]
            method.choices = [each for each in method.choices if each[0] != LedgerEntry.Method.STAMPS]


class MatchForm(Form):
    reference = forms.CharField(label=_("Payment reference"), max_length=12, widget=NumberInput)
    yen = yen_field()


class PeriodForm(Form):
    day = forms.DateField(label=_("Date"), required=False, validators=ANY_DAY)
    year = YenField(label=_("Fiscal year"), min_value=1990, max_value=2999, required=False)
