"""An organisation's letterhead, seal, standing wording and approval routes."""

from collections.abc import Sequence
from io import BytesIO
from itertools import zip_longest
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext_lazy as _
from PIL import ImageOps

from apps.core import attachments, audit
from apps.core.models import Attachment, User
from apps.core.roles import Permission
from apps.core.text import both
from apps.letters.models import Letter, RouteStep, StandingWording, Stationery
from apps.letters.selectors import stationery_of

LONGEST_SEAL_SIDE_PX = 500
COMMON_ROUTE = _("Common approval route")


@transaction.atomic
def save_stationery(
    *, by: User, letterhead: str, contact: str, seal_image: UploadedFile | None = None, remove_seal: bool = False
) -> Stationery:
    """Letters that are already issued keep what they had."""
    by.require(Permission.SET_UP_CASEWORK)
    stationery = stationery_of(by.organisation)
    seal = _store_seal(seal_image, by) if seal_image else None if remove_seal else stationery.seal
    return stationery.save_by(by, letterhead=letterhead, contact=contact, seal=seal)


@transaction.atomic
def save_wording(kind: str, *, by: User, japanese: str, english: str = "") -> StandingWording:
    by.require(Permission.SET_UP_CASEWORK)
    place = {"organisation": by.organisation, "kind": kind}
    wording = StandingWording.objects.filter(**place).first() or StandingWording(**place)
    return wording.save_by(by, japanese=japanese, english=english)


@transaction.atomic
def save_route(kind: str, steps: Sequence[dict[str, Any]], *, by: User) -> None:
    """`steps` give `title`, `approver` and `deputy`, in order. The empty kind is the common route."""
    by.require(Permission.SET_UP_CASEWORK)
    place = {"organisation": by.organisation, "kind": kind}
    stored = RouteStep.objects.filter(**place).select_for_update()
    summary = both(_("Approval route: %(kind)s"), kind=Letter.Kind(kind).label) if kind else both(COMMON_ROUTE)
    audit.record(audit.Action.CHANGED, by.organisation, summary, by=by)
    for position, (row, step) in enumerate(zip_longest(stored, steps), start=1):
        if step is None:
            row.delete()
        else:
            (row or RouteStep(**place)).save_by(by, position=position, **{"approver": None, "deputy": None} | step)


def _store_seal(upload: UploadedFile, by: User) -> Attachment:
    """Its pixels alone, as a small PNG: it is embedded in every letter."""
    image = ImageOps.exif_transpose(attachments.open_photo(upload)).convert("RGBA")
    image.thumbnail((LONGEST_SEAL_SIDE_PX, LONGEST_SEAL_SIDE_PX))
    image.info.clear()
    png = BytesIO()
    image.save(png, "PNG")
    return attachments.store(png.getvalue(), "seal.png", organisation=by.organisation, by=by)
