from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.contracts.forms.fields import PaperFileField
from apps.contracts.models import Contractor, Credential
from apps.core.forms import ChangeForm, ModelForm
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.licensing.selectors.standing import has_register


class ContractorForm(ModelForm[Contractor]):
    class Meta:
        model = Contractor
        fields = ["kind", "name", "representative", "address", "phone", "email"]
        widgets = {"kind": forms.RadioSelect}
        help_texts = {"kind": _("A business that is registered and also has judges is a registered business.")}


class CredentialForm(ModelForm[Credential]):
    """For a licence or for a registration. Where there is a register, a licence's days come from it."""

    file = PaperFileField(label=_("Copy of the certificate"))
    sections = [(_("If it has ended early"), ["ended_on", "was_revoked"])]

    class Meta:
        model = Credential
        fields = ["kind", "judge", "number", "valid_from", "valid_until", "file", "ended_on", "was_revoked"]

    def __init__(self, *args: Any, is_licence: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        unasked = [] if self.instance.pk else ["ended_on", "was_revoked"]
        if is_licence:
            self.instance.kind = Credential.Kind.LICENCE
            self.fields["judge"].required, self.fields["number"].label = True, _("Licence number")
            unasked += ["kind", *(["valid_from", "valid_until", "file", "was_revoked"] if has_register() else [])]
            self.fields["valid_until"].required = True
            self.fields["file"].required = not self.instance.copy_id
        else:
            fields = [choice for choice in Credential.Kind.choices if choice[0] != Credential.Kind.LICENCE]
            self.fields["kind"] = forms.ChoiceField(
                label=_("Kind of qualification"),
                choices=fields,
                widget=forms.RadioSelect,
                disabled=bool(self.instance.pk),
            )
            self.fields["valid_until"].help_text = _("Leave it empty if the registration has no end.")
            unasked.append("judge")
        self.fields["valid_from"].required = True
        for name in unasked:
            self.fields.pop(name, None)

    @property
    def changes(self) -> dict[str, Any]:
        return {"kind": self.instance.kind} | super().changes


class SignInForm(ChangeForm):
    laboratory = forms.ModelChoiceField(
        Organisation.objects.filter(kind=Organisation.Kind.LABORATORY),
        label=_("A laboratory in this installation"),
        help_text=_("Its staff will see this contractor's orders, and nothing else of yours."),
        required=False,
        empty_label=_("No sign-in"),
    )
    name = forms.CharField(label=_("Full name"), max_length=100, required=False)
    email = forms.EmailField(label=_("Email address"), max_length=254, required=False)
    sections = [(_("Or invite its first user"), ["name", "email"])]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.initial["laboratory"] or not (self.user and self.user.can(Permission.ADD_ORGANISATIONS)):
            del self.fields["name"], self.fields["email"]

    def clean_email(self) -> str:
        email = self.cleaned_data["email"]
        if email and User.objects.filter(email__iexact=email).exists():
            raise ValidationError(_("Someone already signs in with this address. Use another."))
        return email

    def clean(self) -> None:
        name, email = self.cleaned_data.get("name"), self.cleaned_data.get("email")
        if not self.errors and (bool(name) != bool(email) or (email and self.cleaned_data["laboratory"])):
            self.add_error(None, _("Either choose a laboratory, or give both a name and an email address."))
