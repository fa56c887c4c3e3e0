"""Work orders, as the municipality sees them."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.selectors import applied_at
from apps.cases.models import Case
from apps.contracts import guards, selectors
from apps.contracts.filters import OrderFilters
from apps.contracts.forms.orders import NeedForm, OrderForm, ReasonForm
from apps.contracts.models import Contract, Delivery, MonitoringPoint, Work, WorkOrder
from apps.contracts.services import orders
from apps.core.access import Request, allow
from apps.core.calendar import OfficeCalendar
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import yen
from apps.facilities.models import Facility
from apps.measurements.selectors import result_rows
from apps.uploads.services import NO_SITE

WORKING_DAYS_TO_SAMPLING = 3
WORKING_DAYS_TO_RESULTS = 10
SHARED_COLUMNS = [
    Column(_("Facility"), "facility.name", sort="facility__name"),
    Column(_("What is measured"), "work", sort="work"),
    Column(_("Day of sampling"), "planned_on", sort="planned_on"),
    Column(_("Results due by"), "due_on", sort="due_on"),
    Column(_("Amount with tax"), lambda row: None if row.contract.is_lump_sum else row.price.total, on_page=False),
    Column(_("State"), "stage", sort="state", tone=lambda row: row.tone),
]
COLUMNS = [
    Column(_("Order number"), "number", sort="number", link=True),
    Column(_("Contractor"), "contract.contractor.name", sort="contract__contractor__name"),
    *SHARED_COLUMNS,
]


@allow(Permission.VIEW_RECORDS)
def index(request: Request) -> HttpResponse:
    return list_page(
        request,
        selectors.orders_for(request.user),
        OrderFilters,
        COLUMNS,
        title=_("Work orders"),
        empty=_("No work has been ordered. Order it from the page of a case, or from the monitoring plan."),
        template="contracts/list.html",
    )


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, work_order_id: int) -> HttpResponse:
    order = get_visible(request, WorkOrder, work_order_id)
    deliveries = list(Delivery.objects.visible_to(request.user).filter(order=order).select_related("file"))
    context = {
        "title": str(order),
        "back": back_to(order.case.current) if order.case else Link(_("Work orders"), reverse("contracts:orders")),
        "order": order,
        "deliveries": deliveries,
        "waiting": next((each for each in deliveries if each.state == Delivery.State.SENT), None),
        "rows": result_rows(each for delivery in deliveries for each in selectors.measurements_of(delivery)),
        "may_bill": selectors.may_bill(order.contract),
        "flags": selectors.open_flags(order.organisation).filter(order=order),
    }
    return render(request, "contracts/order.html", context)


@allow(Permission.HANDLE_CASES)
def new(request: Request) -> HttpResponse:
    """?case= or ?point= says what for. It asks what is needed, offers contracts, and then asks for the particulars."""
    asked = request.GET
    point = get_visible(request, MonitoringPoint, asked["point"]) if asked.get("point") else None
    case = get_visible(request, Case, asked["case"]).current if asked.get("case") and not point else None
    site = point.facility.current if point else case.site if case else None
    if site is None:
        messages.warning(request, NO_SITE if case else _("Order from the page of a case, or from the monitoring plan."))
        return redirect(case or "contracts:orders")
    usual = _usual_need(site, point)
    need = NeedForm(asked if "planned_on" in asked else usual, initial=usual, point=point)
    wanted = need.cleaned_data if need.is_valid() else None
    offers = guards.offers(site.organisation, wanted["work"], wanted["kinds"], wanted["planned_on"]) if wanted else []
    page = {"title": _("Order a measurement"), "back": back_to(case or point), "site": site}
    chosen = next((each for each in offers if str(each.contract.pk) == asked.get("contract")), None)
    # A form that was sent is refused with its reasons, and keeps what was typed.
    if wanted and chosen and (not chosen.why_not or request.method == "POST"):
        return _particulars(request, chosen.contract, wanted, {"case": case, "point": point}, page)
    context = {
        "form": need,
        "case": case,
        "point": point,
        "offers": [each for each in offers if not each.why_not],
        "refused": [each for each in offers if each.why_not],
    }
    return render(request, "contracts/offers.html", page | context)


def _usual_need(site: Facility, point: MonitoringPoint | None) -> dict[str, Any]:
    today = timezone.localdate()
    standards = applied_at(site.organisation, site.point, today).standards
    by_zone = Work.SUBSTANCES if standards and standards.regime == "substances" else Work.ODOR_INDEX
    planned_on = OfficeCalendar(site.organisation).add_working_days(today, WORKING_DAYS_TO_SAMPLING)
    return {"work": point.work if point else by_zone.value, "kinds": ["boundary"], "planned_on": planned_on}


def _particulars(
    request: Request, contract: Contract, need: dict[str, Any], subject: dict[str, Any], page: dict[str, Any]
) -> HttpResponse:
    sampled_on = min(need["planned_on"], contract.last_day)
    due_on = OfficeCalendar(contract.organisation).add_working_days(sampled_on, WORKING_DAYS_TO_RESULTS)
    initial = {"due_on": min(due_on, contract.last_day), "instructions": getattr(subject["point"], "name", "")}
    form = OrderForm.of(request, contract=contract, work=need["work"], planned_on=need["planned_on"], initial=initial)
    return form_page(
        request,
        form,
        lambda: orders.place_order(contract, by=request.user, **need, **subject, **form.changes),
        action=_("Place the order"),
        done=_("The order is placed."),
        template="contracts/order_form.html",
        order=WorkOrder(contract=contract, **need),
        left=yen(selectors.balance_of(contract).left),
        **page,
    )


@allow(Permission.HANDLE_CASES)
def cancel(request: Request, work_order_id: int) -> HttpResponse:
    order = get_visible(request, WorkOrder, work_order_id)
    form = ReasonForm.of(request)
    return form_page(
        request,
        form,
        lambda: orders.cancel_order(order, by=request.user, **form.changes),
        title=_("Cancel the order"),
        action=_("Cancel the order"),
        back=back_to(order),
        danger=True,
    )
