from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.contracts.models import Contractor
from apps.contracts.money import MOST_YEN
from apps.core import attachments
from apps.core.forms import YenField
from apps.core.models import User
from apps.core.roles import Permission

yen_field = partial(YenField, min_value=0, max_value=MOST_YEN)


class PaperFileField(forms.FileField):
    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, **options)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value:
            attachments.content_of(value)


def judge_field(contractor: Contractor, **options: Any) -> forms.TypedChoiceField:
    """Not a choice of visible records, as a contractor chooses here too."""
    judges = {str(each.pk): each for each in options.pop("judges", None) or contractor.judges}
    choices = [("", "---------"), *((key, str(each)) for key, each in judges.items())]
    options.setdefault("label", _("Odor judge"))
    return forms.TypedChoiceField(choices=choices, coerce=judges.__getitem__, empty_value=None, **options)


def officers(user: User | None) -> Any:
    colleagues = User.objects.visible_to(user) if user else User.objects.none()
    return colleagues.who_can(Permission.HANDLE_CASES)
