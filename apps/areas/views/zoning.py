"""A draft's map files, districts and zones."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page

from apps.areas.forms.designations import DistrictForm, MapForm, SystemForm, ZoneForm
from apps.areas.forms.zoning import ZoningForm
from apps.areas.models import Designation, District, MapUpload, Zone
from apps.areas.services import uploads, zones
from apps.areas.views.common import confirm_page, own_designation, to_zones
from apps.core.access import Request, allow
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission


def after_upload(request: Request, upload: MapUpload) -> str:
    if not upload.is_read:
        return reverse("areas:state_system", args=[upload.pk])
    messages.success(request, _("%(file)s was read.") % {"file": upload.name})
    return to_zones(upload.designation).url


@allow(Permission.MANAGE_AREAS)
def edit_zones(request: Request, designation_id: int) -> HttpResponse:
    designation = own_designation(request, designation_id)
    if not designation.is_open or designation.kind == Designation.Kind.LIFTING:
        return redirect(designation)
    form = ZoningForm.of(request, designation=designation, attribute=request.GET.get("by", ""))

    def save() -> str:
        zones.arrange_zones(designation, form.plans, by=request.user)
        return _destination(request, designation, form)

    return form_page(
        request,
        form,
        save,
        title=_("Zones and their standards"),
        action=_("Save and continue"),
        back=back_to(designation),
        template="areas/zoning.html",
        designation=designation,
        uploads=designation.uploads.all(),
        outlines=_boundary(designation),
    )


def _destination(request: Request, designation: Designation, form: ZoningForm) -> str:
    """Every button of the page saves first, and then leads to its own place."""
    then = request.POST.get("then", "")
    if then in {"add_map", "draw"}:
        return reverse(f"areas:{then}", args=[designation.pk])
    if then == "stay":
        return f"{to_zones(designation).url}?{urlencode({'by': request.POST.get('by', form.attribute)})}"
    if district := next((each for each in form.districts if then == f"district-{each.pk}"), None):
        return reverse("areas:district", args=[district.pk])
    if zone := designation.zones.filter(name=form.cleaned_data.get(f"{then}-name")).first():
        return reverse("areas:zone", args=[zone.pk])
    if designation.is_transcript:
        return reverse("areas:announce", args=[designation.pk])
    return designation.get_absolute_url()


def _boundary(designation: Designation) -> list[dict[str, Any]]:
    outline = {"geometry": designation.boundary, "kind": "boundary", "legend": _("Municipal boundary")}
    return [outline] if designation.boundary else []


@gzip_page
@allow(Permission.MANAGE_AREAS)
def districts(request: Request, designation_id: int) -> JsonResponse:
    rows = own_designation(request, designation_id).districts.values("id", "zone_id", "geometry")
    return JsonResponse({"districts": list(rows)})


@allow(Permission.MANAGE_AREAS)
def add_map(request: Request, designation_id: int) -> HttpResponse:
    designation = own_designation(request, designation_id)
    form = MapForm.of(request)
    return form_page(
        request,
        form,
        lambda: after_upload(request, uploads.add_map(designation, by=request.user, **form.changes)),
        title=_("Add a map file"),
        action=_("Read the file"),
        back=to_zones(designation),
    )


@allow(Permission.MANAGE_AREAS)
def state_system(request: Request, map_upload_id: int) -> HttpResponse:
    upload = get_visible(request, MapUpload, map_upload_id)
    form = SystemForm.of(request, initial={"crs": upload.crs})
    return form_page(
        request,
        form,
        lambda: after_upload(request, uploads.state_system(upload, form.cleaned_data["crs"], by=request.user)),
        title=_("Which coordinate system is the file in?"),
        intro=_("%(file)s does not say. The file is kept, so you need not choose it again.") % {"file": upload.name},
        action=_("Read the file"),
        back=to_zones(upload.designation),
    )


@allow(Permission.MANAGE_AREAS)
def remove_map(request: Request, map_upload_id: int) -> HttpResponse:
    upload = get_visible(request, MapUpload, map_upload_id)
    return confirm_page(
        request,
        lambda: uploads.remove_map(upload, by=request.user),
        title=_("Take the map file out"),
        intro=_("The shapes of %(file)s leave this draft and its zones.") % {"file": upload.name},
        action=_("Take the map file out"),
        danger=True,
        back=to_zones(upload.designation),
    )


@allow(Permission.MANAGE_AREAS)
def edit_zone(request: Request, zone_id: int) -> HttpResponse:
    zone = get_object_or_404(Zone, organisation=request.user.organisation, pk=zone_id)
    if not zone.designation.is_open:
        return redirect(zone)
    form = ZoneForm.of(request, record=zone, initial={"name": zone.name, "description": zone.description})

    def save() -> None:
        typed = {name: form.cleaned_data[name] for name in ("name", "description")}
        zones.save_zone(zone, by=request.user, standards=form.cleaned_standards, **typed)

    return form_page(
        request,
        form,
        save,
        title=_("Standards of %(zone)s") % {"zone": zone},
        action=_("Save"),
        back=to_zones(zone.designation),
        template="areas/zone_form.html",
        record=zone,
    )


@allow(Permission.MANAGE_AREAS)
def draw(request: Request, designation_id: int) -> HttpResponse:
    return _district_page(request, District(designation=own_designation(request, designation_id)), _("Draw a shape"))


@allow(Permission.MANAGE_AREAS)
def edit_district(request: Request, district_id: int) -> HttpResponse:
    return _district_page(request, get_visible(request, District, district_id), _("Edit the shape"))


def _zone_to_draw(designation: Designation) -> int | None:
    """One that was just added, and has no land yet, is most likely the one meant."""
    ids = designation.zones.values_list("pk", flat=True)
    return ids.filter(covers_rest=False, districts=None).first() or ids.first()


def _district_page(request: Request, district: District, title: str) -> HttpResponse:
    designation = district.designation
    initial = {"outline": district.geometry, "zone": district.zone_id if district.pk else _zone_to_draw(designation)}
    form = DistrictForm.of(request, designation=designation, initial=initial)

    def save() -> None:
        zones.save_district(district, by=request.user, **form.changes)

    return form_page(
        request,
        form,
        save,
        title=title,
        intro=""
        if district.upload_id
        else _("A drawn shape lies on top of those from files. In no zone, it cuts a hole."),
        action=_("Save"),
        back=to_zones(designation),
        template="areas/district_form.html",
        district=district,
        outlines=_boundary(designation),
        zones_url=reverse("areas:designation_zones", args=[designation.pk]),
    )


@allow(Permission.MANAGE_AREAS)
def remove_district(request: Request, district_id: int) -> HttpResponse:
    district = get_visible(request, District, district_id)
    return confirm_page(
        request,
        lambda: zones.remove_district(district, by=request.user),
        title=_("Remove the shape"),
        intro=_("The shape leaves this draft and its zone."),
        action=_("Remove the shape"),
        danger=True,
        back=to_zones(district.designation),
    )
