from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core import attachments
from apps.core.forms import ChangeForm, Form, ModelForm
from apps.core.models import User
from apps.core.roles import Permission
from apps.letters.models import Letter, RouteStep, StandingWording, Stationery

LONGEST_COMMENT = 2000


def comment_field(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=LONGEST_COMMENT, widget=forms.Textarea({"rows": 2}), **options)


class SubmitForm(Form):
    """Its route decides who approves, so there is nothing to fill in."""


class IssueForm(Form):
    on = forms.DateField(
        label=_("Day of issue"),
        initial=timezone.localdate,
        help_text=_("Issuing gives the letter its number and its signer. After that its text cannot change."),
    )


class ServeForm(Form):
    on = forms.DateField(
        label=_("Day it was served"),
        initial=timezone.localdate,
        help_text=_("The day it reached the addressee, not the day it was posted."),
    )
    method = forms.ChoiceField(label=_("How it was served"), choices=Letter.ServiceMethod, widget=forms.RadioSelect)
    recipient = forms.CharField(label=_("Who received it"), max_length=100, required=False)
    reference = forms.CharField(label=_("Tracking or receipt number"), max_length=100, required=False)


class WithdrawForm(Form):
    on = forms.DateField(label=_("Day of withdrawal"), initial=timezone.localdate)
    reason = comment_field(_("Reason for withdrawing"))


class DecisionForm(Form):
    digest = forms.CharField(widget=forms.HiddenInput)
    comment = comment_field(
        pgettext_lazy("letter", "Comment"), required=False, help_text=_("Needed when you return the letter.")
    )

    @staticmethod
    def options_for(letter: Letter) -> dict[str, Any]:
        """Several of these stand on one page."""
        return {"initial": {"digest": letter.digest}, "auto_id": f"letter_{letter.pk}_%s"}


class StationeryForm(ModelForm[Stationery]):
    seal_image = forms.FileField(
        label=_("Image of the official seal"),
        required=False,
        help_text=_("PNG, JPEG or WebP, cut close to the seal. It is printed 21 mm wide, on issued letters only."),
        widget=forms.FileInput({"accept": "image/jpeg,image/png,image/webp"}),
    )
    remove_seal = forms.BooleanField(label=_("Stop printing the seal"), required=False)

    class Meta:
        model = Stationery
        fields = ["letterhead", "contact"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.seal_id:
            del self.fields["remove_seal"]

    def clean_seal_image(self) -> Any:
        if upload := self.cleaned_data["seal_image"]:
            attachments.open_photo(upload)
        return upload


class WordingForm(ModelForm[StandingWording]):
    class Meta:
        model = StandingWording
        fields = ["japanese", "english"]


class RouteForm(ChangeForm):
    """A row of three fields for each step, and some to spare. An empty row is no step."""

    PARTS = ("title", "approver", "deputy")
    SPARE_ROWS = 3

    def __init__(self, *args: Any, route: list[RouteStep], user: User, **kwargs: Any) -> None:
        super().__init__(*args, user=user, **kwargs)
        self.organisation = user.organisation
        approvers = User.objects.visible_to(user).who_can(Permission.APPROVE)
        self.positions = range(1, len(route) + self.SPARE_ROWS + 1)
        for position in self.positions:
            self.fields |= {
                f"title_{position}": forms.CharField(label=_("Post on the route"), max_length=100, required=False),
                f"approver_{position}": forms.ModelChoiceField(
                    approvers, label=_("Who approves"), required=False, empty_label=_("Any approver")
                ),
                f"deputy_{position}": forms.ModelChoiceField(
                    approvers, label=_("Deputy when absent"), required=False, empty_label=_("No deputy")
                ),
            }
        self.initial = {f"{part}_{step.position}": getattr(step, part) for step in route for part in self.PARTS}

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{part}_{position}"] for part in self.PARTS] for position in self.positions]

    def clean(self) -> None:
        self.steps = []
        for position in self.positions:
            step = {part: self.cleaned_data.get(f"{part}_{position}") for part in self.PARTS}
            if not any(step.values()):
                continue
            if not step["title"]:
                self.add_error(f"title_{position}", _("Name the post, such as 課長."))
            try:
                RouteStep(organisation=self.organisation, **step).clean()
            except ValidationError as error:
                for part, messages in error.message_dict.items():
                    self.refuse(f"{part}_{position}", messages)
            self.steps.append(step)
