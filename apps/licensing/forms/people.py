from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form, ModelForm
from apps.core.forms.accounts import NewPasswordForm, password_input
from apps.licensing.forms.common import field_of
from apps.licensing.models import Certificate, Person

KANA_HELP = _("As on your bank account, so that your payment is found.")
PERSONAL = ["name", "kana", "born_on", "domicile", "postal_code", "address", "phone"]


class PersonForm(ModelForm[Person]):
    class Meta:
        model = Person
        fields = [*PERSONAL, "email", "language", "sentence_ended_on"]


class ProfileForm(ModelForm[Person]):
    class Meta:
        model = Person
        fields = [*PERSONAL, "language"]

    def __init__(self, *args: Any, editable: Sequence[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {name: field for name, field in self.fields.items() if name in editable or name == "seen"}
        self.fields["address"].required = True


class CertificateForm(ModelForm[Certificate]):
    class Meta:
        model = Certificate
        fields = ["kind", "held_on", "number"]


class EmailForm(Form):
    email = forms.EmailField(
        label=_("Email address"), max_length=254, widget=forms.EmailInput({"autocomplete": "username"})
    )


class PortalSignInForm(EmailForm):
    password = forms.CharField(label=_("Password"), strip=False, widget=password_input("current-password"))


class PasswordForm(NewPasswordForm):
    @property
    def changes(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name != "password_again"}


class InvitedForm(PasswordForm):
    born_on = field_of(Person, "born_on")
    field_order = ["born_on"]


class SignUpForm(PasswordForm):
    name = field_of(Person, "name", help_text=_("As in your family register or residence record."))
    kana = field_of(Person, "kana", help_text=KANA_HELP)
    born_on = field_of(Person, "born_on")
    domicile = field_of(Person, "domicile", required=False)
    postal_code = field_of(Person, "postal_code", required=False)
    address = field_of(Person, "address")
    phone = field_of(Person, "phone", required=False)
    field_order = PERSONAL
