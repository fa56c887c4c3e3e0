from dataclasses import astuple
from datetime import date, timedelta
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from apps.areas.selectors import applied_at
from apps.cases.models import Case
from apps.core import attachments, exports
from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.lists import PAGE_SIZE, Column, list_page
from apps.core.pages import Link, asked_for, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import local
from apps.facilities.models import Facility
from apps.facilities.selectors import family_ids
from apps.measurements.forms.measurer import MEASURER_FIELDS, last_measurer
from apps.measurements.selectors import result_rows
from apps.sheets.answers import Answers
from apps.sheets.asking import said_of, words_page
from apps.sheets.mapping import columns_page, remembered
from apps.sheets.problems import Problem
from apps.uploads import services, workbooks
from apps.uploads.forms import ConfirmForm, UndoForm, UploadFilters, UploadForm
from apps.uploads.models import Upload
from apps.uploads.planning import Status, plan_of
from apps.uploads.reader.fields import FIELDS
from apps.uploads.selectors import report_rows, undo_conditions
from odorcalc import Standards

MOST_PROBLEMS_SHOWN = 200
COLUMNS = [
    Column(_("File"), str, link=True),
    Column(_("Facility"), "facility.name", sort="facility__name"),
    Column(_("Measured by"), "measurer.name"),
    Column(_("Uploaded at"), "created_at", sort="created_at"),
    Column(_("State"), "state", sort="state", tone=lambda upload: upload.tone),
]


@allow(Permission.VIEW_RECORDS)
def index(request: Request) -> HttpResponse:
    uploads = Upload.objects.visible_to(request.user).select_related("file", "facility")
    action = Link(_("Upload a laboratory's sheet"), reverse("uploads:new"))
    return list_page(
        request,
        uploads,
        UploadFilters,
        COLUMNS,
        title=_("Uploaded sheets"),
        template="uploads/list.html",
        empty=_("No sheet has been uploaded yet."),
        action=action if request.user.can(Permission.HANDLE_CASES) else None,
    )


@allow(Permission.HANDLE_CASES)
def new(request: Request) -> HttpResponse:
    """?case= or ?facility= says what was measured, and ?instead_of= replaces a preview."""
    replaced = asked_for(request, Upload, "instead_of")
    case = replaced.case if replaced else asked_for(request, Case, "case")
    facility = replaced.facility if replaced else asked_for(request, Facility, "facility")
    if case and not (facility := case.current.site):
        messages.warning(request, services.NO_SITE)
        return redirect(case)
    form = UploadForm.of(request, facility=facility, case=case, initial=_likely_measurer(request, facility, replaced))

    def receive() -> Upload:
        upload = services.receive(
            *form.cleaned_data["file"],
            by=request.user,
            measurer=form.measurer(),
            answers=remembered(request.user.organisation_id, services.KIND),
            keeps_unknown_headings=True,
            **form.subject(),
        )
        if upload.state != Upload.State.PREVIEW:
            messages.info(request, _("This file was uploaded before, so nothing was added."))
        if replaced and replaced != upload and replaced.can_be_discarded:
            services.discard(replaced, by=request.user)
        return upload

    uploads = Upload.objects.visible_to(request.user).select_related("file")
    subject = case or facility
    return form_page(
        request,
        form,
        receive,
        title=_("Upload a laboratory's sheet"),
        action=_("Read the sheet"),
        back=back_to(subject) if subject else Link(_("Uploaded sheets"), reverse("uploads:list")),
        template="uploads/new.html",
        facility=facility,
        templates=workbooks.TEMPLATES,
        earlier=uploads.filter(facility__in=family_ids(facility))[:5] if facility else [],
    )


def _likely_measurer(request: Request, facility: Facility | None, replaced: Upload | None) -> dict[str, Any]:
    if replaced:
        return dict(zip(MEASURER_FIELDS, astuple(replaced.measurer), strict=True))
    standards = _standards_at(facility, timezone.localdate())
    return last_measurer(request.user, olfactory=not standards or standards.regime == "index")


def _standards_at(facility: Facility | None, day: date) -> Standards | None:
    return applied_at(facility.organisation, facility.point, day).standards if facility else None


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, upload_id: int) -> HttpResponse:
    upload = get_visible(request, Upload, upload_id)
    if upload.state == Upload.State.PREVIEW:
        return _preview(request, upload)
    if request.method == "POST":
        request.user.require(Permission.HANDLE_CASES)
        return redirect(upload)
    stored = Paginator(upload.measurements.select_related("sample").order_by("pk"), PAGE_SIZE).get_page(
        request.GET.get("page")
    )
    context = {
        "page": stored,
        "rows": result_rows(measurement.latest for measurement in stored),
        **_summary(upload.counts, [Problem(**problem) for problem in upload.problems]),
    }
    return render(request, "uploads/detail.html", {"title": str(upload), **_frame(upload), **context})


