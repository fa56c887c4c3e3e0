from datetime import date
from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.lists import Filters
from apps.licensing.keys import licence_key
from apps.licensing.models import Application, Body, Kind, LedgerEntry, Sheet, Sitting
from apps.licensing.models.kinds import TEST_CHOICES
from apps.licensing.models.licences import ENDINGS, Status
from apps.licensing.selectors import register
from apps.licensing.selectors.completion import has_unchecked_paper

Rows = QuerySet[Any]


class NumberedFilters(Filters):
    """A search also finds the one row whose `number_field` is just what was typed."""

    number_field = ""

    def search(self, rows: Rows, name: str, query: str) -> Rows:
        return rows.filter(
            self.holding(rows.model, query, *self.search_fields) | Q((self.number_field, licence_key(query)))
        )


class SittingFilters(Filters):
    kind = django_filters.ChoiceFilter(label=_("Examination or smell test"), choices=TEST_CHOICES)
    state = django_filters.ChoiceFilter(label=_("State"), choices=Sitting.State.choices)


class CandidateFilters(Filters):
    search_fields = ("search_text", "person__search_text")

    unmarked = django_filters.ChoiceFilter(label=_("Result"), choices=[("yes", _("Not entered"))], method="no_result")

    def no_result(self, rows: Rows, name: str, value: str) -> Rows:
        return rows.filter(result=None)


class ApplicationFilters(NumberedFilters):
    search_fields = ("search_text", "person__search_text")
    number_field = "bill__reference"

    kind = django_filters.ChoiceFilter(label=_("Application for"), choices=Kind.choices)
    state = django_filters.ChoiceFilter(label=_("State"), choices=Application.State.choices)
    sitting = django_filters.ModelChoiceFilter(label=_("Sitting"), queryset=Sitting.objects.all())
    waits_for = django_filters.ChoiceFilter(
        label=_("Waits for"), choices=[("check", _("A check of its papers")), ("fee", _("Its fee"))], method="waiting"
    )

    def waiting(self, rows: Rows, name: str, value: str) -> Rows:
        rows = rows.filter(state=Application.State.RECEIVED)
        if value == "fee":
            return rows.filter(bill__balance_yen__gt=0)
        return rows.filter(has_unchecked_paper())


class PersonFilters(Filters):
    born_on = django_filters.DateFilter(label=_("Date of birth"))


class HolderFilters(NumberedFilters):
    search_fields = ("person__search_text",)
    number_field = "number_key"


class LicenceFilters(HolderFilters):
    status = django_filters.ChoiceFilter(label=_("State"), choices=Status.choices, method="in_status")
    licensed_on = django_filters.DateFilter(label=_("Licensed on the day"), method="licensed")
    issued_from = django_filters.DateFilter(label=_("Issued or renewed from"), method="issued")

    def in_status(self, rows: Rows, name: str, status: str) -> Rows:
        today = timezone.localdate()
        if status in ENDINGS:
            return rows.filter(ending=status)
        if status == Status.RENEWABLE:
            return rows.filter(register.in_window(today))
        if status == Status.EXPIRED:
            return rows.filter(ending="", expires_on__lt=today)
        return rows.filter(ending="", expires_on__gte=today)

    def licensed(self, rows: Rows, name: str, day: date) -> Rows:
        return rows.filter(register.licensed_on(day))

    def issued(self, rows: Rows, name: str, day: date) -> Rows:
        return rows.filter(copies__replaced_on=None, copies__issued_on__gte=day)


class OfLicenceFilters(NumberedFilters):
    search_fields = ("licence__person__search_text",)
    number_field = "licence__number_key"


class BillFilters(NumberedFilters):
    search_fields = ("application__search_text", "application__person__search_text")
    number_field = "reference"

    kind = django_filters.ChoiceFilter("application__kind", label=_("Fee for"), choices=Kind.choices)
    balance = django_filters.ChoiceFilter(
        label=_("Balance of the bill"),
        choices=[("owed", _("Still to be paid")), ("overpaid", _("To be refunded")), ("settled", _("Nothing due"))],
        method="with_balance",
    )

    def with_balance(self, rows: Rows, name: str, value: str) -> Rows:
        lookup = {"owed": "gt", "overpaid": "lt", "settled": "exact"}[value]
        return rows.filter(**{f"balance_yen__{lookup}": 0})


class EntryFilters(NumberedFilters):
    search_fields = ("bill__application__person__search_text",)
    number_field = "bill__reference"

    kind = django_filters.ChoiceFilter(label=_("Kind of entry"), choices=LedgerEntry.Kind.choices)
    first = django_filters.DateFilter("on", "gte", label=_("First day"))
    last = django_filters.DateFilter("on", "lte", label=_("Last day"))


class BankLineFilters(Filters):
    unmatched = django_filters.ChoiceFilter(label=_("State"), choices=[("yes", _("Not matched"))], method="open")

    def open(self, rows: Rows, name: str, value: str) -> Rows:
        return rows.filter(unmatched_yen__gt=0, set_aside="")


class BodyFilters(Filters):
    state = django_filters.ChoiceFilter(label=_("State"), choices=Body.State.choices)


class BatchFilters(Filters):
    q = None
    first = django_filters.DateFilter("created_at", "date__gte", label=_("First day"))


class SheetFilters(Filters):
    kind = django_filters.ChoiceFilter(label=_("Uploaded table"), choices=Sheet.Kind.choices)

    def search(self, rows: Rows, name: str, query: str) -> Rows:
        return rows.filter(file__name__icontains=query)
