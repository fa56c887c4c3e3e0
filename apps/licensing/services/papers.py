"""The photo and the papers of an application."""

from collections.abc import Mapping
from datetime import date
from io import BytesIO

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext_lazy as _
from PIL import ImageOps

from apps.core import attachments
from apps.core.models import Attachment, User
from apps.licensing import rules
from apps.licensing.models import Application, Paper
from apps.licensing.selectors.completion import takes_papers
from apps.licensing.services.access import Actor, acting_for, locked
from apps.licensing.services.telling import tell
from apps.licensing.wording import dated

# 4 × 6 cm at 300 dots an inch.
PHOTO_PX = (472, 709)
NARROWEST_PHOTO_PX = 240
# From a phone's 9:16 to its 3:4, with a little to spare.
PHOTO_SHAPES = (0.55, 0.8)
LARGEST_PAPER_MB = 10
MOST_PAPERS = 30


def require_open(application: Application) -> None:
    if not application.is_open:
        raise ValidationError(_("This application has been decided, and cannot be changed."))


@transaction.atomic
def add_papers(
    application: Application, *, by: Actor, papers: Mapping[str, UploadedFile | None], taken_on: date | None = None
) -> list[Paper]:
    """None stands for an original that a clerk has in hand. What a clerk enters counts as checked."""
    clerk = acting_for(application.person, by)
    application.refresh_from_db(fields=["state"])
    require_open(application)
    if not clerk and application.papers.count() + len(papers) > MOST_PAPERS:
        raise ValidationError(_("Too many papers have been sent. Please contact the office."))
    contents = {kind: _content(application, kind, upload, taken_on, clerk) for kind, upload in papers.items()}
    return [
        Paper(organisation_id=application.organisation_id, application=application).save_by(
            clerk,
            kind=kind,
            file=_store(application, kind, content, clerk),
            taken_on=taken_on if kind == Paper.Kind.PHOTO else None,
            state=Paper.State.ACCEPTED if clerk else Paper.State.SENT,
        )
        for kind, content in contents.items()
    ]


def _store(application: Application, kind: str, content: bytes | None, by: User | None) -> Attachment | None:
    if content is None:
        return None
    name = f"{application.number}-{kind}.{_extension(content)}"
    return attachments.store(content, name, organisation=application.organisation, by=by)


def _extension(content: bytes) -> str:
    kinds = (kind for (at, signature), kind in attachments.SIGNATURES.items() if content.startswith(signature, at))
    return next(kinds, "").rpartition("/")[2]


def _content(
    application: Application, kind: str, upload: UploadedFile | None, taken_on: date | None, clerk: User | None
) -> bytes | None:
    if kind not in takes_papers(application, in_portal=clerk is None):
        raise ValidationError({kind: _("This application does not take that paper.")})
    if upload is None:
        if clerk and kind != Paper.Kind.PHOTO:
            return None
        raise ValidationError({kind: _("Choose a file.")})
    if kind == Paper.Kind.PHOTO:
        _check_taken_on(application, taken_on)
        return _photo(upload)
    if (upload.size or 0) > LARGEST_PAPER_MB * 2**20 or not _extension(content := attachments.content_of(upload)):
        message = _("Choose a PDF, JPEG, PNG or WebP file of up to %(limit)s MB.") % {"limit": LARGEST_PAPER_MB}
        raise ValidationError({kind: message})
    return content


def _check_taken_on(application: Application, taken_on: date | None) -> None:
    oldest = rules.oldest_photo(application.applied_on)
    if taken_on is None or taken_on < oldest:
        message = _("The photo must have been taken on or after %(day)s, six months before applying.")
        raise ValidationError({"taken_on": dated(str(message), day=oldest)})


def _photo(upload: UploadedFile) -> bytes:
    """Trimmed to 6 × 4, with nothing but its pixels."""
    try:
        image = ImageOps.exif_transpose(attachments.open_photo(upload)).convert("RGB")
    except ValidationError as error:
        raise ValidationError({"photo": error.messages}) from None
    if image.width < NARROWEST_PHOTO_PX or not PHOTO_SHAPES[0] <= image.width / image.height <= PHOTO_SHAPES[1]:
        message = _("Choose an upright photo, about 3 high to 2 wide and at least 240 pixels wide.")
        raise ValidationError({"photo": message})
    trimmed, saved = ImageOps.fit(image, PHOTO_PX) if image.size != PHOTO_PX else image, BytesIO()
    trimmed.info.clear()
    trimmed.save(saved, "JPEG", quality=88)
    return saved.getvalue()


@transaction.atomic
def accept(paper: Paper, *, by: User) -> Paper:
    paper = locked(paper, by)
    require_open(paper.application)
    return paper.save_by(by, state=Paper.State.ACCEPTED, remark="")


@transaction.atomic
def send_back(paper: Paper, *, by: User, remark: str) -> Paper:
    paper = locked(paper, by)
    require_open(paper.application)
    tell(
        paper.application.person,
        _("Please send a paper again"),
        _("A paper of application %(number)s cannot be accepted: %(paper)s. %(remark)s"),
        number=paper.application.number,
        paper=Paper.Kind(paper.kind).label,
        remark=remark,
    )
    return paper.save_by(by, state=Paper.State.REJECTED, remark=remark)
