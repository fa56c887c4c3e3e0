from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.models import Attachment, Owned


class AddressFile(Owned):
    """One upload of MLIT's 位置参照情報."""

    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    keeps_neighbours = models.BooleanField(default=False)
    good_rows_only = models.BooleanField(default=False)
    wants_preview = models.BooleanField(default=False)
    # What a person said that its columns hold, as in `Answers`.
    columns = models.JSONField(default=dict)
    # From `preview_of`, with its `cities`. It is empty while there is nothing that could be stored.
    preview = models.JSONField(default=dict)
    problems = models.JSONField(default=list)
    problem_count = models.PositiveIntegerField(default=0)
    notes = models.JSONField(default=list)
    count = models.PositiveIntegerField(default=0)
    stored_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Address file")

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("areas:address_file", args=[self.pk])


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
