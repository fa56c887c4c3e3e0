"""How past measurements would fare under a designation that has yet to take force."""

from dataclasses import dataclass, field

from django.utils import timezone

from apps.areas.models import Designation
from apps.areas.selectors import changes_under
from apps.core.models import User
from apps.measurements.models import Verdict
from apps.measurements.wording import amount
from odorcalc import judge
from odorcalc.verdicts import Judgement


@dataclass(frozen=True)
class Failure:
    verdict: Verdict
    zone_name: str
    judgement: Judgement

    @property
    def is_new(self) -> bool:
        return not self.verdict.exceeds

    @property
    def value_display(self) -> str:
        return amount(self.judgement.value, self.judgement.unit)

    @property
    def limit_display(self) -> str:
        return amount(self.judgement.limit, self.judgement.unit)


@dataclass
class Forecast:
    """`unknown` counts those with no place, too little data, or an item that the new standards do not limit."""

    failures: list[Failure] = field(default_factory=list)
    complying: int = 0
    unknown: int = 0
    unregulated: int = 0

    @property
    def total(self) -> int:
        return len(self.failures) + self.complying + self.unknown + self.unregulated

    @property
    def newly_failing(self) -> int:
        return sum(failure.is_new for failure in self.failures)


def forecast_under(designation: Designation, user: User) -> Forecast:
    """Of the user's own valid measurements. Nothing is stored: a verdict uses only the rules of its sampling day."""
    current = Verdict.objects.visible_to(user).current().statutory().filter(is_valid=True)
    verdicts = list(current.with_sample().defer("trace").order_by("-measurement__sample__sampled_at", "pk"))
    changes = changes_under(designation, user.organisation, [verdict.point for verdict in verdicts])
    day, forecast = designation.in_force_on or timezone.localdate(), Forecast()
    for verdict, change in zip(verdicts, changes, strict=True):
        judgement = judge(verdict.reading, change.after.standards, day)
        if change.after.zone is None and verdict.point:
            forecast.unregulated += 1
        elif change.after.zone and judgement.verdict == "exceeds":
            forecast.failures.append(Failure(verdict, change.after.zone.name, judgement))
        elif judgement.verdict == "complies":
            forecast.complying += 1
        else:
            forecast.unknown += 1
    forecast.failures.sort(key=lambda failure: not failure.is_new)
    return forecast
