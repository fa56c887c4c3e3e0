"""The addresses on record, with their files' other columns. Its export can be imported again."""

from functools import partial

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.areas.filters import AddressFilters
from apps.areas.models import Address
from apps.areas.reader.addresses import FIELDS
from apps.areas.selectors.address_files import extra_headings
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link
from apps.core.roles import Permission
from apps.core.text import local
from apps.sheets.reported import by_heading

NAMES = ("prefecture", "city", "town", "block")


@allow(Permission.SET_UP_CASEWORK)
def address_list(request: Request) -> HttpResponse:
    rows, headings = Address.objects.visible_to(request.user), extra_headings(request.user)
    standing = set(rows.values_list("file", flat=True).distinct())

    def extras(address: Address) -> dict[str, str]:
        return by_heading(headings.get(address.file_id or 0, ()), address.extra_cells)

    def in_words(address: Address) -> str:
        return " ｜ ".join(f"{heading}: {words}" for heading, words in extras(address).items())

    def under(heading: str, address: Address) -> str:
        return extras(address).get(heading, "")

    labels = {each.key: local(each.label).capitalize() for each in FIELDS}
    others = sorted({heading for file_id, held in headings.items() if file_id in standing for heading in held})
    columns = [Column(labels[name], name, sort=name) for name in (*NAMES, "lat", "lon")]
    columns += [Column(_("Other columns"), in_words, exported=False)] * bool(others)
    columns += [Column(heading, partial(under, heading), on_page=False) for heading in others]
    back = Link(_("Addresses"), reverse("areas:addresses"))
    return list_page(
        request,
        rows.order_by("city", "town_key", "pk"),
        AddressFilters,
        columns,
        title=_("Addresses on record"),
        empty=_("No address file has been loaded yet."),
        back=back,
    )
