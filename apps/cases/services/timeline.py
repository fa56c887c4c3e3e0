from datetime import date, datetime, time
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.cases.models import Case, Entry
from apps.core.models import User
from odorcalc.text import Text


def lock(case: Case, *, by: User) -> Case:
    """Brings the case up to date, and holds it until the transaction ends."""
    case.refresh_from_db(from_queryset=Case.objects.visible_to(by).select_for_update())
    return case


def lock_open(case: Case, *, by: User) -> Case:
    if not lock(case, by=by).is_open:
        raise ValidationError(_("Case %(number)s is not open. Reopen it first.") % {"number": case.number})
    return case


def write(case: Case, summary: Text, *, by: User | None, at: date | datetime | None = None, **details: Any) -> Entry:
    """Adds a line. `details` are `url`, and `body` for a person's own words. A past day sorts at its end."""
    now = timezone.now()
    has_time = at is None or isinstance(at, datetime) or at == timezone.localdate()
    if not isinstance(at, datetime):
        at = now if at is None or has_time else datetime.combine(at, time(23, 59), timezone.get_current_timezone())
    return Entry.objects.create(
        organisation_id=case.organisation_id, case=case, summary=summary, by=by, at=at, has_time=has_time, **details
    )
