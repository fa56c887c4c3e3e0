from django.db.models import BigIntegerField, F
from django.db.models.functions import Cast
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, get_visible
from apps.core.roles import Permission
from apps.letters import reading, selectors
from apps.letters.filters import LetterFilters
from apps.letters.models import Letter


def addressee(letter: Letter) -> str:
    return "" if letter.is_confidential else " ".join(line["ja"] for line in letter.content["addressee"])


COLUMNS = [
    Column(_("Kind of paper"), "kind", sort="kind", link=True),
    Column(_("Document number"), "number", sort="number_order"),
    Column(pgettext_lazy("letter", "About"), "subject", sort="subject"),
    Column(pgettext_lazy("letter", "Addressee"), addressee, on_page=False),
    Column(pgettext_lazy("letter", "State"), "state", sort="state", tone=lambda letter: letter.tone),
    Column(_("Day of issue"), "issued_on", sort="issued_on"),
    Column(_("Day it was served"), "served_on", sort="served_on"),
    Column(_("How it was served"), "service_method", on_page=False),
    Column(_("Day of withdrawal"), "withdrawn_on", on_page=False),
    Column(_("Drafted by"), "drafted_by.name", sort="drafted_by__name"),
    Column("SHA-256", "pdf.sha256", on_page=False),
]


@allow(Permission.VIEW_RECORDS)
def register(request: Request) -> HttpResponse:
    rows = Letter.objects.visible_to(request.user).select_related("drafted_by", "pdf")
    return list_page(
        request,
        rows.annotate(number_order=Cast("fiscal_year", BigIntegerField()) * 10**9 + F("serial")),
        LetterFilters,
        COLUMNS,
        title=_("Register of letters"),
        empty=_("No letters yet. A letter is drafted from the page of its case, complaint or designation."),
    )


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, letter_id: int) -> HttpResponse:
    letter = get_visible(request, selectors.with_history(Letter.objects.all()), letter_id)
    back = Link(_("Register of letters"), reverse("letters:list"))
    return render(request, "letters/detail.html", {"title": str(letter), "letter": letter, "back": back})


@allow(Permission.VIEW_RECORDS)
def pdf(request: Request, letter_id: int) -> HttpResponseBase:
    return reading.japanese_pdf(get_visible(request, Letter, letter_id), by=request.user)


@allow(Permission.VIEW_RECORDS)
def english(request: Request, letter_id: int) -> HttpResponseBase:
    return reading.english_pdf(get_visible(request, Letter, letter_id), by=request.user)


@allow(Permission.VIEW_RECORDS)
def word(request: Request, letter_id: int) -> HttpResponseBase:
    return reading.word_file(get_visible(request, Letter, letter_id), by=request.user)
