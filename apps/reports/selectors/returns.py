"""A year's returns as they stand: those that were sent, or else today's count."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from django.db.models import Q, QuerySet

from apps.core.models import Organisation, User
from apps.reports import tables
from apps.reports.models import ClosedYear, Sharing
from apps.reports.selectors.counting import Count
from apps.reports.tally import Figures, Tally


class Returns:
    def __init__(self, organisation: Organisation, year: int) -> None:
        self.organisation, self.year = organisation, year

    @cached_property
    def closings(self) -> list[ClosedYear]:
        """Newest first, with those that were reopened."""
        found = ClosedYear.objects.filter(organisation=self.organisation, fiscal_year=self.year)
        return list(found.defer("records").select_related("closed_by", "reopened_by"))

    @property
    def closed(self) -> ClosedYear | None:
        return next((closing for closing in self.closings if closing.reopened_at is None), None)

    @cached_property
    def now(self) -> Count:
        return Count(self.organisation, self.year)

    @cached_property
    def figures(self) -> Figures:
        return self.closed.figures if self.closed else self.now.tally.figures

    @property
    def every_figure(self) -> Figures:
        """With the zeros."""
        return {key: self.figures.get(key, 0) for key in tables.names_of(*tables.TABLES)}

    @cached_property
    def tally(self) -> Tally:
        return Tally.from_json(self.closed.records) if self.closed else self.now.tally


def fingerprint(figures: Figures) -> str:
    return hashlib.sha256(json.dumps(figures, sort_keys=True).encode()).hexdigest()[:16]


def municipalities_of(user: User) -> QuerySet[Organisation]:
    """Those whose totals the user may see. Only a prefecture has any."""
    sharing = Sharing.objects.filter(prefecture=user.organisation_id).values("organisation")
    return Organisation.objects.filter(Q(prefecture=user.organisation_id) | Q(pk__in=sharing))


def summed(returns: Iterable[Returns]) -> Figures:
    return sum((Counter(each.figures) for each in returns), Counter())
