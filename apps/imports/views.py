from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext

from apps.areas.models import Address
from apps.complaints.models import Complaint
from apps.core import attachments, exports
from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import display, local
from apps.imports import samples, selectors, services
from apps.imports.forms import ConfirmForm, DatesForm, FileForm, ImportFilters, ValuesForm
from apps.imports.models import DAYS_KEPT, Findings, Import, ImportedComplaint, Status
from apps.imports.registers import REGISTERS, register_of
from apps.imports.ways import ways_for
from apps.sheets.mapping import columns_page
from apps.sheets.problems import Problem
from odorcalc.refusal import Refusal

TITLES = {Import.Kind.COMPLAINTS: _("Import earlier complaints"), Import.Kind.FACILITIES: _("Import facilities")}
TONES = {Status.NEW: "info", Status.STORED: "good", Status.PROBLEM: "bad", Status.DIFFERS: "warn"}
COLUMNS = [
    Column(_("File"), "name", sort="name", link=True),
    Column(_("What the file holds"), "kind", sort="kind"),
    Column(_("Uploaded at"), "created_at", sort="created_at"),
    Column(_("Uploaded by"), "file.uploaded_by"),
    Column(_("Records imported"), lambda batch: batch.counts.get(Status.STORED) if batch.state == "stored" else None),
    Column(_("State"), "state", sort="state", tone=lambda batch: batch.tone),
]


def index_link() -> Link:
    return Link(_("Imports"), reverse("imports:list"))


@allow(Permission.IMPORT_FILES)
def index(request: Request) -> HttpResponse:
    batches = Import.objects.visible_to(request.user).select_related("job", "file__uploaded_by")
    return list_page(
        request,
        batches if request.user.can(Permission.HANDLE_CASES) else batches.none(),
        ImportFilters,
        COLUMNS,
        title=_("Imports"),
        empty=_("No file of complaints or facilities has been imported yet."),
        template="imports/list.html",
        ways=ways_for(request.user),
    )


@allow(Permission.HANDLE_CASES)
def new(request: Request, kind: Import.Kind) -> HttpResponse:
    """?instead_of= replaces a preview."""
    replaced = get_visible(request, Import, request.GET["instead_of"]) if request.GET.get("instead_of") else None
    form = FileForm.of(request)

    def receive() -> Import:
        batch = services.receive(kind, *form.cleaned_data["file"], by=request.user)
        if replaced and replaced != batch and replaced.can_be_discarded:
            services.discard(replaced, by=request.user)
        return batch

    return form_page(
        request,
        form,
        receive,
        title=TITLES[kind],
        action=_("Read the sheet"),
        back=index_link(),
        template="imports/new.html",
        kind=kind,
    )


@allow(Permission.HANDLE_CASES)
def detail(request: Request, import_id: int) -> HttpResponse:
    batch = get_visible(request, Import, import_id)
    findings = selectors.findings_of(batch)
    if findings and not batch.is_working:
        services.note_viewing(batch, by=request.user)
    if findings and batch.state == Import.State.PREVIEW:
        return _preview(request, batch, findings)
    if request.method == "POST":
        return redirect(batch)
    context = {"title": str(batch), "back": index_link(), "days_kept": DAYS_KEPT, **_summary(batch, findings)}
    return render(request, "imports/detail.html", context)


def _summary(batch: Import, findings: Findings | None) -> dict[str, Any]:
    counted = [
        (status, batch.counts[status]) for status in Status if batch.counts.get(status) and status != Status.SKIPPED
    ]
    notes = [Problem(**each) for each in findings.notes] if findings else []
    return {
        "batch": batch,
        "findings": findings,
        "statuses": [(status.label, TONES.get(status, "plain"), count) for status, count in counted],
        "problems": [Problem(**each) for each in findings.problems] if findings else [],
        "notes": [note for note in notes if note.field != "lat"],
        "far": [note for note in notes if note.field == "lat"],
        "mended_url": f"{reverse(f'imports:new_{batch.kind}')}?instead_of={batch.pk}",
    }


def _preview(request: Request, batch: Import, findings: Findings) -> HttpResponse:
    register, form = register_of(batch), ConfirmForm.of(request, batch=batch)
    labels = {each.key: capfirst(local(each.label)) for each in register.FIELDS}
    shown = [
        [(pgettext("of a sheet", "Row"), line["row"]), *register.shown(line["record"])] for line in findings.sample
    ]
    filled = [n for n, column in enumerate(zip(*shown, strict=True)) if any(display(value) for _label, value in column)]
    same_file = Import.objects.visible_to(request.user).filter(
        file__sha256=batch.file.sha256, state=Import.State.STORED
    )
    return form_page(
        request,
        form,
        lambda: services.confirm(batch, by=request.user, **form.changes),
        title=_("Check what was read"),
        action=_("Import the new rows"),
        back=index_link(),
        template="imports/preview.html",
        sample=[[(row[n][0], display(row[n][1])) for n in filled] for row in shown],
        columns=[(heading, labels.get(name, "")) for heading, name in findings.columns],
        imported_before=same_file.first(),
        **_summary(batch, findings),
    )


