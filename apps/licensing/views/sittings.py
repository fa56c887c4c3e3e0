from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import form_page, get_visible
from apps.core.roles import Permission
from apps.licensing.filters import SittingFilters
from apps.licensing.forms.common import GazetteForm, asking, lines
from apps.licensing.forms.sittings import SittingForm, VenueForm
from apps.licensing.models import Application, Sitting, Venue
from apps.licensing.selectors import sittings as selectors
from apps.licensing.services import applications, sittings
from apps.licensing.views.common import RUN, VIEW, link, link_for, press, shown_to, step_page


def _seats(sitting: Sitting) -> str:
    venues = sitting.venues.all()
    return f"{sum(each.taken for each in venues)} / {sum(each.seats for each in venues)}"


COLUMNS = [
    Column(_("Name of the sitting"), "title", sort="title", link=True),
    Column(_("Examination or smell test"), "kind", sort="kind"),
    Column(_("Day of the sitting"), "held_on", sort="held_on"),
    Column(_("Closing date"), "closes_on", sort="closes_on"),
    Column(_("Seats taken"), _seats),
    Column(_("State"), "state", sort="state", tone=lambda sitting: sitting.tone),
]


@allow(VIEW)
def listing(request: Request) -> HttpResponse:
    return list_page(
        request,
        Sitting.objects.visible_to(request.user).prefetch_related("venues"),
        SittingFilters,
        COLUMNS,
        title=_("Sittings"),
        empty=_("No examination or smell test has been planned yet."),
        action=link_for(request, RUN, _("Plan a sitting"), "add_sitting"),
    )


@allow(VIEW)
def detail(request: Request, sitting_id: int) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id)
    conditions = []
    if sitting.state == Sitting.State.DRAFT:
        conditions = selectors.announcing_conditions(sitting)
    elif sitting.takes_results:
        conditions = selectors.marking_conditions(sitting)
    elif sitting.state == Sitting.State.MARKED and request.user.can(Permission.PUBLISH_RESULTS):
        conditions = selectors.publishing_conditions(sitting, request.user)
    context = {
        "title": sitting.title,
        "back": link(_("Sittings"), "sittings"),
        "sitting": sitting,
        "tally": selectors.tally(sitting),
        "undecided": sitting.applications.filter(state=Application.State.RECEIVED).count(),
        "conditions": shown_to(request, conditions),
        "is_ready": all(each.met for each in conditions),
    }
    return render(request, "licensing/sitting.html", context)


@allow(RUN)
def add(request: Request) -> HttpResponse:
    organisation = request.user.organisation
    form = SittingForm.of(request, initial={"apply_to": f"{organisation.address} {organisation.name}".strip()})
    return form_page(
        request,
        form,
        lambda: sittings.add_sitting(by=request.user, **form.changes),
        title=_("Plan a sitting"),
        action=_("Save"),
        back=link(_("Sittings"), "sittings"),
    )


@allow(RUN)
def edit(request: Request, sitting_id: int) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id)
    is_announced = sitting.state != Sitting.State.DRAFT
    warning = _("This sitting is announced. A new day or closing date must be announced too.") if is_announced else ""
    form, title = SittingForm.of(request, instance=sitting), _("Edit the sitting")
    return step_page(request, form, sittings.change_sitting, sitting, title, action=_("Save"), warning=warning)


@allow(RUN)
def add_venue(request: Request, sitting_id: int) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id)
    return step_page(request, VenueForm.of(request), sittings.add_venue, sitting, _("Add a venue"), action=_("Save"))


@allow(RUN)
def edit_venue(request: Request, venue_id: int) -> HttpResponse:
    venue = get_visible(request, Venue, venue_id)
    form = VenueForm.of(request, instance=venue)
    return step_page(request, form, sittings.change_venue, venue, venue.name, back=venue.sitting, action=_("Save"))


@allow(RUN)
@require_POST
def remove_venue(request: Request, venue_id: int) -> HttpResponse:
    venue = get_visible(request, Venue, venue_id)
    return press(request, partial(sittings.remove_venue, venue, by=request.user), venue.sitting)


@allow(RUN)
def announce(request: Request, sitting_id: int) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id)
    intro = _("Applications are taken from the day on which the notice appears.")
    return step_page(
        request, GazetteForm.of(request), sittings.announce, sitting, _("Record the announcement"), intro=intro
    )


@allow(RUN)
def cancel(request: Request, sitting_id: int) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id)
    form = asking(request, reason=lines(_("Reason")))
    warning = _("Every applicant is told, and every fee becomes due back. This cannot be undone.")
    return step_page(request, form, sittings.cancel, sitting, _("Cancel the sitting"), warning=warning, danger=True)


@allow(RUN)
@require_POST
def admit_ready(request: Request, sitting_id: int) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id)

    def admit() -> None:
        count = applications.admit_ready(sitting, by=request.user)
        if count:
            messages.success(request, _("Applicants admitted: %(count)s") % {"count": count})
        else:
            messages.warning(request, _("No applicant is ready. Open an application to see what it still needs."))
        if count == applications.MOST_ADMITTED_AT_ONCE:
            messages.warning(request, _("More may be ready. Press the button again."))

    return press(request, admit, sitting)
