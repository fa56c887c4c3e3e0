"""Deadlines and holds."""

from datetime import date
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Case, Deadline, Hold
from apps.cases.services.timeline import lock_open, write
from apps.core.calendar import OfficeCalendar
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import both
from odorcalc.text import Text, text


def set_deadline(case: Case, key: str, title: Text, due_on: date, *, url: str = "") -> Deadline:
    """Setting the same key again moves the deadline."""
    fields = {"organisation_id": case.organisation_id, "title": title, "due_on": due_on, "url": url, "met_on": None}
    return Deadline.objects.update_or_create(case=case, key=key, defaults=fields)[0]


def meet_deadline(case: Case, key: str, on: date | None = None) -> None:
    case.deadlines.filter(key=key, met_on=None).update(met_on=on or timezone.localdate())


def expect_response(case: Case, since: date) -> None:
    days = case.organisation.first_response_days
    due_on = OfficeCalendar(case.organisation).add_working_days(since, days)
    url = reverse("cases:add_visit", args=[case.pk])
    set_deadline(case, Deadline.FIRST_RESPONSE, both(_("First response: visit or call")), due_on, url=url)


def responded(case: Case, on: date) -> None:
    meet_deadline(case, Deadline.FIRST_RESPONSE, on)


@transaction.atomic
def add_reminder(case: Case, *, by: User, title: str, due_on: date) -> Deadline:
    by.require(Permission.HANDLE_CASES)
    lock_open(case, by=by)
    if due_on < timezone.localdate():
        raise ValidationError({"due_on": _("This day has passed. Choose today or a later day.")})
    return set_deadline(case, f"{Deadline.REMINDER}{uuid4().hex}", text(title, title), due_on)


@transaction.atomic
def finish_reminder(deadline: Deadline, *, by: User) -> None:
    by.require(Permission.HANDLE_CASES)
    case = lock_open(deadline.case, by=by)
    if not deadline.is_reminder:
        raise ValidationError(_("This deadline ends by itself, when its step is recorded."))
    if case.deadlines.filter(pk=deadline.pk, met_on=None).update(met_on=timezone.localdate()):
        write(case, both(_("A reminder was marked as done")), by=by, body=deadline.title["ja"])


def hold(case: Case, key: str, reason: Text, *, url: str = "") -> None:
    fields = {"organisation_id": case.organisation_id, "reason": reason, "url": url}
    Hold.objects.update_or_create(case=case, key=key, defaults=fields)


def release(case: Case, key: str) -> None:
    case.holds.filter(key=key).delete()
