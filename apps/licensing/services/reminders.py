from datetime import timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.models import Organisation
from apps.licensing.models import RenewalReminder
from apps.licensing.selectors.authority import office_of
from apps.licensing.selectors.register import about_to_lapse
from apps.licensing.services.access import lock_office
from apps.licensing.services.telling import tell

Stage = RenewalReminder.Stage
SUBJECTS = {Stage.OPENED: _("Your licence can now be renewed"), Stage.CLOSING: _("Your licence is about to expire")}
MESSAGE = _(
    "Your odor judge's licence %(number)s is valid until %(day)s. To renew it, take a smell test and apply by that day."
)


@transaction.atomic
def remind(organisation: Organisation) -> int:
    """Each holder gets each reminder once in a term, however often this runs and whatever days it missed."""
    lock_office(organisation.pk)
    closing = timezone.localdate() + timedelta(days=office_of(organisation).last_reminder_days)
    due, count = about_to_lapse(organisation).select_related("person__organisation"), 0
    for stage, licences in [
        (Stage.OPENED, due.filter(expires_on__gt=closing)),
        (Stage.CLOSING, due.filter(expires_on__lte=closing)),
    ]:
        sent = RenewalReminder.objects.filter(licence=OuterRef("pk"), expires_on=OuterRef("expires_on"), stage=stage)
        for licence in licences.exclude(Exists(sent)):
            is_mailed = tell(licence.person, SUBJECTS[stage], MESSAGE, number=licence.number, day=licence.expires_on)
            RenewalReminder.objects.create(
                organisation=organisation,
                licence=licence,
                expires_on=licence.expires_on,
                stage=stage,
                is_mailed=is_mailed,
            )
            count += 1
    return count
