from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.pages import Link, form_page, get_visible
from apps.core.roles import Permission
from apps.letters import selectors, services
from apps.letters.forms import DecisionForm
from apps.letters.models import Letter

LETTERS_A_PAGE = 10


@allow(Permission.APPROVE)
def inbox(request: Request) -> HttpResponse:
    page = Paginator(selectors.waiting_for(request.user), LETTERS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "letters/inbox.html", {"title": _("Waiting for your approval"), "page": page})


@allow(Permission.APPROVE)
def decide(request: Request, letter_id: int) -> HttpResponse:
    letter = get_visible(request, selectors.with_history(Letter.objects.all()), letter_id)
    form = DecisionForm.of(request, **DecisionForm.options_for(letter))
    is_returned = "return" in request.POST
    back = Link(_("Waiting for your approval"), reverse("letters:inbox"))

    def save() -> str:
        if is_returned:
            services.send_back(letter, by=request.user, comment=form.changes["comment"])
        else:
            services.approve(letter, by=request.user, **form.changes)
        return back.url

    return form_page(
        request,
        form,
        save,
        title=str(letter),
        action="",
        back=back,
        done=_("Returned to its drafter.") if is_returned else _("Your approval is recorded."),
        template="letters/detail.html",
        letter=letter,
    )


@allow(Permission.VIEW_RECORDS)
def recall(request: Request, letter_id: int) -> HttpResponse:
    letter = get_visible(request, Letter, letter_id)
    if not selectors.looks_after(request.user, letter):
        raise PermissionDenied
    back = Link(str(letter), letter.page_url or letter.get_absolute_url())

    def save() -> str:
        services.recall(letter, by=request.user)
        return back.url

    return form_page(
        request,
        Form.of(request),
        save,
        title=_("Take the letter back"),
        action=_("Take the letter back"),
        back=back,
        done=_("The letter is a draft again."),
        warning=_("It becomes a draft again, and the approvals given so far no longer count."),
    )
