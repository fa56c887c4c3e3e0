"""Deadlines in a morning mail and in a calendar feed. Both leave the installation, so they carry no typed words."""

import secrets
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from icalendar import Alarm, Calendar, Event

from apps.cases.models import Deadline
from apps.cases.selectors import counted_down, pending_deadlines
from apps.core import mail
from apps.core.access import staff_url
from apps.core.calendar import OfficeCalendar
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.core.services.tokens import digest
from apps.core.text import local
from apps.enforcement.models import Subscription

MAILED_WORKING_DAYS = 5
ALARM_BEFORE = timedelta(hours=15)  # nine in the morning of the day before


def subscription_of(user: User) -> Subscription:
    return Subscription.objects.filter(user=user).first() or Subscription(organisation=user.organisation, user=user)


def choose_mail(wants_mail: bool, *, by: User) -> None:
    by.require(Permission.HANDLE_CASES)
    Subscription.objects.update_or_create(organisation=by.organisation, user=by, defaults={"wants_mail": wants_mail})


def make_feed(*, by: User) -> str:
    """Returns its address, which cannot be shown again. An earlier one stops working."""
    by.require(Permission.HANDLE_CASES)
    secret = secrets.token_urlsafe(24)
    Subscription.objects.update_or_create(
        organisation=by.organisation, user=by, defaults={"feed_sha256": digest(secret), "feed_made_at": timezone.now()}
    )
    return staff_url("enforcement:feed", secret)


def stop_feed(*, by: User) -> None:
    Subscription.objects.filter(user=by).update(feed_sha256="")


def feed_owner(secret: str) -> User | None:
    found = Subscription.objects.filter(feed_sha256=digest(secret)).select_related("user__organisation").first()
    return found.user if found and found.has_feed and found.user.can(Permission.HANDLE_CASES) else None


def deadlines_of(user: User) -> QuerySet[Deadline]:
    """Of the user's own cases, and of those that nobody in post is in charge of."""
    nobodys = Q(case__assignee=None) | Q(case__assignee__is_active=False)
    return pending_deadlines(user.organisation).filter(Q(case__assignee=user) | nobodys)


def headline(deadline: Deadline) -> str:
    title = _("A reminder that was set by hand") if deadline.is_reminder else local(deadline.title)
    return f"{deadline.case.number} {title}"


def address_of(deadline: Deadline) -> str:
    return settings.BASE_URL + deadline.get_absolute_url()


def feed_for(user: User) -> bytes:
    with translation.override(user.language):
        calendar = Calendar(version="2.0", prodid="-//odorcase//deadlines//EN")
        calendar.add("x-wr-calname", f"odorcase {_('Deadlines')}")
        for deadline in deadlines_of(user):
            event, alarm = Event(), Alarm(action="DISPLAY")
            event.add("uid", f"deadline-{deadline.pk}@{urlsplit(settings.BASE_URL).hostname}")
            event.add("dtstamp", timezone.now())
            event.add("dtstart", deadline.due_on)
            event.add("dtend", deadline.due_on + timedelta(days=1))
            event.add("summary", headline(deadline))
            event.add("url", address_of(deadline))
            event.add("transp", "TRANSPARENT")
            alarm.add("description", headline(deadline))
            alarm.add("trigger", -ALARM_BEFORE)
            event.add_component(alarm)
            calendar.add_component(event)
    return calendar.to_ical()


def send_all() -> None:
    """On each office's working days. Running it twice sends nothing twice."""
    today = timezone.localdate()
    for organisation in Organisation.objects.filter(pk__in=Deadline.objects.filter(met_on=None).values("organisation")):
        calendar = OfficeCalendar(organisation)
        if calendar.is_open(today):
            for officer in User.objects.filter(organisation=organisation).who_can(Permission.HANDLE_CASES):
                _send(officer, calendar)


@transaction.atomic
def _send(officer: User, calendar: OfficeCalendar) -> None:
    today, organisation = timezone.localdate(), officer.organisation
    near = deadlines_of(officer).filter(due_on__lte=calendar.add_working_days(today, MAILED_WORKING_DAYS))
    if not near:
        return
    subscription = Subscription.objects.get_or_create(organisation=organisation, user=officer)[0]
    if (
        not Subscription.objects.filter(pk=subscription.pk, wants_mail=True)
        .exclude(mailed_on=today)
        .update(mailed_on=today)
    ):
        return
    with translation.override(officer.language):
        lines = [
            (each.due_on, left, headline(each), address_of(each)) for each, left in counted_down(near, organisation)
        ]
        context = {"officer": officer, "lines": lines, "settings_url": staff_url("enforcement:reminders")}
        subject = _("Deadlines that are near or past: %(count)s") % {"count": len(lines)}
        mail.send(organisation, officer.email, subject, render_to_string("enforcement/reminder.txt", context))
