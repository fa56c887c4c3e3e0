from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request
from apps.core.forms import Form
from apps.core.pages import Link, form_page
from apps.facilities.models import Building, Drain, Equipment, Facility, Outlet, Part
from apps.facilities.selectors import parts_of

FORM_TEMPLATE = "facilities/form.html"


def register_link() -> Link:
    return Link(_("Facilities"), reverse("facilities:list"))


def tab_link(facility: Facility, tab: str) -> Link:
    return Link(facility.name, reverse(f"facilities:{tab}", args=[facility.pk]))


def facility_page(request: Request, facility: Facility, template: str, **context: object) -> HttpResponse:
    shown = {"facility": facility, "title": facility.name, "back": register_link(), **context}
    return render(request, f"facilities/{template}.html", shown)


def confirm_deletion(request: Request, record: object, delete: Callable[[], None], back: Link) -> HttpResponse:
    return form_page(
        request,
        Form.of(request),
        delete,
        title=_("Delete “%(name)s”") % {"name": record},
        action=_("Delete"),
        back=back,
        done=_("It is deleted. The facility's history keeps a note of it."),
        warning=_("Delete only what was entered by mistake."),
        danger=True,
    )


def site_plan(
    facility: Facility, *, without: Part | None = None, linked: bool = True
) -> dict[str, list[dict[str, Any]]]:
    """The `points` and `outlines` of a map of the site as it stands today."""
    today = timezone.localdate()
    points: list[dict[str, Any]] = []
    outlines: list[dict[str, Any]] = []
    if facility.outline:
        outlines.append(
            {"geometry": facility.outline, "label": facility.name, "kind": "site", "legend": _("Site boundary")}
        )
    elif facility.point:
        points.append({"lat": facility.lat, "lon": facility.lon, "label": facility.name, "kind": "facility"})
    for building in parts_of(facility, Building, today):
        if building.footprint and building != without:
            shown = {"label": building.name, "detail": f"{building.height_m:g} m", "legend": _("Building")}
            outlines.append({"geometry": building.footprint, "kind": "building", **shown})
    placed: tuple[Any, ...] = (Outlet, Drain, Equipment)
    for model in placed:
        for part in parts_of(facility, model, today):
            if part.point and part != without:
                url = part.get_absolute_url() if linked and model is Outlet else ""
                points.append(
                    {"lat": part.lat, "lon": part.lon, "label": part.name, "kind": model._meta.model_name, "url": url}
                )
    return {"points": points, "outlines": outlines}
