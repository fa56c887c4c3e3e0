"""Local rules, requests under Act 9, address files, and the question of what applies at a place."""

from datetime import date
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.forms.designations import AnswerForm
from apps.areas.forms.place import PlaceFields
from apps.areas.forms.standards import StandardsFields
from apps.areas.models import AreaRequest, Designation, LocalRule, Zone
from apps.areas.selectors import Atlas
from apps.core.forms import Form, ModelForm
from apps.core.models import Organisation
from apps.sheets.forms import TableFileField

RULE_FIELDS = ("name", "kind", "first_day", "last_day")


class LocalRuleForm(StandardsFields):
    is_local = True

    name = forms.CharField(label=_("Name of the ordinance or guideline"), max_length=200)
    kind = forms.ChoiceField(label=_("Kind of values"), choices=LocalRule.Kind.choices, widget=forms.RadioSelect)
    first_day = forms.DateField(label=_("In force from"))
    last_day = forms.DateField(
        label=_("Last day in force"),
        required=False,
        help_text=_("When the values are amended, end this rule and add another, so that past verdicts keep theirs."),
    )
    land = forms.ChoiceField(label=_("Where it applies"), widget=forms.RadioSelect)
    zones = forms.ModelMultipleChoiceField(
        Zone.objects.none(), label=_("Zones"), widget=forms.CheckboxSelectMultiple, required=False
    )

    def __init__(self, *args: Any, rule: LocalRule, organisation: Organisation, **kwargs: Any) -> None:
        initial = {name: getattr(rule, name) for name in RULE_FIELDS} | {"land": "keep" if rule.geometry else "all"}
        super().__init__(*args, initial=initial, record=rule, **kwargs)
        latest = Atlas(organisation).designation_on(date.max)
        zones = Zone.objects.filter(designation=latest).exclude(geometry_digest="") if latest else Zone.objects.none()
        self.fields["zones"].queryset = zones  # type: ignore[attr-defined]
        self.fields["land"].choices = [  # type: ignore[attr-defined]
            *([("keep", rule.land_name)] if rule.geometry else []),
            ("all", _("The whole municipality")),
            *([("zones", _("The land of certain zones"))] if zones.exists() else []),
        ]

    def clean(self) -> None:
        super().clean()
        if self.cleaned_data.get("land") == "zones" and not self.cleaned_data.get("zones"):
            self.add_error("zones", _("Choose at least one zone."))

    @property
    def changes(self) -> dict[str, Any]:
        typed = self.cleaned_data
        zones = {"keep": None, "all": [], "zones": list(typed["zones"])}[typed["land"]]
        return {name: typed[name] for name in RULE_FIELDS} | {"standards": self.cleaned_standards, "zones": zones}


class RequestForm(ModelForm[AreaRequest]):
    asks = forms.ChoiceField(label=_("What is asked"), choices=AreaRequest.Asks.choices, widget=forms.RadioSelect)

    class Meta:
        model = AreaRequest
        fields = ["requester", "addressee", "asks", "content", "requested_on"]
        help_texts = {"requester": _("Your own mayor, or the mayor from whom you received the request.")}


class RequestAnswerForm(AnswerForm):
    designation = forms.ModelChoiceField(
        Designation.objects.defer("boundary"), label=_("Notice that it led to"), required=False
    )


class AddressFileForm(Form):
    file = TableFileField(
        label=_("Address file"),
        help_text=_("The ZIP as it was downloaded, the CSV inside it, or a table of your own. Up to 50 MB."),
    )
    keeps_neighbours = forms.BooleanField(label=_("Also keep the other municipalities in the file"), required=False)


class LookUpForm(PlaceFields, Form):
    place_required = True

    address = forms.CharField(label=_("Address"), max_length=200, required=False)
    on = forms.DateField(label=_("On this day"), required=False, initial=timezone.localdate)

    def __init__(self, *args: Any, organisation: Organisation, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.organisation = organisation

    def clean(self) -> None:
        self.find_place(self.organisation)
