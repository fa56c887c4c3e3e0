from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form
from apps.core.forms.base import prepare_field
from apps.core.text import display
from apps.licensing.forms.common import field_of, past_day
from apps.licensing.models import Application, Kind, Paper, Venue
from apps.licensing.selectors.completion import takes_papers
from apps.licensing.services.applications import DETAILS, HARDSHIP

HELP = {
    Paper.Kind.PHOTO: _("From the front, with no hat, taken within six months. It is trimmed to 6 × 4."),
    Paper.Kind.PROOF_OF_AGE: _("Such as a residence record or a driving licence, with no Individual Number showing."),
    Paper.Kind.REGISTER_RECORD: _("With no Individual Number showing."),
}


class VenueField(forms.ModelChoiceField[Venue]):
    widget = forms.RadioSelect

    def label_from_instance(self, venue: Venue) -> str:
        left = _("Seats left: %(count)s") % {"count": venue.seats_left} if venue.seats_left else _("Full")
        return f"{display(venue.sitting.held_on)} {venue.sitting.title} · {venue.name} ({left})"


class DetailsForm(Form):
    """What an application of the kind states, besides who makes it."""

    sections = [(_("Only for a late renewal, after a disaster or an illness"), HARDSHIP)]

    def __init__(self, *args: Any, kind: str, venues: QuerySet[Venue], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        own = {name: field_of(Application, name, required=False) for name in DETAILS.get(kind, ())}
        if kind == Kind.REISSUE:
            own["loss"] = field_of(Application, "loss", widget=forms.RadioSelect, choices=Application.Loss.choices)
        elif kind in {Kind.EXAMINATION, Kind.SMELL_TEST}:
            own["venue"] = VenueField(venues.select_related("sitting"), label=_("Sitting and venue"))
        for field in own.values():
            prepare_field(field, None)
        self.fields = own | self.fields


class PaperApplicationForm(DetailsForm):
    applied_on = past_day(_("Applied on"))
    record_refusal = forms.BooleanField(
        label=_("If the applicant is not eligible, record the application as refused"),
        help_text=_("The reasons are written into a notice of refusal."),
        required=False,
    )


class OwnApplicationForm(DetailsForm):
    """The office learns of a sentence only from the applicant, or from a court."""

    def __init__(self, *args: Any, kind: str, **kwargs: Any) -> None:
        super().__init__(*args, kind=kind, **kwargs)
        if kind == Kind.EXAMINATION:
            self.fields["is_unbarred"] = forms.BooleanField(
                label=_("I will not be under either bar on the day of the examination"),
                help_text=_("One runs a year from a revocation, the other two years from a sentence under the Act."),
            )

    @property
    def changes(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name != "is_unbarred"}


class PapersForm(Form):
    """A clerk may tick an original as received, in place of scanning it."""

    def __init__(self, *args: Any, application: Application, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.kinds = takes_papers(application, in_portal=self.user is None)
        for kind in self.kinds:
            if kind != Paper.Kind.OLD_LICENCE:
                self.fields[kind.value] = forms.FileField(
                    label=kind.label, help_text=HELP.get(kind, ""), required=False
                )
            if kind == Paper.Kind.PHOTO:
                self.fields["taken_on"] = field_of(Paper, "taken_on", required=False)
                prepare_field(self.fields["taken_on"], None)
            elif self.user and kind != Paper.Kind.CERTIFICATE:
                label = _("Original received: %(paper)s") % {"paper": kind.label}
                self.fields[f"has_{kind}"] = forms.BooleanField(label=label, required=False)

    def clean(self) -> None:
        if not self.errors and not self.changes["papers"]:
            self.add_error(None, _("Choose at least one paper."))

    @property
    def changes(self) -> dict[str, Any]:
        given = self.cleaned_data
        papers = {kind.value: given.get(kind) for kind in self.kinds if given.get(kind) or given.get(f"has_{kind}")}
        return {"papers": papers, "taken_on": given.get("taken_on")}


class OwnPapersForm(PapersForm):
    """The same for an applicant, even where a member of staff is signed in on the same browser."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs["user"] = None
        super().__init__(*args, **kwargs)
