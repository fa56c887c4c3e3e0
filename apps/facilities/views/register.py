"""The list of facilities, and a facility's own pages."""

from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.models import Designation
from apps.areas.selectors import Atlas
from apps.core.access import Request, allow
from apps.core.detours import sent_from, with_query
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.facilities import services
from apps.facilities.duplicates import lookalikes
from apps.facilities.filters import FacilityFilters
from apps.facilities.forms.register import FacilityForm, OutlineForm, RegistrationForm
from apps.facilities.history import whole_history
from apps.facilities.limits import changes_to, part_limits
from apps.facilities.models import Facility, Operation
from apps.facilities.selectors import covering, facilities_for, operation_on
from apps.facilities.views.common import FORM_TEMPLATE, facility_page, register_link, site_plan, tab_link

MOST_TOUCHED_SHOWN = 50


def listed(request: Request) -> QuerySet[Facility]:
    today = Operation.objects.filter(covering(timezone.localdate()), facility=OuterRef("pk"))
    rows = facilities_for(request.user).defer("outline")
    return rows.annotate(operator_name=Subquery(today.values("operator__name")[:1]))


@allow(Permission.VIEW_RECORDS)
def facilities(request: Request) -> HttpResponse:
    atlas, today = Atlas(request.user.organisation), timezone.localdate()

    def zone(facility: Facility) -> object:
        return atlas.at(facility.point, today).sentence if facility.point else _("Place unknown")

    columns = [
        Column(_("Facility"), "name", sort="name", link=True),
        Column(_("Operator"), "operator_name", sort="operator_name"),
        Column(_("Industry"), "industry", sort="industry"),
        Column(_("Address"), "address", sort="address"),
        Column(_("Zone and standard"), zone),
        Column(_("Standard industrial classification"), "jsic", on_page=False),
        Column(_("Latitude"), "lat", on_page=False),
        Column(_("Longitude"), "lon", on_page=False),
    ]
    may_add = request.user.can(Permission.HANDLE_CASES)
    return list_page(
        request,
        listed(request),
        FacilityFilters,
        columns,
        title=_("Facilities"),
        empty=_("No facility is on record yet. Register one to see which standards apply to it."),
        action=Link(_("Register a facility"), reverse("facilities:create")) if may_add else None,
        template="facilities/list.html",
    )


@allow(Permission.VIEW_RECORDS)
def points(request: Request) -> HttpResponse:
    """The list's facilities, for its map."""
    found = FacilityFilters(request.GET, facilities_for(request.user), request=request).rows().exclude(lat=None)
    placed = [
        {"lat": each.lat, "lon": each.lon, "label": each.name, "url": each.get_absolute_url(), "kind": "facility"}
        for each in found.only("name", "lat", "lon")
    ]
    return JsonResponse({"points": placed, "outlines": []})


def onward(request: Request, facility: Facility) -> str:
    """A page that sent the user here gets them back, with the new facility's id."""
    origin = sent_from(request)
    return with_query(origin, "facility", facility.pk) if origin else facility.get_absolute_url()


@allow(Permission.HANDLE_CASES)
def create(request: Request) -> HttpResponse:
    form = RegistrationForm.of(
        request, initial={name: request.GET.get(name) for name in ("name", "address", "lat", "lon")}
    )
    return form_page(
        request,
        form,
        lambda: onward(request, form.register(request.user)),
        title=_("Register a facility"),
        action=_("Register"),
        back=Link(_("Back to where you were"), origin) if (origin := sent_from(request)) else register_link(),
        done=_("The facility is registered."),
        template=FORM_TEMPLATE,
    )


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id)
    atlas, today = Atlas(request.user.organisation), timezone.localdate()
    may_merge = request.user.can(Permission.HANDLE_CASES) and not facility.merged_into
    return facility_page(
        request,
        facility,
        "detail",
        operation=operation_on(facility, today),
        operations=facility.current.operations.select_related("operator").reverse(),
        zones=atlas.across(facility.outline, today) if facility.outline else [],
        part_limits=part_limits(facility, atlas, today),
        lookalikes=lookalikes(facility, request.user) if may_merge else [],
        plan=site_plan(facility),
    )


@allow(Permission.HANDLE_CASES)
def edit(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id)
    form = FacilityForm.of(request, instance=facility)
    form.place_required = facility.point is not None
    return form_page(
        request,
        form,
        lambda: services.save_facility(facility, by=request.user, **form.changes),
        title=_("Edit the facility"),
        action=_("Save"),
        back=back_to(facility),
        done=_("Saved."),
        template=FORM_TEMPLATE,
        is_detour=True,
        plan={"outlines": site_plan(facility)["outlines"]},
    )


@allow(Permission.HANDLE_CASES)
def outline(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id)
    form, back = OutlineForm.of(request, instance=facility), tab_link(facility, "site")
    plan = site_plan(facility, linked=False)

    def save() -> None:
        services.save_facility(facility, by=request.user, **form.changes)

    return form_page(
        request,
        form,
        save,
        title=_("Draw the site's outline"),
        intro=_("The distances from each outlet and building to the site boundary are measured from it."),
        action=_("Save"),
        back=back,
        done=_("Saved."),
        template=FORM_TEMPLATE,
        plan=plan | {"outlines": [each for each in plan["outlines"] if each["kind"] != "site"]},
    )


@allow(Permission.VIEW_RECORDS)
def history(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id)
    return facility_page(
        request,
        facility,
        "history",
        events=whole_history(facility),
        periods=Atlas(request.user.organisation).history_at(facility.point)[::-1] if facility.point else [],
    )


@allow(Permission.VIEW_RECORDS)
def touched_by(request: Request, designation_id: int) -> HttpResponse:
    """For a designation's page: the facilities whose standards it changes."""
    designation = get_visible(request, Designation, designation_id)
    register = list(facilities_for(request.user).only("name", "lat", "lon", "outline"))
    changes = changes_to(register, designation, request.user.organisation)
    context = {
        "touched": changes if "all" in request.GET else changes[:MOST_TOUCHED_SHOWN],
        "count": len(changes),
        "total": len(register),
        "unplaced": sum(facility.point is None and not facility.outline for facility in register),
    }
    return render(request, "facilities/_touched_by.html", context)
