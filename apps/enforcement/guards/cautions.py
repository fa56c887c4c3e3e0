"""What an officer should weigh before a step, although the law does not bar it."""

from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.text import display, local
from apps.enforcement import kinds
from apps.enforcement.docket import Docket
from apps.enforcement.grace import measured_again
from apps.enforcement.guards.orders import grace_for
from apps.enforcement.kinds import Kind
from apps.enforcement.models import Measure

# The law asks for a reasonable time and gives no figure. Under these many days, the officer is asked to think again.
SHORT_DAYS: dict[str, int] = {Kind.RECOMMENDATION: 14, Kind.ORDER: 14, Kind.EXPLANATION_NOTICE: 7}


def cautions(docket: Docket, measure: Measure) -> Iterator[str]:
    today = timezone.localdate()
    if measure.kind not in SHORT_DAYS or (measure.pk and not docket.is_open(measure)):
        return
    grace = grace_for(docket, measure, today) if measure.kind != Kind.ORDER else None
    if grace and today <= grace.last_day:
        names = {"reason": local(grace.reason), "article": local(grace.article), "day": display(grace.orders_from)}
        yield (
            _("%(reason)s Grace bars no recommendation, but no order is possible before %(day)s (%(article)s).") % names
        )
    if not measure.is_editable:
        return
    if measure.due_on and 0 < (days := (measure.due_on - today).days) < SHORT_DAYS[measure.kind]:
        yield _("Days left to the deadline: %(days)s. The law asks for a reasonable time after service.") % {
            "days": days
        }
    for verdict in (measure.basis or measure).cited:
        newest = next(iter(measured_again(verdict)), verdict).measurement.sample.sampled_on
        that_day = [each for each in measured_again(verdict) if each.measurement.sample.sampled_on == newest]
        if that_day and all(each.result == "complies" for each in that_day):
            yield _("The newest measurement, of %(day)s, complies. Is this step still needed?") % {
                "day": display(newest)
            }
            break
    others = [each for each in docket.open_measures({Kind.RECOMMENDATION}) if each.pk != measure.pk]
    if measure.kind == Kind.RECOMMENDATION and others:
        yield _("This case already has a recommendation that has not ended.")
    if measure.kind == Kind.RECOMMENDATION and not any(each.kind in kinds.GUIDANCES for each in docket.measures):
        yield _("No guidance is recorded in this case. The Act does not require it, but it usually comes first.")
