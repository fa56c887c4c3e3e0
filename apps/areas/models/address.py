from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models import Attachment, Owned


class AddressFile(Owned):
    """One upload of MLIT's 位置参照情報."""

    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    keeps_neighbours = models.BooleanField(default=False)
    good_rows_only = models.BooleanField(default=False)
    count = models.PositiveIntegerField(default=0)
    problems = models.JSONField(default=list)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Address file")

    def __str__(self) -> str:
        return self.file.name


class Address(Owned):
    """The middle of a town district (町丁目), or of one of its blocks (街区)."""

    prefecture = models.CharField(max_length=20, blank=True)
    city = models.CharField(max_length=60)
    town = models.CharField(max_length=100)
    block = models.CharField(max_length=30, blank=True)
    town_key = models.CharField(max_length=200)
    lat = models.FloatField()
    lon = models.FloatField()

    class Meta:
        indexes = [models.Index(fields=["organisation", "town_key"]), models.Index(fields=["organisation", "block"])]

    def __str__(self) -> str:
        return f"{self.city}{self.town}{self.block}"
