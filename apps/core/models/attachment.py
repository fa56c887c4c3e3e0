from uuid import uuid4

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models.base import Owned
from apps.core.models.user import User


def storage_name(attachment: "Attachment", name: str) -> str:
    """A person's file name never reaches the disk."""
    key = uuid4().hex
    return f"{attachment.organisation_id}/{key[:2]}/{key}"


class Attachment(Owned):
    """Bytes that never change. The record that holds one decides who may download it."""

    file = models.FileField(upload_to=storage_name, blank=True)
    name = models.CharField(max_length=255)
    content_type = models.CharField(max_length=100)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64, db_index=True)
    uploaded_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    removed_at = models.DateTimeField(null=True, blank=True)

    IS_LOGGED = False

    class Meta:
        ordering = ["pk"]
        verbose_name = _("File")

    def __str__(self) -> str:
        return self.name

    @property
    def is_image(self) -> bool:
        return self.content_type.startswith("image/")

    def read(self) -> bytes:
        with self.file.open("rb") as stored:
            return stored.read()
