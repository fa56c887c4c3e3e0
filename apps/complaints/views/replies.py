from datetime import date

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.complaints import selectors, services
from apps.complaints.forms.intake import ReplyForm
from apps.complaints.models import Reply
from apps.complaints.selectors.progress import closing_message
from apps.complaints.services import replies
from apps.core.access import Request, allow
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.letters.models import Letter
from apps.letters.views.steps import LetterStepView


@allow(Permission.HANDLE_CASES)
def new(request: Request, complaint_id: int) -> HttpResponse:
    complaint = get_visible(request, selectors.complaints_for(request.user), complaint_id)
    contact = selectors.contact_of(complaint)
    form = ReplyForm.of(request, initial={"findings": closing_message(complaint)})
    return form_page(
        request,
        form,
        lambda: replies.draft_reply(complaint, by=request.user, **form.changes),
        title=_("Draft a written reply"),
        action=_("Save the draft"),
        warning="" if contact and contact.name else replies.NEEDS_A_NAME,
        back=back_to(complaint),
    )


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, reply_id: int) -> HttpResponse:
    reply = get_visible(request, Reply, reply_id)
    context = {
        "title": _("Written reply"),
        "back": back_to(reply.complaint),
        "reply": reply,
        "steps_url": reverse("complaints:reply_step", args=[reply.pk, "step"]).removesuffix("step/"),
    }
    return render(request, "complaints/reply.html", context)


@allow(Permission.HANDLE_CASES)
def edit(request: Request, reply_id: int) -> HttpResponse:
    reply = get_visible(request, Reply, reply_id)
    if not reply.letter.is_editable:
        return redirect(reply)
    if request.method == "GET":
        services.note_viewing(reply.complaint, by=request.user)
    form = ReplyForm.of(request, instance=reply)
    return form_page(
        request,
        form,
        lambda: replies.revise_reply(reply, by=request.user, **form.changes),
        title=_("Edit the reply"),
        action=_("Save the draft"),
        back=back_to(reply),
    )


class ReplySteps(LetterStepView):
    def get_letter(self) -> Letter:
        self.reply = get_visible(self.request, Reply, self.kwargs["reply_id"])
        return self.reply.letter

    def submit(self, letter: Letter) -> object:
        return replies.submit_reply(self.reply, by=self.request.user)

    def issue(self, letter: Letter, *, on: date) -> object:
        return replies.issue_reply(self.reply, by=self.request.user, on=on)


step = allow(Permission.HANDLE_CASES)(ReplySteps.as_view())
