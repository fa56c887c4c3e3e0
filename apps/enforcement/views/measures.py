"""Drafting a measure, its page, and its letter's steps."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import asked_for, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.enforcement import guards, kinds, links, offers, services
from apps.enforcement.docket import Docket
from apps.enforcement.filters import MeasureFilters
from apps.enforcement.forms.steps import MeasureForm
from apps.enforcement.kinds import Found, Kind
from apps.enforcement.models import Measure, Submission
from apps.enforcement.next_step import for_letter, for_measure
from apps.enforcement.privacy import hide_from
from apps.enforcement.selectors import appeal_periods
from apps.enforcement.services.drafting import begin
from apps.enforcement.suggestions import advice_not_yet_guidance, suggested
from apps.enforcement.views.common import cannot
from apps.enforcement.wording import MEASURE_WORDS
from apps.letters.models import Letter
from apps.letters.selectors import why_returned
from apps.letters.views.steps import LetterStepView
from apps.measurements.models import Verdict

COLUMNS = [
    Column(_("Kind of measure"), "kind", sort="kind", link=True),
    Column(_("Document number"), "number"),
    Column(_("Case"), "case", sort="case__number", link=lambda measure: measure.case.get_absolute_url()),
    Column(_("Operator"), "operator", on_page=False),
    Column(_("State"), "state_label", sort="standing", tone=lambda measure: measure.tone),
    Column(pgettext_lazy("measure", "Day"), "taken_on", sort="letter__issued_on"),
    Column(_("Day it was served"), "served_on", on_page=False),
    Column(_("Deadline first set"), "due_on", sort="due_on"),
]


@allow(Permission.VIEW_RECORDS)
def register(request: Request) -> HttpResponse:
    measures = Measure.objects.visible_to(request.user).select_related("case", "letter", "operator")
    empty = _("No measure has been taken yet. Guidance and every later step begin on a case's page.")
    return list_page(request, measures, MeasureFilters, COLUMNS, title=_("Enforcement"), empty=empty)


@allow(Permission.HANDLE_CASES)
def new(request: Request, case_id: int, kind: str) -> HttpResponse:
    docket, words = Docket(get_visible(request, Case, case_id)), MEASURE_WORDS[kind]
    basis, accident = asked_for(request, Measure, "basis"), asked_for(request, Submission, "accident")
    verdict = asked_for(request, Verdict, "verdict")
    try:
        measure = begin(docket, kind, basis, accident)
    except ValidationError as error:
        return cannot(request, words.action, error, basis or docket.case)
    initial = suggested(docket, measure, request.user, [verdict.latest] if verdict else None)
    if is_spoken := kind == Kind.SPOKEN_GUIDANCE:
        initial |= advice_not_yet_guidance(docket)
    form = MeasureForm.of(request, instance=measure, initial=initial)
    measure.cited = list(initial.get("verdicts", []))
    for name in initial.keys() - {"verdicts"}:
        setattr(measure, name, initial[name])

    def save() -> Case | str:
        drafted = services.draft(docket.case, kind, by=request.user, basis=basis, accident=accident, **form.changes)
        return docket.case if is_spoken else onward(request, drafted)

    return form_page(
        request,
        form,
        save,
        title=words.action,
        action=_("Save") if is_spoken else _("Save the draft"),
        back=back_to(basis or docket.case),
        done=_("The guidance is recorded.") if is_spoken else "",
        template="enforcement/measure_form.html",
        intro=words.hint,
        **({} if kind in kinds.GUIDANCES | {Kind.REQUEST} else checks_in_form(request, docket, measure)),
    )


def checks(request: Request, docket: Docket, measure: Measure) -> dict[str, Any]:
    conditions = guards.conditions(measure, docket=docket) if measure.is_editable and docket.case.is_open else []
    may_mend = request.user.can(Permission.HANDLE_CASES)
    here = measure.get_absolute_url() if measure.pk else request.get_full_path()
    return {
        "measure": measure,
        "unmet": [
            replace(each, mend_url=links.returning(each.mend_url, here) if may_mend else "")
            for each in conditions
            if not each.met
        ],
        "met": [each for each in conditions if each.met],
        "cautions": list(guards.cautions(docket, measure)),
    }


def checks_in_form(request: Request, docket: Docket, measure: Measure) -> dict[str, Any]:
    context = checks(request, docket, measure)
    unmet = [
        replace(each, mend_url=links.field_in(each.mend_url, measure) or each.mend_url) for each in context["unmet"]
    ]
    return context | {"unmet": unmet}


def onward(request: Request, saved: Measure) -> str:
    """The saved draft's page, or else where to mend the condition whose button saved it."""
    here = saved.get_absolute_url()
    if key := request.POST.get("mend"):
        docket = Docket(saved.case)
        for each in guards.conditions(docket.own(saved), docket=docket):
            if each.key == key and not each.met and each.mend_url:
                messages.success(request, _("The draft is saved."))
                return links.returning(each.mend_url, here)
    return here


