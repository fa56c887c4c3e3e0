"""Asks what a file's columns hold, and remembers it for the organisation's next file of that kind."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request
from apps.core.forms import Form
from apps.core.models import User
from apps.core.pages import Link, form_page
from apps.core.text import local
from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.files import open_sheets
from apps.sheets.headers import Field
from apps.sheets.models import FileMapping
from apps.sheets.survey import Surveyed, survey

# A column with no heading is named by its letter, which says nothing about the next file.
UNHEADED = re.compile(r"\([A-Z]+\)")


def remembered(organisation_id: int, kind: str) -> Answers:
    """The order of a date's parts is asked afresh for each file."""
    mapping = FileMapping.objects.filter(organisation_id=organisation_id, kind=kind).first()
    return Answers(mapping.columns, values=mapping.values) if mapping else NO_ANSWERS


@transaction.atomic
def remember(kind: str, answers: Answers, *, by: User) -> None:
    """Adds to what is remembered. Words that were given no meaning are forgotten, as they may be anyone's own."""
    own: dict[str, Any] = {"organisation": by.organisation, "kind": kind}
    mapping = FileMapping.objects.select_for_update().filter(**own).first() or FileMapping(**own)
    columns = mapping.columns | {name: to for name, to in answers.columns.items() if not UNHEADED.fullmatch(name)}
    values = dict(mapping.values)
    for name, meanings in answers.values.items():
        values[name] = {words: code for words, code in {**values.get(name, {}), **meanings}.items() if code}
    if (columns, values) != (mapping.columns, mapping.values):
        mapping.save_by(by, columns=columns, values=values)


class ColumnsForm(Form):
    def __init__(self, *args: Any, data: bytes, wanted: Sequence[Field], answers: Answers, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.grids, self.wanted, self.answers = open_sheets(data), wanted, answers
        self.columns = {f"column_{n}": each for n, each in enumerate(survey(self.grids, wanted, answers))}
        choices = [("", _("None of these")), *((each.key, capfirst(local(each.label))) for each in wanted)]
        for name, column in self.columns.items():
            self.fields[name] = forms.ChoiceField(
                label=column.name, choices=choices, initial=column.field, required=False
            )

    def rows(self) -> Iterator[tuple[Surveyed, forms.BoundField]]:
        return ((column, self[name]) for name, column in self.columns.items())

    def clean(self) -> None:
        """Keeps only the choices that the reader would not make by itself."""
        chosen = {column.name: self.cleaned_data.get(name, "") for name, column in self.columns.items()}
        found = list(self.columns.values())
        # Taking a field from one column may give it to another, so look again until all are as chosen.
        while differing := {
            each.name: chosen[each.name]
            for each in found
            if chosen.get(each.name, each.field) != each.field
            and self.answers.columns.get(each.name) != chosen[each.name]
        }:
            self.answers = replace(self.answers, columns={**self.answers.columns, **differing})
            found = survey(self.grids, self.wanted, self.answers)


def columns_page(
    request: Request,
    kind: str,
    data: bytes,
    wanted: Sequence[Field],
    answers: Answers,
    save: Callable[[Answers], object],
    *,
    back: Link,
    template: str = "sheets/columns.html",
) -> HttpResponse:
    """For a view that has checked its user's right to the file. `save` is as for `form_page`."""
    form = ColumnsForm.of(request, data=data, wanted=wanted, answers=answers)

    def keep() -> object:
        remember(kind, form.answers, by=request.user)
        return save(form.answers)

    return form_page(
        request,
        form,
        keep,
        title=_("Say what each column holds"),
        intro=_("Your choices are remembered for the next file with these headings."),
        action=_("Read the file again"),
        back=back,
        template=template,
    )
