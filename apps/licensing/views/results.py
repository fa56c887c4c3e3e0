from functools import partial

from django.http import Http404, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import local
from apps.licensing.filters import CandidateFilters
from apps.licensing.forms.common import asking, lines
from apps.licensing.forms.sittings import PassMarksForm, ResultForm
from apps.licensing.marking import SUBJECTS
from apps.licensing.models import Application, Sitting
from apps.licensing.selectors import sittings
from apps.licensing.services import results
from apps.licensing.views.common import RUN, VIEW, link, press, step_page
from odorcalc.olfactory.screening import STANDARD_ODORS


def _entered(part: str, index: int, candidate: Application) -> object:
    values = getattr(results.result_of(candidate), part)
    if index >= len(values):
        return None
    return values[index] if part == "marks" else "○" if values[index] else "×"


def _result_columns(sitting: Sitting) -> list[Column]:
    if sitting.is_examination:
        return [Column(local(label), partial(_entered, "marks", n)) for n, label in enumerate(SUBJECTS.values())]
    return [
        *(Column(local(name), partial(_entered, "odors", n)) for n, (name, _p) in enumerate(STANDARD_ODORS.values())),
        Column(_("Retests"), lambda each: " ".join("○" if right else "×" for right in results.result_of(each).retests)),
    ]


@allow(VIEW)
def candidates(request: Request, sitting_id: int) -> HttpResponse:
    """Its export is the sheet to fill with marks."""
    sitting = get_visible(request, Sitting, sitting_id)
    may_mark = request.user.can(RUN) and sitting.takes_results
    columns = [
        Column(_("Seat number"), "seat_number", sort="seat", link=_marking_url if may_mark else True),
        Column(_("Full name"), "person.name", sort="person__kana_key", link=True),
        *_result_columns(sitting),
        Column(_("Attendance"), lambda each: _("Absent") if results.result_of(each).is_absent else "", on_page=False),
        Column(_("Result"), lambda each: sittings.outcome(each)[0], tone=lambda each: sittings.outcome(each)[1]),
    ]
    rows = sittings.candidates(sitting)
    unmarked = rows.filter(result=None).first() if may_mark else None
    return list_page(
        request,
        rows,
        CandidateFilters,
        columns,
        title=_("Candidates and results"),
        empty=_("No one has been admitted yet."),
        action=link(_("Enter results"), "result", unmarked.pk) if unmarked else None,
        back=back_to(sitting),
    )


def _marking_url(candidate: Application) -> str:
    return reverse("licensing:result", args=[candidate.pk])


@allow(RUN)
def result(request: Request, application_id: int) -> HttpResponse:
    candidate = get_visible(request, Application, application_id)
    if not (sitting := candidate.sitting):
        raise Http404
    earlier = results.result_of(candidate)
    form = ResultForm.of(request, sitting=sitting, result=earlier)
    back = link(_("Candidates and results"), "candidates", sitting.pk)

    def save() -> str:
        results.record_result(candidate, by=request.user, **form.changes)
        following = sittings.candidates(sitting).filter(result=None).first()
        return _marking_url(following) if following else back.url

    return form_page(
        request,
        form,
        save,
        title=f"{candidate.seat_number} {candidate.person}",
        intro=sitting.title,
        action=_("Save and go to the next"),
        done=_("The result of seat number %(seat)s is saved.") % {"seat": candidate.seat_number},
        back=back,
        record=earlier,
    )


@allow(RUN)
def pass_marks(request: Request, sitting_id: int) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id)
    form = PassMarksForm.of(request, sitting=sitting)
    return step_page(request, form, results.set_pass_marks, sitting, _("Pass marks"), action=_("Save"))


@allow(RUN)
@require_POST
def submit(request: Request, sitting_id: int) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id)
    return press(request, partial(results.submit, sitting, by=request.user), sitting)


@allow(Permission.PUBLISH_RESULTS)
@require_POST
def publish(request: Request, sitting_id: int) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id)
    do = partial(results.publish, sitting, by=request.user, version=request.POST.get("version", ""))
    return press(request, do, sitting, _("The results are published, and the certificates are ready."))


@allow(Permission.PUBLISH_RESULTS)
def send_back(request: Request, sitting_id: int) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id)
    form = asking(request, reason=lines(_("Reason")))
    return step_page(request, form, results.send_back, sitting, _("Send the results back"))
