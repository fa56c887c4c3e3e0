from functools import partial

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from apps.core import attachments
from apps.core.access import Request, allow
from apps.core.lists import Column, Filters, list_page
from apps.core.pages import form_page, get_visible
from apps.licensing.filters import OfLicenceFilters
from apps.licensing.forms.common import asking, lines
from apps.licensing.forms.minister import HearingNoticeForm, HearingRecordForm, HolderSearchForm, MisconductForm
from apps.licensing.models import Licence, MisconductReport, Revocation
from apps.licensing.selectors.register import licences_named
from apps.licensing.services import misconduct, revocations
from apps.licensing.views.common import MINISTER, VIEW, link, step_page

COLUMNS = [
    Column(_("Licence number"), "licence.number", sort="licence__serial", link=True),
    Column(_("Full name"), "licence.person.name"),
    Column(_("Ground for revoking"), "ground", sort="ground"),
    Column(_("Day and time of the hearing"), "hearing_at", sort="hearing_at"),
    Column(_("State"), "state", sort="state", tone=lambda revocation: revocation.tone),
]
REPORT_COLUMNS = [
    Column(_("Municipality that reports"), "sender", sort="sender", link=True),
    Column(_("Who held the contract"), "trustee", sort="trustee"),
    Column(_("Name of the odor judge"), "judge_name"),
    Column(_("The contract was cancelled on"), "cancelled_on", sort="cancelled_on"),
    Column(_("Closed on"), "closed_on", sort="closed_on"),
]
TEMPLATE = "licensing/licences.html"


@allow(VIEW)
def listing(request: Request) -> HttpResponse:
    rows = Revocation.objects.visible_to(request.user).select_related("licence__person")
    empty = _("There has been no revocation. The Minister starts one from a licence's page.")
    return list_page(request, rows, OfLicenceFilters, COLUMNS, title=_("Revocations"), empty=empty, template=TEMPLATE)


@allow(VIEW)
def detail(request: Request, revocation_id: int) -> HttpResponse:
    revocation = get_visible(request, Revocation, revocation_id)
    context = {"title": str(revocation), "back": link(_("Revocations"), "revocations"), "revocation": revocation}
    return render(request, "licensing/revocation.html", context)


@allow(MINISTER)
def call_hearing(request: Request, licence_id: int) -> HttpResponse:
    licence, organisation = get_visible(request, Licence, licence_id), request.user.organisation
    report = get_visible(request, MisconductReport, request.GET["report"]) if "report" in request.GET else None
    last = Revocation.objects.visible_to(request.user).first()
    initial = {"hearing_office": last.hearing_office if last else f"{organisation.name} {organisation.address}".strip()}
    initial |= {"ground": Revocation.Ground.MISCONDUCT, "facts": report.reason} if report else {}
    return step_page(
        request,
        HearingNoticeForm.of(request, initial=initial),
        partial(revocations.call_hearing, report=report),
        licence,
        _("Call a hearing"),
        intro=_("The licence of %(name)s stays valid until the Minister decides.") % {"name": licence.person},
    )


@allow(MINISTER)
def record_hearing(request: Request, revocation_id: int) -> HttpResponse:
    revocation = get_visible(request, Revocation, revocation_id)
    form = HearingRecordForm.of(request)
    return step_page(request, form, revocations.record_hearing, revocation, _("Record the hearing"))


@allow(MINISTER)
def revoke(request: Request, revocation_id: int) -> HttpResponse:
    revocation = get_visible(request, Revocation, revocation_id)
    help_text = _("The facts found, and why they are a ground. The notice of revocation prints this.")
    form = asking(request, reasons=lines(_("Reasons for the decision"), help_text))
    warning = _("The licence ends today. It is to be returned in five days, and the examination is barred for a year.")
    return step_page(
        request, form, revocations.revoke, revocation, _("Revoke the licence"), warning=warning, danger=True
    )


@allow(MINISTER)
def drop(request: Request, revocation_id: int) -> HttpResponse:
    revocation = get_visible(request, Revocation, revocation_id)
    form = asking(request, reasons=lines(_("Reasons for the decision")))
    return step_page(request, form, revocations.drop, revocation, _("Close without revoking"))


@allow(MINISTER)
def reports(request: Request) -> HttpResponse:
    return list_page(
        request,
        MisconductReport.objects.visible_to(request.user),
        Filters,
        REPORT_COLUMNS,
        title=_("Reports of misconduct"),
        empty=_("No municipality has reported cancelling a contract for misconduct."),
        action=link(_("Enter a report that came on paper"), "add_misconduct_report"),
        template=TEMPLATE,
    )


@allow(MINISTER)
def report(request: Request, misconduct_report_id: int) -> HttpResponse:
    found = get_visible(request, MisconductReport, misconduct_report_id)
    search = HolderSearchForm(request.GET)
    context = {
        "title": _("Report of misconduct"),
        "back": link(_("Reports of misconduct"), "misconduct_reports"),
        "report": found,
        "licences": licences_named(found, search.cleaned_data["holder"] if search.is_valid() else ""),
        "search": search,
    }
    return render(request, "licensing/misconduct_report.html", context)


@allow(MINISTER)
def add_report(request: Request) -> HttpResponse:
    form = MisconductForm.of(request)
    return form_page(
        request,
        form,
        lambda: misconduct.enter_report(by=request.user, **form.changes),
        title=_("Enter a report that came on paper"),
        action=_("Save"),
        back=link(_("Reports of misconduct"), "misconduct_reports"),
    )


@allow(MINISTER)
def contract(request: Request, misconduct_report_id: int) -> HttpResponseBase:
    return attachments.serve(get_visible(request, MisconductReport, misconduct_report_id).contract)


@allow(MINISTER)
def close_report(request: Request, misconduct_report_id: int) -> HttpResponse:
    found = get_visible(request, MisconductReport, misconduct_report_id)
    form = asking(request, conclusion=lines(_("Why no revocation follows")))
    return step_page(request, form, misconduct.close_report, found, _("Close without revoking"))
