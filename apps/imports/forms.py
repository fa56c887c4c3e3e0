from collections.abc import Iterator
from itertools import groupby
from typing import Any

import django_filters
from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form
from apps.core.lists import Filters
from apps.core.text import local
from apps.imports.models import Findings, Import, Status
from apps.imports.registers import REGISTERS
from apps.sheets.forms import TableFileField

DATE_ORDERS = [
    ("day-first", _("The day: 03/04/2026 is 3 April")),
    ("month-first", _("The month: 03/04/2026 is 4 March")),
]
SHORT_YEARS = [
    ("era", _("A year of the era: 28.4.1 is in Heisei 28, and 5.4.1 in Reiwa 5")),
    ("western", _("A Western year: 16.4.1 is in 2016")),
]


class FileForm(Form):
    file = TableFileField(
        label=_("File"),
        help_text=_("Excel, OpenDocument or CSV, as it is. You check what was read before anything is imported."),
    )


class DatesForm(Form):
    """Holds the questions that this file raises, and those already answered, so that an answer can be changed."""

    dates = forms.ChoiceField(
        label=_("Which comes first in these dates?"), choices=DATE_ORDERS, widget=forms.RadioSelect
    )
    years = forms.ChoiceField(
        label=_("What is a year of one or two digits?"), choices=SHORT_YEARS, widget=forms.RadioSelect
    )

    def __init__(self, *args: Any, findings: Findings, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in list(self.fields):
            self.fields[name].initial = getattr(findings.answers, name)
            if asked := findings.questions.get(name):
                self.fields[name].help_text = local(asked["first"])
            elif not self.fields[name].initial:
                del self.fields[name]


class ValuesForm(Form):
    def __init__(self, *args: Any, findings: Findings, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        register = REGISTERS[findings.batch.kind]
        self.titles = {each.key: capfirst(local(each.label)) for each in register.FIELDS}
        self.values = {f"value_{n}": each for n, each in enumerate(findings.values)}
        for key, (name, words, _rows, code) in self.values.items():
            choices = [("", _("None of these")), *register.CODES[name].labels.items()]
            self.fields[key] = forms.ChoiceField(label=words, choices=choices, initial=code, required=False)

    def groups(self) -> Iterator[tuple[object, list[dict[str, Any]]]]:
        """Fields that have unknown words come first."""
        by_field = [(name, list(each)) for name, each in groupby(self.values.items(), key=lambda each: each[1][0])]
        for name, values in sorted(by_field, key=lambda group: group[1][0][1][3] is not None):
            yield (
                self.titles[name],
                [
                    {"field": self[key], "rows": rows, "is_unknown": code is None}
                    for key, (_name, _words, rows, code) in values
                ],
            )

    @property
    def changes(self) -> dict[str, Any]:
        meanings: dict[str, dict[str, str]] = {}
        for key, (name, words, _rows, code) in self.values.items():
            if self.cleaned_data[key] != code:
                meanings.setdefault(name, {})[words] = self.cleaned_data[key]
        return {"values": meanings}


class ConfirmForm(Form):
    """Holds only the choices that this file needs."""

    unended = forms.ChoiceField(choices=Import.Unended, widget=forms.RadioSelect)
    good_rows_only = forms.BooleanField(label=_("Import the good rows, and leave out the others"), required=False)

    def __init__(self, *args: Any, batch: Import, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if count := batch.counts.get("unended"):
            self.fields["unended"].label = _(
                "Rows that do not say that the complaint ended: %(count)s. How do they stand?"
            ) % {"count": f"{count:,}"}
            self.fields["unended"].error_messages["required"] = _(
                "Say whether the complaints with no ending are finished."
            )
        else:
            del self.fields["unended"]
        if not batch.counts.get(Status.PROBLEM):
            del self.fields["good_rows_only"]


class ImportFilters(Filters):
    class Meta:
        model = Import
        fields = ["kind", "state"]


class ImportedComplaintFilters(django_filters.FilterSet):
    batch = django_filters.NumberFilter(max_value=2**62)
    complaint = django_filters.NumberFilter(max_value=2**62)
