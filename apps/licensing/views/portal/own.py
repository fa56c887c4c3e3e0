"""An applicant's own record. Every read here starts from the signed-in person."""

from dataclasses import replace
from typing import Any

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import attachments
from apps.core.conditions import Condition, unmet
from apps.core.pages import Link, form_page
from apps.core.text import yen
from apps.licensing import printing
from apps.licensing.forms.applications import OwnApplicationForm, OwnPapersForm
from apps.licensing.forms.common import asking
from apps.licensing.forms.people import ProfileForm
from apps.licensing.models import Application, Kind, Paper, Sitting, Venue
from apps.licensing.selectors import completion, fees, sittings
from apps.licensing.selectors.people import latest_licence, offered_kinds
from apps.licensing.services import applications, papers, people
from apps.licensing.views.applications import withdrawal_warning
from apps.licensing.views.documents import pdf_of
from apps.licensing.views.portal.entry import demo_accounts, home_link
from apps.licensing.views.portal.session import (
    ApplicantRequest,
    PortalRequest,
    applicant_page,
    frame,
    portal_page,
    portal_url,
    show,
)

MOST_RESULTS = 5


def _without_links(conditions: list[Condition]) -> list[Condition]:
    return [replace(each, mend_url="") for each in conditions]


def _own(request: ApplicantRequest, application_id: int) -> Application:
    return get_object_or_404(request.account.person.applications, pk=application_id)


def _link_to(request: ApplicantRequest, application: Application) -> Link:
    return Link(str(application), portal_url(request, "portal_application", application.pk))


@portal_page
def home(request: PortalRequest) -> HttpResponse:
    published = Sitting.objects.filter(organisation=request.organisation, state=Sitting.State.PUBLISHED)
    context: dict[str, Any] = {
        "title": _("Odor judges' portal"),
        "open_sittings": sittings.open_sittings(request.organisation),
        "published": published[:MOST_RESULTS],
    }
    if not request.account:
        return show(request, "welcome", demo_accounts=demo_accounts(request), **context)
    person = request.account.person
    context |= {
        "person": person,
        "licence": latest_licence(person),
        "applications": person.applications.select_related("sitting"),
        "certificates": person.certificates.filter(is_struck_out=False),
        "kinds": [(kind.value, kind.label) for kind in offered_kinds(person)],
    }
    return show(request, "home", **context)


@applicant_page
def profile(request: ApplicantRequest) -> HttpResponse:
    person = request.account.person
    form = ProfileForm.of(request, instance=person, editable=people.own_fields(person))

    def save() -> None:
        people.change_person(person, by=request.account, **form.changes)

    return form_page(
        request,
        form,
        save,
        title=_("Your details"),
        intro=_("To change your email address, or your name once you have applied, contact the office."),
        action=_("Save"),
        back=home_link(request),
        **frame(request),
    )


@applicant_page
def apply(request: ApplicantRequest, kind: str) -> HttpResponse:
    if kind not in Kind.values:
        raise Http404
    person, today = request.account.person, timezone.localdate()
    venues = Venue.objects.filter(sitting__in=sittings.open_sittings(request.organisation).filter(kind=kind))
    form = OwnApplicationForm.of(request, kind=kind, venues=venues.order_by("sitting__held_on", "pk"))
    rate, prospects = fees.rate_on(request.organisation, kind, today), applications.prospects(person, kind, today)
    warning = _("No sitting of this kind takes applications now.") if "venue" in form.fields and not venues else ""
    if kind == Kind.FIRST_LICENCE and {"examination", "smell-test"} & set(unmet(prospects)):
        warning = _(
            "A test that you take after today does not count for this application. "
            "Apply now only if you hold a certificate of passing that is not shown here, and send it with your papers."
        )
    return form_page(
        request,
        form,
        lambda: _link_to(request, applications.apply(person, kind, by=request.account, **form.changes)).url,
        title=Kind(kind).label,
        intro=_("The fee is %(amount)s. You pay and send your papers next.") % {"amount": yen(rate.yen)}
        if rate
        else "",
        warning=warning,
        conditions=_without_links(prospects),
        action=_("Send the application"),
        back=home_link(request),
        **frame(request),
    )


@applicant_page
def application(request: ApplicantRequest, application_id: int) -> HttpResponse:
    own = _own(request, application_id)
    conditions = _without_links(completion.applicants_conditions(own)) if own.is_open else []
    is_published = own.sitting is not None and own.sitting.state == Sitting.State.PUBLISHED
    return show(
        request,
        "application",
        title=own.get_kind_display(),
        back=home_link(request),
        application=own,
        conditions=conditions,
        is_ready=all(each.met for each in conditions),
        takes_papers=own.is_open and completion.takes_papers(own, in_portal=True),
        papers=completion.newest_papers(own).values(),
        documents=[each for each in printing.papers_of(own) if printing.DOCUMENTS[each[0]].owner],
        outcome=sittings.outcome(own) if is_published else None,
        may_withdraw=applications.applicant_may_withdraw(own),
    )


@applicant_page
def send_papers(request: ApplicantRequest, application_id: int) -> HttpResponse:
    own = _own(request, application_id)
    form = OwnPapersForm.of(request, application=own)
    return form_page(
        request,
        form,
        lambda: papers.add_papers(own, by=request.account, **form.changes),
        title=_("Send papers"),
        intro=_("Choose a PDF, JPEG, PNG or WebP file of up to %(limit)s MB.") % {"limit": papers.LARGEST_PAPER_MB},
        action=_("Send papers"),
        back=_link_to(request, own),
        **frame(request),
    )


@applicant_page
def withdraw(request: ApplicantRequest, application_id: int) -> HttpResponse:
    own = _own(request, application_id)
    return form_page(
        request,
        asking(request),
        lambda: _link_to(request, applications.withdraw(own, by=request.account)).url,
        title=_("Withdraw the application"),
        warning=withdrawal_warning(own),
        action=_("Withdraw the application"),
        danger=True,
        back=_link_to(request, own),
        **frame(request),
    )


@applicant_page
def paper_file(request: ApplicantRequest, paper_id: int) -> HttpResponseBase:
    if not (file := get_object_or_404(Paper, pk=paper_id, application__person=request.account.person).file):
        raise Http404
    return attachments.serve(file)


@applicant_page
def document(request: ApplicantRequest, key: str, record_id: int) -> HttpResponse:
    if not ((found := printing.DOCUMENTS.get(key)) and found.owner):
        raise Http404
    return pdf_of(key, get_object_or_404(found.records(), pk=record_id, **{found.owner: request.account.person}))
