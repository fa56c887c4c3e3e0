import re
from datetime import date, timedelta

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from apps.core.models import Organisation
from apps.core.search import search_key
from apps.licensing import rules
from apps.licensing.keys import licence_key
from apps.licensing.models import Application, Kind, Licence, LicenceCopy, MisconductReport, RenewalReminder, Term

LONGEST_WINDOW = timedelta(days=31 * rules.RENEWAL_MONTHS)
MOST_NAMED = 50


def last_expiry_in_window(day: date) -> date:
    """Every licence that expires from `day` to this one may be renewed on `day`."""
    latest = day + LONGEST_WINDOW
    while rules.renewal_opens(latest) > day:
        latest -= timedelta(days=1)
    return latest


def latest_expiry(day: date) -> date:
    """That of a licence renewed on `day`, the first of its window."""
    return rules.term_ends(last_expiry_in_window(day))


def in_window(day: date) -> Q:
    return Q(ending="", expires_on__range=(day, last_expiry_in_window(day)))


def licensed_on(day: date) -> Q:
    terms = Term.objects.filter(licence=OuterRef("pk"), first_day__lte=day, last_day__gte=day)
    return Q(Exists(terms)) & (Q(ended_on=None) | Q(ended_on__gt=day))


def about_to_lapse(organisation: Organisation) -> QuerySet[Licence]:
    """In their renewal window, with no renewal applied for."""
    applied = Application.objects.filter(licence=OuterRef("pk"), kind=Kind.RENEWAL, state=Application.State.RECEIVED)
    due = Licence.objects.filter(in_window(timezone.localdate()), ~Exists(applied), organisation=organisation)
    return due.select_related("person").order_by("expires_on", "pk")


def not_returned(organisation: Organisation) -> QuerySet[LicenceCopy]:
    due = LicenceCopy.objects.filter(organisation=organisation, return_due_on__isnull=False, returned_on=None)
    return due.select_related("licence__person").order_by("return_due_on", "pk")


def reminders_to_print(organisation: Organisation) -> QuerySet[RenewalReminder]:
    """Each holder's newest reminder, unless it is printed or no longer needed."""
    later = RenewalReminder.objects.filter(licence=OuterRef("licence"), pk__gt=OuterRef("pk"))
    current = RenewalReminder.objects.filter(
        ~Exists(later), licence__in=about_to_lapse(organisation), expires_on=F("licence__expires_on")
    )
    return current.filter(printed_on=None).order_by("expires_on", "pk")


def licences_named(report: MisconductReport, sought: str = "") -> QuerySet[Licence]:
    """By number or by name, as a report may give only one, or list a company's several judges.

    Where it gives neither rightly, `sought` is a number or a part of a name.
    """
    numbers, names = (re.split("[,、，/]", words) for words in (report.licence_number, report.judge_name))
    named = Q(number_key__in=list(map(licence_key, numbers))) | Q(person__name_key__in=list(map(search_key, names)))
    if part := search_key(sought):
        named = Q(number_key=licence_key(sought)) | Q(person__name_key__contains=part)
    found = Licence.objects.filter(named, organisation=report.organisation_id)
    return found.select_related("person").prefetch_related("revocations")[:MOST_NAMED]
