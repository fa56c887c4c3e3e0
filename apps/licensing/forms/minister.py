from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.forms import FilesField, Form, ModelForm
from apps.licensing.forms.common import field_of, lines, past_day
from apps.licensing.models import Body, BodyPaper, InspectorCard, MisconductReport, Oversight, Revocation
from apps.licensing.models.kinds import TEST_CHOICES
from apps.licensing.services.bodies import SUSPENSION_GROUNDS


class MisconductForm(ModelForm[MisconductReport]):
    contract = forms.FileField(label=_("Copy of the contract"))

    class Meta:
        model = MisconductReport
        fields = ["sender", "trustee", "judge_name", "licence_number", "cancelled_on", "reason"]


class HolderSearchForm(Form):
    holder = forms.CharField(label=_("Find another licence, by number or name"), max_length=100, required=False)


class HearingNoticeForm(ModelForm[Revocation]):
    ground = field_of(Revocation, "ground", widget=forms.RadioSelect, choices=Revocation.Ground.choices)

    class Meta:
        model = Revocation
        fields = ["ground", "facts", "hearing_at", "hearing_place", "hearing_office"]
        help_texts = {"hearing_at": _("The law asks for a reasonable time after the notice arrives.")}


class HearingRecordForm(Form):
    served_on = field_of(Revocation, "served_on")
    heard_on = field_of(Revocation, "heard_on")
    presided_by = field_of(Revocation, "presided_by")
    hearing_record = field_of(Revocation, "hearing_record")


class BodyForm(ModelForm[Body]):
    class Meta:
        model = Body
        fields = ["name", "legal_form", "address", "representative", "applied_on", "pay_to"]


class BodyPapersForm(Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {kind.value: FilesField(label=kind.label, required=False) for kind in BodyPaper.Kind}


class ReviewForm(ModelForm[Body]):
    class Meta:
        model = Body
        fields = ["plan_is_sound", "has_means", "accounts_are_apart", "findings"]


class DesignationForm(Form):
    first_day = field_of(Body, "first_day")
    last_day = field_of(Body, "last_day", required=False)
    keeps_licences = field_of(Body, "keeps_licences", required=False)
    conditions = field_of(Body, "conditions", required=False)


class DemandForm(Form):
    details = lines(_("What the body is to report"))
    until = forms.DateField(label=_("To be answered by"))


class CardForm(ModelForm[InspectorCard]):
    class Meta:
        model = InspectorCard
        fields = ["name", "post", "born_on", "valid_until"]


class InspectionForm(Form):
    on = past_day(_("Date"))
    card = forms.ModelChoiceField(
        InspectorCard.objects.all(),
        label=_("Inspector, and the number of the card shown"),
        help_text=_("An inspector must carry a card. Issue one under “Inspectors' cards”."),
    )
    details = lines(_("What was inspected, and what was found"))


class BodyRevocationForm(Form):
    ground = field_of(Oversight, "ground", widget=forms.RadioSelect, choices=Oversight.Ground.choices)
    details = lines(_("Reasons for the decision"))
    heard_on = field_of(Oversight, "heard_on", required=False)
    on = forms.DateField(label=_("It takes effect on"))


class SuspensionForm(BodyRevocationForm):
    ground = field_of(
        Oversight, "ground", widget=forms.RadioSelect, choices=[(each.value, each.label) for each in SUSPENSION_GROUNDS]
    )
    heard_on = field_of(Oversight, "heard_on")
    until = forms.DateField(label=_("Last day"))
    work = forms.ChoiceField(
        label=_("Which work"), choices=[("", _("All its examining")), *TEST_CHOICES], required=False
    )
