from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from apps.core.forms.base import Form, ModelForm
from apps.core.models import ApiToken, User
from apps.core.roles import DUTIES_BY_KIND, Permission
from apps.core.services import signing_in
from apps.core.services.tokens import USUAL_DAYS


def password_input(purpose: str) -> forms.PasswordInput:
    return forms.PasswordInput({"autocomplete": purpose})


class SignInForm(Form):
    email = forms.EmailField(label=_("Email address"), widget=forms.EmailInput({"autocomplete": "username"}))
    password = forms.CharField(label=_("Password"), strip=False, widget=password_input("current-password"))


class FirstCodeForm(Form):
    code = forms.CharField(
        label=_("Code from the app"),
        max_length=40,
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric", "class": "number"}),
    )


class ProofForm(Form):
    """Checks a secret while it validates, so that a wrong try is counted though nothing is saved."""

    def __init__(self, *args: Any, sent_in: HttpRequest, person: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.request, self.person = sent_in, person


class CodeForm(ProofForm):
    code = forms.CharField(
        label=_("Code from the app"),
        help_text=_("Its six digits. If you do not have the device, type a recovery code."),
        max_length=40,
        widget=forms.TextInput({"autocomplete": "one-time-code", "autocapitalize": "none", "autofocus": True}),
    )

    def clean_code(self) -> None:
        signing_in.confirm_code(self.request, self.person, self.cleaned_data["code"])


class NewPasswordForm(Form):
    password = forms.CharField(
        label=_("New password"),
        help_text=_("At least 10 characters. A few unrelated words make a good one."),
        strip=False,
        validators=[validate_password],
        widget=password_input("new-password"),
    )
    password_again = forms.CharField(label=_("Repeat the password"), strip=False, widget=password_input("new-password"))

    def clean_password_again(self) -> str:
        again = self.cleaned_data["password_again"]
        if self.cleaned_data.get("password", again) != again:
            raise ValidationError(_("The two passwords differ. Type both again."))
        return again


class ChangePasswordForm(ProofForm, NewPasswordForm):
    current = forms.CharField(label=_("Current password"), strip=False, widget=password_input("current-password"))
    field_order = ["current"]

    def clean_current(self) -> None:
        signing_in.confirm_password(self.request, self.person, self.cleaned_data["current"])


class MemberForm(ModelForm[User]):
    roles = forms.MultipleChoiceField(label=_("Roles"), widget=forms.CheckboxSelectMultiple)

    class Meta:
        model = User
        fields = ["name", "title", "email", "roles", "is_active"]
        help_texts = {
            "is_active": _(
                "Turn this off when someone leaves. Their sessions, tokens and feeds end. Their history stays."
            )
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        duties = DUTIES_BY_KIND[self.user.organisation.kind] if self.user else {}
        roles: Any = self.fields["roles"]
        roles.choices = [(role.value, f"{role.label}: {duty}") for role, duty in duties.items()]
        if not self.instance.pk:
            del self.fields["is_active"]


class TokenForm(Form):
    name = forms.CharField(label=_("What it is for"), max_length=100)
    scopes = forms.MultipleChoiceField(
        label=_("What it may do"),
        help_text=_("Give it only what the program needs. It can never do more than your roles allow."),
        choices=ApiToken.Scope.choices,
        initial=[ApiToken.Scope.READ],
        widget=forms.CheckboxSelectMultiple,
    )
    days = forms.IntegerField(
        label=_("Days until it expires"), help_text=_("At most 400."), min_value=1, max_value=400, initial=USUAL_DAYS
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.user and not self.user.can(Permission.SEE_COMPLAINANTS):
            scopes: Any = self.fields["scopes"]
            scopes.choices = [choice for choice in scopes.choices if choice[0] != ApiToken.Scope.COMPLAINANTS]
