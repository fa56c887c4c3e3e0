from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.core.text import both, display
from apps.reports.models import ClosedYear, Sharing
from apps.reports.selectors.returns import Returns, fingerprint
from apps.reports.years import period_of, this_year


def locked_returns(year: int, by: User) -> Returns:
    by.require(Permission.HANDLE_CASES)
    return Returns(Organisation.objects.select_for_update(no_key=True).get(pk=by.organisation_id), year)


@transaction.atomic
def close_year(year: int, *, by: User, sent_on: date, note: str = "", seen: str = "") -> ClosedYear:
    """`seen` is the fingerprint of the figures that the user was shown, if any were."""
    returns, last = locked_returns(year, by), period_of(year).last
    if year >= this_year():
        raise ValidationError(_("The year can be closed after its last day, %(day)s.") % {"day": display(last)})
    if returns.closed:
        raise ValidationError(_("This year is already closed. Reopen it to send corrected figures."))
    if sent_on <= last:
        raise ValidationError({"sent_on": _("Choose a day after the year's last, %(day)s.") % {"day": display(last)}})
    if seen and seen != fingerprint(returns.figures):
        raise ValidationError(_("The figures have changed since you saw them. Go back to the returns and check them."))
    closed = ClosedYear(organisation=by.organisation, fiscal_year=year, sent_on=sent_on, note=note, closed_by=by)
    closed.figures, closed.records = returns.figures, returns.tally.to_json()
    closed.full_clean()
    closed.save()
    audit.record(audit.Action.MOVED, closed, both(_("The returns of fiscal %(year)s were closed"), year=year), by=by)
    return closed


@transaction.atomic
def reopen_year(year: int, *, by: User, reason: str) -> ClosedYear:
    closed = locked_returns(year, by).closed
    if closed is None:
        raise ValidationError(_("This year is not closed."))
    if not reason.strip():
        raise ValidationError({"reason": _("Say why the year is reopened.")})
    closed.reopened_at, closed.reopened_by, closed.reason = timezone.now(), by, reason
    closed.save(update_fields=["reopened_at", "reopened_by", "reason"])
    audit.record(audit.Action.MOVED, closed, both(_("The returns of fiscal %(year)s were reopened"), year=year), by=by)
    return closed


def sharing_of(user: User) -> Sharing:
    return Sharing.objects.visible_to(user).first() or Sharing(organisation=user.organisation)


@transaction.atomic
def share_totals(prefecture: Organisation | None, *, by: User) -> Sharing:
    by.require(Permission.SET_UP_CASEWORK)
    if Organisation.objects.select_for_update(no_key=True).get(pk=by.organisation_id).kind != "municipality":
        raise ValidationError(_("Only a municipality shares its totals."))
    return sharing_of(by).save_by(by, prefecture=prefecture)
