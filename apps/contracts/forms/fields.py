import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.contracts.models import Contractor
from apps.contracts.money import MOST_YEN
from apps.core import attachments
from apps.core.forms import WholeNumberField
from apps.core.models import User
from apps.core.roles import Permission

YEN = re.compile(r"[¥￥]?\s*([0-9]+|[0-9]{1,3}(?:[,，][0-9]{3})+)\s*円?")


class YenField(WholeNumberField):
    """Takes 120,000円, and refuses 120.000, which a plain integer field would read as 120."""

    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=0, max_value=MOST_YEN, **options)

    def to_python(self, value: Any) -> int | None:
        if value in self.empty_values:
            return None
        if not (match := YEN.fullmatch(str(value).strip()[:40])):
            raise ValidationError(_("Enter whole yen, such as 120,000."), code="invalid")
        return int(re.sub("[,，]", "", match[1]))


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
