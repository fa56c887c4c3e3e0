"""What applies at a place, for staff and for the public, and the address file behind it."""

from typing import Any

from django.conf import settings
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt

from apps.areas.forms.records import AddressFileForm, LookUpForm
from apps.areas.models import Address, AddressFile
from apps.areas.selectors import Atlas
from apps.areas.selectors.address_files import address_files
from apps.areas.services.address_files import upload_addresses
from apps.areas.services.addresses import remove_addresses
from apps.areas.views.lookups import public_organisation
from apps.core.access import Request, allow, public_site, public_url
from apps.core.forms import Form
from apps.core.models import Organisation
from apps.core.pages import Link, form_page, settings_link
from apps.core.roles import Permission

UPLOADS_SHOWN = 20


def _answer(request: HttpRequest, organisation: Organisation) -> dict[str, Any]:
    """The form is posted, so that an address reaches no log. A link may give `lat` and `lon`."""
    asked = request.POST or (request.GET if "lat" in request.GET else None)
    form = LookUpForm(asked, organisation=organisation)
    if not form.is_valid():
        return {"form": form, "organisation": organisation}
    values = form.cleaned_data
    point, day = (values["lat"], values["lon"]), values["on"] or timezone.localdate()
    history = Atlas(organisation).history_at(point)
    return {
        "form": LookUpForm(initial=values | {"on": day}, organisation=organisation),
        "organisation": organisation,
        "point": point,
        "day": day,
        "history": history[::-1],
        "coming": next((period for period in history if period.first_day > day), None),
    }


@allow(Permission.VIEW_RECORDS)
def look_up(request: Request) -> HttpResponse:
    organisation = request.user.organisation
    public_page = settings.PUBLIC_SITE != "off" and public_url("areas:public", organisation.code)
    context = {"title": _("What applies at a place"), "public_page": public_page, **_answer(request, organisation)}
    return render(request, "areas/look_up.html", context)


@csrf_exempt  # it changes nothing, and so needs no cookie
@public_site
def public_look_up(request: HttpRequest, code: str) -> HttpResponse:
    context = {"title": _("Odor standards at an address"), **_answer(request, public_organisation(code))}
    return render(request, "areas/public.html", context)


@allow(Permission.SET_UP_CASEWORK)
def addresses(request: Request) -> HttpResponse:
    form = AddressFileForm.of(request)

    def save() -> AddressFile:
        choices = form.changes
        return upload_addresses(*choices.pop("file"), by=request.user, wants_preview=True, **choices)

    known = Address.objects.visible_to(request.user).values("prefecture", "city")
    uploads = address_files(request.user).defer("problems", "notes")[:UPLOADS_SHOWN]
    return form_page(
        request,
        form,
        save,
        title=_("Addresses"),
        action=_("Read the file"),
        back=settings_link(),
        template="areas/addresses.html",
        cities=known.annotate(count=Count("pk")).order_by("prefecture", "city"),
        uploads=uploads,
    )


@allow(Permission.SET_UP_CASEWORK)
def remove_city(request: Request) -> HttpResponse:
    prefecture, city = (request.GET.get(name, "") for name in ("prefecture", "city"))
    return form_page(
        request,
        Form.of(request),
        lambda: remove_addresses(prefecture, city, by=request.user),
        title=_("Remove the addresses of %(city)s") % {"city": prefecture + city},
        intro=_("Records keep their pins. Load a file again to have these addresses back."),
        action=_("Delete"),
        back=Link(_("Addresses"), reverse("areas:addresses")),
        danger=True,
    )
