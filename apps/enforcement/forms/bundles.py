from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form
from apps.core.text import local
from apps.enforcement.bundle.sieves import Part

CHOICES = [("disclose", _("Disclose")), ("withhold", _("Withhold"))]
CHARACTERS_A_ROW = 45


class DisclosureForm(Form):
    """Nothing is chosen beforehand: each part takes the officer's own decision."""

    def __init__(self, *args: Any, parts: list[Part], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.parts = parts
        for part in parts:
            self.fields[part.key] = forms.ChoiceField(
                label=local(part.label),
                choices=CHOICES,
                widget=forms.RadioSelect,
                error_messages={"required": _("Decide whether this is disclosed.")},
            )
            if not part.attachment:
                rows = min(len(part.text) // CHARACTERS_A_ROW + part.text.count("\n") + 1, 9)
                widget = forms.Textarea({"rows": rows, "aria-label": local(part.label)})
                self.fields[f"{part.key}-words"] = forms.CharField(initial=part.text, required=False, widget=widget)

    def rows(self) -> list[tuple[Part, forms.BoundField, forms.BoundField | None]]:
        return [(part, self[part.key], None if part.attachment else self[f"{part.key}-words"]) for part in self.parts]

    @property
    def decisions(self) -> dict[str, str | None]:
        data = self.cleaned_data
        return {
            part.key: data.get(f"{part.key}-words", "") if data[part.key] == "disclose" else None for part in self.parts
        }
