import hashlib
import json
from typing import Any, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.areas.models.designation import Designation
from apps.areas.wording import in_full, summary_of
from apps.core.models import Attachment, Owned, OwnedQuerySet, Tracked, User
from odorcalc import Standards
from odorcalc.text import Text

COLOURS = 8  # as many as the map's stylesheet has


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:32]


class Outlined(models.Model):
    """Has land. The digest says whether an outline that was parsed earlier is still this one."""

    geometry = models.JSONField(null=True, blank=True, editable=False)
    geometry_digest = models.CharField(max_length=32, blank=True, editable=False)

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.geometry_digest = digest(self.geometry) if self.geometry else ""
        super().save(*args, **kwargs)


class ZoneQuerySet(OwnedQuerySet["Zone"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(designation__in=Designation.objects.visible_to(user))


class Zone(Outlined, Tracked):
    """Land that has one set of standards. Its geometry is the union of its districts.

    That is null while it has no land, and where it covers the rest with no municipal boundary to limit it.
    """

    designation = models.ForeignKey(Designation, models.CASCADE, related_name="zones", editable=False)
    position = models.PositiveSmallIntegerField(default=0, editable=False)
    name = models.CharField(_("Name of the zone"), max_length=100)
    description = models.TextField(
        _("Its land, in the notice's words"),
        max_length=2000,
        blank=True,
        help_text=_("If this is empty, the notice names the districts that the zone is made of."),
    )
    standards_data = models.JSONField(_("Standards"))
    covers_rest = models.BooleanField(_("Covers all the land that no other zone does"), default=False)
    area_ha = models.FloatField(_("Area (ha)"), null=True, blank=True, editable=False)

    objects = ZoneQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["position", "pk"]
        verbose_name = _("Zone")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"{self.designation.get_absolute_url()}#zone-{self.pk}"

    @property
    def standards(self) -> Standards:
        return Standards.parse(self.standards_data)

    @staticmethod
    def describe_standards_data(stored: dict[str, Any]) -> Text:
        return in_full(Standards.parse(stored))

    @property
    def summary(self) -> Text:
        return summary_of(self.standards)

    @property
    def colour(self) -> int:
        return self.position % COLOURS


class MapUpload(Owned):
    """Map files as they were given, and what reading them found."""

    class Purpose(models.TextChoices):
        DISTRICTS = "districts", _("Use districts, or other shapes to make zones from")
        BOUNDARY = "boundary", _("The municipal boundary")

    designation = models.ForeignKey(Designation, models.CASCADE, related_name="uploads")
    purpose = models.CharField(max_length=10, choices=Purpose, default=Purpose.DISTRICTS)
    name = models.CharField(max_length=255)
    files = models.ManyToManyField(Attachment, related_name="+")
    files_digest = models.CharField(max_length=32)
    crs = models.CharField(max_length=40, blank=True)
    is_read = models.BooleanField(default=False, help_text="False while it waits to be told its coordinate system.")
    problems = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class District(Owned):
    """One shape, from a file or drawn by hand, that may be put into a zone."""

    designation = models.ForeignKey(Designation, models.CASCADE, related_name="districts")
    upload = models.ForeignKey(MapUpload, models.CASCADE, null=True, blank=True, related_name="districts")
    zone = models.ForeignKey(Zone, models.SET_NULL, null=True, blank=True, related_name="districts")
    layer = models.TextField(blank=True)
    properties = models.JSONField(default=dict)
    geometry = models.JSONField()
    area_ha = models.FloatField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"district {self.pk}"
