"""Every way of bringing a file in, whichever app it belongs to."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.models import User
from apps.core.roles import GRANTS_BY_KIND, Permission, Role


@dataclass(frozen=True)
class Way:
    title: StrOrPromise
    summary: StrOrPromise
    route: str
    permission: Permission


# In the order in which an office that is moving in should take them.
WAYS = [
    Way(
        _("Address file"),
        _("MLIT's address points. Load them first, and addresses in other files find their place on the map."),
        "areas:addresses",
        Permission.SET_UP_CASEWORK,
    ),
    Way(
        _("Regulated areas"),
        _("Add a GeoJSON file or a Shapefile of use districts to a draft designation."),
        "areas:list",
        Permission.MANAGE_AREAS,
    ),
    Way(
        _("Facilities"),
        _("A list of business sites. Import it before the complaints, which then find their sources in it."),
        "imports:new_facilities",
        Permission.HANDLE_CASES,
    ),
    Way(
        _("Earlier complaints"),
        _("Your register of past years, for the search, the map and the yearly returns."),
        "imports:new_complaints",
        Permission.HANDLE_CASES,
    ),
    Way(
        _("Measurements"),
        _("A laboratory's sheet, judged by the standards of its sampling day."),
        "uploads:new",
        Permission.HANDLE_CASES,
    ),
    Way(
        _("Weather data"),
        _("Hourly wind from JMA, an air-monitoring station or your own. Choose the station first."),
        "dispersion:stations",
        Permission.HANDLE_CASES,
    ),
    Way(
        _("Sensors"),
        _("The readings of an odor sensor. Choose the sensor first."),
        "dispersion:sensors",
        Permission.HANDLE_CASES,
    ),
    Way(
        _("Licences"),
        _("The register of odor judges that was kept before."),
        "licensing:upload_judges",
        Permission.RUN_LICENSING,
    ),
    Way(
        _("Marks of a sitting"),
        _("A row for each seat. Choose the sitting first."),
        "licensing:sittings",
        Permission.RUN_LICENSING,
    ),
    Way(
        _("Payments"),
        _("The bank's statement, matched with the fees that are due."),
        "licensing:upload_payments",
        Permission.RUN_LICENSING,
    ),
]


def ways_for(user: User) -> list[dict[str, object]]:
    """A way that is a colleague's has no link, and names the role that has it."""
    grants = GRANTS_BY_KIND[user.organisation.kind]
    return [
        {
            "title": way.title,
            "summary": way.summary,
            "url": reverse(way.route) if user.can(way.permission) else "",
            "roles": [role.label for role in Role if role in grants[way.permission]],
        }
        for way in WAYS
        if way.permission in grants
    ]
