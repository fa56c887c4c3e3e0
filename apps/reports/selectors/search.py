"""One search across every kind of record that a user may see."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.areas.models import AreaRequest, Designation, LocalRule
from apps.cases.filters import CaseFilters
from apps.cases.models import Case, Entry
from apps.complaints.filters import ComplaintFilters
from apps.complaints.models import Complaint
from apps.complaints.selectors.records import words_for
from apps.contracts.filters import ContractFilters, OrderFilters
from apps.contracts.models import Contract, Contractor, MonitoringPoint, WorkOrder
from apps.core.access import Request
from apps.core.lists import Filters
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import display
from apps.dispersion.models import Run, Search, Sensor, Station
from apps.enforcement.models import Measure
from apps.facilities.filters import FacilityFilters
from apps.facilities.models import Facility, Operator
from apps.imports.models import Import
from apps.letters.models import Letter
from apps.licensing import models as licensing
from apps.measurements.filters import SampleFilters
from apps.measurements.models import Sample
from apps.panels.models import Panelist
from apps.reports.selectors.records import joined
from apps.uploads.models import Upload

LONGEST_DETAIL = 140
MOST_OF_A_KIND = 5
WORK_ORDERS = WorkOrder.objects.select_related("facility")


@dataclass(frozen=True)
class Hit:
    id: int
    name: str
    detail: str
    url: str


@dataclass(frozen=True)
class Group:
    kind: str
    label: StrOrPromise
    hits: list[Hit]
    has_more: bool


@dataclass(frozen=True)
class Kind:
    label: StrOrPromise
    rows: Any
    describe: Callable[[Any, User], Iterable[object]] = lambda row, user: ()
    # Its list's own filters, so that both look in the same fields.
    filters: type[Filters] = Filters
    permission: Permission = Permission.VIEW_RECORDS

    def found(self, request: Request, query: str) -> QuerySet[Any]:
        rows = self.rows.visible_to(request.user)
        return self.filters(queryset=rows, request=request).search(rows, "q", query)

    def hit(self, row: Any, user: User) -> Hit:
        named = row.case if isinstance(row, Entry) else row
        detail = Truncator(joined(map(display, self.describe(row, user)))).chars(LONGEST_DETAIL)
        return Hit(
            row.pk, str(named), detail, row.url_for(user) if isinstance(row, WorkOrder) else row.get_absolute_url()
        )


def about_complaint(complaint: Complaint, user: User) -> list[object]:
    day = timezone.localdate(complaint.received_at)
    return [day, complaint.district, complaint.get_smell_display(), words_for(user, complaint)]


def about_order(order: WorkOrder, user: User) -> list[object]:
    return [order.get_state_display(), order.facility]


def of_licensing(label: StrOrPromise, rows: Any) -> Kind:
    return Kind(label, rows, permission=Permission.VIEW_LICENSING)


KINDS = {
    "cases": Kind(
        _("Cases"),
        Case.objects.select_related("facility"),
        lambda case, user: [case.opened_on, case.get_state_display(), case.facility or case.address],
        CaseFilters,
    ),
    "complaints": Kind(
        _("Complaints"), Complaint.objects.select_related("complainant"), about_complaint, ComplaintFilters
    ),
    "facilities": Kind(
        _("Facilities"),
        Facility.objects.unmerged().defer("outline"),
        lambda facility, user: [facility.get_industry_display(), facility.address],
        FacilityFilters,
    ),
    "operators": Kind(_("Operators"), Operator.objects, lambda operator, user: [operator.address]),
    "notes": Kind(
        _("Notes and visits"),
        Entry.objects.select_related("case", "visit"),
        lambda entry, user: [timezone.localdate(entry.at), *entry.searched_texts()],
    ),
    "samples": Kind(
        _("Samples"), Sample.objects.select_related("facility"), lambda sample, user: [sample.facility], SampleFilters
    ),
    "measures": Kind(
        _("Enforcement"),
        Measure.objects.select_related("letter", "case"),
        lambda measure, user: [measure.state_label, measure.case],
    ),
    "letters": Kind(_("Letters"), Letter.objects, lambda letter, user: [letter.get_state_display(), letter.subject]),
    "contracts": Kind(
        _("Contracts"),
        Contract.objects.select_related("contractor"),
        lambda row, user: [row.contractor],
        ContractFilters,
    ),
    "contractors": Kind(_("Contractors"), Contractor.objects, lambda contractor, user: [contractor.address]),
    "work_orders": Kind(_("Work orders"), WORK_ORDERS, about_order, OrderFilters),
    "own_work_orders": Kind(_("Work orders"), WORK_ORDERS, about_order, permission=Permission.VIEW_ORDERS),
    "monitoring_points": Kind(_("Monitoring plan"), MonitoringPoint.objects.select_related("facility")),
    "odor_maps": Kind(_("Odor maps"), Run.objects.select_related("case")),
    "likely_sources": Kind(_("Likely sources"), Search.objects.select_related("case")),
    "stations": Kind(_("Weather stations"), Station.objects),
    "sensors": Kind(_("Sensors"), Sensor.objects),
    "uploads": Kind(_("Uploaded sheets"), Upload.objects.select_related("file")),
    "imports": Kind(_("Imports"), Import.objects, permission=Permission.HANDLE_CASES),
    "designations": Kind(_("Regulated areas"), Designation.objects.defer("boundary")),
    "local_rules": Kind(_("Local rules"), LocalRule.objects.defer("geometry")),
    "area_requests": Kind(_("Requests under Act 9"), AreaRequest.objects),
    "panelists": Kind(_("Panelists"), Panelist.objects, permission=Permission.VIEW_LAB_WORK),
    "people": of_licensing(_("Applicants and holders"), licensing.Person.objects),
    "applications": of_licensing(_("Applications"), licensing.Application.objects.select_related("person")),
    "sittings": of_licensing(_("Sittings"), licensing.Sitting.objects),
    "bank_lines": of_licensing(_("Lines of bank statements"), licensing.BankLine.objects),
    "misconduct_reports": of_licensing(_("Reports of misconduct"), licensing.MisconductReport.objects),
    "bodies": of_licensing(_("Designated body"), licensing.Body.objects),
}


def kinds_for(user: User) -> dict[str, Kind]:
    return {key: kind for key, kind in KINDS.items() if user.can(kind.permission)}


def first_hits(request: Request, query: str, most: int = MOST_OF_A_KIND) -> list[Group]:
    """Of each kind that has any."""
    return [
        Group(key, kind.label, [kind.hit(row, request.user) for row in rows[:most]], len(rows) > most)
        for key, kind in kinds_for(request.user).items()
        if (rows := list(kind.found(request, query)[: most + 1]))
    ]
