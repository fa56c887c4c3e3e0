from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.enforcement.filters import CardFilters
from apps.enforcement.forms.cards import CardForm, HandInForm
from apps.enforcement.models import InspectorCard
from apps.enforcement.services.cards import hand_in_card, issue_card
from apps.letters.pdf import pdf_response, render_pdf

TITLE = _("Inspectors' cards")
COLUMNS = [
    Column(_("Card number"), "number", sort="number", link=True),
    Column(pgettext_lazy("card", "Holder"), "name", sort="name"),
    Column(pgettext_lazy("card", "Day of issue"), "issued_on", sort="issued_on"),
    Column(pgettext_lazy("card", "Valid until"), "valid_until", sort="valid_until"),
    Column(_("Valid today"), "is_valid", tone=lambda card: "good" if card.is_valid else "plain"),
]


def to_register() -> Link:
    return Link(TITLE, reverse("enforcement:cards"))


@allow(Permission.VIEW_RECORDS)
def register(request: Request) -> HttpResponse:
    may_issue = request.user.can(Permission.SET_UP_CASEWORK)
    return list_page(
        request,
        InspectorCard.objects.visible_to(request.user),
        CardFilters,
        COLUMNS,
        title=TITLE,
        intro=_("An inspector must carry this card and show it (Act 20(3)). An administrator issues it."),
        empty=_("No card has been issued yet."),
        action=Link(_("Issue a card"), reverse("enforcement:new_card")) if may_issue else None,
    )


@allow(Permission.SET_UP_CASEWORK)
def new(request: Request) -> HttpResponse:
    form = CardForm.of(request)
    return form_page(
        request,
        form,
        lambda: issue_card(by=request.user, **form.changes),
        title=_("Issue a card"),
        action=_("Issue a card"),
        back=to_register(),
    )


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, inspector_card_id: int) -> HttpResponse:
    card = get_visible(request, InspectorCard, inspector_card_id)
    return render(request, "enforcement/card.html", {"title": str(card), "card": card, "back": to_register()})


@allow(Permission.SET_UP_CASEWORK)
def hand_in(request: Request, inspector_card_id: int) -> HttpResponse:
    card, form = get_visible(request, InspectorCard, inspector_card_id), HandInForm.of(request)
    return form_page(
        request,
        form,
        lambda: hand_in_card(card, by=request.user, **form.changes),
        title=_("Record it as handed in or lost"),
        action=_("Save"),
        back=back_to(card),
    )


@allow(Permission.SET_UP_CASEWORK)
def pdf(request: Request, inspector_card_id: int) -> HttpResponse:
    card = get_visible(request, InspectorCard, inspector_card_id)
    context = {"card": card, "watermark": "" if card.is_valid else "無効"}
    printed = render_pdf("enforcement/print/card.html", context, stylesheets=("css/enforcement-print.css",))
    return pdf_response(printed, f"身分証明書_{card.number}.pdf")
