from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.core.forms.accounts import NewPasswordForm
from apps.core.forms.base import ModelForm
from apps.core.models import ClosedDay, Mayor, Organisation, User

CONTACT = ["office", "address", "phone", "email"]


class OrganisationForm(ModelForm[Organisation]):
    class Meta:
        model = Organisation
        fields = [
            *("name", "code", "prefecture", *CONTACT),
            *("document_number_pattern", "first_response_days", "closes_at_year_end"),
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        has_prefecture = Organisation.objects.filter(kind=Organisation.Kind.PREFECTURE).exists()
        if self.instance.kind != Organisation.Kind.MUNICIPALITY or not has_prefecture:
            del self.fields["prefecture"]
        if not self.instance.is_local_government:
            del self.fields["first_response_days"]
            self.fields["code"].help_text = _("Letters, digits and hyphens, for the addresses of public pages.")


class SignInRulesForm(ModelForm[Organisation]):
    class Meta:
        model = Organisation
        fields = ["requires_second_factor", "idle_minutes"]


class NewOrganisationForm(ModelForm[Organisation]):
    mayor = forms.CharField(
        label=_("Name of the mayor or governor"),
        help_text=_("For a municipality or a prefecture. Letters go out in this name."),
        max_length=100,
        required=False,
    )
    admin_name = forms.CharField(label=_("Administrator's name"), max_length=100)
    admin_email = forms.EmailField(label=_("Administrator's email address"), max_length=254)

    sections = [
        (_("Organisation"), ["kind", "name", "code"]),
        (_("What letters say"), ["mayor", "office", "address", "phone", "document_number_pattern"]),
        (_("Its first account"), ["admin_name", "admin_email", "password", "password_again", "also_officer"]),
    ]

    class Meta:
        model = Organisation
        fields = ["kind", "name", "code", "office", "address", "phone", "document_number_pattern"]
        widgets = {"kind": forms.RadioSelect({"class": "inline"})}
        help_texts = {"name": _("In Japanese, as it is printed on letters.")}

    def clean_admin_email(self) -> str:
        email = self.cleaned_data["admin_email"]
        if User.objects.filter(email__iexact=email).exists():
            raise ValidationError(_("Someone already signs in with this address. Use another."))
        return email


class FirstRunForm(NewOrganisationForm, NewPasswordForm):
    also_officer = forms.BooleanField(
        label=_("I will also do the daily work, as an officer"), required=False, initial=True
    )

    @property
    def changes(self) -> dict[str, Any]:
        return {name: value for name, value in super().changes.items() if name != "password_again"}


class MayorForm(ModelForm[Mayor]):
    class Meta:
        model = Mayor
        fields = ["name", "first_day", "last_day", "acting_title"]


class ClosedDayForm(ModelForm[ClosedDay]):
    class Meta:
        model = ClosedDay
        fields = ["day", "name"]
