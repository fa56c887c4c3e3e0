"""The forms of measures, submissions and findings. Each shows the fields of its kind."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Case
from apps.core.forms import FilesField, ModelForm
from apps.core.models import User
from apps.core.roles import Permission
from apps.enforcement import kinds
from apps.enforcement.guards.recommendation import described
from apps.enforcement.kinds import Kind
from apps.enforcement.models import Finding, Measure, Submission
from apps.enforcement.wording import FINDING_WORDS, MEASURE_WORDS, SUBMISSION_WORDS, Words
from apps.measurements.models import Verdict
from apps.measurements.selectors import current_verdicts, exceedances


class VerdictsField(forms.ModelMultipleChoiceField[Verdict]):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, obj: Verdict) -> str:
        return f"{described(obj)} {obj.ordinance} {obj.get_result_display()}"


def verdicts_of(case: Case) -> QuerySet[Verdict]:
    return current_verdicts(case=case, facility=case.facility)


def narrow(form: forms.BaseForm, names: Iterable[str], required: Iterable[str], words: Words) -> None:
    form.fields = {name: form.fields[name] for name in (*names, "seen") if name in form.fields}
    for name in set(required) & set(form.fields):
        form.fields[name].required = True
    for name, (label, help_text) in words.fields.items():
        if field := form.fields.get(name):
            field.label, field.help_text = label or field.label, help_text


def as_radios(field: Any, choices: Iterable[tuple[str, Any]]) -> None:
    field.widget = forms.RadioSelect()
    field.choices = list(choices)


def offer_verdicts(form: forms.BaseForm, verdicts: QuerySet[Verdict]) -> None:
    if verdicts:
        form.fields["verdicts"].queryset = verdicts  # type: ignore[attr-defined]
    else:
        del form.fields["verdicts"]


class MeasureForm(ModelForm[Measure]):
    class Meta:
        model = Measure
        fields = [
            *("verdicts", "addressee", "reason", "facts", "terms", "due_on", "consideration", "urgency", "item"),
            *("asks", "officer", "held_on", "witness", "card_shown", "conduct"),
        ]
        field_classes = {"verdicts": VerdictsField}
        widgets = {"addressee": forms.Textarea({"rows": 2}), "terms": forms.Textarea({"rows": 6})}

    def __init__(self, *args: Any, instance: Measure, user: User, **kwargs: Any) -> None:
        super().__init__(*args, instance=instance, user=user, **kwargs)
        shape, case, operator = kinds.MEASURES[instance.kind], instance.case.current, instance.operator
        hidden = set()
        if operator and instance.kind in kinds.GUIDANCES and not instance.addressee:
            hidden.add("addressee")
        if not (instance.consideration or (operator and operator.is_small)):
            hidden.add("consideration")
        as_radios(self.fields["asks"], Measure.Asks.choices)
        as_radios(self.fields["conduct"], [("", _("It has not taken place yet")), *Measure.Conduct.choices])
        self.fields["officer"].queryset = User.objects.visible_to(user).filter(is_active=True)  # type: ignore[attr-defined]
        if instance.kind == Kind.INSPECTION:
            self.fields["officer"].queryset = User.objects.visible_to(user).who_can(Permission.HANDLE_CASES)  # type: ignore[attr-defined]
        offer_verdicts(self, exceedances(case) if instance.kind in kinds.BINDING else verdicts_of(case))
        if instance.pk:
            self.initial["verdicts"] = [verdict.latest for verdict in instance.cited]
        narrow(
            self, (name for name in shape.fields if name not in hidden), shape.required, MEASURE_WORDS[instance.kind]
        )

    @property
    def changes(self) -> dict[str, Any]:
        """Where no measurement is left to choose, those that were cited are dropped."""
        cites = "verdicts" in kinds.MEASURES[self.instance.kind].fields
        return ({"verdicts": []} if cites else {}) | super().changes


class SubmissionForm(ModelForm[Submission]):
    files = FilesField(label=_("Papers and photos"), required=False)  # type: ignore[assignment]

    class Meta:
        model = Submission
        fields = ["received_on", "sender", "occurred_at", "body", "response", "reported", "finish_on"]

    def __init__(self, *args: Any, kind: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        shape = kinds.SUBMISSIONS[kind]
        self.initial["received_on"] = timezone.localdate()
        as_radios(self.fields["reported"], Submission.Reported.choices)
        narrow(self, ("received_on", "sender", *shape.fields, "files"), shape.required, SUBMISSION_WORDS[kind])


class FindingForm(ModelForm[Finding]):
    class Meta:
        model = Finding
        fields = ["result", "grounds", "verdicts", "found_on"]
        field_classes = {"verdicts": VerdictsField}

    def __init__(self, *args: Any, kind: str, measure: Measure | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["found_on"] = timezone.localdate()
        as_radios(self.fields["result"], ((result.value, result.label) for result in kinds.results_for(kind, measure)))
        since: QuerySet[Verdict] = Verdict.objects.none()
        if measure and measure.served_on:
            since = verdicts_of(measure.case.current).filter(
                measurement__sample__sampled_at__date__gte=measure.served_on
            )
        offer_verdicts(self, since)
        narrow(self, list(self.fields), (), FINDING_WORDS[kind])