def docket_of(request: Request, measure_id: int) -> tuple[Docket, Measure]:
    measure = get_visible(request, Measure, measure_id)
    docket = Docket(measure.case)
    return docket, docket.own(measure)


@allow(Permission.HANDLE_CASES)
def edit(request: Request, measure_id: int) -> HttpResponse:
    docket, measure = docket_of(request, measure_id)
    if not measure.is_editable:
        messages.warning(request, _("The text of an issued or withdrawn letter cannot change. Draft a new letter."))
        return redirect(measure)
    form = MeasureForm.of(request, instance=measure)
    is_with_approvers = measure.letter and measure.letter.state in {Letter.State.SUBMITTED, Letter.State.APPROVED}
    return form_page(
        request,
        form,
        lambda: onward(request, services.revise(measure, by=request.user, **form.changes)),
        title=_("Edit: %(measure)s") % {"measure": measure},
        action=_("Save the draft") if measure.letter else _("Save"),
        back=back_to(measure),
        template="enforcement/measure_form.html",
        warning=_("If the text changes, its approvals are void and it has to go round again.")
        if is_with_approvers
        else "",
        returned=why_returned(measure.letter) if measure.letter else None,
        **(checks_in_form(request, docket, measure) if measure.letter else {}),
    )


def file_around(request: Request, docket: Docket, measure: Measure) -> dict[str, Any]:
    """The evidence for the measure, and what came of it."""
    source = measure.basis if measure.kind in {Kind.ORDER, Kind.EXPLANATION_NOTICE, Kind.REFERRAL} else None
    related = {each.pk for each in (measure, source, *(docket.followers(source) if source else ())) if each}
    accident_id = (source or measure).accident_id
    submissions = [each for each in docket.submissions if each.measure_id in related or each.pk == accident_id]
    findings = [each for each in docket.findings if each.measure_id in related or each.submission in submissions]
    if (source or measure).kind == Kind.RECOMMENDATION and (harm := docket.finding(Found.HARM)):
        findings.append(harm)
    hide_from(request.user, submissions)
    return {"verdicts": (source or measure).cited, "submissions": submissions, "findings": findings}


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, measure_id: int) -> HttpResponse:
    docket, measure = docket_of(request, measure_id)
    may_work = docket.case.is_open and request.user.can(Permission.HANDLE_CASES)
    step = None
    if docket.case.is_open and measure.kind not in kinds.GUIDANCES and not for_letter(docket, measure, request.user):
        step = for_measure(docket, measure, request.user)
    context = {
        "title": str(measure),
        "back": back_to(docket.case),
        "case": docket.case,
        "may_work": may_work,
        "steps_url": f"{measure.get_absolute_url()}letter/",
        "step": step if step and step.url != measure.get_absolute_url() else None,
        "deadline": docket.deadline(measure),
        "appeal": appeal_periods(docket, measure) if measure.served_on else None,
        "followers": [each for each in docket.measures if each.basis_id == measure.pk],
        "offers": list(offers.after_measure(docket, measure)) if may_work else [],
        **(checks(request, docket, measure) if measure.letter else {"measure": measure}),
        **file_around(request, docket, measure),
    }
    return render(request, "enforcement/measure.html", context)


@allow(Permission.VIEW_RECORDS)
def evidence(request: Request, measure_id: int) -> HttpResponse:
    """What an approver sees beside the letter."""
    docket, measure = docket_of(request, measure_id)
    context = {"case": docket.case, **checks(request, docket, measure), **file_around(request, docket, measure)}
    return render(request, "enforcement/evidence.html", context)


class Steps(LetterStepView):
    measure: Measure

    def get(self, request: Request, *, step: str, **ids: int) -> HttpResponse:
        self.measure = get_visible(request, Measure, ids["measure_id"])
        if self.measure.letter is None:
            raise Http404
        if step == "withdraw" and self.measure.served_on and self.measure.kind not in kinds.FINAL:
            return redirect(links.new_measure(self.measure.case, Kind.WITHDRAWAL, self.measure))
        return super().get(request, step=step, **ids)

    post = get

    def get_letter(self) -> Letter:
        return self.measure.paper

    def page_context(self, letter: Letter, step: str) -> dict[str, Any]:
        is_guarded = step in {"submit", "issue"} and letter.is_editable and self.request.method == "GET"
        return {"conditions": guards.conditions(self.measure)} if is_guarded else {}

    def submit(self, letter: Letter) -> object:
        return services.submit(self.measure, by=self.request.user)

    def issue(self, letter: Letter, *, on: date) -> object:
        return services.issue(self.measure, by=self.request.user, on=on)

    def serve(self, letter: Letter, *, on: date, method: str, recipient: str, reference: str) -> object:
        details = {"method": method, "recipient": recipient, "reference": reference}
        return services.serve(self.measure, by=self.request.user, on=on, **details)

    def withdraw(self, letter: Letter, *, on: date, reason: str) -> object:
        return services.withdraw(self.measure, by=self.request.user, on=on, reason=reason)
