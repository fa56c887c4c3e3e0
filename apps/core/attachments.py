"""Storing, serving and removing files."""

import hashlib
from functools import partial
from io import BytesIO
from pathlib import PurePosixPath

from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import FileResponse, Http404
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from PIL import Image, ImageOps

from apps.core import audit
from apps.core.models import Attachment, Organisation, User
from apps.core.text import both

LARGEST_FILE_MB = 50
MOST_PIXELS = 60_000_000
LONGEST_CLEANED_SIDE_PX = 2400
PHOTO_FORMATS = ["JPEG", "PNG", "WEBP"]
UNREADABLE = (OSError, ValueError, SyntaxError, Image.DecompressionBombError)
# Only these are shown in the browser. The bytes decide, never the name or the sender's word.
SIGNATURES = {
    (0, b"%PDF-"): "application/pdf",
    (0, b"\xff\xd8\xff"): "image/jpeg",
    (0, b"\x89PNG\r\n\x1a\n"): "image/png",
    (8, b"WEBP"): "image/webp",
}
UNKNOWN_TYPE = "application/octet-stream"


def store(content: bytes, name: str, *, organisation: Organisation, by: User | None) -> Attachment:
    kinds = (kind for (offset, signature), kind in SIGNATURES.items() if content.startswith(signature, offset))
    attachment = Attachment(
        organisation=organisation,
        name="".join(filter(str.isprintable, name.replace("\u3000", " ")))[-255:] or "file",
        content_type=next(kinds, UNKNOWN_TYPE),
        size=len(content),
        sha256=hashlib.sha256(content).hexdigest(),
        uploaded_by=by,
    )
    attachment.file.save("", ContentFile(content))
    return attachment


def check_size(upload: UploadedFile) -> None:
    if (upload.size or 0) > LARGEST_FILE_MB * 2**20:
        raise ValidationError(
            _("%(name)s is larger than %(limit)s MB. Choose a smaller file."),
            params={"name": upload.name, "limit": LARGEST_FILE_MB},
        )


def content_of(upload: UploadedFile) -> bytes:
    check_size(upload)
    upload.seek(0)
    return upload.read()


def store_upload(upload: UploadedFile, *, organisation: Organisation, by: User | None) -> Attachment:
    return store(content_of(upload), upload.name or "", organisation=organisation, by=by)


def decode_photo(content: bytes) -> Image.Image:
    """Raises one of `UNREADABLE`. The count of pixels is read from the header, before any memory is spent on them."""
    image = Image.open(BytesIO(content), formats=PHOTO_FORMATS)
    if image.width * image.height > MOST_PIXELS:
        raise Image.DecompressionBombError
    # A JPEG is decoded at a half or a quarter of its size where that still leaves enough.
    image.draft(None, (LONGEST_CLEANED_SIDE_PX, LONGEST_CLEANED_SIDE_PX))
    image.load()
    return image


def open_photo(upload: UploadedFile) -> Image.Image:
    try:
        return decode_photo(content_of(upload))
    except UNREADABLE:
        raise ValidationError(
            _("%(name)s cannot be read as a photo. Choose a JPEG, PNG or WebP file of up to 60 megapixels."),
            params={"name": upload.name},
        ) from None


def store_cleaned_photo(upload: UploadedFile, *, organisation: Organisation, by: User | None) -> Attachment:
    """Keeps the pixels alone: EXIF data and the file's name can both identify who took it."""
    upright = ImageOps.exif_transpose(open_photo(upload)).convert("RGB")
    upright.thumbnail((LONGEST_CLEANED_SIDE_PX, LONGEST_CLEANED_SIDE_PX))
    upright.info.clear()
    cleaned = BytesIO()
    upright.save(cleaned, "JPEG", quality=88)
    return store(cleaned.getvalue(), "photo.jpg", organisation=organisation, by=by)


def serve(attachment: Attachment, *, name: str = "", is_ours: bool = False) -> FileResponse:
    """For a view that has checked its user's right to the record which holds the file.

    A PDF can hold scripts, so the browser shows only one that `is_ours`: made by this program, and not sent to it.
    """
    if attachment.removed_at:
        raise Http404
    response = FileResponse(
        attachment.file.open("rb"),
        as_attachment=not (attachment.is_image or (is_ours and attachment.content_type != UNKNOWN_TYPE)),
        filename=PurePosixPath(name or attachment.name).name,
        content_type=attachment.content_type,
    )
    response["Cache-Control"] = "private, no-store"
    return response


@transaction.atomic
def remove(attachment: Attachment, *, by: User | None) -> None:
    """For retention and erasure only. The hash stays."""
    if attachment.removed_at:
        return
    transaction.on_commit(partial(attachment.file.storage.delete, attachment.file.name))
    attachment.file, attachment.name, attachment.removed_at = "", "", timezone.now()
    attachment.save()
    audit.record(audit.Action.ERASED, attachment, both(_("File with SHA-256 %(hash)s"), hash=attachment.sha256), by=by)
