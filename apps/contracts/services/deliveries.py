"""Results, from the contractor's upload to the case."""

from collections.abc import Mapping

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile, UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.contracts.checking import Checked, check
from apps.contracts.models import Credential, Delivery, WorkOrder
from apps.contracts.services import telling
from apps.contracts.services.common import kept, lock_order, refreshed
from apps.contracts.services.orders import check_judge, keep_complainants_out, set_quantities
from apps.contracts.workflow import DELIVERY_WORKFLOW, ORDER_WORKFLOW
from apps.core import attachments
from apps.core.models import User
from apps.core.ownership import require_own
from apps.core.text import both, local
from apps.measurements import services as measurements
from apps.measurements.models import Sample
from apps.uploads import services as uploads
from apps.uploads import storing
from apps.uploads.models import Upload
from apps.uploads.planning import Status, read_sheet
from odorcalc import Refusal


def require_with_contractor(order: WorkOrder) -> None:
    if not order.is_with_contractor:
        raise ValidationError(_("This order is “%(state)s”, so it takes no results.") % {"state": order.stage})


@transaction.atomic
def receive(
    order: WorkOrder,
    content: bytes,
    name: str,
    *,
    by: User,
    judge: Credential | None = None,
    certificate: UploadedFile | None = None,
) -> Delivery:
    """Keeps the file for a preview. An officer does this for a contractor that sends its sheet some other way."""
    require_with_contractor(lock_order(order, by))
    check_judge(order, judge)
    if order.needs_judge and not judge:
        raise ValidationError({"judge": _("Name the odor judge who did the work.")})
    try:
        read_sheet(content)
    except Refusal as refusal:
        raise ValidationError({"file": f"{refusal.field}: {local(refusal.message)}".removeprefix(": ")}) from None
    return Delivery(organisation=order.organisation, order=order).save_by(
        by,
        file=attachments.store(content, name, organisation=order.organisation, by=by),
        certificate=kept(certificate, order.organisation, by),
        judge=judge,
    )


def _lock(delivery: Delivery, by: User) -> WorkOrder:
    order = lock_order(delivery.order, by)
    if not Delivery.objects.visible_to(by).filter(pk=delivery.pk).exists():
        raise PermissionDenied
    refreshed(delivery).order = order
    return order


@transaction.atomic
def deliver(delivery: Delivery, *, by: User) -> Delivery:
    """Only a sheet with no problem is delivered, so the officer never accepts part of one."""
    order = _lock(delivery, by)
    if delivery.state == Delivery.State.SENT:
        return delivery
    require_with_contractor(order)
    DELIVERY_WORKFLOW.move(delivery, Delivery.State.SENT, by=by, sent_at=timezone.now())
    check(delivery).require_whole()
    ORDER_WORKFLOW.move(order, WorkOrder.State.DELIVERED, by=by, judge=delivery.judge)
    told = both(_("The results of work order %(number)s were delivered."), number=order.number)
    telling.order_changed(order, told, by=by)
    return delivery


@transaction.atomic
def send_back(delivery: Delivery, *, by: User, reason: str) -> Delivery:
    require_own(by, delivery)
    order = _lock(delivery, by)
    if not reason.strip():
        raise ValidationError({"reason": _("Say what the contractor should mend or measure again.")})
    keep_complainants_out(order, reason=reason)
    DELIVERY_WORKFLOW.move(delivery, Delivery.State.RETURNED, by=by, why_returned=reason.strip())
    ORDER_WORKFLOW.move(order, WorkOrder.State.RETURNED, by=by)
    told = both(_("The results of work order %(number)s were returned."), number=order.number)
    telling.order_changed(order, told, by=by, body=delivery.why_returned)
    return delivery


@transaction.atomic
def accept(
    delivery: Delivery, *, by: User, quantities: Mapping[int, int] | None = None, despite_qualification: bool = False
) -> Delivery:
    """Stores and judges the results as any upload is. `quantities` are those done, where they differ from the order."""
    require_own(by, delivery)
    order = _lock(delivery, by)
    DELIVERY_WORKFLOW.move(delivery, Delivery.State.ACCEPTED, by=by)
    checked = check(delivery)
    checked.require_whole()
    if checked.finding.why_not and not despite_qualification:
        told = _("%(reason)s Return the results, or confirm that you accept them although they ground nothing.")
        raise ValidationError({"despite_qualification": told % {"reason": local(checked.finding.why_not)}})
    order.accepted_on = timezone.localdate()
    if quantities is not None:
        at_agreed_prices = {line.number: line for line in (*order.contract.lines, *order.lines)}
        set_quantities(order, quantities, list(at_agreed_prices.values()))
    ORDER_WORKFLOW.move(order, WorkOrder.State.ACCEPTED, by=by)
    told = _("The results of work order %(number)s were accepted.")
    telling.order_changed(order, both(told, number=order.number), by=by)
    return delivery.save_by(by, upload=_store(delivery, checked, by))


def _store(delivery: Delivery, checked: Checked, by: User) -> Upload:
    """Here and not in the worker, so that an order is never accepted without its results."""
    order, file = delivery.order, delivery.file
    case = order.case if order.case and order.case.current.site == order.facility.current else None
    measurer = checked.finding.measurer
    upload = uploads.receive(file.read(), file.name, by=by, measurer=measurer, facility=order.facility, case=case)
    # No stored result is touched, but the sheet may add a flow or an outlet's figures to a sample that staff took.
    uploads.confirm(upload, by=by, correction_reason=str(order) if checked.plan.counts[Status.DIFFERS] else "")
    storing.store(upload.pk, by)
    if certificate := delivery.certificate:
        for sample in Sample.objects.filter(measurements__uploads=upload).distinct():
            copy = SimpleUploadedFile(certificate.name, certificate.read())
            measurements.add_file(sample, copy, by=by, caption=gettext("The laboratory's certificate"))
    return upload
