"""What the case, the officer and the contractor are told."""

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.contracts.models import Contractor, WorkOrder
from apps.core import mail
from apps.core.access import staff_url
from apps.core.models import User
from apps.core.text import both, local
from odorcalc.text import Text


def to_officer(officer: User, summary: Text, path: str, *, details: list[Text] | None = None) -> None:
    if officer.is_active:
        with translation.override(officer.language):
            lines = [local(each) for each in details or [summary]]
            mail.send(
                officer.organisation, officer.email, local(summary), "\n\n".join([*lines, settings.BASE_URL + path])
            )


def to_contractor(contractor: Contractor, summary: Text) -> None:
    """In Japanese. It says that something happened, and leaves the particulars behind the sign-in."""
    if contractor.email:
        office = contractor.organisation
        link = [staff_url("contracts:contractor_orders")] if contractor.laboratory_id else []
        body = "\n\n".join([summary["ja"], *link, f"{office.name} {office.office} {office.phone}".strip()])
        mail.send(office, contractor.email, f"{office.name}: {summary['ja']}", body)


def order_changed(order: WorkOrder, summary: Text, *, by: User, body: str = "") -> None:
    """Tells the other side, and keeps the case's timeline, deadline and hold in step with the order."""
    if by.organisation_id == order.organisation_id:
        to_contractor(order.contract.contractor, summary)
    else:
        to_officer(order.officer, summary, order.get_absolute_url())
    if order.case is None:
        return
    case, key, url = order.case, f"work-order:{order.pk}", order.get_absolute_url()
    cases.write(case, summary, by=by, url=url, body=body)
    if order.is_with_contractor:
        title = both(_("Results of work order %(number)s"), number=order.number)
        cases.set_deadline(case, key, title, order.due_on, url=url)
    else:
        cases.meet_deadline(case, key)
    if order.is_open:
        reason = both(_("Work order %(number)s is open. Accept its results, or cancel it."), number=order.number)
        cases.hold(case, key, reason, url=url)
    else:
        cases.release(case, key)
