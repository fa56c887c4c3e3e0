"""A contractor's own pages."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.contracts import selectors
from apps.contracts.filters import OwnOrderFilters
from apps.contracts.forms.contracts import AnswerForm
from apps.contracts.forms.orders import OrderTestForm
from apps.contracts.models import Delivery, OrderTest, Paper, Work, WorkOrder
from apps.contracts.services import panel_tests, papers
from apps.contracts.views.common import download
from apps.contracts.views.deliveries import back_to_order
from apps.contracts.views.orders import SHARED_COLUMNS
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, form_page, get_visible
from apps.core.roles import Permission
from apps.facilities.models import Drain, Outlet
from apps.facilities.selectors import parts_of
from apps.measurements.wording import kind_choices
from apps.panels.models import PanelTest
from apps.panels.selectors import screened_count
from odorcalc.olfactory.method import SMALLEST_PANEL

COLUMNS = [
    Column(
        _("Order number"),
        "number",
        sort="number",
        link=lambda row: reverse("contracts:contractor_order", args=[row.pk]),
    ),
    Column(_("Ordered by"), "organisation.name", sort="organisation__name"),
    *SHARED_COLUMNS,
]


def _orders() -> Link:
    return Link(_("Work orders"), reverse("contracts:contractor_orders"))


@allow(Permission.VIEW_ORDERS)
def home_panel(request: Request) -> HttpResponse:
    context = {
        "orders": selectors.orders_for(request.user).open().order_by("due_on"),
        "demands": selectors.demands_on(request.user).select_related("organisation").order_by("-pk"),
    }
    return render(request, "contracts/laboratory/_home.html", context)


@allow(Permission.VIEW_ORDERS)
def index(request: Request) -> HttpResponse:
    return list_page(
        request,
        selectors.orders_for(request.user),
        OwnOrderFilters,
        COLUMNS,
        title=_("Work orders"),
        empty=_("No municipality has placed an order with you yet."),
    )


@allow(Permission.VIEW_ORDERS)
def order(request: Request, work_order_id: int) -> HttpResponse:
    found = get_visible(request, WorkOrder, work_order_id)
    deliveries = list(Delivery.objects.visible_to(request.user).filter(order=found).select_related("file"))
    tests = list(OrderTest.objects.visible_to(request.user).filter(order=found).select_related("test"))
    site = found.facility.current
    context = {
        "title": str(found),
        "back": _orders(),
        "order": found,
        # A sheet names an outlet or a drain as the register does.
        "outlets": parts_of(site, Outlet, found.planned_on) if "outlet" in found.kinds else [],
        "drains": parts_of(site, Drain, found.planned_on) if "effluent" in found.kinds else [],
        "deliveries": deliveries,
        "returned": next((each for each in deliveries if each.state == Delivery.State.RETURNED), None),
        "tests": tests,
        "has_finished_test": any(each.test.state == PanelTest.State.FINISHED for each in tests),
        "test_kinds": [each for each in kind_choices() if each[0] in found.kinds and found.work == Work.ODOR_INDEX],
    }
    return render(request, "contracts/laboratory/order.html", context)


@allow(Permission.DELIVER_RESULTS)
def start_test(request: Request, work_order_id: int) -> HttpResponse:
    found = get_visible(request, WorkOrder, work_order_id)
    if (kind := request.GET.get("kind", found.kinds[0])) not in found.kinds:
        raise Http404
    form = OrderTestForm.of(request, order=found, kind=kind)
    return form_page(
        request,
        form,
        lambda: panel_tests.start_test(found, by=request.user, kind=kind, **form.changes),
        title=_("Start a panel test"),
        action=_("Start the test"),
        back=back_to_order(request, found),
        intro=PanelTest.METHOD_FOR_KIND[kind].label,
        template="panels/start.html",
        lacks_panelists=screened_count(request.user) < SMALLEST_PANEL,
    )


@allow(Permission.DELIVER_RESULTS)
@require_POST
def deliver_tests(request: Request, work_order_id: int) -> HttpResponse:
    found = get_visible(request, WorkOrder, work_order_id)
    tests = [get_visible(request, PanelTest, pk) for pk in request.POST.getlist("tests")]
    try:
        return redirect(panel_tests.receive_tests(found, tests, by=request.user))
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return redirect(found.url_for(request.user))


def _demand(request: Request, paper_id: int) -> Paper:
    return get_object_or_404(selectors.demands_on(request.user), pk=paper_id)


@allow(Permission.VIEW_ORDERS)
def demand(request: Request, paper_id: int) -> HttpResponse:
    paper = _demand(request, paper_id)
    form = AnswerForm.of(request)

    def save() -> str:
        papers.record_answer(paper, by=request.user, **form.changes)
        return request.path

    return form_page(
        request,
        form,
        save,
        title=_("Demand for the contractor's report"),
        action=_("Send the answer"),
        done=_("Your answer was sent."),
        template="contracts/laboratory/demand.html",
        paper=paper,
    )


@allow(Permission.VIEW_ORDERS)
def demand_pdf(request: Request, paper_id: int) -> FileResponse:
    return download(_demand(request, paper_id).letter.pdf, is_ours=True)
