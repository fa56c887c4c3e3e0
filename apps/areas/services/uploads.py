"""Map files into a draft. A file that is refused leaves nothing behind."""

import hashlib
from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.areas import geometry
from apps.areas.models import Designation, District, MapUpload
from apps.areas.models.zone import digest
from apps.areas.reader import MapFile, UnstatedCoordinates, read_map
from apps.areas.services.zones import draft_with_zones, rebuild
from apps.core import attachments
from apps.core.models import User

PROBLEMS_KEPT = 200


@transaction.atomic
def add_map(
    designation: Designation,
    files: Mapping[str, bytes],
    *,
    by: User,
    purpose: str = MapUpload.Purpose.DISTRICTS,
    crs: str = "",
    may_ask: bool = True,
) -> MapUpload:
    """Files whose coordinate system is unknown wait for `state_system`, or are refused if no one can be asked."""
    draft = draft_with_zones(designation, by)
    files_digest = digest(sorted(hashlib.sha256(content).hexdigest() for content in files.values()))
    if draft.uploads.filter(files_digest=files_digest, purpose=purpose).exists():
        raise ValidationError(_("This file is already in the draft."))
    try:
        found = read_map(files, crs=crs or None)
    except UnstatedCoordinates:
        if not may_ask:
            raise
        found = None
    stored = [
        attachments.store(content, name, organisation=draft.organisation, by=by) for name, content in files.items()
    ]
    upload = draft.uploads.create(
        organisation=draft.organisation,
        purpose=purpose,
        name=", ".join(file.name for file in stored)[:255],
        files_digest=files_digest,
        crs=crs,
    )
    upload.files.set(stored)
    if found:
        _take_in(upload, found, by)
    return upload


@transaction.atomic
def state_system(upload: MapUpload, crs: str, *, by: User) -> MapUpload:
    """Reads the files in this coordinate system: for the first time, or again if the first answer was wrong."""
    draft_with_zones(upload.designation, by)
    found = read_map({file.name: file.read() for file in upload.files.all()}, crs=crs)
    upload.crs = crs
    upload.districts.all().delete()
    _take_in(upload, found, by)
    return upload


@transaction.atomic
def remove_map(upload: MapUpload, *, by: User) -> None:
    draft = draft_with_zones(upload.designation, by)
    if upload.purpose == MapUpload.Purpose.BOUNDARY and upload.is_read:
        draft.save_by(by, boundary=None)
    upload.delete()
    rebuild(draft, by)


def _take_in(upload: MapUpload, found: MapFile, by: User) -> None:
    draft = upload.designation
    upload.is_read = True
    upload.problems = [problem.as_json() for problem in found.problems[:PROBLEMS_KEPT]]
    upload.save()
    if upload.purpose == MapUpload.Purpose.BOUNDARY:
        draft.uploads.filter(purpose=upload.purpose).exclude(pk=upload.pk).delete()
        draft.save_by(by, boundary=geometry.to_geojson(geometry.union(shape.polygon for shape in found.shapes)))
    else:
        District.objects.bulk_create(
            District(organisation=draft.organisation, designation=draft, upload=upload, **shape.as_json())
            for shape in found.shapes
        )
    rebuild(draft, by)