def _waiting(request: Request, import_id: int) -> tuple[Import, Findings | None]:
    """No findings where the file is no longer a preview."""
    batch = get_visible(request, Import, import_id)
    if batch.state != Import.State.PREVIEW:
        return batch, None
    services.note_viewing(batch, by=request.user)
    return batch, batch.findings


@allow(Permission.HANDLE_CASES)
def columns(request: Request, import_id: int) -> HttpResponse:
    batch, findings = _waiting(request, import_id)
    if not findings:
        return redirect(batch)
    try:
        return columns_page(
            request,
            batch.kind,
            batch.file.read(),
            REGISTERS[batch.kind].FIELDS,
            findings.answers,
            lambda answers: services.answer(batch, by=request.user, columns=answers.columns),
            back=back_to(batch),
        )
    except Refusal as refusal:
        messages.error(request, local(refusal.message))
        return redirect(batch)


def _ask(request: Request, import_id: int, form_class: type[Form], **page: Any) -> HttpResponse:
    batch, findings = _waiting(request, import_id)
    if not findings or not (form := form_class.of(request, findings=findings)).fields:
        return redirect(batch)
    return form_page(
        request,
        form,
        lambda: services.answer(batch, by=request.user, **form.changes),
        action=_("Read the file again"),
        back=back_to(batch),
        **page,
    )


@allow(Permission.HANDLE_CASES)
def dates(request: Request, import_id: int) -> HttpResponse:
    return _ask(request, import_id, DatesForm, title=_("Say how the dates are written"))


@allow(Permission.HANDLE_CASES)
def values(request: Request, import_id: int) -> HttpResponse:
    intro = _("Your choices are remembered for the next file. The file's own words are kept with each record too.")
    return _ask(
        request, import_id, ValuesForm, title=_("Say what the words mean"), intro=intro, template="imports/values.html"
    )


@allow(Permission.HANDLE_CASES)
def discard(request: Request, import_id: int) -> HttpResponse:
    batch = get_visible(request, Import, import_id)
    return form_page(
        request,
        Form.of(request),
        lambda: services.discard(batch, by=request.user),
        title=_("Discard this upload"),
        intro=_("None of its rows will be imported."),
        action=_("Discard"),
        back=back_to(batch),
        danger=True,
    )


@allow(Permission.HANDLE_CASES)
def undo(request: Request, import_id: int) -> HttpResponse:
    batch = get_visible(request, Import, import_id)
    return form_page(
        request,
        Form.of(request),
        lambda: services.undo(batch, by=request.user),
        title=_("Undo this import"),
        intro=_("Every record that it added is removed, with its history. You can import the file again afterwards."),
        conditions=selectors.undo_conditions(batch),
        action=_("Remove the records"),
        back=back_to(batch),
        danger=True,
    )


@allow(Permission.HANDLE_CASES)
def report(request: Request, import_id: int) -> HttpResponse:
    batch = get_visible(request, Import, import_id)
    services.note_viewing(batch, by=request.user)
    extension = "csv" if request.GET.get("export") == "csv" else "xlsx"
    return exports.table_download(selectors.report_rows(batch), f"{_('Report by row')} {batch.name}", extension)


@allow(Permission.HANDLE_CASES)
def original(request: Request, import_id: int) -> FileResponse | HttpResponse:
    batch = get_visible(request, Import, import_id)
    if batch.file.removed_at:
        return redirect(batch)
    services.note_viewing(batch, by=request.user)
    return attachments.serve(batch.file)


@allow(Permission.HANDLE_CASES)
def form_file(request: Request, kind: Import.Kind) -> HttpResponse:
    """A blank form. In the demo, ?sample= gives a made-up file instead."""
    if not (settings.DEMO and request.GET.get("sample")):
        return exports.table_download(samples.blank_form(kind), str(kind.label), "xlsx")
    towns = Address.objects.visible_to(request.user).filter(block="").order_by("pk")
    places = list(towns.values_list("town", flat=True)[:50]) or ["本町"]
    is_complaints = kind == Import.Kind.COMPLAINTS
    last = timezone.localdate() - timedelta(days=90)
    rows = samples.complaints_with_slips(places, last, 40) if is_complaints else samples.made_up_facilities(places)
    return exports.table_download(rows, _("%(kind)s (fictional)") % {"kind": kind.label}, "xlsx")


@allow(Permission.VIEW_RECORDS)
def complaint_panel(request: Request, complaint_id: int) -> HttpResponse:
    complaint = get_visible(request, Complaint, complaint_id)
    imported = ImportedComplaint.objects.filter(complaint=complaint).select_related("batch", "facility").first()
    return render(request, "imports/_complaint_panel.html", {"complaint": complaint, "imported": imported})
