from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.areas.forms.place import OutlineField, PlaceFields
from apps.core.forms import Form, ModelForm
from apps.core.models import User
from apps.facilities import services
from apps.facilities.duplicates import Pair, address_key, lookalikes, name_key
from apps.facilities.models import Facility, Operation, Operator

SMALL_HELP = _(
    "Before a recommendation or an order, the effect on a small operator's business must be weighed (Act 8(5))."
)
REPRESENTATIVE_HELP = _("Title and name, as a letter should address them.")
NEW_OPERATOR = {
    "operator_name": "name", "representative": "representative", "operator_address": "address", "phone": "phone",
    "is_small": "is_small",
}  # fmt: skip


class OperatorChoice(forms.ModelChoiceField[Operator]):
    def label_from_instance(self, operator: Operator) -> str:
        return f"{operator.name}（{operator.address}）" if operator.address else operator.name


class OperatorFields(Form):
    """One from the register, or a new one typed in."""

    operator = OperatorChoice(
        Operator.objects.all(),
        label=_("An operator already on record"),
        required=False,
        empty_label=_("None: enter a new one below"),
    )
    operator_name = forms.CharField(label=_("Operator's name"), max_length=200, required=False)
    representative = forms.CharField(
        label=_("Representative"), help_text=REPRESENTATIVE_HELP, max_length=200, required=False
    )
    operator_address = forms.CharField(
        label=_("Operator's address"),
        help_text=_("The head office, where letters are sent."),
        max_length=300,
        required=False,
    )
    phone = forms.CharField(label=_("Telephone"), max_length=40, required=False, widget=forms.TelInput)
    is_small = forms.BooleanField(label=_("Small operator"), help_text=SMALL_HELP, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.known = Operator.objects.visible_to(kwargs["user"])
        if not self.known.exists():
            del self.fields["operator"]

    def clean(self) -> dict[str, Any] | None:
        values = self.cleaned_data
        typed, name = any(values.get(field) for field in NEW_OPERATOR), values.get("operator_name")
        if typed and values.get("operator"):
            self.add_error("operator", _("Choose an operator on record or enter a new one, not both."))
        elif typed and not name:
            self.add_error("operator_name", _("Enter the operator's name."))
        elif name:
            address = address_key(values.get("operator_address", ""))
            namesakes = (known for known in self.known if name_key(known.name) == name_key(name))
            if any(address in ("", address_key(known.address)) for known in namesakes):
                message = _(
                    "An operator of this name is on record. Choose it above, or, if this is another, enter its own "
                    "address."
                )
                self.add_error("operator_name", message)
        return super().clean()

    def saved_operator(self, by: User) -> Operator | None:
        if not self.cleaned_data["operator_name"]:
            return self.cleaned_data.get("operator")
        fields = {field: self.cleaned_data[name] for name, field in NEW_OPERATOR.items()}
        return services.save_operator(Operator(), by=by, **fields)


class FacilityForm(ModelForm[Facility], PlaceFields):
    sections = [
        (_("Facility"), ["name", "industry", "jsic"]),
        (_("Place"), ["address", "lat", "lon"]),
        (_("Anything else"), ["notes"]),
    ]

    class Meta:
        model = Facility
        fields = ["name", "industry", "jsic", "address", "lat", "lon", "notes"]
        help_texts = {"jsic": _("The major group of the Japan Standard Industrial Classification.")}

    def clean(self) -> dict[str, Any] | None:
        self.find_place(self.instance.organisation)
        return super().clean()


class RegistrationForm(OperatorFields, FacilityForm):
    place_required = True
    sections = [
        *FacilityForm.sections[:2],
        (_("Operator"), ["operator", *NEW_OPERATOR, "since"]),
        FacilityForm.sections[2],
    ]

    since = forms.DateField(
        label=_("Operating this site since"),
        help_text=_(
            "The year of grace depends on it. Leave it empty if the operator was there before the area was regulated."
        ),
        required=False,
    )
    is_another = forms.BooleanField(label=_("This is a different facility: register it"), required=False)

    class Meta(FacilityForm.Meta):
        pass

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.lookalikes: list[Pair] = []

    def clean(self) -> dict[str, Any] | None:
        cleaned, values = super().clean(), self.cleaned_data
        if self.user and values.get("name"):
            typed = Facility(
                name=values["name"], address=values.get("address", ""), lat=values.get("lat"), lon=values.get("lon")
            )
            self.lookalikes = lookalikes(typed, self.user)
        if self.lookalikes and not values.get("is_another"):
            self.add_error("is_another", _("It may be on record already. Open the one listed, or tick this box."))
        if values.get("since") and not (values.get("operator") or values.get("operator_name")):
            self.add_error("since", _("Enter the operator too, or leave this empty."))
        return cleaned

    def visible_fields(self) -> list[forms.BoundField]:
        return [field for field in super().visible_fields() if field.name != "is_another" or self.lookalikes]

    def register(self, by: User) -> Facility:
        fields = {name: self.cleaned_data[name] for name in FacilityForm.Meta.fields}
        return services.register_facility(
            by=by, operator=self.saved_operator(by), since=self.cleaned_data["since"], **fields
        )


class OutlineForm(ModelForm[Facility]):
    outline = OutlineField(label=_("Site outline"), required=False)

    class Meta:
        model = Facility
        fields = ["outline"]


class OperatorForm(ModelForm[Operator]):
    class Meta:
        model = Operator
        fields = ["name", "representative", "address", "phone", "is_small"]
        help_texts = {"representative": REPRESENTATIVE_HELP, "is_small": SMALL_HELP}


class ChangeOfOperatorForm(OperatorFields):
    sections = [(_("Operator"), ["operator", *NEW_OPERATOR]), (_("Dates"), ["started_on", "ended_on", "note"])]

    started_on = forms.DateField(
        label=_("First day"),
        help_text=_("The operator before it ends on the day before. A site's first operator may leave this empty."),
        required=False,
    )
    note = forms.CharField(
        label=_("Note"), help_text=_("For example, a sale or a merger."), max_length=300, required=False
    )

    def clean(self) -> dict[str, Any] | None:
        cleaned = super().clean()
        if not self.errors and not self.cleaned_data.get("operator") and not self.cleaned_data["operator_name"]:
            self.add_error("operator_name", _("Enter the operator's name."))
        return cleaned


class EarlierOperatorForm(ChangeOfOperatorForm):
    started_on = forms.DateField(label=_("First day"), required=False)
    ended_on = forms.DateField(label=_("Last day"))


class OperationForm(ModelForm[Operation]):
    class Meta:
        model = Operation
        fields = ["operator", "started_on", "ended_on", "note"]
        field_classes = {"operator": OperatorChoice}
        help_texts = {
            "started_on": _("Empty means since before the records."),
            "ended_on": _("Leave it empty while the operator is still there. Enter it when the site closes."),
        }


class FacilityChoice(forms.ModelChoiceField[Facility]):
    def label_from_instance(self, facility: Facility) -> str:
        return f"{facility.name}（{facility.address or '—'}）"


class OtherFacilityForm(Form):
    other = FacilityChoice(Facility.objects.unmerged(), label=_("The other record of this site"))


class MergeForm(Form):
    keep = forms.TypedChoiceField(label=_("The record to keep"), coerce=int, widget=forms.RadioSelect)

    def __init__(self, *args: Any, pair: tuple[Facility, Facility], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        keep: Any = self.fields["keep"]
        keep.choices = [(each.pk, f"{letter}: {each.name}") for letter, each in zip("AB", pair, strict=True)]
