"""Fragments for other apps' pages."""

from datetime import timedelta

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from apps.cases.models import Case
from apps.contracts import monitoring, selectors
from apps.contracts.models import Contract, Invoice, Paper, WorkOrder
from apps.core.access import Request, allow
from apps.core.pages import get_visible
from apps.core.roles import Permission
from apps.measurements.models import Measurement

RENEW_WITHIN = timedelta(days=45)


@allow(Permission.HANDLE_CASES)
def home(request: Request) -> HttpResponse:
    user, today = request.user, timezone.localdate()
    orders = [each for each in selectors.orders_for(user).open() if each.officer == user or not each.officer.is_active]
    own = Contract.objects.visible_to(user).filter(officer=user)
    ending = selectors.running_contracts(user.organisation).filter(officer=user, last_day__lte=today + RENEW_WITHIN)
    demands = Paper.objects.filter(contract__in=own, kind=Paper.Kind.DEMAND, answered_on=None, due_on__lt=today)
    found = {
        "flags": list(selectors.flags_for(user)),
        "orders": [each for each in orders if each.state == WorkOrder.State.DELIVERED or each.is_overdue],
        "unreported": [each for each in own.exclude(cancelled_on=None) if selectors.minister_report_is_owed(each)],
        "demands": [each for each in demands.select_related("letter") if each.awaits_answer],
        "invoices": list(Invoice.objects.filter(contract__in=own, paid_on=None, is_struck_out=False)),
        "ending": [each for each in ending if not each.renewals.exclude(state=Contract.State.ABANDONED).exists()],
        "due": monitoring.due_now(user.organisation),
    }
    return render(request, "contracts/_home.html", found) if any(found.values()) else HttpResponse()


@allow(Permission.VIEW_RECORDS)
def case(request: Request, case_id: int) -> HttpResponse:
    found = get_visible(request, Case, case_id)
    orders = selectors.orders_of(found)
    may_order = request.user.can(Permission.HANDLE_CASES) and found.is_open and found.facility_id is not None
    context = {
        "case": found,
        "orders": orders,
        "may_order": may_order and selectors.has_contract(found.organisation),
        "flags": selectors.open_flags(found.organisation).filter(order__in=orders),
    }
    return render(request, "contracts/_case_panel.html", context)


@allow(Permission.VIEW_RECORDS)
def measurement(request: Request, measurement_id: int) -> HttpResponse:
    found = get_visible(request, Measurement, measurement_id)
    flags = selectors.open_flags(found.organisation)
    context = {
        "measurement": found,
        "delivery": selectors.delivery_of(found),
        "flags": flags.filter(measurement__sample=found.sample_id, measurement__item=found.item),
    }
    return render(request, "contracts/_measurement_panel.html", context)
