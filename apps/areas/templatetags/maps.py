"""The maps and pickers that every app uses. docs/areas.md lists their options."""

import json
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django import forms, template
from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.areas.limits import effluent_index, outlet_rows, substance_rows
from apps.areas.selectors import Atlas
from apps.areas.selectors.shapes import Point
from apps.core.models import Organisation
from odorcalc import Standards

register = template.Library()

Items = Iterable[Mapping[str, Any]] | None
GSI_TILES = "https://cyberjapandata.gsi.go.jp/"


def _json(value: object) -> str:
    return json.dumps(value, cls=DjangoJSONEncoder, ensure_ascii=False, separators=(",", ":"))


def _url(name: str, organisation: Organisation | None, on: date | None = None) -> str:
    path = reverse(f"areas:public_{name}", args=[organisation.code]) if organisation else reverse(f"areas:{name}")
    return f"{path}?on={on:%Y-%m-%d}" if on else path


def _map_words() -> dict[str, Any]:
    return {
        "zoomIn": _("Zoom in"),
        "zoomOut": _("Zoom out"),
        "cluster": _("{count} places close together"),
        "kinds": {
            "place": pgettext("map", "Place"),
            "facility": pgettext("map", "Facility"),
            "complaint": pgettext("map", "Complaint"),
            "sample": pgettext("map", "Sampling point"),
            "outlet": pgettext("map", "Outlet"),
            "drain": pgettext("map", "Drain"),
            "equipment": pgettext("map", "Treatment equipment"),
            "visit": pgettext("map", "Visit"),
        },
    }


@register.inclusion_tag("areas/maps/assets.html")
def map_assets() -> dict[str, Any]:
    """For a page whose maps only arrive later, by htmx."""
    return {}


@register.inclusion_tag("areas/maps/map.html", name="map")
def show_map(
    *,
    label: str,
    points: Items = None,
    outlines: Items = None,
    src: str = "",
    zones: bool | str = True,
    on: date | None = None,
    size: str = "",
    organisation: Organisation | None = None,
) -> dict[str, Any]:
    """`zones` draws those in force `on` a day, or those at a URL. A public page names its `organisation`."""
    config = {
        "text": _map_words(),
        "tiles": settings.MAP_TILES_URL,
        "attribution": "地理院タイル（国土地理院）" if settings.MAP_TILES_URL.startswith(GSI_TILES) else "",
        "zonesUrl": _url("zones", organisation, on) if zones is True else zones or "",
        "src": src,
        "points": list(points or ()),
        "outlines": list(outlines or ()),
    }
    return {"config": _json(config), "label": label, "size": size}


@register.inclusion_tag("areas/maps/place_picker.html")
def place_picker(
    form: forms.BaseForm,
    *,
    address: str = "address",
    follows_address: bool = False,
    points: Items = None,
    outlines: Items = None,
    on: date | None = None,
    organisation: Organisation | None = None,
) -> dict[str, Any]:
    """With `follows_address`, a new address also moves a pin that a person placed."""
    fields = {"lat": form["lat"], "lon": form["lon"]} | ({"address": form[address]} if address in form.fields else {})
    config = {
        "ids": {name: field.auto_id for name, field in fields.items()},
        "followsAddress": follows_address,
        "zoneUrl": _url("zone_at", organisation, on),
        "addressUrl": _url("find_address", organisation),
        "text": {
            "unplaced": _("No place is chosen yet."),
            "placed": _("The pin is set."),
            "pinKept": _("The pin has not moved. To move it to the address, choose that from the list."),
            "locating": _("Finding your position…"),
            "accuracy": _("Your position, to within about {metres} m."),
            "noPosition": _("Your position is not available. Allow it in the browser, or put the pin on the map."),
            "failed": _("The server did not answer. You can still put the pin on the map."),
        },
    }
    shown = {"points": points, "outlines": outlines, "on": on, "organisation": organisation}
    return {**fields, **shown, "config": _json(config)}


@register.inclusion_tag("areas/maps/outline_picker.html")
def outline_picker(
    field: forms.BoundField, *, points: Items = None, outlines: Items = None, zones: bool | str = True
) -> dict[str, Any]:
    words = {
        "corners": _("{count} corners"),
        "tooFew": _("Add at least three corners."),
        "corner": _("Corner {number}"),
    }
    config = {"id": field.auto_id, "text": words}
    return {"field": field, "points": points, "outlines": outlines, "zones": zones, "config": _json(config)}


@register.inclusion_tag("areas/_applied.html")
def applied_panel(
    organisation: Organisation, point: Point | None, on: date | None = None, *, public: bool = False
) -> dict[str, Any]:
    day = on or timezone.localdate()
    return {"applied": Atlas(organisation).at(point, day), "point": point, "day": day, "public": public}


@register.inclusion_tag("areas/_limits.html")
def limits(standards: Standards) -> dict[str, Any]:
    return {
        "standards": standards,
        "effluent_index": effluent_index(standards),
        "substances": substance_rows(standards),
        "outlets": outlet_rows(standards),
    }
