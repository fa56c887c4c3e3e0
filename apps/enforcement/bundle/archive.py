"""A bundle is a ZIP: the file as one PDF, the letters and other files beside it, and their hashes."""

import hashlib
from base64 import b64encode
from dataclasses import dataclass
from io import BytesIO
from pathlib import PurePosixPath
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _
from PIL import ImageOps

from apps.core import attachments
from apps.core.text import both
from apps.enforcement.bundle.dossier import Dossier, Exhibit
from apps.enforcement.bundle.sieves import Confirmed, Sieve
from apps.enforcement.models import Bundle
from apps.letters.content import in_language
from apps.letters.pdf import render_pdf
from apps.measurements.report import report_pdf
from odorcalc.refusal import Refusal

MAIN_NAME = "00_一件記録.pdf"
SUMS_NAME = "SHA256SUMS"
PRINTED_SIDE_PX = 900


@dataclass(frozen=True)
class Member:
    path: str
    label: str
    content: bytes
    is_photo: bool = False

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def picture(self) -> str:
        small = _pixels_of(self.content, PRINTED_SIDE_PX) if self.is_photo else None
        return f"data:image/jpeg;base64,{b64encode(small).decode()}" if small else ""


def archive_of(bundle: Bundle) -> bytes:
    is_full = bundle.form == Bundle.Form.FULL
    with translation.override("ja"):
        dossier = Dossier(bundle.case, Sieve() if is_full else Confirmed(bundle.confirmed))
    found = (_member(number, exhibit, is_full) for number, exhibit in enumerate(dossier.exhibits, start=1))
    members = [member for member in found if member]
    if is_full and dossier.samples:
        members.append(Member("測定結果報告書.pdf", "測定結果報告書", report_pdf(dossier.samples)))
    context = {
        "case": dossier.case,
        "is_full": is_full,
        "made_by": bundle.made_by,
        "today": timezone.localdate(bundle.created_at),
        "sections": in_language(dossier.sections, "ja"),
        "members": members,
        "photos": [(member, picture) for member in members if (picture := member.picture)],
        "withheld_files": dossier.withheld_files + len(dossier.exhibits) - sum("/" in each.path for each in members),
    }
    main = render_pdf("enforcement/print/bundle.html", context, stylesheets=("css/enforcement-print.css",))
    members.insert(0, Member(MAIN_NAME, "", main))
    packed = BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
        for member in members:
            archive.writestr(member.path, member.content)
        archive.writestr(SUMS_NAME, "".join(f"{member.sha256}  {member.path}\n" for member in members))
    return packed.getvalue()


def _member(number: int, exhibit: Exhibit, is_full: bool) -> Member | None:
    """For disclosure a file loses its name, and a photo all but its pixels. A photo that cannot be read is left out."""
    attachment, label = exhibit.attachment, exhibit.label["ja"]
    content = attachment.read()
    if hashlib.sha256(content).hexdigest() != attachment.sha256:
        message = _("A stored file no longer matches its hash (%(label)s). Tell your administrator.")
        raise Refusal("", both(message, label=exhibit.label))
    name = "".join("_" if each in '\\/:*?"<>|' else each for each in attachment.name)[-80:]
    if exhibit.is_letter or is_full:
        folder = "文書" if exhibit.is_letter else "資料"
        return Member(f"{folder}/{number:03}_{name}", label, content, attachment.is_image)
    if attachment.is_image:
        pixels = _pixels_of(content, attachments.LONGEST_CLEANED_SIDE_PX)
        return Member(f"資料/{number:03}.jpg", label, pixels, is_photo=True) if pixels else None
    suffix = PurePosixPath(name).suffix
    return Member(f"資料/{number:03}{suffix if suffix.isascii() and len(suffix) < 6 else ''}", label, content)


def _pixels_of(content: bytes, longest_side_px: int) -> bytes | None:
    try:
        photo = ImageOps.exif_transpose(attachments.open_photo(SimpleUploadedFile("photo", content))).convert("RGB")
    except ValidationError:
        return None
    photo.thumbnail((longest_side_px, longest_side_px))
    photo.info.clear()
    saved = BytesIO()
    photo.save(saved, "JPEG", quality=85)
    return saved.getvalue()
