from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.panels import services
from apps.panels.filters import EXPIRING_WITHIN, PanelistFilters
from apps.panels.forms.register import PanelistForm, ScreeningForm
from apps.panels.models import Panelist, PanelTest, Screening
from odorcalc.olfactory.screening import STANDARD_ODORS

RECENT_TESTS = 20


def standing(panelist: Panelist) -> tuple[object, str]:
    """In words, and as a badge's tone."""
    if not panelist.is_active:
        return _("Not available"), "plain"
    if panelist.valid_until is None or not panelist.is_screened:
        return _("Screening is needed"), "bad"
    if panelist.valid_until <= timezone.localdate() + EXPIRING_WITHIN:
        return _("Runs out within 90 days"), "warn"
    return _("Screening is valid"), "good"


COLUMNS = [
    Column(_("Full name"), "name", sort="name", link=True),
    Column(_("Section or employer"), "affiliation", sort="affiliation"),
    Column(_("Screening valid until"), "valid_until", sort="valid_until"),
    Column(_("State"), lambda row: str(standing(row)[0]), tone=lambda row: standing(row)[1]),
]


def _register() -> Link:
    return Link(_("Panelists"), reverse("panels:panelists"))


@allow(Permission.VIEW_LAB_WORK)
def panelists(request: Request) -> HttpResponse:
    may_add = request.user.can(Permission.DO_LAB_WORK)
    return list_page(
        request,
        Panelist.objects.visible_to(request.user),
        PanelistFilters,
        COLUMNS,
        title=_("Panelists"),
        empty=_("No panelist is registered. A panel test needs six or more who have passed the screening."),
        action=Link(_("Register a panelist"), reverse("panels:add_panelist")) if may_add else None,
        template="panels/list.html",
    )


@allow(Permission.VIEW_LAB_WORK)
def panelist(request: Request, panelist_id: int) -> HttpResponse:
    found = get_visible(request, Panelist, panelist_id)
    tests = PanelTest.objects.visible_to(request.user).filter(seats__panelist=found).select_related("sample__facility")
    context = {
        "title": found.name,
        "back": _register(),
        "panelist": found,
        "standing": standing(found),
        "screenings": [(each, [STANDARD_ODORS[key][0] for key in each.missed]) for each in found.screenings.all()],
        "tests": tests[:RECENT_TESTS],
    }
    return render(request, "panels/panelist.html", context)


@allow(Permission.DO_LAB_WORK)
def add_panelist(request: Request) -> HttpResponse:
    form = PanelistForm.of(request)
    return form_page(
        request,
        form,
        lambda: services.save_panelist(by=request.user, **form.changes),
        title=_("Register a panelist"),
        action=_("Save"),
        back=_register(),
    )


@allow(Permission.DO_LAB_WORK)
def edit_panelist(request: Request, panelist_id: int) -> HttpResponse:
    found = get_visible(request, Panelist, panelist_id)
    form = PanelistForm.of(request, instance=found)
    return form_page(
        request,
        form,
        lambda: services.save_panelist(found, by=request.user, **form.changes),
        title=_("Edit the panelist"),
        action=_("Save"),
        back=back_to(found),
    )


@allow(Permission.DO_LAB_WORK)
def add_screening(request: Request, panelist_id: int) -> HttpResponse:
    found = get_visible(request, Panelist, panelist_id)
    form = ScreeningForm.of(request, initial={"examiner": request.user.name})
    return form_page(
        request,
        form,
        lambda: services.record_screening(found, by=request.user, **form.changes),
        title=_("Record a screening"),
        action=_("Save"),
        back=back_to(found),
        intro=_("For each standard odor, the examinee smells five papers, of which two are scented."),
    )


@allow(Permission.DO_LAB_WORK)
@require_POST
def strike_out_screening(request: Request, screening_id: int) -> HttpResponse:
    screening = get_visible(request, Screening, screening_id)
    services.strike_out_screening(screening, by=request.user)
    messages.success(request, _("The screening is struck out, and no longer counts."))
    return redirect(screening.panelist)
