from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import Attachment, Job, Owned
from apps.sheets.reported import ReportedFile

LOAD_TASK, UNDO_TASK = "apps.areas.tasks.load_address_file", "apps.areas.tasks.undo_address_file"


class AddressFile(Owned, ReportedFile):
    """One upload of MLIT's 位置参照情報, or of a typed table of places."""

    class State(models.TextChoices):
        READING = "reading", pgettext_lazy("import", "Being read")
        REFUSED = "refused", pgettext_lazy("data file", "Could not be read")
        PREVIEW = "preview", pgettext_lazy("import", "Not yet imported")
        STORING = "storing", pgettext_lazy("import", "Being imported")
        STORED = "stored", pgettext_lazy("import", "Imported")
        UNDOING = "undoing", pgettext_lazy("import", "Being undone")
        UNDONE = "undone", pgettext_lazy("import", "Undone")
        DISCARDED = "discarded", pgettext_lazy("import", "Discarded")

    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+", editable=False)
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
    # When it was discarded or undone.
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    # For an undo: the addresses that it replaced, packed, and the files that they came from.
    replaced = models.BinaryField(default=b"")
    replaced_files = models.ManyToManyField("self", symmetrical=False, related_name="replaced_by", editable=False)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Address file")

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("areas:address_file", args=[self.pk])

    @property
    def state(self) -> "AddressFile.State":
        """Fetch the job in the same query, or it could end in between."""
        working = self.job if self.job and not self.job.is_finished else None
        if self.withdrawn_at:
            return self.State.UNDONE if self.stored_at else self.State.DISCARDED
        if self.stored_at:
            return self.State.UNDOING if working and working.task == UNDO_TASK else self.State.STORED
        if working:
            return self.State.READING if self.wants_preview else self.State.STORING
        return self.State.PREVIEW if self.preview else self.State.REFUSED

    @property
    def is_waiting(self) -> bool:
        return self.state in {self.State.PREVIEW, self.State.REFUSED}

    @property
    def is_stored(self) -> bool:
        return bool(self.stored_at) and not self.withdrawn_at

    @property
    def tone(self) -> str:
        tones = {"preview": "warn", "stored": "good", "refused": "bad", "undone": "plain", "discarded": "plain"}
        return tones.get(self.state, "info")


class Address(Owned):
    """The middle of a town district (町丁目), or of one of its blocks (街区)."""

    prefecture = models.CharField(max_length=20, blank=True)
    city = models.CharField(max_length=60)
    town = models.CharField(max_length=100)
    block = models.CharField(max_length=30, blank=True)
    town_key = models.CharField(max_length=200)
    lat = models.FloatField()
    lon = models.FloatField()
    file = models.ForeignKey(AddressFile, models.PROTECT, null=True, blank=True, related_name="addresses")
    # Under its file's `extra_headings`.
    extra_cells = models.JSONField(default=list, blank=True)

    class Meta:
        indexes = [models.Index(fields=["organisation", "town_key"]), models.Index(fields=["organisation", "block"])]

    def __str__(self) -> str:
        return f"{self.city}{self.town}{self.block}"
