"""What the operator sent, and what an officer finds."""

from django.core.exceptions import ValidationError
from django.db.models import Max, Min
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Case, Visit
from apps.complaints.selectors import complaints_of
from apps.core import attachments
from apps.core.access import Request, allow
from apps.core.detours import sent_from
from apps.core.pages import Link, asked_for, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.enforcement import kinds, links, offers, services
from apps.enforcement.docket import Docket
from apps.enforcement.forms.steps import FindingForm, SubmissionForm
from apps.enforcement.kinds import Found, Sent
from apps.enforcement.models import Measure, Submission
from apps.enforcement.privacy import hide_from
from apps.enforcement.selectors import appeal_periods
from apps.enforcement.services.common import check_follows
from apps.enforcement.services.records import check_subject
from apps.enforcement.views.common import cannot
from apps.enforcement.wording import FINDING_WORDS, SUBMISSION_WORDS

VISITS_SHOWN = 5


@allow(Permission.HANDLE_CASES)
def receive(request: Request, case_id: int, kind: str) -> HttpResponse:
    case, words = get_visible(request, Case, case_id).current, SUBMISSION_WORDS[kind]
    measure = asked_for(request, Measure, "measure")
    try:
        check_follows(kinds.SUBMISSIONS[kind], "measure", measure)
    except ValidationError as error:
        return cannot(request, words.action, error, case)
    form = SubmissionForm.of(request, kind=kind)
    return form_page(
        request,
        form,
        lambda: services.receive(case, kind, by=request.user, measure=measure, **form.changes),
        title=words.action,
        action=_("Save"),
        back=back_to(measure or case),
        intro=words.hint,
    )


@allow(Permission.VIEW_RECORDS)
def submission(request: Request, submission_id: int) -> HttpResponse:
    received = get_visible(request, Submission, submission_id)
    docket = Docket(received.case)
    hide_from(request.user, [received])
    may_work = docket.case.is_open and request.user.can(Permission.HANDLE_CASES)
    context = {
        "title": str(received),
        "back": back_to(received.measure or docket.case),
        "case": docket.case,
        "submission": received,
        "is_pending": docket.is_pending(received),
        "findings": [each for each in docket.findings if each.submission_id == received.pk],
        "followers": [each for each in docket.measures if each.accident_id == received.pk],
        "offers": list(offers.after_submission(docket, received)) if may_work else [],
    }
    if received.kind == Sent.REVIEW_REQUEST and received.measure:
        context["appeal"] = appeal_periods(docket, received.measure)
    return render(request, "enforcement/submission.html", context)


@allow(Permission.VIEW_RECORDS)
def submission_file(request: Request, submission_id: int, attachment_id: int) -> HttpResponseBase:
    files = get_visible(request, Submission, submission_id).attachments
    return attachments.serve(get_object_or_404(files.all(), pk=attachment_id))


@allow(Permission.HANDLE_CASES)
def find(request: Request, case_id: int, kind: str) -> HttpResponse:
    docket, words = Docket(get_visible(request, Case, case_id)), FINDING_WORDS[kind]
    case, measure, about = (
        docket.case,
        asked_for(request, Measure, "measure"),
        asked_for(request, Submission, "submission"),
    )
    try:
        check_subject(kind, measure, about)
    except ValidationError as error:
        return cannot(request, words.action, error, case)
    form, back = FindingForm.of(request, kind=kind, measure=measure), back_to(measure or about or case)
    if url := sent_from(request):
        back = Link(_("Back to the draft"), url)

    def save() -> str:
        services.find(case, kind, by=request.user, measure=measure, submission=about, **form.changes)
        return url or case.get_absolute_url()

    complaints = complaints_of(case)
    return form_page(
        request,
        form,
        save,
        title=words.action,
        action=_("Record the finding"),
        back=back,
        done=_("The finding is recorded."),
        template="enforcement/finding_form.html",
        intro=words.hint,
        measure=measure,
        submission=about,
        deadline=docket.deadline(measure) if measure else None,
        measuring_url=links.measuring(case) if measure and case.site else "",
        findings=list(filter(None, [docket.finding(kind, measure or about)])),
        complaints={
            "count": complaints.count(),
            **complaints.aggregate(first=Min("received_at"), last=Max("received_at")),
        }
        if kind == Found.HARM
        else None,
        visits=Visit.objects.filter(case__in=docket.case_ids)[:VISITS_SHOWN] if kind == Found.HARM else [],
    )
