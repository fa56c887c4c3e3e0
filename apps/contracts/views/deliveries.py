"""The pages that a contractor and an officer share. They show nothing of an order's case."""

from typing import Any

from django.conf import settings
from django.http import FileResponse, Http404, HttpResponse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from apps.contracts.checking import Checked, check
from apps.contracts.forms.orders import AcceptForm, DeliveryForm, ReasonForm, ScheduleForm
from apps.contracts.models import Delivery, Work, WorkOrder
from apps.contracts.papers.documents import order_pdf
from apps.contracts.services import deliveries, orders
from apps.contracts.views.common import download
from apps.core import attachments, exports
from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.letters.pdf import pdf_response
from apps.uploads import workbooks
from odorcalc.readings import KIND_NAMES

MOST_PROBLEMS_SHOWN = 200


def back_to_order(request: Request, order: WorkOrder) -> Link:
    return Link(str(order), order.url_for(request.user))


@allow(Permission.VIEW_LAB_WORK)
def order_sheet(request: Request, work_order_id: int) -> HttpResponse:
    order = get_visible(request, WorkOrder, work_order_id)
    return pdf_response(order_pdf(order), f"発注書 {order.number}.pdf")


@allow(Permission.DO_LAB_WORK)
def schedule(request: Request, work_order_id: int) -> HttpResponse:
    order = get_visible(request, WorkOrder, work_order_id)
    form = ScheduleForm.of(request, order=order)
    return form_page(
        request,
        form,
        lambda: orders.schedule(order, by=request.user, **form.changes).url_for(request.user),
        title=_("Fix the day of sampling"),
        action=_("Save"),
        back=back_to_order(request, order),
    )


@allow(Permission.DO_LAB_WORK)
def upload(request: Request, work_order_id: int) -> HttpResponse:
    order = get_visible(request, WorkOrder, work_order_id)
    form = DeliveryForm.of(request, order=order)

    def receive() -> Delivery:
        given = form.changes
        return deliveries.receive(order, *given.pop("file"), by=request.user, **given)

    return form_page(
        request,
        form,
        receive,
        title=_("Upload the results"),
        action=_("Read the sheet"),
        back=back_to_order(request, order),
        template="contracts/upload.html",
        order=order,
        templates=workbooks.TEMPLATES,
    )


@allow(Permission.VIEW_LAB_WORK)
def blank_form(request: Request, work_order_id: int) -> HttpResponse:
    """?of= names one of the staff's own forms. In the demo, `sample` is one with fictional results."""
    order, language = get_visible(request, WorkOrder, work_order_id), get_language() or "ja"
    wanted = request.GET.get("of", "boundary")
    if wanted == "sample" and settings.DEMO:
        content = _made_up_results(order)
    elif wanted in workbooks.TEMPLATES:
        content = workbooks.blank_form(workbooks.TEMPLATES[wanted], language)
    else:
        raise Http404
    return exports.download(content, f"{order}.xlsx", exports.XLSX_TYPE)


def _made_up_results(order: WorkOrder) -> bytes:
    """Sampled just now, as a visitor may have placed the order a minute ago."""
    kind = order.kinds[0]
    sample = [order.facility.current.name, timezone.now().replace(second=0), KIND_NAMES[kind]["ja"]]
    if order.work == Work.ODOR_INDEX:
        results = [["北側", "臭気指数", "19", ""], ["南側", "臭気指数", "10未満", ""]]
    else:
        unit = "mg/L" if kind == "effluent" else "ppm"
        results = [["北側", "硫化水素", "0.3", unit], ["南側", "硫化水素", "0.002未満", unit]]
    head = ["事業場", "採取日時", "区分", "採取地点", "項目", "測定値", "単位"]
    return exports.as_xlsx([head, *([*sample, *result] for result in results), ["※ デモ用の架空の測定結果です。"]])


def _page(request: Request, delivery: Delivery, form: Form, save: Any, checked: Checked | None) -> HttpResponse:
    return form_page(
        request,
        form,
        save,
        title=_("Check what was read") if delivery.state == Delivery.State.PREVIEW else _("Delivery of results"),
        action="",
        back=back_to_order(request, delivery.order),
        template="contracts/delivery.html",
        delivery=delivery,
        order=delivery.order,
        checked=checked,
        result_count=checked.plan.counts.total() if checked else 0,
        problems=checked.plan.problems[:MOST_PROBLEMS_SHOWN] if checked else [],
    )


def _checked(delivery: Delivery) -> Checked | None:
    """Once it is accepted, its rows are the stored measurements."""
    return None if delivery.state == Delivery.State.ACCEPTED or delivery.file.removed_at else check(delivery)


def _accept_options(delivery: Delivery, checked: Checked | None) -> dict[str, Any]:
    return {"order": delivery.order, "is_qualified": not (checked and checked.finding.why_not)}


@allow(Permission.VIEW_LAB_WORK)
def detail(request: Request, delivery_id: int) -> HttpResponse:
    delivery = get_visible(request, Delivery, delivery_id)
    checked = _checked(delivery)
    return _page(request, delivery, AcceptForm(**_accept_options(delivery, checked)), None, checked)


@allow(Permission.DO_LAB_WORK)
def deliver(request: Request, delivery_id: int) -> HttpResponse:
    delivery = get_visible(request, Delivery, delivery_id)

    def save() -> str:
        deliveries.deliver(get_visible(request, Delivery, delivery_id), by=request.user)
        is_officer = request.user.organisation_id == delivery.organisation_id
        return delivery.get_absolute_url() if is_officer else delivery.order.url_for(request.user)

    return _page(request, delivery, Form.of(request), save, _checked(delivery))


@allow(Permission.HANDLE_CASES)
def accept(request: Request, delivery_id: int) -> HttpResponse:
    delivery = get_visible(request, Delivery, delivery_id)
    checked = _checked(delivery)
    form = AcceptForm.of(request, **_accept_options(delivery, checked))

    def save() -> WorkOrder:
        return deliveries.accept(get_visible(request, Delivery, delivery_id), by=request.user, **form.changes).order

    return _page(request, delivery, form, save, checked)


@allow(Permission.HANDLE_CASES)
def send_back(request: Request, delivery_id: int) -> HttpResponse:
    delivery = get_visible(request, Delivery, delivery_id)
    form = ReasonForm.of(request)
    return form_page(
        request,
        form,
        lambda: deliveries.send_back(delivery, by=request.user, **form.changes).order,
        title=_("Return the results"),
        action=_("Return the results"),
        back=back_to(delivery),
    )


@allow(Permission.VIEW_LAB_WORK)
def file(request: Request, delivery_id: int) -> FileResponse:
    return attachments.serve(get_visible(request, Delivery, delivery_id).file)


@allow(Permission.VIEW_LAB_WORK)
def certificate(request: Request, delivery_id: int) -> FileResponse:
    return download(get_visible(request, Delivery, delivery_id).certificate)
