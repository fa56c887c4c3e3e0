from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.core.forms.base import Form, ModelForm
from apps.core.models import ApiToken, User
from apps.core.roles import DUTIES_BY_KIND, Permission
from apps.core.services.tokens import USUAL_DAYS


def password_input(purpose: str) -> forms.PasswordInput:
    return forms.PasswordInput({"autocomplete": purpose})


class SignInForm(Form):
    email = forms.EmailField(label=_("Email address"), widget=forms.EmailInput({"autocomplete": "username"}))
    password = forms.CharField(label=_("Password"), strip=False, widget=password_input("current-password"))

    def authenticated_user(self) -> User | None:
        user = authenticate(username=self.cleaned_data["email"], password=self.cleaned_data["password"])
        if user is None:
            self.add_error(None, _("The email address or the password is wrong. Check both and try again."))
        return user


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


class ChangePasswordForm(NewPasswordForm):
    current = forms.CharField(label=_("Current password"), strip=False, widget=password_input("current-password"))
    field_order = ["current"]

    def clean_current(self) -> None:
        if not (self.user and self.user.check_password(self.cleaned_data["current"])):
            raise ValidationError(_("This is not your current password. Type it again."))


class MemberForm(ModelForm[User]):
    roles = forms.MultipleChoiceField(label=_("Roles"), widget=forms.CheckboxSelectMultiple)

    class Meta:
        model = User
        fields = ["name", "title", "email", "roles", "is_active"]
        help_texts = {"is_active": _("Turn this off when someone leaves. Their history stays.")}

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
