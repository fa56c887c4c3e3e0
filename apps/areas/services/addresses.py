"""The addresses on record: replacing a municipality's, bringing back what was replaced, and removing them."""

from collections.abc import Iterable, Sequence
from itertools import islice

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.areas.address_keys import without_county
from apps.areas.address_rows import town_key, with_middles
from apps.areas.models import Address, AddressFile
from apps.areas.reader.addresses import AddressPoint
from apps.areas.selectors.address_files import addresses_of, municipalities_in
from apps.core import audit
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.core.text import both
from apps.sheets.fates import pack, unpack
from apps.sheets.reported import cells_under, headings_of

ROWS_AT_ONCE = 2000
KEPT_FOR_UNDOING = ("prefecture", "city", "town", "block", "lat", "lon", "file_id", "extra_cells")


def lock(organisation: Organisation) -> None:
    Organisation.objects.select_for_update().get(pk=organisation.pk)


@transaction.atomic
def store_addresses(
    organisation: Organisation, points: Sequence[AddressPoint], file: AddressFile | None = None
) -> None:
    """Replaces what was known of the same municipalities, so that loading a file twice doubles nothing."""
    lock(organisation)
    replaced = addresses_of(organisation, municipalities_in(points))
    headings = headings_of(point.extras for point in points) if file else []
    if file:
        file.extra_headings, file.replaced = (
            headings,
            pack(list(replaced.order_by("pk").values_list(*KEPT_FOR_UNDOING))),
        )
        file.save(update_fields=["extra_headings", "replaced"])
        file.replaced_files.set(replaced.exclude(file=None).values_list("file", flat=True).distinct())
    replaced.delete()
    file_id = file.pk if file else None
    rows = (
        (
            each.prefecture,
            each.city,
            each.town,
            each.block,
            each.lat,
            each.lon,
            file_id,
            cells_under(headings, each.extras),
        )
        for each in with_middles(points)
    )
    _insert(organisation, rows)


def take_back(file: AddressFile) -> None:
    """In a transaction that holds the lock. A municipality that was removed meanwhile stays removed."""
    standing = set(map(without_county, file.addresses.values_list("city", flat=True).distinct()))
    file.addresses.all().delete()
    city = KEPT_FOR_UNDOING.index("city")
    _insert(file.organisation, (row for row in unpack(file.replaced) if without_county(row[city]) in standing))
    file.replaced_files.clear()
    file.replaced = b""
    file.save(update_fields=["replaced"])


def _insert(organisation: Organisation, rows: Iterable[Sequence[object]]) -> None:
    named = (dict(zip(KEPT_FOR_UNDOING, row, strict=True)) for row in rows)
    addresses = (Address(organisation_id=organisation.pk, town_key=town_key(each["town"]), **each) for each in named)
    while some := list(islice(addresses, ROWS_AT_ONCE)):
        Address.objects.bulk_create(some)


@transaction.atomic
def remove_addresses(prefecture: str, city: str, *, by: User) -> None:
    """Records keep their own points, so nothing depends on an address."""
    by.require(Permission.SET_UP_CASEWORK)
    lock(by.organisation)
    if Address.objects.visible_to(by).filter(prefecture=prefecture, city=city).delete()[0]:
        audit.record(
            audit.Action.CHANGED, by.organisation, both(_("Removed the addresses of %(city)s"), city=city), by=by
        )
