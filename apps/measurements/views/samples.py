from typing import Any

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.cases.models import Case
from apps.core import attachments
from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.models import Job, Located
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.facilities.models import Facility
from apps.measurements import facts, report, selectors, services
from apps.measurements.forms.samples import FilesForm, HandoverForm, SampleForm, StartForm
from apps.measurements.models import Handover, Sample, SampleFile
from apps.measurements.selectors.freshness import judging_jobs, needs_judging
from odorcalc.readings import KIND_NAMES


def site_map(facility: Facility, sample: Sample | None = None) -> dict[str, Any]:
    """The `points` and `outlines` of a map of the site."""
    shown: list[tuple[Located, str, str]] = [(facility, "facility", facility.name)]
    if sample:
        shown.append((sample, "sample", sample.where))
    points = [{"lat": at.lat, "lon": at.lon, "kind": kind, "label": label} for at, kind, label in shown if at.point]
    outlines = [{"geometry": facility.outline, "label": facility.name, "kind": "site"}] if facility.outline else []
    return {"points": points, "outlines": outlines}


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, sample_id: int) -> HttpResponse:
    sample = get_visible(request, Sample, sample_id)
    facility, job = sample.facility.current, judging_jobs(sample).last()
    is_stale = needs_judging(sample)
    is_pending = job and (not job.is_finished or (job.state == Job.State.FAILED and is_stale))
    context = {
        "title": sample.where,
        "back": back_to(sample.case.current if sample.case else facility),
        "sample": sample,
        "facility": facility,
        "rows": selectors.result_rows(sample.measurements.current()),
        "ended": sample.measurements.exclude(state="current"),
        "job": job if is_pending else None,
        "is_stale": is_stale and not is_pending,
        "facts": facts.of_sample(sample),
        "handovers": sample.handovers.all(),
        "files": sample.files.select_related("attachment"),
        **site_map(facility, sample),
    }
    return render(request, "measurements/sample.html", context)


@allow(Permission.HANDLE_CASES)
def new(request: Request) -> HttpResponse:
    """Asks first for the facility and the kind, on which the other questions depend."""
    asked, title = request.GET, _("Record a sample")
    case = get_visible(request, Case, asked["case"]).current if asked.get("case") else None
    facility = get_visible(request, Facility, asked["facility"]) if asked.get("facility") else case and case.facility
    origin = case or facility
    back = back_to(origin) if origin else Link(_("Measurements"), reverse("measurements:list"))
    if not facility or asked.get("kind") not in KIND_NAMES:
        start = StartForm.of(request, initial={"facility": facility and facility.current, "kind": "boundary"})
        start.fields["facility"].disabled = bool(case and case.facility)

        def onward() -> str:
            chosen = {"facility": start.cleaned_data["facility"].pk, "kind": start.cleaned_data["kind"]}
            return f"{request.path}?{urlencode(chosen | ({'case': case.pk} if case else {}))}"

        return form_page(request, start, onward, title=title, action=_("Continue"), back=back)
    facility, kind = facility.current, asked["kind"]
    # Neither the time nor the taker is assumed: a certificate is often typed in days later, and the day picks the law.
    form = SampleForm.of(request, facility=facility, kind=kind, initial={"case": case and case.pk})
    return form_page(
        request,
        form,
        lambda: services.record_sample(facility, by=request.user, kind=kind, **form.changes),
        title=title,
        action=_("Save the sample"),
        back=back,
        done=_("The sample is recorded. Enter its results when you have them."),
        template="measurements/sample_form.html",
        facility=facility,
        kind_name=KIND_NAMES[kind],  # type: ignore[index]
        **site_map(facility),
    )


@allow(Permission.HANDLE_CASES)
def edit(request: Request, sample_id: int) -> HttpResponse:
    sample = get_visible(request, Sample, sample_id)
    facility = sample.facility.current
    form = SampleForm.of(request, instance=sample, facility=facility, kind=sample.kind)
    return form_page(
        request,
        form,
        lambda: services.update_sample(sample, by=request.user, **form.changes),
        title=_("Edit the sample's record"),
        intro=_("A verdict that depends on what you change gets a new version. The old one is kept."),
        action=_("Save"),
        back=back_to(sample),
        template="measurements/sample_form.html",
        facility=facility,
        kind_name=sample.get_kind_display(),
        **site_map(facility),
    )


@allow(Permission.HANDLE_CASES)
@require_POST
def judge(request: Request, sample_id: int) -> HttpResponse:
    sample = get_visible(request, Sample, sample_id)
    services.request_judging(sample, by=request.user)
    return redirect(sample)


@allow(Permission.HANDLE_CASES)
def hand_over(request: Request, sample_id: int) -> HttpResponse:
    sample = get_visible(request, Sample, sample_id)
    form = HandoverForm.of(request, initial={"received_at": timezone.localtime()})
    return form_page(
        request,
        form,
        lambda: services.record_handover(sample, by=request.user, **form.changes),
        title=_("Record a handover"),
        intro=_("Record each person who held the sample between the sampling and the test."),
        action=_("Save"),
        back=back_to(sample),
    )


@allow(Permission.HANDLE_CASES)
def add_files(request: Request, sample_id: int) -> HttpResponse:
    sample, form = get_visible(request, Sample, sample_id), FilesForm.of(request)

    def save() -> None:
        for upload in form.cleaned_data["uploads"]:
            services.add_file(sample, upload, by=request.user, caption=form.cleaned_data["caption"])

    return form_page(request, form, save, title=_("Add photos or papers"), action=_("Add"), back=back_to(sample))


@allow(Permission.HANDLE_CASES)
def strike_handover(request: Request, handover_id: int) -> HttpResponse:
    return _strike_out(request, get_visible(request, Handover, handover_id))


@allow(Permission.HANDLE_CASES)
def strike_file(request: Request, sample_file_id: int) -> HttpResponse:
    return _strike_out(request, get_visible(request, SampleFile, sample_file_id))


def _strike_out(request: Request, entry: Handover | SampleFile) -> HttpResponse:
    return form_page(
        request,
        Form.of(request),
        lambda: services.strike_out(entry, by=request.user),
        title=_("Strike out “%(entry)s”") % {"entry": entry},
        intro=_("For an entry made by mistake. It stays on the record, crossed through, and is left out of reports."),
        action=_("Strike out"),
        back=back_to(entry.sample),
        danger=True,
    )


@allow(Permission.VIEW_RECORDS)
def file(request: Request, sample_file_id: int) -> FileResponse:
    return attachments.serve(get_visible(request, SampleFile, sample_file_id).attachment)


@allow(Permission.VIEW_RECORDS)
def original(request: Request, sample_id: int) -> FileResponse:
    if source_file := get_visible(request, Sample, sample_id).source_file:
        return attachments.serve(source_file)
    raise Http404


@allow(Permission.VIEW_RECORDS)
def sample_report(request: Request, sample_id: int) -> HttpResponse:
    return report.response_for([get_visible(request, Sample, sample_id)], request.GET.get("language"))
