"""What every write to the register checks."""

from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import ProtectedError
from django.utils.translation import gettext as _
from shapely.errors import ShapelyError

from apps.areas.geometry import GeoJSON, area_ha, from_geojson, to_geojson
from apps.core.models import Owned, Tracked, User
from apps.core.roles import Permission
from apps.facilities.models import Facility

JAPAN = (122, 20, 154, 46)  # west, south, east, north
LARGEST_SITE_HA = 5000


def authorise(by: User, *records: Owned) -> None:
    """A new record becomes the user's organisation's."""
    by.require(Permission.HANDLE_CASES)
    for record in records:
        if record._state.adding:
            record.organisation = by.organisation
        if record.organisation_id != by.organisation_id:
            raise PermissionDenied


def lock(*facilities: Facility) -> None:
    """Serialises the checks that look at a site's other rows."""
    list(Facility.objects.select_for_update().filter(pk__in=[facility.pk for facility in facilities]).order_by("pk"))


def check_point(lat: float | None, lon: float | None) -> None:
    if (lat is None) != (lon is None):
        raise ValidationError({"lon" if lon is None else "lat": _("Give both latitude and longitude, or neither.")})


def checked_polygon(geometry: Any, field: str) -> GeoJSON | None:
    if not geometry:
        return None
    try:
        shape = from_geojson(geometry)
    except (ShapelyError, AttributeError, LookupError, TypeError, ValueError):
        shape = None
    if shape is None or shape.is_empty or shape.geom_type not in ("Polygon", "MultiPolygon"):
        raise ValidationError({field: _("This is not a polygon. Draw at least three corners.")})
    if not shape.is_valid:
        raise ValidationError({field: _("The line crosses itself. Draw the corners in order around the edge.")})
    west, south, east, north = shape.bounds
    if west < JAPAN[0] or south < JAPAN[1] or east > JAPAN[2] or north > JAPAN[3] or area_ha(shape) > LARGEST_SITE_HA:
        raise ValidationError({field: _("This lies outside Japan or is over 5,000 ha. Give degrees, longitude first.")})
    return to_geojson(shape)


def delete(record: Tracked, *, by: User) -> None:
    authorise(by, record)
    record._history_user = by
    try:
        record.delete()
    except ProtectedError:
        raise ValidationError(
            _("Other records refer to this, so it cannot be deleted. Enter its last day in use instead.")
        ) from None
