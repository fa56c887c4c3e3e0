from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.areas.address_keys import address_key, is_in
from apps.areas.models import Address, AddressFile
from apps.areas.reader.addresses import AddressPoint, read_addresses
from apps.core import attachments, audit, jobs
from apps.core.models import Job, Organisation, User
from apps.core.roles import Permission
from apps.core.text import both
from odorcalc.refusal import Refusal

PROBLEMS_KEPT = 100
LOAD_TASK = "apps.areas.tasks.load_address_file"


@transaction.atomic
def upload_addresses(
    content: bytes, name: str, *, by: User, keeps_neighbours: bool = False, good_rows_only: bool = False
) -> AddressFile:
    """Keeps the file and leaves it to a worker, as a prefecture's blocks are hundreds of thousands of rows."""
    by.require(Permission.SET_UP_CASEWORK)
    file = attachments.store(content, name, organisation=by.organisation, by=by)
    upload = AddressFile.objects.create(
        organisation=by.organisation, file=file, keeps_neighbours=keeps_neighbours, good_rows_only=good_rows_only
    )
    jobs.start(LOAD_TASK, upload, by=by)
    return upload


def job_of(upload: AddressFile) -> Job | None:
    return Job.objects.filter(subject_type=upload._meta.label_lower, subject_id=upload.pk).last()


def load_addresses(upload: AddressFile, *, by: User | None) -> None:
    reading = read_addresses(upload.file.read())
    upload.problems = [{"place": each.place, "message": each.message} for each in reading.problems[:PROBLEMS_KEPT]]
    if reading.problems and not upload.good_rows_only:
        upload.save()
        message = _(
            "Some rows have problems, so nothing was stored. Upload a mended file, or choose to store the good rows."
        )
        raise Refusal("", both(message))
    cities = {city for city in {row.city for row in reading.rows} if is_in(city, upload.organisation.name)}
    keeps_all = upload.keeps_neighbours or not cities
    with transaction.atomic():
        upload.count = store_addresses(
            upload.organisation, [row for row in reading.rows if keeps_all or row.city in cities]
        )
        upload.save()
        audit.record(audit.Action.CHANGED, upload, both(_("Loaded %(count)s addresses"), count=upload.count), by=by)


@transaction.atomic
def remove_addresses(prefecture: str, city: str, *, by: User) -> None:
    """Records keep their own points, so nothing depends on an address."""
    by.require(Permission.SET_UP_CASEWORK)
    if Address.objects.visible_to(by).filter(prefecture=prefecture, city=city).delete()[0]:
        audit.record(
            audit.Action.CHANGED, by.organisation, both(_("Removed the addresses of %(city)s"), city=city), by=by
        )


def store_addresses(organisation: Organisation, points: Sequence[AddressPoint]) -> int:
    """Replaces what was known of the same municipalities, so that loading a file twice doubles nothing."""
    distinct = {(point.prefecture, point.city, point.town, point.block): point for point in reversed(points)}
    blocks = defaultdict(list)
    for (prefecture, city, town, _block), point in distinct.items():
        blocks[prefecture, city, town, ""].append(point)
    # A file of blocks has no point for the town district itself.
    middles = {
        key: replace(each[0], block="", lat=median(p.lat for p in each), lon=median(p.lon for p in each))
        for key, each in blocks.items()
    }
    keys = {town: address_key(town) for _prefecture, _city, town, _block in middles}
    Organisation.objects.select_for_update().get(pk=organisation.pk)
    for prefecture, city in {key[:2] for key in middles}:
        Address.objects.filter(organisation=organisation, prefecture__in=[prefecture, ""], city=city).delete()
    rows = [
        Address(organisation=organisation, town_key=keys[point.town], **point.as_json())
        for point in (middles | distinct).values()
    ]
    Address.objects.bulk_create(rows, batch_size=1000)
    return len(distinct)
