"""PDFs, singly and in batches."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.core import attachments, audit
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.models import User
from apps.core.pages import get_visible
from apps.core.text import both
from apps.letters.pdf import pdf_response
from apps.licensing import printing
from apps.licensing.filters import ApplicationFilters, BatchFilters, LicenceFilters
from apps.licensing.models import Application, Batch, BatchPart, Certificate, Kind, Licence, LicenceCopy, Sitting
from apps.licensing.services import batches
from apps.licensing.views.common import RUN, VIEW, link, press

BATCH_COLUMNS = [
    Column(_("Date"), "created_at", sort="created_at", link=True),
    Column(_("Kind of paper"), lambda batch: printing.DOCUMENTS[batch.document].title, sort="document"),
    Column(_("How many"), "count", sort="count"),
    Column(_("State"), "job.state"),
]


def pdf_of(key: str, record: Any) -> HttpResponse:
    return pdf_response(printing.render(key, [record]), printing.file_name(key, record.pk))


def staff_pdf(key: str, record: Any, by: User) -> HttpResponse:
    """The log says who printed a licence."""
    by.require(printing.DOCUMENTS[key].reader)
    if key == "licence":
        audit.record(audit.Action.EXPORTED, record, both(printing.DOCUMENTS[key].title), by=by)
    return pdf_of(key, record)


@allow(VIEW)
def document(request: Request, key: str, record_id: int) -> HttpResponse:
    if key not in printing.DOCUMENTS:
        raise Http404
    return staff_pdf(key, get_visible(request, printing.DOCUMENTS[key].records(), record_id), request.user)


@allow(VIEW)
def blank_form(request: Request, kind: str) -> HttpResponse:
    if kind not in Kind.values:
        raise Http404
    blank = Application(organisation=request.user.organisation, kind=kind, applied_on=timezone.localdate())
    return pdf_response(printing.render("form", [blank]), f"{printing.FORMS[Kind(kind)].title}.pdf")


def _start(request: Request, key: str, records: QuerySet[Any], back: object) -> HttpResponse:
    return press(request, lambda: batches.start(key, records, by=request.user).get_absolute_url(), back)


@allow(RUN)
@require_POST
def print_for_sitting(request: Request, sitting_id: int) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id)
    records = {
        "ticket": sitting.applications.order_by("seat"),
        "attendance": sitting.venues.filter(taken__gt=0),
        "certificate": Certificate.objects.filter(application__sitting=sitting).order_by("application__seat"),
    }
    if (key := request.POST.get("document", "")) not in records:
        raise Http404
    return _start(request, key, records[key], sitting)


@allow(RUN)
@require_POST
def print_forms(request: Request) -> HttpResponse:
    listed = ApplicationFilters(request.GET, Application.objects.visible_to(request.user), request=request).rows()
    return _start(request, "form", listed.order_by("pk"), reverse("licensing:applications"))


@allow(RUN)
@require_POST
def print_licences(request: Request) -> HttpResponse:
    listed = LicenceFilters(request.GET, Licence.objects.visible_to(request.user), request=request).rows()
    copies = LicenceCopy.objects.filter(licence__in=listed).order_by("licence__serial")
    return _start(request, "licence", copies, reverse("licensing:licences"))


@allow(RUN)
@require_POST
def print_reminders(request: Request) -> HttpResponse:
    def start() -> str:
        return batches.print_reminders(by=request.user, unmailed_only="unmailed" in request.POST).get_absolute_url()

    return press(request, start, reverse("licensing:lapsing"))


@allow(VIEW)
def listing(request: Request) -> HttpResponse:
    rows = Batch.objects.visible_to(request.user).select_related("job")
    empty = _("Nothing has been printed in a batch. Start one from a sitting, or from a list.")
    title, template = _("Batches of papers"), "licensing/applications.html"
    return list_page(request, rows, BatchFilters, BATCH_COLUMNS, title=title, empty=empty, template=template)


@allow(VIEW)
def batch(request: Request, batch_id: int) -> HttpResponse:
    found = get_visible(request, Batch, batch_id)
    ready = list(found.parts.exclude(pdf=None).select_related("pdf"))
    context = {
        "title": printing.DOCUMENTS[found.document].title,
        "back": link(_("Batches of papers"), "batches"),
        "batch": found,
        "ready": ready,
        "done": sum(len(part.record_ids) for part in ready),
    }
    return render(request, "licensing/_batch.html" if request.htmx else "licensing/batch.html", context)


@allow(VIEW)
def part(request: Request, batch_part_id: int) -> HttpResponseBase:
    if not (pdf := get_visible(request, BatchPart, batch_part_id).pdf):
        raise Http404
    return attachments.serve(pdf, is_ours=True)
