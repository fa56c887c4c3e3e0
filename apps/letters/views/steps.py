"""The steps that the app which drafted a letter mounts under its own address, with its own guards."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views import View
from django_stubs_ext import StrOrPromise

from apps.core.access import Request
from apps.core.forms import Form
from apps.core.pages import Link, form_page
from apps.letters import forms, services
from apps.letters.models import Letter
from apps.letters.workflow import LETTER_WORKFLOW


@dataclass(frozen=True)
class Step:
    name: str
    leads_to: str
    form: type[Form]
    action: StrOrPromise
    done: StrOrPromise
    warning: StrOrPromise = ""


STEPS = {
    step.name: step
    for step in (
        Step("submit", Letter.State.SUBMITTED, forms.SubmitForm, _("Send for approval"), _("Sent for approval.")),
        Step("issue", Letter.State.ISSUED, forms.IssueForm, _("Issue the letter"), _("The letter is issued.")),
        Step("serve", Letter.State.SERVED, forms.ServeForm, _("Record the service"), _("The service is recorded.")),
        Step(
            "withdraw",
            Letter.State.WITHDRAWN,
            forms.WithdrawForm,
            pgettext_lazy("letter", "Withdraw"),
            _("The letter is withdrawn."),
            _("This cannot be undone. The letter stays in the register, with its number and PDF if it has them."),
        ),
    )
}


def next_step(letter: Letter) -> Step | None:
    """The step that moves the letter on, where that is its drafter's to take now."""
    if letter.erased_at or (letter.is_issued and (not letter.pdf_id or letter.kind in Letter.NOT_SERVED)):
        return None
    onward = (step for step in STEPS.values() if step.leads_to != Letter.State.WITHDRAWN)
    return next((step for step in onward if LETTER_WORKFLOW.allows(letter.state, step.leads_to)), None)


class LetterStepView(View):
    """Mount it at `…/<step>/`, inside `allow(permission)`. Override a step to call your own service instead."""

    request: Request
    http_method_names = ["get", "head", "post"]

    def get_letter(self) -> Letter:
        """From `self.kwargs`, through a record that `self.request.user` may see."""
        raise NotImplementedError

    def page_context(self, letter: Letter, step: str) -> dict[str, Any]:
        """More for the step's page, such as `conditions`."""
        return {}

    def submit(self, letter: Letter) -> object:
        return services.submit(letter, by=self.request.user)

    def issue(self, letter: Letter, *, on: date) -> object:
        return services.issue(letter, by=self.request.user, on=on)

    def serve(self, letter: Letter, *, on: date, method: str, recipient: str, reference: str) -> object:
        details = {"method": method, "recipient": recipient, "reference": reference}
        return services.serve(letter, by=self.request.user, on=on, **details)

    def withdraw(self, letter: Letter, *, on: date, reason: str) -> object:
        return services.withdraw(letter, by=self.request.user, on=on, reason=reason)

    def get(self, request: Request, *, step: str, **ids: int) -> HttpResponse:
        letter = self.get_letter()
        if step not in STEPS:
            raise Http404
        chosen = STEPS[step]
        form = chosen.form.of(request)
        back = Link(str(letter), letter.page_url or letter.get_absolute_url())

        def take() -> HttpResponse:
            getattr(self, step)(letter, **form.changes)
            return redirect(back.url)

        page = {"title": chosen.action, "action": chosen.action, "back": back, "done": chosen.done}
        context = {"warning": chosen.warning, "danger": bool(chosen.warning), **self.page_context(letter, step)}
        return form_page(request, form, take, **page, **context)  # type: ignore[arg-type]

    post = get
