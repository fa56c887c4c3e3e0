"""What the maps and the place picker ask, for staff and for the public. None of it writes anything."""

from datetime import date

from django import forms
from django.http import HttpRequest, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.gzip import gzip_page

from apps.areas.forms.place import PlaceFields
from apps.areas.selectors import Atlas, addresses
from apps.areas.selectors.features import zone_features
from apps.core.access import Request, allow, public_site
from apps.core.models import Organisation
from apps.core.roles import Permission
from apps.core.text import local
from odorcalc.text import Text

LOCAL_GOVERNMENTS = [Organisation.Kind.MUNICIPALITY, Organisation.Kind.PREFECTURE]


class DayForm(forms.Form):
    on = forms.DateField(required=False, input_formats=["%Y-%m-%d"])


def public_organisation(code: str) -> Organisation:
    return get_object_or_404(Organisation, code=code, kind__in=LOCAL_GOVERNMENTS)


@gzip_page
@allow(Permission.VIEW_RECORDS)
def zones(request: Request) -> JsonResponse:
    return _zones(request, request.user.organisation)


@gzip_page
@public_site
def public_zones(request: HttpRequest, code: str) -> JsonResponse:
    return _zones(request, public_organisation(code))


@csrf_exempt
@allow(Permission.VIEW_RECORDS)
def zone_at(request: Request) -> JsonResponse:
    return _zone_at(request, request.user.organisation)


@csrf_exempt
@public_site
def public_zone_at(request: HttpRequest, code: str) -> JsonResponse:
    return _zone_at(request, public_organisation(code))


@csrf_exempt
@allow(Permission.VIEW_RECORDS)
def find_address(request: Request) -> JsonResponse:
    return _find_address(request, request.user.organisation)


@csrf_exempt
@public_site
def public_find_address(request: HttpRequest, code: str) -> JsonResponse:
    return _find_address(request, public_organisation(code))


def _day(request: HttpRequest) -> date:
    form = DayForm(request.GET)
    return (form.is_valid() and form.cleaned_data["on"]) or timezone.localdate()


def _zones(request: HttpRequest, organisation: Organisation) -> JsonResponse:
    designation = Atlas(organisation).designation_on(_day(request))
    collection = zone_features(designation)
    collection["boundary"] = designation and designation.boundary
    # A governor's zones lie all over the prefecture, and a town's map should start on the town.
    is_governors = designation and designation.organisation_id != organisation.pk
    if is_governors or not any(feature["geometry"] for feature in collection["features"]):
        collection["bbox"] = addresses.extent(organisation)
    return JsonResponse(collection)


def _zone_at(request: HttpRequest, organisation: Organisation) -> JsonResponse:
    form = PlaceFields(request.POST or request.GET)
    if not form.is_valid() or form.cleaned_data["lat"] is None:
        return JsonResponse({"sentence": _("No place is chosen yet.")})
    sentence: Text = (
        Atlas(organisation).at((form.cleaned_data["lat"], form.cleaned_data["lon"]), _day(request)).sentence
    )
    return JsonResponse({"sentence": local(sentence)})


def _find_address(request: HttpRequest, organisation: Organisation) -> JsonResponse:
    typed = (request.POST or request.GET).get("q", "")
    matches = [
        {
            "label": str(match.address),
            # Choosing the place that was typed must not drop its house number.
            "address": typed if match.numbers else str(match.address),
            "lat": match.address.lat,
            "lon": match.address.lon,
            "certain": match.is_certain,
            "note": match.note,
        }
        for match in addresses.look_up(organisation, typed)
    ]
    if matches or addresses.has_addresses(organisation):
        return JsonResponse({"matches": matches, "note": _("No such address is known. Put the pin on the map.")})
    return JsonResponse({"matches": [], "note": _("Addresses cannot be looked up here. Put the pin on the map.")})