def _preview(request: Request, upload: Upload) -> HttpResponse:
    if request.method == "POST":
        request.user.require(Permission.HANDLE_CASES)
    plan = plan_of(upload)
    form = ConfirmForm.of(request, plan=plan, facility=upload.facility.current)
    same_file = Upload.objects.visible_to(request.user).filter(
        file__sha256=upload.file.sha256, state=Upload.State.STORED
    )
    frame = _frame(upload)
    return form_page(
        request,
        form,
        lambda: services.confirm(upload, by=request.user, **form.changes),
        title=_("Check what was read"),
        action=_("Store and judge"),
        template="uploads/preview.html",
        back=frame.pop("back"),
        plan=plan,
        said=said_of(plan.words, plan.chosen, FIELDS),
        stored_elsewhere=same_file.exclude(facility__in=family_ids(upload.facility)).first(),
        **frame,
        **_summary(plan.counts, plan.problems),
    )


def _frame(upload: Upload) -> dict[str, Any]:
    return {"upload": upload, "back": back_to((upload.case or upload.facility).current)}


def _summary(counts: dict[str, int], problems: list[Problem]) -> dict[str, Any]:
    return {
        "counts": {status.value: counts.get(status.value, 0) for status in Status},
        "problems": problems[:MOST_PROBLEMS_SHOWN],
        "problem_count": len(problems),
    }


@allow(Permission.HANDLE_CASES)
def discard(request: Request, upload_id: int) -> HttpResponse:
    upload = get_visible(request, Upload, upload_id)
    return form_page(
        request,
        Form.of(request),
        lambda: services.discard(upload, by=request.user),
        title=_("Discard this upload"),
        intro=_("None of its rows will be stored. The file stays on record."),
        action=_("Discard"),
        back=back_to(upload),
        danger=True,
    )


@allow(Permission.HANDLE_CASES)
def columns(request: Request, upload_id: int) -> HttpResponse:
    upload = get_visible(request, Upload, upload_id)
    if upload.state != Upload.State.PREVIEW or upload.file.removed_at:
        return redirect(upload)
    return columns_page(
        request,
        services.KIND,
        upload.file.read(),
        FIELDS,
        Answers(upload.columns),
        lambda answers: services.answer(upload, by=request.user, columns=answers.columns),
        back=back_to(upload),
    )


@allow(Permission.HANDLE_CASES)
def words(request: Request, upload_id: int) -> HttpResponse:
    upload = get_visible(request, Upload, upload_id)
    return words_page(
        request,
        plan_of(upload).words if upload.state == Upload.State.PREVIEW else [],
        lambda meanings: services.answer(upload, by=request.user, values=meanings),
        back=back_to(upload),
        warning=_(
            "Choose only what is the very same substance, kind of sample or unit, as the verdict depends on it. "
            "If in doubt, ask the laboratory."
        ),
    )


@allow(Permission.HANDLE_CASES)
def undo(request: Request, upload_id: int) -> HttpResponse:
    upload, form = get_visible(request, Upload, upload_id), UndoForm.of(request)
    return form_page(
        request,
        form,
        lambda: services.undo(upload, by=request.user, **form.changes),
        title=_("Undo this import"),
        intro=_("All its results are voided. They stay on record with the reason, and the file can be uploaded again."),
        conditions=undo_conditions(upload),
        action=_("Void the results"),
        back=back_to(upload),
        danger=True,
    )


@allow(Permission.VIEW_RECORDS)
def report(request: Request, upload_id: int) -> HttpResponse:
    upload = get_visible(request, Upload, upload_id)
    extension = "csv" if request.GET.get("export") == "csv" else "xlsx"
    return exports.table_download(report_rows(upload), f"{_('Report by row')} {upload.file.name}", extension)


@allow(Permission.VIEW_RECORDS)
def original(request: Request, upload_id: int) -> FileResponse:
    return attachments.serve(get_visible(request, Upload, upload_id).file)


@allow(Permission.VIEW_RECORDS)
def problem_report(request: Request, upload_id: int) -> HttpResponse:
    """To send back to the laboratory."""
    upload = get_visible(request, Upload, upload_id)
    is_stored = upload.state == Upload.State.STORED
    problems = [Problem(**problem) for problem in upload.problems] if is_stored else plan_of(upload).problems
    rows: list[list[Any]] = [
        [_("Cell"), _("What to mend")],
        *([each.place, local(each.message)] for each in problems),
    ]
    return exports.table_download(rows, f"{_('Problems')} {upload.file.name}", "xlsx")


@allow(Permission.VIEW_RECORDS)
def template(request: Request) -> HttpResponse:
    chosen = workbooks.TEMPLATES.get(request.GET.get("of", "boundary"))
    if chosen is None:
        raise Http404
    name = _("Results form (%(title)s)") % {"title": local(chosen.title)}
    return exports.download(workbooks.blank_form(chosen, get_language() or "ja"), f"{name}.xlsx", exports.XLSX_TYPE)


@allow(Permission.HANDLE_CASES)
def sample_sheet(request: Request) -> HttpResponse:
    """Made-up results, so outside the demo this leads to the blank form."""
    if not settings.DEMO:
        return redirect("uploads:template")
    facility = asked_for(request, Facility, "facility")
    day = timezone.localdate() - timedelta(days=1)
    standards = _standards_at(facility, day)
    content = workbooks.made_up_results(facility.name if facility else "", standards, day, get_language() or "ja")
    return exports.download(content, f"{_('Sample results')}.xlsx", exports.XLSX_TYPE)
